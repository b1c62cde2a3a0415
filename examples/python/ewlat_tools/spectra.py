"""Draws the spectra of a run, coloured by time."""

from __future__ import annotations

import numpy
from matplotlib import cm, colors
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ewlat import Array, Run

from .drawing import BLUE, GREEN, LABELS, RED, TIME, anomaly_label, describe, line, panels, with_anomaly

MOMENTUM = r"$|\hat k|\,/\,m_H$"
ENERGY = r"$\varepsilon\,/\,m_H$"
COUNTED = r"$N_\mathrm{f}$ of the particles"
SPECTRA = {
    "power_rho": (r"$P_\rho(k)\,/\,m_H$", r"power of $\rho = \phi^\dagger\phi$"),
    "n_higgs": ("$n_k$", "Higgs"),
    "omega_higgs": (r"$\omega_k\,/\,m_H$", "Higgs"),
    "n_w_longitudinal": ("$n_k$", "$W$, longitudinal"),
    "n_w_transverse": ("$n_k$", "$W$, transverse"),
    "omega_w_transverse": (r"$\omega_k\,/\,m_H$", "$W$, transverse"),
    "n_z_longitudinal": ("$n_k$", "$Z$, longitudinal"),
    "n_z_transverse": ("$n_k$", "$Z$, transverse"),
    "omega_z_transverse": (r"$\omega_k\,/\,m_H$", "$Z$, transverse"),
    "n_photon": ("$n_k$", "photon"),
    "energy_magnetic": ("of one mode, in $m_H$", "magnetic energy"),
    "helicity": ("of one mode", "magnetic helicity"),
    "power_rho_2": (r"$P_{\rho_2}(k)\,/\,m_H$", r"power of $\rho_2$"),
    "n_higgs_2": ("$n_k$", "second doublet"),
    "omega_higgs_2": (r"$\omega_k\,/\,m_H$", "second doublet"),
    "power_singlet": (r"$P_S(k)\,m_H$", "power of the singlet"),
    "n_singlet": ("$n_k$", "singlet"),
    "omega_singlet": (r"$\omega_k\,/\,m_H$", "singlet"),
}


class TimeColours:
    """A colour for each of at most a dozen evenly spread times."""

    def __init__(self, times: Array) -> None:
        self.rows = numpy.unique(numpy.linspace(0, len(times) - 1, 12).round().astype(int))
        self.times = times
        self.scale = cm.ScalarMappable(colors.Normalize(times[0], max(times[-1], times[0] + 1e-9)), "viridis")

    def __call__(self, row: int) -> Array:
        return self.scale.to_rgba(self.times[row])

    def explain(self, figure: Figure, axes: list[Axes]) -> None:
        figure.colorbar(self.scale, ax=axes, label=TIME, aspect=30)


def logarithmic(axes: Axes, values: Array, decades: float) -> None:
    """A logarithmic axis that shows so many decades of these values at most."""
    positive = values[values > 0]
    if positive.size > 0:
        axes.set(yscale="log", ylim=(max(positive.min() / 2, positive.max() / 10 ** decades), 2 * positive.max()))


def draw_spectra(run: Run) -> Figure:
    columns = [column for column in SPECTRA if column in run.spectra]
    figure, axes = panels(len(columns) // 3, 3, heights=[3.3] * (len(columns) // 3), width=13)
    am_h = run.parameters.get("am_h", 1)
    k = run.spectra["k"][0, 1:] / am_h
    colour = TimeColours(run.spectra["mH_t"][:, 0])
    for panel, column in zip(axes, columns):
        dimension = -1 if column == "power_singlet" else 0 if column.startswith(("n_", "helicity")) else 1
        values = run.spectra[column][:, 1:] / am_h ** dimension
        for row in colour.rows:
            panel.plot(k, values[row], color=colour(row), linewidth=1.2)
        panel.set(ylabel=SPECTRA[column][0], title=SPECTRA[column][1])
        if column == "helicity":
            continue
        if not column.startswith("omega"):
            logarithmic(panel, values[colour.rows], 9)
            continue
        panel.set_ylim(0, 1.3 * numpy.hypot(k[-1], 1))
        m_w = 1 / run.parameters.get("mh_over_mw", 2)
        m_z = m_w / (1 - run.parameters.get("sin2_theta_w", 0)) ** 0.5
        if mass := {"omega_higgs": 1, "omega_w_transverse": m_w, "omega_z_transverse": m_z}.get(column):
            panel.plot(k, numpy.hypot(k, mass), "k--", linewidth=1, label=r"$\sqrt{m^2 + \hat k^2}$")
            panel.legend(loc="upper left")
    for panel in axes[-3:]:
        panel.set_xlabel(MOMENTUM)
    colour.explain(figure, axes)
    figure.suptitle(describe(run))
    return figure


def draw_occupation(axes: Axes, run: Run) -> TimeColours:
    """The last time has its error bars and its fit."""
    am_h = run.parameters.get("am_h", 1)
    energy = run.particles["energy"][0]
    occupation = numpy.where(run.particles["states"] > 1, run.particles["occupation"], numpy.nan)
    rows = min(len(occupation), len(run.particle_totals["mH_t"]))
    colour = TimeColours(run.particles["mH_t"][:rows, 0])
    for row in colour.rows:
        axes.plot(energy / am_h, occupation[row], color=colour(row), linewidth=1.2)
    axes.errorbar(energy / am_h, occupation[rows - 1], numpy.nan_to_num(run.particles["occupation_err"][rows - 1]), fmt="o",
                  color=colour(rows - 1), markeredgecolor="k", ecolor="k", markersize=4, elinewidth=0.8)
    if (temperature := run.particle_totals["temperature"][rows - 1]) > 0:
        grid = numpy.linspace(0, min(energy[-1], 50 * temperature), 200)
        misfit = run.particle_totals["misfit"][rows - 1]
        axes.plot(grid / am_h, 1 / (numpy.exp(grid / temperature) + 1), "k--",
                  label=f"Fermi–Dirac, $T$ = {temperature / am_h:.3g} $m_H$; misfit {misfit:.2f}")
        axes.legend(loc="upper right")
    axes.set(xlabel=ENERGY, ylabel=r"occupation $f(\varepsilon)$", yscale="log", ylim=(1e-7, 3), xlim=(0, energy[-1] / am_h))
    return colour


def draw_total(axes: Axes, run: Run, column: str, scale: float, colour: str, label: str | None = None) -> None:
    totals = run.particle_totals
    axes.errorbar(totals["mH_t"], scale * totals[column], scale * numpy.nan_to_num(totals[f"{column}_err"]), fmt="o-",
                  color=colour, markersize=4, linewidth=1, capsize=2, label=label)


def draw_particles(run: Run) -> Figure:
    figure, (occupation, temperature, number) = panels(1, 3, share_x=False, width=15)
    draw_occupation(occupation, run).explain(figure, [occupation])
    draw_total(temperature, run, "temperature", 1 / run.parameters.get("am_h", 1), RED)
    temperature.set(xlabel=TIME, ylabel=r"$T\,/\,m_H$", ylim=(0, None))
    line(number, with_anomaly(run), "N_cs", GREEN, anomaly_label(run))
    line(number, run, "N_f", BLUE, LABELS["N_f"])
    draw_total(number, run, "N_f_particles", 1 / run.families, RED, COUNTED)
    number.set(xlabel=TIME, ylabel="per family" if run.families > 1 else "number")
    number.legend()
    figure.suptitle(describe(run))
    return figure
