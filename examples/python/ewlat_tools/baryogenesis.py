"""The figures of the asymmetry: how it depends on the CP-odd term and the quench, and how the fermions count it."""

from __future__ import annotations

from collections.abc import Callable

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .drawing import BLUE, RED, SYMBOLS, describe, panels, rms
from .pairs import Pairs, draw_eta, draw_limit, draw_means, draw_pairs, with_error
from .runs import mean_and_error

LabelledPairs = list[tuple[str, Pairs]]
LINEAR_UP_TO = 7


def slope_of(points: list[Pairs]) -> tuple[float, float]:
    """η/δ_cp as a weighted mean. The points share their seeds, so its error is that of full correlation."""
    ratios, errors = numpy.array([numpy.array(pairs.final["eta"]) / pairs.history.parameters["delta_cp"] for pairs in points]).T
    weights = errors ** -2 / numpy.sum(errors ** -2)
    return float(weights @ ratios), float(weights @ errors)


def against(key: str, studies: LabelledPairs) -> tuple[Figure, Axes]:
    figure, (axes,) = panels()
    draw_eta(axes, [(pairs.history.parameters[key], *pairs.final["eta"]) for _, pairs in studies], BLUE)
    axes.set(xlabel=SYMBOLS[key], title=describe(studies[0][1].history, but={key}))
    return figure, axes


def against_delta(studies: LabelledPairs) -> Figure:
    """With a line through the origin, fitted to the small δ_cp."""
    figure, axes = against("delta_cp", studies)
    slope, error = slope_of([pairs for _, pairs in studies if pairs.history.parameters["delta_cp"] <= LINEAR_UP_TO])
    axes.plot([0, LINEAR_UP_TO], [0, slope * LINEAR_UP_TO], color=BLUE, label=f"slope {with_error(slope, error)}")
    axes.set_xlim(0, None)
    axes.legend()
    return figure


def limits(studies: LabelledPairs) -> Figure:
    """Each against the spacing."""
    figure, (axes,) = panels()
    for i, (colour, (label, pairs)) in enumerate(zip((BLUE, RED), studies)):
        draw_limit(axes, pairs, colour, f"{label}: {with_error(*pairs.final['eta'])}", shift=-0.015 * i)
    axes.set_title(describe(studies[0][1].history), fontsize=11)
    axes.legend()
    return figure


def repeats(studies: LabelledPairs) -> Figure:
    """The same limit from other seeds, with the scatter that they have and the one that their errors say."""
    figure, (axes,) = panels()
    etas, errors = numpy.array([pairs.final["eta"] for _, pairs in studies]).T
    draw_eta(axes, list(zip(range(1, len(etas) + 1), etas, errors)), BLUE)
    axes.axhline(etas.mean(), color=RED, label=f"mean {with_error(*mean_and_error(list(etas)))}")
    axes.set(xlabel=f"repeat, of {len(studies[0][1])} seeds",
             title=f"the scatter is {etas.std(ddof=1) / rms(errors):.2f} of the r.m.s. error")
    axes.legend()
    return figure


def side_by_side(studies: LabelledPairs) -> Figure:
    figure, axes = panels(1, len(studies), share_x=False)
    for panel, (label, pairs) in zip(axes, studies):
        draw_means(panel, pairs)
        panel.set_title(label)
    return figure


def alone(studies: LabelledPairs) -> Figure:
    """The figure of a study that has one set of pairs."""
    return draw_pairs(studies[0][1])


FIGURES: dict[str, Callable[[LabelledPairs], Figure]] = {
    "baryogenesis": alone, "artefact": limits, "hypercharge": limits, "scalars": limits, "collisions": limits,
    "repeats": repeats, "delta": against_delta, "quench-time": lambda studies: against("quench_time", studies)[0],
    "counted": side_by_side,
}
