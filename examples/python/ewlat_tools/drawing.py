"""The look that all plots share."""

from __future__ import annotations

import textwrap
from collections.abc import Container
from dataclasses import replace
from pathlib import Path

import matplotlib
import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ewlat import Array, Run

from .runs import Failure

Labelled = list[tuple[str, Run]]

# Okabe and Ito's palette, which survives colour blindness.
BLUE, RED, GREEN, ORANGE, PINK, SKY = COLOURS = ["#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"]
FORMATS = ("png", "pdf", "svg")
TIME = "$m_H t$"
LABELS = {
    "higgs2": r"$\langle\phi^\dagger\phi\rangle\,/\,(v^2/2)$",
    "N_cs": r"$N_\mathrm{cs}$",
    "N_w": r"$N_\mathrm{w}$",
    "N_f": r"$N_\mathrm{f}$",
}
SYMBOLS = {"barrier": "$b$", "bubbles": "bubbles",
           "delta_cp": r"$\delta_\mathrm{cp}$", "delta_12": r"$\delta_{12}$", "quench_time": r"$m_H\tau_q$",
           "mh_over_mw": "$m_H/m_W$", "am_h": "$am_H$", "m_singlet": "$m_S/m_H$", "theta_c1": "$c_1 m_H$",
           "theta_c2": "$c_2 m_H^2$", "sin2_theta_w": r"$\sin^2\theta_W$"}
N_CS_Y = r"$N_\mathrm{cs}^Y$"
SHOWN_UNLESS_ZERO = ("barrier", "bubbles", "sin2_theta_w", "quench_time", "delta_cp", "delta_12", "theta_c1", "theta_c2")


def as_text(name: object) -> str:
    """A user's name, which matplotlib must neither read as a formula nor hide from a legend."""
    return (" " if str(name).startswith("_") else "") + str(name).replace("$", r"\$")


def rms(values: Array) -> float:
    return float(numpy.sqrt(numpy.mean(numpy.square(values))))


def blank(width: float, heights: list[float]) -> Figure:
    matplotlib.rcParams.update({"font.size": 11, "axes.grid": True, "grid.alpha": 0.25, "legend.fontsize": 10,
                                "pdf.fonttype": 42})  # journals refuse the default, Type 3
    return Figure(figsize=(width, sum(heights) + 0.4), layout="constrained")


def panels(rows: int = 1, columns: int = 1, heights: list[float] | None = None,
           share_x: bool = True, width: float | None = None) -> tuple[Figure, list[Axes]]:
    heights = heights or [4.2] * rows
    figure = blank(width or (7.5 if columns == 1 else 5.6 * columns), heights)
    grid = figure.subplots(rows, columns, squeeze=False, sharex=share_x, gridspec_kw={"height_ratios": heights})
    return figure, list(grid.flat)


def line(axes: Axes, run: Run, column: str, colour: str, label: str | None, style: str = "-", width: float = 1.5) -> None:
    """One column against time, with a band of one standard error. Numbers of fermions are scaled to compare with N_cs."""
    scale = {"N_f": run.families, "N_f_bare": run.families, "B": run.families / 2, "L": run.families / 2}.get(column, 1)
    values = run[column] / scale
    axes.plot(run["mH_t"], values, style, color=colour, label=label, linewidth=width,
              drawstyle="steps-mid" if column == "N_w" and "N_w_err" not in run.observables else "default")
    errors = run.observables.get(f"{column}_err", 0 * values) / scale
    if numpy.any(errors > 0):
        axes.fill_between(run["mH_t"], values - errors, values + errors, color=colour, alpha=0.25, linewidth=0)


def has_fermions(run: Run) -> bool:
    return "N_f" in run.observables and run.parameters.get("sampling") != "none"


def fermion_label(run: Run) -> str:
    each = f" / {run.families}" if run.families > 1 else ""
    return LABELS["N_f"] + each + ("" if "B" in run.observables else f" = $B${each} = $L${each}")


def anomaly_label(run: Run) -> str:
    return LABELS["N_cs"] + (f" − {N_CS_Y}" if "N_cs_Y" in run.observables else "")


def with_anomaly(run: Run) -> Run:
    """With N_cs − N_cs_Y in the place of N_cs, and likewise when cooled."""
    columns = run.observables
    return replace(run, observables=columns | {f"N_cs{kind}": columns[f"N_cs{kind}"] - columns[f"N_cs_Y{kind}"]
                                               for kind in ("", "_cooled") if f"N_cs_Y{kind}" in columns})


