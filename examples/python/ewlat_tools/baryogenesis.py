"""The figures of the asymmetry: how it depends on the CP-odd term and the quench, and how the fermions count it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable

import numpy
from matplotlib.figure import Figure

from .drawing import BLUE, GREEN, LABELS, ORANGE, PINK, RED, SYMBOLS, TIME, lattice_of, line, panels
from .pairs import ETA, Pairs, draw_eta, draw_means, draw_pairs, with_error

LabelledPairs = list[tuple[str, Pairs]]
LINEAR_UP_TO = 7


def eta_by_mass(studies: LabelledPairs, key: str) -> dict[float, list[tuple[float, float, float]]]:
    """For each m_H/m_W, the values of an option with their η and its error."""
    masses: dict[float, list[tuple[float, float, float]]] = {}
    for _, pairs in studies:
        p = pairs.history.parameters
        masses.setdefault(float(p["mh_over_mw"]), []).append((float(p[key]), *pairs.final["eta"]))
    return masses


def slope_of(points: list[Pairs]) -> tuple[float, float]:
    """η/δ_cp as a weighted mean, and its error. The points share their seeds, so each seed's share is summed first."""
    deltas = [float(pairs.history.parameters["delta_cp"]) for pairs in points]
    weights = numpy.array([(delta / pairs.final["eta"][1]) ** 2 for delta, pairs in zip(deltas, points)])
    slope, shares = 0.0, defaultdict[float, float](float)
    for weight, delta, pairs in zip(weights / weights.sum(), deltas, points):
        slope += weight * pairs.final["eta"][0] / delta
        seeds, off = numpy.array(pairs.ends["seed"]), numpy.array(pairs.ends["N_w"]) - pairs.final["N_w"][0]
        of_pair = {seed: float(off[seeds == seed].sum()) for seed in pairs.ends["seed"]}
        for seed, value in of_pair.items():
            shares[seed] += weight * pairs.final["eta"][1] / delta * value / (math.hypot(*of_pair.values()) or 1)
    return slope, math.hypot(*shares.values())


def against_delta(studies: LabelledPairs) -> Figure:
    """With a line through the origin, fitted to the small δ_cp."""
    figure, (axes,) = panels()
    for colour, (mass, points) in zip((BLUE, RED), eta_by_mass(studies, "delta_cp").items()):
        slope, error = slope_of([pairs for _, pairs in studies if pairs.history.parameters["mh_over_mw"] == mass
                                 and pairs.history.parameters["delta_cp"] <= LINEAR_UP_TO])
        draw_eta(axes, [*points], colour, f"{SYMBOLS['mh_over_mw']} = {mass:g}: slope {with_error(slope, error)}")
        axes.plot([0, LINEAR_UP_TO], [0, slope * LINEAR_UP_TO], color=colour)
        axes.plot([LINEAR_UP_TO, points[-1][0]], [slope * LINEAR_UP_TO, slope * points[-1][0]], ":", color=colour)
    axes.set(xlabel=SYMBOLS["delta_cp"], xlim=(0, None), title="An instant quench")
    axes.legend()
    return figure


def against_quench_time(studies: LabelledPairs) -> Figure:
    figure, (axes,) = panels()
    for colour, (mass, points) in zip((BLUE, RED), eta_by_mass(studies, "quench_time").items()):
        draw_eta(axes, [*points], colour, f"{SYMBOLS['mh_over_mw']} = {mass:g}")
    delta = float(studies[0][1].history.parameters["delta_cp"])
    axes.set(xlabel=SYMBOLS["quench_time"], title=f"{SYMBOLS['delta_cp']} = {delta:g}")
    axes.legend()
    return figure


def with_hypercharge(studies: LabelledPairs) -> Figure:
    """η with and without it, and the mean helicity where there is a photon."""
    figure, (eta, helicity) = panels(1, 2, share_x=False)
    angles: dict[float, list[Pairs]] = {}
    for _, pairs in studies:
        angles.setdefault(pairs.history.parameters["sin2_theta_w"], []).append(pairs)
    for colour, (angle, points) in zip((BLUE, RED), angles.items()):
        times = [pairs.history.parameters["quench_time"] for pairs in points]
        draw_eta(eta, [(time + 2 * angle, *pairs.final["eta"]) for time, pairs in zip(times, points)], colour,
                 f"{SYMBOLS['sin2_theta_w']} = {angle:g}")  # a little apart, so that the error bars show
        for shade, time, pairs in zip((GREEN, ORANGE, PINK) if angle else (), times, points):
            line(helicity, pairs.history, "helicity", shade, f"{SYMBOLS['quench_time']} = {time:g}")
    eta.set(xlabel=SYMBOLS["quench_time"], title=f"{SYMBOLS['delta_cp']} = {studies[0][1].history.parameters['delta_cp']:g}")
    helicity.set(xlabel=TIME, ylabel=f"mean magnetic helicity of {len(studies[0][1])} pairs")
    for panel in (eta, helicity):
        panel.legend()
    return figure


def overlaid(studies: LabelledPairs) -> Figure:
    """The same seeds in several ways."""
    figure, axes = panels(1, 2)
    for panel, column in zip(axes, ("N_cs", "N_w")):
        for colour, style, (label, pairs) in zip((BLUE, RED, GREEN), ("-", "--", "-"), studies):
            line(panel, pairs.history, column, colour, f"{label}, {lattice_of(pairs.history)}", style)
        panel.set(xlabel=TIME, ylabel=f"mean {LABELS[column]} of {len(studies[0][1])} pairs")
    axes[0].legend()
    return figure


def side_by_side(studies: LabelledPairs) -> Figure:
    figure, axes = panels(1, len(studies), share_x=False)
    for panel, (label, pairs) in zip(axes, studies):
        draw_means(panel, pairs)
        panel.set_title(f"{label}\n{ETA} = {with_error(*pairs.final['eta'])}")
    return figure


def alone(studies: LabelledPairs) -> Figure:
    """The figure of a study that has one set of pairs."""
    return draw_pairs(studies[0][1])


FIGURES: dict[str, Callable[[LabelledPairs], Figure]] = {
    "baryogenesis": alone, "collisions": alone, "collisions-counted": alone,
    "delta": against_delta, "quench-time": against_quench_time, "eta-checks": overlaid, "scalars": side_by_side,
    "counted": side_by_side, "hypercharge": with_hypercharge,
}
