"""The figures of the precise preset: what is left as the ensemble grows, and as the lattice gets finer."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import TypeVar

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ewlat import Run

from .drawing import BLUE, COLOURS, LABELS, RED, TIME, Labelled, describe, lattice_of, line, overview, panels, rms
from .plot import excess_of

Key = TypeVar("Key", bound=Hashable)
COUNTS = {"N_f_bare": "bare", "N_f": "filtered"}


def grouped(runs: Iterable[Run], key: Callable[[Run], Key]) -> dict[Key, list[Run]]:
    groups: dict[Key, list[Run]] = {}
    for run in runs:
        groups.setdefault(key(run), []).append(run)
    return groups


def by(parameter: str, runs: Iterable[Run]) -> dict[float, list[Run]]:
    return grouped(runs, lambda run: float(run.parameters[parameter]))


def by_label(runs: Labelled) -> dict[str, list[Run]]:
    return {label: [run for other, run in runs if other == label] for label, _ in runs}


def effect(runs: Labelled) -> Figure:
    """How far runs with back-reaction are from the first run, which has no fermions. Each thin line is one seed."""
    alone, *coupled = (run for _, run in runs)
    couplings = by("yukawa", coupled)
    figure, axes = panels(1 + len(couplings), 2, heights=[2.8] * (1 + len(couplings)))
    for i, column in enumerate(("higgs2", "N_cs")):
        line(axes[i], alone, column, "k", "bosons alone", "--")
        axes[i].set_ylabel(LABELS[column])
        for row, (y, same_y) in enumerate(couplings.items(), 1):
            line(axes[i], same_y[-1], column, COLOURS[row + 1], f"$y$ = {y:g}", width=1)
            panel = axes[2 * row + i]
            for colour, (members, seeds) in zip((RED, BLUE, *COLOURS[2:]), by("members", same_y).items()):
                for run in seeds:
                    panel.plot(run["mH_t"], numpy.subtract(run[column], alone[column]), color=colour, linewidth=1,
                               label=f"{members:g} members" if run is seeds[0] else None)
            panel.set_ylabel(f"change at $y$ = {y:g}")
            panel.legend()
        axes[i - 2].set_xlabel(TIME)
    axes[0].legend()
    figure.suptitle(describe(alone, but={"sampling"}) + ": what fermions that act back change")
    return figure


def power_law(axes: Axes, points: dict[float, tuple[float, float]], colour: str, label: str, fitted: bool) -> None:
    """Draws the size of (value, error) against am_H, and if `fitted` a straight line through their logarithms."""
    spacings = numpy.array(list(points))
    values, errors = numpy.abs(numpy.transpose(list(points.values())))
    axes.errorbar(spacings, values, errors, fmt="o", color=colour, capsize=3, label=label)
    if fitted:
        # A tenth stands for the higher orders, or the coarsest lattice alone would decide.
        power, _ = fit = numpy.polyfit(numpy.log(spacings), numpy.log(values), 1, w=1 / numpy.hypot(errors / values, 0.1))
        axes.loglog(spacings, numpy.exp(numpy.polyval(fit, numpy.log(spacings))), color=colour, label=f"$a^{{{power:.1f}}}$")
    axes.set(xscale="log", yscale="log")
    axes.set_xticks(spacings, [f"{spacing:.2g}" for spacing in spacings])
    axes.set_xticks([], minor=True)
    axes.set_xlabel("$am_H$")
    axes.legend()


def from_time(run: Run, since: float) -> Run:
    """With the rows from this m_H t on, or with the last alone if it ends sooner."""
    rows = run["mH_t"] >= min(since, run["mH_t"][-1])
    return replace(run, observables={name: column[rows] for name, column in run.observables.items()})


def shortfalls(runs: Labelled, since: float, title: str) -> Figure:
    """1 − N_f/N_cs against the spacing, for their means from the time `since` on."""
    figure, (axes,) = panels()
    for colour, (column, label) in zip((RED, BLUE), COUNTS.items()):
        points = {}
        for spacing, (run,) in by("am_h", (run for _, run in runs)).items():
            late = from_time(run, since)
            anomaly = late["N_cs"].mean()
            points[spacing] = 1 - late[column].mean() / anomaly, rms(late["N_f_err"]) / anomaly
        power_law(axes, points, colour, label, fitted=column == "N_f")  # the bare one swings about zero
    axes.set(ylabel=f"|1 − {LABELS['N_f']} / {LABELS['N_cs']}|", title=f"{title}, $L\\,m_H$ = 13.44, massless fermions")
    return figure


def continuum(runs: Labelled) -> Figure:
    return shortfalls(runs, math.inf, "After one transition")


def spacing(runs: Labelled) -> Figure:
    return shortfalls(runs, 12, "A quench for $m_H t$ > 12")


def gaps(runs: Labelled) -> Figure:
    """N_f − N_cs of each run, filtered and bare."""
    figure, axes = panels(2, heights=[3.2, 3.2])
    for panel, (column, count) in zip(axes, reversed(COUNTS.items())):
        for colour, (label, run) in zip(COLOURS, runs):
            if column == "N_f_bare" or "N_f_bare" in run.observables:
                number = run.observables.get(column, run["N_f"])
                panel.plot(run["mH_t"], number - run["N_cs"], color=colour, linewidth=1.2, label=f"{lattice_of(run)}, {label}")
        panel.set_ylabel(f"{count} {LABELS['N_f']} − {LABELS['N_cs']}")
    axes[1].set_xlabel(TIME)
    axes[1].legend()
    return figure


def largest_coupling(run: Run) -> float:
    """Of --yukawa, or of a real --y-right."""
    return float(numpy.max(run.parameters.get("y_right", run.parameters["yukawa"])))


def mass(runs: Labelled) -> Figure:
    """N_f − N_cs from m_H t = 10 on, against the heaviest mass."""
    figure, (axes,) = panels()
    for colour, (label, kind) in zip(COLOURS, by_label(runs).items()):
        masses = [1.06 * run.parameters["am_h"] * largest_coupling(run) for run in kind]
        late = [excess_of(from_time(run, 10)) for run in kind]
        axes.errorbar(masses, [run["N_f"].mean() for run in late], [rms(run["N_f_err"]) for run in late],
                      fmt="o-", capsize=3, color=colour, label=label)
    axes.set(xlabel="$am$", ylabel=f"mean of {LABELS['N_f']} − {LABELS['N_cs']}", title=lattice_of(runs[0][1]))
    axes.legend()
    return figure


def phase(runs: Labelled) -> Figure:
    """The mean N_f of a quench and its CP image, which the continuum makes 0. There is a line for each draw."""
    figure, (axes,) = panels()
    lattices = grouped((run for _, run in runs), lambda run: (run.parameters["dirac"], lattice_of(run)))
    for colour, ((dirac, lattice), four) in zip(COLOURS, lattices.items()):
        for run, image in zip(four[::2], four[1::2]):
            axes.plot(run["mH_t"], (run["N_f"] + image["N_f"]) / 2, color=colour, linewidth=1.2,
                      label=f"{lattice}, {dirac}, {run.parameters['fermion_number']}" if run is four[0] else None)
    axes.set(xlabel=TIME, ylabel=f"mean {LABELS['N_f']} of a CP pair", title="A phase $i$ on $G^u$, with $y$ = 0.5")
    axes.set_yscale("symlog", linthresh=0.05)
    axes.legend(fontsize=9)
    return figure


def families(runs: Labelled) -> Figure:
    figure, axes = panels(len(runs), heights=[3.4] * len(runs))
    for panel, (label, run) in zip(axes, runs):
        overview(panel, run)
        panel.set_title(f"{describe(run, but={'yukawa'})}, {label}")
        panel.legend(ncol=2)
    axes[-1].set_xlabel(TIME)
    return figure


def warm_noise(runs: Labelled) -> Figure:
    """That of one replica, for each state in which the fermions start."""
    figure, (axes,) = panels()
    states = list(dict.fromkeys(label for label, _ in runs))
    fewest = min(run.parameters["members"] for _, run in runs)
    for label, run in runs:
        members, noise = run.parameters["members"], run["N_f_err"] * run.parameters["replicas"] ** 0.5
        axes.semilogy(run["mH_t"][1:], noise[1:], "--" if members == fewest else "-", color=COLOURS[states.index(label)],
                      label=f"{label}, {members} members")
    axes.set(xlabel=TIME, ylabel=f"noise of {LABELS['N_f']} in one replica", ylim=(1e-3, None))
    axes.legend(loc="lower right")
    return figure
