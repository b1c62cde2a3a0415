"""The pictures of a first-order transition: collisions of bubbles, and fermions at a wall."""

from __future__ import annotations

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ewlat import Array, Run, Table

from .drawing import COLOURS, LABELS, TIME, panels
from .runs import mean_and_error

Ensembles = list[list[Run]]  # each with the same parameters, but for the seed


def draw_slices(figure: Figure, axes: list[Axes], slices: Table, spacing: float) -> None:
    """The first four, where the bubbles grow and meet, and then later ones."""
    count = len(slices["mH_t"])
    later = numpy.linspace(4, count - 1, len(axes) - 4 if count > 4 else 0).round()
    chosen = sorted({*range(min(4, count)), *map(int, later)})
    for panel, i in zip(axes, chosen):
        plane = slices["higgs2"][i]
        image = panel.imshow(plane, origin="lower", vmin=0, vmax=1.6, cmap="magma",
                             extent=(0, spacing * plane.shape[1], 0, spacing * plane.shape[0]))
        panel.set_title(f"{TIME} = {slices['mH_t'][i]:.3g}")
        panel.grid(False)
    for panel in axes[len(chosen):]:
        panel.set_axis_off()
    axes[len(chosen) - 1].set(xlabel="$m_H x$")
    axes[0].set(ylabel="$m_H y$")
    figure.colorbar(image, ax=axes, extend="max", shrink=0.6, label=r"$\phi^\dagger\phi\,/\,(v^2/2)$ in the middle layer")


def distance_of(run: Run) -> float:
    """The side of one bubble's share of the box, in 1/m_H."""
    return float(run.parameters["am_h"] * (numpy.prod(run.parameters["sites"]) / run.parameters["bubbles"]) ** (1 / 3))


def diffusion_of(runs: list[Run]) -> tuple[float, float]:
    """The final N_cs² for each bubble, and its error."""
    return mean_and_error([run["N_cs"][-1] ** 2 / run.parameters["bubbles"] for run in runs])


def draw_diffusion(ensembles: Ensembles) -> Figure:
    figure, (history, final) = panels(1, 2, share_x=False)
    barriers = sorted({runs[0].parameters["barrier"] for runs in ensembles})
    distances = sorted({distance_of(runs[0]) for runs in ensembles})
    for runs in ensembles:
        first, barrier = runs[0], runs[0].parameters["barrier"]
        place, distance = barriers.index(barrier), distance_of(first)
        squares = numpy.mean([run["N_cs"] ** 2 for run in runs], axis=0) / first.parameters["bubbles"]
        history.plot(first["mH_t"] / distance, squares, ("-", "--", ":")[distances.index(distance) % 3], color=COLOURS[place],
                     label=f"$b$ = {barrier:g}, $m_H d$ = {distance:.0f}")
        final.errorbar(distance + 0.3 * place, *diffusion_of(runs), fmt="o", color=COLOURS[place], capsize=3)
    each = rf"$\langle${LABELS['N_cs']}$^2\rangle$ for each bubble"
    history.set(xlabel="$t/d$", ylabel=each)
    history.legend()
    final.set(xlabel="the bubbles' distance, $m_H d$", ylabel=f"final {each}", ylim=(0, None))
    return figure


def charge_ahead(wall: Table, beyond: float) -> float:
    """∫ dz of the density over T³, in lattice spacings, from this far ahead of the wall on."""
    share: Array = numpy.clip(wall["ahead_of_wall"] - beyond + 0.5, 0, 1)
    return float(share @ wall["chiral_charge_over_T3"])


def draw_walls(walls: list[tuple[float, float, Table]]) -> Figure:
    """Each is a thickness, a speed and a profile."""
    thicknesses = sorted({thickness for thickness, _, _ in walls})
    speeds = sorted({speed for _, speed, _ in walls})
    figure, axes = panels(1, len(thicknesses), width=12)
    for thickness, speed, wall in walls:
        panel = axes[thicknesses.index(thickness)]
        panel.plot(wall["ahead_of_wall"], wall["chiral_charge_over_T3"], color=COLOURS[speeds.index(speed)],
                   label=f"$v_w$ = {speed:g}")
        panel.set(title=f"thickness {thickness:g}$a$", xlabel="ahead of the wall, in $a$")
    axes[0].set_ylabel("density of $t_R - t_L$, over $T^3$")
    axes[0].legend()
    return figure
