"""Draws a run or an asymmetry, overlays several runs, or draws a slice through a snapshot."""

from __future__ import annotations

import argparse
import math
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .drawing import BLUE, COLOURS, LABELS, RED, TIME, describe, has_fermions, line, overview, panels, save
from .pairs import Pairs, draw_pairs, draw_scan, read_rows
from .runs import Failure, Run

DENSITIES = {
    "rho": r"$\rho = \phi^\dagger\phi$",
    "rho_2": r"$\rho_2 = \phi_2^\dagger\phi_2$",
    "S_1": "the singlet $S$",
    "energy_density": "energy density of the bosons",
    "topological_charge_density": r"topological charge density, $dN_\mathrm{cs}/dt$",
    "fermion_number_density": "fermion number density",
}


def draw_energies(axes: Axes, run: Run) -> None:
    bosons = [energy - run["energy_bosons"][0] for energy in run["energy_bosons"]]
    axes.plot(run["mH_t"], bosons, color=RED, label="bosons")
    if has_fermions(run) and math.isfinite(run["energy_fermions"][0]):
        axes.plot(run["mH_t"], run["energy_fermions"], color=BLUE, label="fermions")
        if run.parameters.get("back_reaction") != "false":
            axes.plot(run["mH_t"], [b + f for b, f in zip(bosons, run["energy_fermions"])], "k", label="sum")
    axes.set_ylabel(f"change of energy\n(from {run['energy_bosons'][0]:.5g})")
    axes.legend(ncol=3)


def draw_run(run: Run) -> Figure:
    dynamic = "energy_bosons" in run.columns and "gauss" in run.columns
    compared = has_fermions(run) and "N_cs" in run.columns
    figure, axes = panels(3, heights=[4, 2, 1.4]) if dynamic else panels(2, heights=[4, 1.6]) if compared else panels()
    overview(axes[0], run)
    axes[0].legend(ncol=2)
    axes[0].set_title(describe(run))
    if dynamic:
        draw_energies(axes[1], run)
        axes[2].semilogy(run["mH_t"], [max(residue, 1e-18) for residue in run["gauss"]], color="k")
        axes[2].set_ylabel("Gauss\nresidue")
    elif compared:
        excess = [n_f - run.families * n_cs for n_f, n_cs in zip(run["N_f"], run["N_cs"])]
        line(axes[1], Run(run.folder, run.columns | {"N_f": excess}, run.parameters), "N_f", BLUE, None)
        axes[1].set_ylabel(f"{LABELS['N_f']}{f'/{run.families}' if run.families > 1 else ''} − {LABELS['N_cs']}")
    axes[-1].set_xlabel(TIME)
    return figure


def draw_overlay(runs: list[Run]) -> Figure:
    """A panel for each observable, and a colour for each run."""
    figure, axes = panels(2, 2, heights=[3.2, 3.2])
    names = [run.folder.resolve().name for run in runs]
    for panel, column in zip(axes, LABELS):
        for i, run in enumerate(runs):
            if column in run.columns and (column != "N_f" or has_fermions(run)):
                label = names[i] if len(set(names)) == len(runs) else str(run.folder)
                line(panel, run, column, COLOURS[i % len(COLOURS)], label, ["-", "--", ":"][i // len(COLOURS) % 3])
        panel.set_ylabel(LABELS[column] + (" per family" if column == "N_f" else ""))
    axes[0].legend()
    for panel in axes[2:]:
        panel.set_xlabel(TIME)
    return figure


def draw_slice(path: Path, axis: str, at: int | None) -> Figure:
    try:
        import h5py
        with h5py.File(path, "r") as file:
            fields = {name: file[name][...] for name in DENSITIES if name in file}
            time = file["mH_t"][0]
    except ImportError as error:
        raise Failure("snapshots need h5py (Debian: python3-h5py)", 1) from error
    except (OSError, KeyError) as error:
        raise Failure(f"{path} is not a readable snapshot: {error}") from error
    normal = "zyx".index(axis)
    size = fields["rho"].shape[normal]
    at = size // 2 if at is None else at
    if not 0 <= at < size:
        raise Failure(f"--at {at} is outside the lattice: it must be from 0 to {size - 1}")

    figure, axes = panels((len(fields) + 1) // 2, 2, share_x=False)
    for panel, (name, field) in zip(axes, fields.items()):
        plane = field.take(at, normal)
        reach = abs(plane).max() or 1
        signed = name not in ("rho", "rho_2", "energy_density")
        style = {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach} if signed else {"cmap": "viridis"}
        figure.colorbar(panel.imshow(plane, origin="lower", **style), ax=panel)
        up, across = "zyx".replace(axis, "")[0], "zyx".replace(axis, "")[1]
        panel.set(title=DENSITIES[name], xlabel=across, ylabel=up)
        panel.grid(False)
    for unused in axes[len(fields):]:
        unused.remove()
    figure.suptitle(f"{TIME} = {time:.4g}, {axis} = {at}")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH",
                        help="the folder or the table of a run, several of those, the folder of an asymmetry, or one snapshot")
    parser.add_argument("-o", "--out", type=Path, metavar="FILE",
                        help="the picture; by default observables.png, asymmetry.png or scan.png in the folder, "
                             "overlay.png here, or a .png beside the snapshot")
    parser.add_argument("--axis", choices=list("xyz"), default="z", help="the axis normal to a slice (default: z)")
    parser.add_argument("--at", type=int, metavar="N", help="the slice's place on it (default: the middle)")
    options = parser.parse_args()

    first = options.paths[0]
    if any(path.suffix == ".h5" for path in options.paths):
        if len(options.paths) > 1:
            raise Failure("give one snapshot at a time")
        save(draw_slice(first, options.axis, options.at), options.out or first.with_suffix(".png"))
        return
    if len(options.paths) == 1 and (first / "scan.csv").is_file():
        save(draw_scan(first), options.out or first / "scan.png")
        points = {first / "-".join(next(iter(row.items()))) for row in read_rows(first / "scan.csv")}
        for point in [] if options.out else sorted(points):
            save(draw_pairs(Pairs.load(point)), point / "asymmetry.png")
        return
    if len(options.paths) == 1 and (first / "asymmetry.csv").is_file():
        save(draw_pairs(Pairs.load(first)), options.out or first / "asymmetry.png")
        return
    runs = [Run.load(path) for path in options.paths]
    if len(runs) == 1:
        save(draw_run(runs[0]), options.out or (first / "observables.csv" if first.is_dir() else first).with_suffix(".png"))
    else:
        save(draw_overlay(runs), options.out or Path("overlay.png"))
