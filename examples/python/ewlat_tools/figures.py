"""Draws each figure of studies.py from its runs."""

from __future__ import annotations

import json
from collections.abc import Callable

from matplotlib.figure import Figure

from ewlat import Run

from . import convergence, heating, hypercharge, saddle
from .drawing import BLUE, COLOURS, GREEN, LABELS, RED, TIME, Labelled, describe, line, overview, panels, rms
from .plot import draw_run, excess_of

NUMBERS = f"{LABELS['N_cs']} and {LABELS['N_f']}"


def anomaly(runs: Labelled) -> Figure:
    """N_f of each run, against the one N_cs."""
    figure, (axes,) = panels()
    line(axes, runs[-1][1], "N_cs", "k", LABELS["N_cs"], "--", 2)
    for colour, (label, run) in zip(COLOURS, runs):
        line(axes, run, "N_f", colour, label)
    axes.set(xlabel=TIME, ylabel=NUMBERS, title=describe(runs[-1][1], but=varying(runs)))
    axes.legend()
    return figure


def varying(runs: Labelled) -> set[str]:
    first = runs[0][1].parameters
    keys = {key for _, run in runs for key, value in run.parameters.items() if first.get(key) != value}
    return keys | ({"sampling"} if keys & {"members", "replicas"} else set())


def ensembles(runs: Labelled) -> Figure:
    """A panel for each number of pairs, each with the probing run, which is last."""
    *pairs, (probing_label, probing) = runs
    figure, axes = panels(2, 2, heights=[3.2, 3.2])
    for panel, (_, run) in zip(axes, pairs):
        line(panel, run, "N_cs", "k", LABELS["N_cs"], "--", 2)
        line(panel, run, "N_f", RED, f"{LABELS['N_f']}, {run.parameters['members']} male-female pairs")
        line(panel, probing, "N_f", BLUE, f"{LABELS['N_f']}, {probing_label}")
        panel.set_ylim(-0.6, 2.9)
        panel.legend(loc="upper left")
    for panel in axes[2:]:
        panel.set_xlabel(TIME)
    figure.suptitle(describe(probing, but={"sampling"}))
    return figure


def back_reaction(runs: Labelled) -> Figure:
    figure, (axes,) = panels(heights=[5])
    for style, (label, run) in zip(("-", "--"), runs):
        overview(axes, run, style, labelled=style == "-")
        axes.plot([], [], style, color="k", label=label)
    axes.set(xlabel=TIME, title=describe(runs[0][1]))
    axes.legend(ncol=3, loc="upper center", bbox_to_anchor=(0.5, -0.13))
    return figure


def noise(runs: Labelled) -> Figure:
    """The error of N_f against the work, as the distance from the exact sum (the first run) and as N_f_err claims."""
    (_, exact), *sampled = runs
    figure, (axes,) = panels(heights=[5])

    def seconds(run: Run) -> float:
        return float(json.loads((run.folder / "cost.json").read_text())["cpu_seconds"])

    for sampling, colour in (("male-female", RED), ("probing", BLUE)):
        chosen = [run for label, run in sampled if label == sampling]
        cost = [seconds(run) for run in chosen]
        distance = [rms([a - b for a, b in zip(run["N_f"], exact["N_f"])]) for run in chosen]
        axes.loglog(cost, distance, "o", color=colour, label=f"{sampling}: distance from the exact sum")
        axes.loglog(cost, [rms(run["N_f_err"]) for run in chosen], "-", color=colour, label=f"{sampling}: its own error bar")
        for x, y, run in zip(cost, distance, chosen):
            axes.annotate(run.parameters["members"], (x, y), xytext=(5, 5), textcoords="offset points", fontsize=9)
    axes.axvline(seconds(exact), color="k", linestyle=":", label="cost of the exact sum")
    replicas = sampled[0][1].parameters["replicas"]
    axes.set(xlabel="processor time in seconds", ylabel=f"error of {LABELS['N_f']}, r.m.s. over the run",
             title=f"{describe(exact, but={'sampling'})}\nLabels: pairs, or members of each of {replicas} replicas")
    axes.set_ylim(bottom=axes.get_ylim()[0] / 5)  # room for the legend
    axes.legend(loc="lower left")
    return figure


