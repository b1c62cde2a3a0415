"""Reads and draws what the program asymmetry writes."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ewlat import Run, Table, read_run

from .drawing import (BLUE, GREEN, LABELS, RED, SYMBOLS, TIME, anomaly_label, describe, fermion_label, has_fermions, line,
                      panels, with_anomaly, with_doubts)
from .runs import Failure, load_run

ETA = r"$\eta = n_B/n_\gamma$"


@dataclass(frozen=True)
class Pairs:
    """The means over the pairs of one folder, or their continuum limit, and the end of each run."""

    history: Run  # the mean of each column and its error, against time
    final: dict[str, tuple[float, float]]  # the mean and the error of N_w, N_cs, N_f and eta
    ends: dict[str, list[float]]  # the columns of runs.csv: each seed, and then its image

    @staticmethod
    def load(folder: Path) -> Pairs:
        if not (folder / "history.csv").is_file():
            raise Failure(f"{folder} has no history.csv yet: run asymmetry on it again, which keeps its runs")
        run = load_run(folder)
        try:
            means = run.tables["asymmetry"]
            final = {name: (float(means["mean"][i]), float(means["error"][i])) for i, name in enumerate(means["observable"])}
            ends = {name: list(column) for name, column in run.tables["runs"].items()}
            if "N_w_cooled" in final:  # collisions have that in the place of N_w
                final["N_w"], ends["N_w"] = final["N_w_cooled"], ends["N_w_cooled"]
                run = replace(run, observables=run.observables | {"N_w": run["N_w_cooled"], "N_w_err": run["N_w_cooled_err"]})
            return Pairs(run, final, ends)
        except (KeyError, TypeError, ValueError) as error:
            raise Failure(f"the tables in {folder} are damaged: run asymmetry on it again") from error

    @property
    def winding(self) -> str:
        return LABELS["N_w"] + ", cooled" * ("N_w_cooled" in self.final)

    @property
    def spacings(self) -> Table:
        """The rows of η in spacings.csv, if there are several lattices."""
        table = self.history.tables.get("spacings", {"observable": numpy.array([])})
        rows = [i for i, name in enumerate(table["observable"]) if name == "eta"]
        return {name: column[rows] for name, column in table.items()} if len(rows) > 1 else {}

    def __len__(self) -> int:
        return len(set(self.ends["seed"]))


def with_error(mean: float, error: float) -> str:
    """Such as (3.2 ± 0.5) × 10⁻⁴."""
    power = math.floor(math.log10(max(abs(mean), error if math.isfinite(error) else 0) or 1))
    return rf"$({mean / 10 ** power:.2f} \pm {error / 10 ** power:.2f}) \times 10^{{{power}}}$".replace(r"\pm nan", "")


def draw_means(axes: Axes, pairs: Pairs) -> None:
    labels = LABELS | {"N_f": fermion_label(pairs.history), "N_cs": anomaly_label(pairs.history), "N_w": pairs.winding}
    for column, colour in (("N_cs", RED), ("N_w", GREEN), ("N_f", BLUE)):
        if column != "N_f" or has_fermions(pairs.history):
            line(axes, with_anomaly(pairs.history), column, colour, labels[column])
    axes.axhline(0, color="k", linewidth=0.8)
    axes.set(xlabel=TIME, ylabel="mean, in the continuum" if pairs.spacings else f"mean over {len(pairs)} pairs")
    axes.legend()


def draw_limit(axes: Axes, pairs: Pairs, colour: str = BLUE, label: str | None = None, shift: float = 0) -> None:
    """η on each lattice against a², the line through them, and its limit, which is drawn `shift` aside."""
    each, (eta, error) = pairs.spacings, pairs.final["eta"]
    squares = each["am_h"] ** 2
    draw_eta(axes, list(zip(squares, each["mean"], each["error"])), colour, label)
    axes.plot([*squares, 0], [*each["fit"], eta], color=colour, linewidth=1)
    axes.errorbar(shift, eta, numpy.nan_to_num(error), fmt="s", color=colour, markerfacecolor="w", capsize=3)
    axes.set_xlabel("$(am_H)^2$")
    for square, mean, count in zip(squares, each["mean"], each["pairs"] if label is None else []):
        axes.annotate(f"{count:g} pairs", (square, mean), xytext=(-6, 6), textcoords="offset points", ha="right", fontsize=9)


def draw_ends(ends: Axes, pairs: Pairs) -> None:
    counts = Counter(round(value) for value in pairs.ends["N_w"])
    reach = max(1, max(counts), -min(counts))
    windings = range(-reach, reach + 1)
    ends.bar(windings, [counts[n] for n in windings], color=GREEN, label="all runs")
    ends.plot(windings, [counts[-n] for n in windings], "k_", markersize=18, label="the same, reflected")
    ends.set(xlabel=f"final {pairs.winding}", ylabel="runs")
    ends.locator_params(integer=True)
    ends.margins(y=0.2)  # room for the legend
    ends.legend()


def draw_pairs(pairs: Pairs) -> Figure:
    """The means against time; and η against the spacing, or else how the runs end."""
    figure, (means, ends) = panels(1, 2, share_x=False)
    draw_means(means, pairs)
    if pairs.spacings and math.isfinite(pairs.final["eta"][0]):
        draw_limit(ends, pairs)
    else:
        draw_ends(ends, pairs)
    result = f"no {ETA}" if math.isnan(pairs.final["eta"][0]) else f"{ETA} = {with_error(*pairs.final['eta'])}"
    figure.suptitle(f"{describe(pairs.history)}: {result}")
    return with_doubts(figure, pairs.history.doubts)


def draw_eta(axes: Axes, points: list[tuple[float | str, float, float]], colour: str, label: str | None = None) -> None:
    """Each point is a value of the scanned key, with its η and the error of that."""
    values, means, errors = zip(*points)
    axes.errorbar(values, means, numpy.nan_to_num(errors), fmt="o", color=colour, capsize=3, label=label)
    axes.axhline(0, color="k", linewidth=0.8)
    axes.ticklabel_format(axis="y", style="scientific", scilimits=(0, 0), useMathText=True)
    axes.set_ylabel(ETA)


def draw_scan(folder: Path) -> Figure:
    run = read_run(folder)
    key = next(iter(run.observables))
    rows = numpy.flatnonzero(run.observables.get("observable", numpy.array([""])) == "eta")
    if len(rows) == 0:
        raise Failure(f"{folder / 'scan.csv'} has no row of eta")
    values = [value if isinstance(value, float | str) else f"{value:g}".replace("+0j", "").replace("j", "i")
              for value in run[key][rows]]
    figure, (axes,) = panels()
    draw_eta(axes, list(zip(values, run["mean"][rows], run["error"][rows])), BLUE)
    doubtful = [i for i, row in enumerate(rows) if "doubts" in run.observables and run["doubts"][row]]
    if doubtful:
        axes.plot([values[i] for i in doubtful], run["mean"][rows[doubtful]], "x", color=RED, markersize=12,
                  label="doubtful")
        axes.legend()
    first = read_run(run.parts[0]) if run.parts else run
    axes.set(xlabel=SYMBOLS.get(key, key), title=f"{describe(first, but={key})}, {run['pairs'][0]:g} pairs")
    return with_doubts(figure, run.doubts)