def overview(axes: Axes, run: Run, style: str = "-", labelled: bool = True) -> None:
    """The Higgs field, and the three numbers that the anomaly ties together."""
    run = with_anomaly(run)
    if "N_cs_Y" in run.observables:
        line(axes, run, "N_cs_Y", RED, N_CS_Y if labelled else None, ":", 1.2)
    if "higgs2_2" in run.observables:
        line(axes, run, "higgs2_2", ORANGE, "the second doublet" if labelled else None, style, 1.2)
    if "singlet" in run.observables and run["singlet"][0]:
        axes.plot(run["mH_t"], run["singlet"] / run["singlet"][0], style, color=ORANGE, linewidth=1.2,
                  label=r"$\langle S\rangle\,/\,S(0)$" if labelled else None)
    if "N_cs_cooled" in run.observables:
        line(axes, run, "N_cs_cooled", PINK, anomaly_label(run) + ", cooled" if labelled else None, style)
    if "N_f_bare" in run.observables:
        line(axes, run, "N_f_bare", "0.7", "the bare " + LABELS["N_f"] if labelled else None, style, 0.7)
    for column, colour in (("B", SKY), ("L", "k")):
        if column in run.observables:
            each = f" / {run.families // 2}" if run.families > 2 else ""
            line(axes, run, column, colour, f"${column}${each}" if labelled else None, style, 1)
    for column, colour, width in (("higgs2", "0.45", 1.2), ("N_w", GREEN, 1.2), ("N_cs", RED, 2.2), ("N_f", BLUE, 1.5)):
        if column in run.observables and (column != "N_f" or has_fermions(run)):
            label = (LABELS | {"N_f": fermion_label(run), "N_cs": anomaly_label(run)})[column]
            line(axes, run, column, colour, label if labelled else None, style, width)


def lattice_of(run: Run) -> str:
    sides = [str(side) for side in numpy.atleast_1d(run.parameters["sites"])]
    return f"{sides[0]}³" if len(set(sides)) == 1 else "×".join(sides)


def describe(run: Run, but: Container[str] = ()) -> str:
    """The main parameters of a run, for a title. Those in `but` are left out."""
    p = run.parameters
    if "sampling" not in p:
        return as_text(run.folder.name)
    ensemble = {
        "probing": f"probing, {p['replicas']} × {p['members']} members",
        "male-female": f"{p['members']} male-female pairs",
        "exact": "exact sum",
        "none": "bosons alone",
    }[p["sampling"]]
    kind = p.get("flavour", "uniform")
    flavour = f"$y$ = {float(p['yukawa']):.3g}" if kind == "uniform" else f"{kind} flavour"
    lattice = {"sites": lattice_of(run), "am_h": f"$am_H$ = {p['am_h']:.4g}"} if {"sites", "am_h"} <= p.keys() else {}
    mass = {"mh_over_mw": f"{SYMBOLS['mh_over_mw']} = {p['mh_over_mw']:g}"} if p.get("program") == "asymmetry" else {}
    parts = {**lattice, **mass, "scalars": p.get("scalars", "").replace("higgs", ""),
             **{key: f"{SYMBOLS[key]} = {float(p[key]):g}" for key in SHOWN_UNLESS_ZERO if float(p.get(key, 0))},
             "yukawa": flavour * has_fermions(run), "sampling": ensemble}
    return ", ".join(text for key, text in parts.items() if text and key not in but)


def with_doubts(figure: Figure, doubts: list[str]) -> Figure:
    """Written below it, in room of their own."""
    width, height = figure.get_size_inches()
    lines = [line for doubt in doubts for line in textwrap.wrap(f"Doubt: {doubt}", int(13 * width), subsequent_indent="    ")]
    if lines:
        figure.set_size_inches(width, height + 0.16 * len(lines))
        figure.supxlabel(as_text("\n".join(lines)), x=0.01, horizontalalignment="left", fontsize=9, color=RED)
    return figure


def save(figure: Figure, path: Path) -> None:
    if path.suffix[1:].lower() not in ("", *figure.canvas.get_supported_filetypes()):
        raise Failure(f"{path} has no format of a picture: end it in {', '.join(FORMATS)}")
    figure.savefig(path, dpi=110)
    print(f"plot: {path}", flush=True)
