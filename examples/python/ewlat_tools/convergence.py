"""The figures of the precise preset: what is left as the ensemble grows, and as the lattice gets finer."""

from __future__ import annotations

import math
import statistics
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ewlat import Run

from .drawing import BLUE, COLOURS, GREEN, LABELS, RED, TIME, Labelled, describe, lattice_of, line, panels, rms
from .runs import mean_and_error

Key = TypeVar("Key", bound=Hashable)
RATIO = f"{LABELS['N_f']} / {LABELS['N_cs']}"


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


def extrapolate(axes: Axes, points: dict[float, tuple[float, float]], colour: str, label: str, degree: int = 1) -> None:
    """Draws (value, error) against (am_H)², and their weighted fit by a polynomial in it down to zero."""
    squares = numpy.square(list(points))
    values, errors = numpy.transpose(list(points.values()))
    fit, covariance = numpy.polyfit(squares, values, degree, w=1 / errors, cov="unscaled")
    chi2 = float(numpy.sum(((numpy.polyval(fit, squares) - values) / errors) ** 2))
    freedom = len(points) - degree - 1
    error = math.sqrt(covariance[-1, -1] * max(1, chi2 / freedom))  # a poor fit widens its error
    axes.errorbar(squares, values, errors, fmt="o", color=colour, capsize=3,
                  label=f"{label}: {fit[-1]:.4f} ± {error:.4f} at $a$ = 0; χ²/dof = {chi2:.1f}/{freedom}")
    grid = numpy.linspace(0, max(squares))
    axes.plot(grid, numpy.polyval(fit, grid), color=colour, linewidth=1)
    axes.axhline(1, color="k", linewidth=0.8)
    axes.set(xlabel="$(am_H)^2$", xlim=(0, None))
    axes.legend(fontsize=9)


def continuum(runs: Labelled) -> Figure:
    """N_f/N_cs after one transition, against the spacing."""
    figure, (axes,) = panels()
    for colour, (members, lattices) in zip((RED, BLUE), by("members", (run for _, run in runs)).items()):
        points = {spacing: (run["N_f"][-1] / run["N_cs"][-1], run["N_f_err"][-1])
                  for spacing, (run,) in by("am_h", lattices).items()}
        extrapolate(axes, points, colour, f"{lattices[0].parameters['replicas']} × {members:g}", degree=2)
    axes.set(ylabel=RATIO, title="One transition, $L\\,m_H$ = 13.44, massless fermions")
    return figure


def late_ratio(run: Run) -> float:
    """The mean N_f over the mean N_cs, once the winding has formed."""
    late = run["mH_t"] > 12
    return float(run["N_f"][late].sum() / run["N_cs"][late].sum())


def spacing(runs: Labelled) -> Figure:
    """For each coupling: N_f − N_cs on each lattice, and their ratio against the spacing."""
    couplings = by("yukawa", (run for _, run in runs))
    figure, axes = panels(len(couplings), 2, heights=[3.4] * len(couplings), share_x=False)
    for row, (y, same_y) in enumerate(couplings.items()):
        history, limit = axes[2 * row:2 * row + 2]
        for colour, (members, lattices) in zip((RED, BLUE), by("members", same_y).items()):
            points = {am_h: mean_and_error([late_ratio(run) for run in seeds]) for am_h, seeds in by("am_h", lattices).items()}
            extrapolate(limit, points, colour, f"{members:g} members")
        for colour, (am_h, seeds) in zip(COLOURS[2:], by("am_h", lattices).items()):
            for run in seeds:
                history.plot(run["mH_t"], numpy.subtract(run["N_f"], run["N_cs"]), color=colour, linewidth=1,
                             label=f"$am_H$ = {am_h:g}" if run is seeds[0] else None)
        history.set(xlabel=TIME, ylabel=f"{LABELS['N_f']} − {LABELS['N_cs']}", title=f"$y$ = {y:g}, {members:g} members")
        history.legend()
        limit.set(ylabel=f"{RATIO}, for $m_H t$ > 12", title=f"$y$ = {y:g}")
    return figure


def sky(runs: Labelled) -> Figure:
    """The top quark's N_f against the exact sum, which is the first run; and the noise of each coupling and sky."""
    (_, exact), *sampled = runs
    figure, (history, noise) = panels(1, 2, share_x=False)
    line(history, exact, "N_f", "k", "exact sum", "--", 2)
    kinds = by_label(sampled)
    for colour, (label, sizes) in zip(COLOURS, kinds.items()):
        if label.startswith("top"):
            line(history, sizes[-1], "N_f", colour, label)
        noise.loglog([int(run.parameters["members"]) for run in sizes], [rms(run["N_f_err"]) for run in sizes], "o-",
                     color=colour, label=label)
    members = sorted({int(run.parameters["members"]) for _, run in sampled})
    history.set(xlabel=TIME, ylabel=LABELS["N_f"], title=describe(sampled[-1][1], but={"yukawa"}))
    noise.set(xlabel="members of a replica", ylabel=f"error of {LABELS['N_f']}, r.m.s. over the run")
    noise.set_xticks(members, map(str, members))
    noise.set_xticks([], minor=True)
    history.legend()
    noise.legend()
    return figure


def families(runs: Labelled) -> Figure:
    """For each lattice and ensemble, N_f of each seed and their mean, against what the anomaly gives."""
    kinds = by_label(runs)
    figure, axes = panels(len(kinds), heights=[2.6] * len(kinds))
    for panel, (label, seeds) in zip(axes, kinds.items()):
        times = seeds[0]["mH_t"]
        for run in seeds:
            panel.plot(times, run["N_f"], color=BLUE, linewidth=0.6, label="each seed" if run is seeds[0] else None)
        mean = numpy.mean([run["N_f"] for run in seeds], axis=0)
        error = numpy.sqrt(numpy.sum(numpy.square([run["N_f_err"] for run in seeds]), axis=0)) / len(seeds)
        panel.plot(times, mean, color=BLUE, linewidth=2, label=f"{LABELS['N_f']}, their mean")
        panel.fill_between(times, mean - error, mean + error, color=BLUE, alpha=0.25, linewidth=0)
        for column, colour in (("N_cs", RED), ("N_w", GREEN)):
            expected = [seeds[0].families * statistics.fmean(values) for values in zip(*(run[column] for run in seeds))]
            panel.plot(times, expected, "--", color=colour, label=f"{seeds[0].families} {LABELS[column]}")
        panel.set_title(f"{lattice_of(seeds[0])}, {label}")
    axes[-1].set_xlabel(TIME)
    axes[0].legend()
    figure.suptitle("The three families of the Standard Model")
    return figure
