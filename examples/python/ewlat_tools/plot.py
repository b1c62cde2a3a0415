"""Draws a run with its spectra, an asymmetry or a saddle, overlays several runs, or draws a slice through a snapshot."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ewlat import Run, Snapshot, read_run

from .bubbles import draw_slices
from .drawing import (BLUE, COLOURS, FORMATS, GREEN, LABELS, RED, TIME, anomaly_label, as_text, blank, describe, has_fermions,
                      line, overview, panels, save, with_doubts)
from .pairs import Pairs, draw_pairs, draw_scan
from .runs import Failure, load_run
from .saddle import draw_saddle
from .spectra import draw_particles, draw_spectra

DENSITIES = {
    "rho": r"$\rho = \phi^\dagger\phi$",
    "rho_2": r"$\rho_2 = \phi_2^\dagger\phi_2$",
    "S_1": "the singlet $S$",
    "energy_density": "energy density of the bosons",
    "topological_charge_density": r"topological charge density, $dN_\mathrm{cs}/dt$",
    "fermion_number_density": "fermion number density",
    "magnetic_field": "magnetic field, across the slice",
}


def draw_energies(axes: Axes, run: Run) -> None:
    bosons = run["energy_bosons"] - run["energy_bosons"][0]
    axes.plot(run["mH_t"], bosons, color=RED, label="bosons")
    if has_fermions(run) and math.isfinite(run["energy_fermions"][0]):
        axes.plot(run["mH_t"], run["energy_fermions"], color=BLUE, label="fermions")
        if run.parameters.get("back_reaction", True):
            axes.plot(run["mH_t"], bosons + run["energy_fermions"], "k", label="sum")
    axes.set_ylabel(f"change of energy\n(from {run['energy_bosons'][0]:.5g})")
    axes.legend(ncol=3)


def excess_of(run: Run) -> Run:
    """With N_f less what the anomaly gives."""
    return replace(run, observables=run.observables | {"N_f": run["N_f"] - run.families * run.anomaly})


def draw_run(run: Run) -> Figure:
    dynamic = "energy_bosons" in run.observables and "gauss" in run.observables
    compared = has_fermions(run) and "N_cs" in run.observables
    magnetic = "helicity" in run.observables
    heights = [4.2, *([2, 1.4] if dynamic else [1.6] if compared else []), *([1.8] if magnetic else [])]
    if slices := run.slices:
        figure = blank(13, heights)
        sides = figure.add_gridspec(1, 2, width_ratios=[7.5, 5.5])
        axes = list(sides[0].subgridspec(len(heights), 1, height_ratios=heights).subplots(sharex=True, squeeze=False).flat)
        draw_slices(figure, list(sides[1].subgridspec(3, 2).subplots(squeeze=False).flat), slices,
                    run.parameters.get("am_h", 1))
    else:
        figure, axes = panels(len(heights), heights=heights)
    overview(axes[0], run)
    axes[0].legend(ncol=2)
    axes[0].set_title(describe(run))
    if dynamic:
        draw_energies(axes[1], run)
        axes[2].semilogy(run["mH_t"], run["gauss"].clip(1e-18), color="k")
        axes[2].set_ylabel("Gauss\nresidue")
    elif compared:
        line(axes[1], excess_of(run), "N_f", BLUE, None)
        anomaly = f"({anomaly_label(run)})" if magnetic else anomaly_label(run)
        axes[1].set_ylabel(f"{LABELS['N_f']}{f'/{run.families}' if run.families > 1 else ''} − {anomaly}")
    if magnetic:
        line(axes[-1], run, "energy_magnetic", GREEN, "energy")
        line(axes[-1], run, "helicity", BLUE, "helicity")
        axes[-1].set_ylabel("magnetic field")
        if run.parameters.get("magnetic_field") == "unitary":  # whose large early values would hide the rest
            reach = 2 * max(abs(run[name][len(run[name]) // 2:]).max() for name in ("energy_magnetic", "helicity")) or 1
            axes[-1].set_ylim(-reach, reach)
        axes[-1].legend(ncol=2)
    axes[-1].set_xlabel(TIME)
    return figure


def draw_overlay(runs: list[Run]) -> Figure:
    """A panel for each observable, and a colour for each run."""
    figure, axes = panels(2, 2, heights=[3.2, 3.2])
    names = [run.folder.resolve().name for run in runs]
    for panel, column in zip(axes, LABELS):
        for i, run in enumerate(runs):
            if column in run.observables and (column != "N_f" or has_fermions(run)):
                label = as_text(names[i] if len(set(names)) == len(runs) else run.folder)
                line(panel, run, column, COLOURS[i % len(COLOURS)], label, ["-", "--", ":"][i // len(COLOURS) % 3])
        panel.set_ylabel(LABELS[column] + (" per family" if column == "N_f" else ""))
    axes[0].legend()
    for panel in axes[2:]:
        panel.set_xlabel(TIME)
    return with_doubts(figure, [f"{name}: {doubt}" for name, run in zip(names, runs) for doubt in run.doubts])


def draw_slice(path: Path, axis: str, at: int | None) -> Figure:
    snapshot = Snapshot(path)
    if "rho" not in snapshot or "mH_t" not in snapshot:
        raise Failure(f"{path} is not a readable snapshot: it has no rho, or no mH_t")
    fields = {name: snapshot[name] for name in DENSITIES if name in snapshot}
    time = snapshot["mH_t"]
    normal = "zyx".index(axis)
    size = fields["rho"].shape[normal]
    at = size // 2 if at is None else at
    if not 0 <= at < size:
        raise Failure(f"--at {at} is outside the lattice: it must be from 0 to {size - 1}")

    figure, axes = panels((len(fields) + 1) // 2, 2, share_x=False)
    for panel, (name, field) in zip(axes, fields.items()):
        plane = field.take(at, normal)[..., "xyz".index(axis)] if name == "magnetic_field" else field.take(at, normal)
        reach = abs(plane).max() or 1
        signed = name not in ("rho", "rho_2", "energy_density")
        style = {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach} if signed else {"cmap": "viridis"}
        figure.colorbar(panel.imshow(plane, origin="lower", **style), ax=panel)
        up, across = "zyx".replace(axis, "")[0], "zyx".replace(axis, "")[1]
        panel.set(title=DENSITIES[name], xlabel=f"${across}/a$", ylabel=f"${up}/a$")
        panel.grid(False)
    for unused in axes[len(fields):]:
        unused.remove()
    figure.suptitle(f"{TIME} = {time:.4g}, {axis} = {at}")
    return figure


def pictures_of_run(first: Path, only: str | None) -> dict[Path, Figure]:
    run = load_run(first)
    kinds: dict[str, tuple[Callable[[Run], Figure], bool]] = {
        "observables": (draw_run, True),
        "spectra": (draw_spectra, len(run.spectra.get("k", [])) > 0),
        "particles": (draw_particles, len(run.particles.get("energy", [])) > 0 and len(run.particle_totals.get("mH_t", [])) > 0),
    }
    if only and not kinds[only][1]:
        raise Failure(f"{first} has no {only}: run with --{only}-every")
    return {first if name == "observables" and not first.is_dir() else run.folder / f"{name}.png":
            with_doubts(draw(run), run.doubts)
            for name, (draw, there) in kinds.items() if there and only in (None, name)}


def pictures(options: argparse.Namespace) -> dict[Path, Figure]:
    """By the file that each goes to, unless told otherwise. With --out there is only one."""
    first, *others = options.paths
    if any(path.suffix == ".h5" for path in options.paths):
        if others:
            raise Failure("give one snapshot at a time")
        return {first: draw_slice(first, options.axis, options.at)}
    if others:
        return {Path("overlay.png"): draw_overlay([load_run(path) for path in options.paths])}
    if (first / "scan.csv").is_file():
        points = [point for point in read_run(first).parts if (point / "asymmetry.csv").is_file() and not options.out]
        return {first / "scan.png": draw_scan(first)} | {point / "asymmetry.png": draw_pairs(Pairs.load(point))
                                                         for point in points}
    if (first / "asymmetry.csv").is_file():
        return {first / "asymmetry.png": draw_pairs(Pairs.load(first))}
    if (first / "saddle.csv").is_file():
        return {first / "saddle.png": with_doubts(draw_saddle(first), read_run(first).doubts)}
    return pictures_of_run(first, options.only or ("observables" if options.out else None))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH",
                        help="the folder or the table of a run, several of those, the folder of an asymmetry or of a "
                             "saddle, or one snapshot")
    parser.add_argument("-o", "--out", type=Path, metavar="FILE",
                        help="one picture, in the format of its extension; by default the pictures go into the folder, "
                             "beside the snapshot, or to overlay.png here")
    parser.add_argument("--format", choices=FORMATS, default="png", help="of the pictures, without --out (default: png)")
    parser.add_argument("--only", choices=["observables", "spectra", "particles"],
                        help="one of a run's pictures (default: all that it has; with --out, observables)")
    parser.add_argument("--axis", choices=list("xyz"), default="z", help="the axis normal to a slice (default: z)")
    parser.add_argument("--at", type=int, metavar="N", help="the slice's place on it (default: the middle)")
    options = parser.parse_args()
    for place, figure in pictures(options).items():
        save(figure, options.out or place.with_suffix("." + options.format))
