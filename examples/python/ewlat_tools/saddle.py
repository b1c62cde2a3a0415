"""Draws the true sphaleron, and the rate at which it is crossed."""

from __future__ import annotations

from pathlib import Path

import numpy
from matplotlib.figure import Figure

from ewlat import Table, read_parameters, read_table

from .drawing import BLUE, COLOURS, LABELS, RED, SYMBOLS, TIME, Labelled, describe, line, panels
from .runs import Failure

RADIUS = "$r\\,m_W$"


def result_of(folder: Path) -> dict[str, float]:
    """The row of saddle.csv, and am_W."""
    p, row = read_parameters(folder), read_table(folder / "saddle.csv")
    try:
        return {name: row[name][0] for name in ("energy", "energy_tev", "omega2")} | {"am_w": p["am_h"] / p["mh_over_mw"]}
    except (KeyError, IndexError) as error:
        raise Failure(f"{folder} does not hold a whole result of saddle") from error


def draw_saddle(folder: Path) -> Figure:
    result, profile = result_of(folder), read_table(folder / "saddle_profile.csv")
    figure, (higgs, energy) = panels(1, 2)
    higgs.plot(profile["radius"], profile["higgs"], "o-", color=BLUE, markersize=4)
    higgs.set(xlabel=RADIUS, ylabel=r"$|\phi|\,/\,(v/\sqrt{2})$", xlim=(0, None), ylim=(0, 1.05))
    for column, colour, label in (("energy_density", "k", "all"), ("magnetic", RED, "magnetic")):
        energy.semilogy(profile["radius"], profile[column], "o-", color=colour, markersize=4, label=label)
    energy.set(xlabel=RADIUS, ylabel="energy density, in $m_W^4/g^2$")
    energy.legend()
    figure.suptitle(rf"The sphaleron at $am_W$ = {result['am_w']:.3g}: $E$ = {result['energy']:.4f} × $8\pi m_W/g^2$ = "
                    rf"{result['energy_tev']:.3f} TeV, $\omega^2 = {result['omega2']:.3f}\,m_W^2$")
    return figure


def towards_the_continuum(folders: list[Path]) -> Figure:
    """With a parabola in a² through all the lattices."""
    results = [result_of(folder) for folder in folders]
    squares = [result["am_w"] ** 2 for result in results]
    figure, axes = panels(1, 2)
    for panel, column, label in zip(axes, ("energy_tev", "omega2"), ("$E$ in TeV", r"$\omega^2/m_W^2$")):
        values = [result[column] for result in results]
        fit = numpy.polyfit(squares, values, 2)
        grid = numpy.linspace(0, max(squares))
        panel.plot(squares, values, "o", color=BLUE)
        panel.plot(grid, numpy.polyval(fit, grid), color=BLUE, linewidth=1, label=f"{fit[-1]:.3f} at $a$ = 0")
        panel.set(xlabel="$(am_W)^2$", ylabel=label, xlim=(0, None))
        panel.legend()
    return figure


def against_the_angle(folders: list[Path]) -> Figure:
    """By how much hypercharge lowers the energy, on each lattice. Those with all angles give a parabola in a²."""
    lattices: dict[tuple[int, float], dict[float, float]] = {}
    for folder in folders:
        p, result = read_parameters(folder), result_of(folder)
        lattices.setdefault((p["sites"][0], result["am_w"]), {})[p["sin2_theta_w"]] = result["energy"]
    figure, (axes,) = panels()
    angles = list(next(iter(lattices.values())))
    for colour, ((sites, am_w), energies) in zip(COLOURS, lattices.items()):
        axes.plot(list(energies), [100 * (1 - energy / energies[0]) for energy in energies.values()],
                  "o" if len(energies) == len(angles) else "x", color=colour, label=f"{sites}³ in {sites * am_w:.3g}/$m_W$")
    whole = {am_w ** 2: list(energies.values()) for (_, am_w), energies in lattices.items() if len(energies) == len(angles)}
    limit = numpy.polyfit(list(whole), list(whole.values()), min(2, len(whole) - 1))[-1]
    axes.plot(angles, 100 * (1 - limit / limit[0]), "k", linewidth=1, label="the limit $a$ = 0 of the dots")
    axes.set(xlabel=SYMBOLS["sin2_theta_w"], ylabel="fall of the sphaleron's energy, in %")
    axes.legend()
    return figure


def draw_rates(rates: list[Table]) -> Figure:
    """Against the lattice spacing, which is 4/β_L in units of 1/g²T."""
    figure, (axes,) = panels()
    for colour, heavy in ((BLUE, True), (RED, False)):
        points = [(4 / rate["beta"][0], rate["over_alpha4_T4"][0], rate["over_alpha4_T4_err"][0])
                  for rate in rates if (rate["mass"][0] > 0) == heavy]
        axes.errorbar(*zip(*points), fmt="o", color=colour, capsize=3,
                      label="the gauge field alone" if heavy else "with the doublet")
    axes.errorbar([4 / 6.6, 4 / 8.6, 4 / 12.6], [2.66, 2.25, 1.62], [0.08, 0.04, 0.04], fmt="s", color="k", mfc="none",
                  capsize=3, label="Moore and Rummukainen, the gauge field alone")
    axes.set(xlabel=r"$a\,g^2T = 4/\beta_L$", ylabel=r"$\Gamma\,/\,\alpha^4T^4$", xlim=(0, None), ylim=(0, None))
    axes.legend()
    return figure


def draw_quanta(runs: Labelled) -> Figure:
    """The bosons into which a sphaleron decays."""
    figure, axes = panels(1, 3, width=12)
    for panel, kind in zip(axes, ("w_transverse", "w_longitudinal", "higgs")):
        for colour, (label, run) in zip(COLOURS, runs):
            totals = run.boson_totals
            late = totals["mH_t"] > 10
            panel.plot(totals["mH_t"][late], totals[f"number_{kind}"][late], color=colour, label=label)
        panel.set(xlabel=TIME, title=kind.replace("w_", "W, ").replace("higgs", "Higgs"), ylim=(0, None))
    axes[0].set_ylabel("number of quanta")
    axes[0].legend()
    return figure


def draw_release(runs: Labelled) -> Figure:
    """A sphaleron that falls either way."""
    figure, (axes,) = panels()
    for colour, (label, run) in zip(COLOURS, runs):
        line(axes, run, "N_f", colour, f"{LABELS['N_f']}, {label}")
        line(axes, run, "N_cs", "k", LABELS["N_cs"] if run is runs[-1][1] else None, "--")
    axes.set(xlabel=TIME, title=describe(runs[0][1]))
    axes.legend()
    return figure