def parting(runs: Labelled) -> Figure:
    """Runs with back-reaction, and how far each is from the first run, which has none."""
    (_, alone), *coupled = runs
    figure, axes = panels(2, 2, heights=[3.2, 3.2])
    colours = dict(zip(dict.fromkeys(run.parameters["members"] for _, run in coupled), (BLUE, RED, GREEN)))
    end = min(run["mH_t"][-1] for _, run in runs)
    for top, bottom, column in ((axes[0], axes[2], "higgs2"), (axes[1], axes[3], "N_cs")):
        line(top, alone, column, "k", "no back-reaction", "--")
        reference = dict(zip(alone["mH_t"], alone[column]))
        for _, run in coupled:
            p = run.parameters
            style = ":" if p["fermion_seed"] == 3 else "-"
            line(top, run, column, colours[p["members"]], f"{p['replicas']} × {p['members']}, seed {p['fermion_seed']}", style)
            shared = [(t, value - reference[t]) for t, value in zip(run["mH_t"], run[column]) if t in reference]
            bottom.plot(*zip(*shared), style, color=colours[p["members"]])
        top.set(ylabel=LABELS[column], xlim=(0, end))
        bottom.set(xlabel=TIME, ylabel="less that without back-reaction")
    axes[1].legend(fontsize=9)
    figure.suptitle(describe(alone, but={"sampling"}) + ": replicas × members, and the ensemble's seed")
    return figure


def two_paths(runs: Labelled) -> Figure:
    """A panel for each lattice, with N_f − N_cs along each path."""
    lattices = convergence.by("am_h", (run for _, run in runs))
    figure, axes = panels(2, len(lattices), heights=[3.4, 2.4])
    for top, bottom, paths in zip(axes, axes[len(lattices):], lattices.values()):
        for colour, run in zip((RED, BLUE), paths):
            line(top, run, "N_cs", colour, None, "--", 1)
            line(top, run, "N_f", colour, {"saddle": "over the true sphaleron"}.get(run.parameters["path"], "handmade"))
            line(bottom, excess_of(run), "N_f", colour, None)
        top.set(ylabel=f"{LABELS['N_f']}, and {LABELS['N_cs']} dashed", title=describe(paths[0], but={"yukawa", "sampling"}))
        bottom.set(xlabel=TIME, ylabel=f"{LABELS['N_f']} − {LABELS['N_cs']}")
    axes[0].legend()
    return figure


def single(runs: Labelled) -> Figure:
    return draw_run(runs[0][1])


FIGURES: dict[str, Callable[[Labelled], Figure]] = {
    "fig1": ensembles, "fig2": anomaly, "fig3": anomaly, "fig4": anomaly, "fig5": anomaly, "fig6": back_reaction,
    "fig7": single, "noise": noise, "parting": parting,
    "precise": single, "sphaleron": single,
    "massless": convergence.effect, "heavy": convergence.effect, "heavy-coarse": convergence.effect,
    "spacing": convergence.spacing, "drift": convergence.gaps, "swing": convergence.gaps, "swing-members": convergence.gaps,
    "mass": convergence.mass, "phase": convergence.phase,
    "continuum": convergence.continuum, "families": convergence.families,
    "growth": heating.growth, "cascade": heating.cascade, "particles": heating.fermions, "crossover": heating.crossover,
    "true-path": two_paths, "magnetic": hypercharge.magnetic, "decay": hypercharge.decay, "released": saddle.draw_release,
    "warm-noise": convergence.warm_noise, "quanta": saddle.draw_quanta,
}
