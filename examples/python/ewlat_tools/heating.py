"""The figures of where a quench's energy goes: into which waves, and into which fermions. And of a thermal state."""

from __future__ import annotations

import numpy
from matplotlib.figure import Figure

from ewlat import Array, Run
from ewlat.vacuum import vacuum_rho

from .drawing import BLUE, COLOURS, GREEN, LABELS, RED, TIME, Labelled, describe, line, panels
from .runs import mean_and_error
from .spectra import COUNTED, MOMENTUM, TimeColours, draw_occupation, draw_total, logarithmic


def linear_power(run: Run) -> Array:
    """The power of ρ at each time of the run's spectra, if each wave of its start obeyed φ̈ = (μ² − k̂²)φ."""
    am_h, start = run.parameters["am_h"], run.snapshots[0]
    phi, pi = (numpy.fft.fftn(start[name], axes=(0, 1, 2)) for name in ("Phi", "Pi"))
    k2 = sum(numpy.ix_(*(4 * numpy.sin(numpy.pi * numpy.arange(side) / side) ** 2 for side in phi.shape[:3])))
    rate = numpy.sqrt(am_h ** 2 / 2 - k2 + 0j)[..., None]
    shell = numpy.rint(numpy.sqrt(k2) * max(phi.shape[:3]) / (2 * numpy.pi)).astype(int).ravel()
    modes = numpy.bincount(shell)
    powers = []
    for t in run.spectra["mH_t"][:, 0] / am_h:
        field = numpy.fft.ifftn(phi * numpy.cosh(rate * t) + pi * numpy.sinh(rate * t) / rate, axes=(0, 1, 2)).real
        power = numpy.abs(numpy.fft.fftn((field ** 2).sum(axis=-1), norm="ortho")) ** 2
        powers.append(numpy.bincount(shell, power.ravel())[modes > 0] / modes[modes > 0])
    return numpy.array(powers)


def growth(runs: Labelled) -> Figure:
    """The first run's spectrum, and each run's ratio to the linear theory. Only k̂ < 2μ has any power in that."""
    run = runs[0][1]
    am_h, times = run.parameters["am_h"], run.spectra["mH_t"][:, 0]
    k, ours, linear = run.spectra["k"][0] / am_h, run.spectra["power_rho"] / am_h, linear_power(run) / am_h
    figure, (spectra, ratios) = panels(1, 2, share_x=False)
    colour, shown, grown = TimeColours(times), (k > 0) & (k < 2), (k > 0) & (k < 1.5)
    for row in colour.rows:
        spectra.plot(k[shown], ours[row, shown], "o", color=colour(row), markersize=3)
        spectra.plot(k[grown], linear[row, grown], color=colour(row), linewidth=1)
    logarithmic(spectra, ours[:, shown], 9)
    spectra.set(xlabel=MOMENTUM, ylabel=r"$P_\rho(k)\,/\,m_H$", title=f"{runs[0][0]}. Lines: the linear theory")
    colour.explain(figure, [spectra])
    for shade, (label, each) in zip((BLUE, RED), runs):
        ratio = each.spectra["power_rho"][:, grown][:, :-1] / linear_power(each)[:, grown][:, :-1]
        ratios.plot(times, ratio, color=shade, linewidth=1)[0].set_label(label)
        line(ratios, each, "higgs2", shade, None, "--", 1)
    ratios.set(xlabel=TIME, ylabel="each shell over the linear theory", ylim=(0, 1.3), title=f"Dashed: {LABELS['higgs2']}")
    ratios.legend(loc="center left")
    figure.suptitle(describe(run))
    return figure


def shell_energies(run: Run) -> Array:
    """Σ nω over the Higgs field and the nine W's in each shell, with the frequencies of the vacuum."""
    s, am_h = run.spectra, run.parameters["am_h"]
    omega_w = numpy.hypot(s["k"], am_h / run.parameters["mh_over_mw"])
    n_w = 6 * s["n_w_transverse"] + 3 * s["n_w_longitudinal"]
    return s["modes"] * (s["n_higgs"] * numpy.hypot(s["k"], am_h) + n_w * omega_w)


def cascade(runs: Labelled) -> Figure:
    """From m_H t = 50 on, when the Higgs field is away from zero nearly everywhere."""
    run = runs[0][1]
    late = run.spectra["mH_t"][:, 0] >= 49
    times, k = run.spectra["mH_t"][late, 0], run.spectra["k"][0] / run.parameters["am_h"]
    energies = shell_energies(run)[late] / run["energy_bosons"][0]
    figure, (spectra, shares) = panels(1, 2, share_x=False)
    colour = TimeColours(times)
    for row in colour.rows:
        spectra.plot(k, energies[row], color=colour(row), linewidth=1.2)
    logarithmic(spectra, energies, 6)
    spectra.set(xlabel=MOMENTUM, ylabel="share of the energy in each shell")
    colour.explain(figure, [spectra])
    for shade, (low, high) in zip(COLOURS, ((0, 1), (1, 2), (2, numpy.inf))):
        shares.plot(times, energies[:, (low <= k) & (k < high)].sum(axis=1), color=shade,
                    label=f"{MOMENTUM} from {low}" + (f" to {high}" if high < numpy.inf else ""))
    shares.plot(times, energies.sum(axis=1), "k", linewidth=1, label="all")
    shares.set(xlabel=TIME, ylabel="share of the energy", ylim=(0, 1.5))
    shares.legend(ncol=2, loc="upper center")
    figure.suptitle(describe(run))
    return figure


def fermions(runs: Labelled) -> Figure:
    """For the first two runs, the occupation; and for all, the temperature and the number."""
    figure, axes = panels(2, 2, heights=[3.8, 3.2], share_x=False)
    for panel, (_, run) in zip(axes[:2], runs):
        draw_occupation(panel, run).explain(figure, [panel])
        panel.set_title(describe(run), fontsize=10)
    for shade, (label, run) in zip((BLUE, RED, GREEN), runs):
        draw_total(axes[2], run, "temperature", run.gev, shade, label)
        line(axes[3], run, "N_f", shade, None, width=0.5)
        draw_total(axes[3], run, "N_f_particles", 1, shade)
    axes[3].axhline(runs[0][1]["N_w"][-1], color="k", linewidth=0.8, label=f"the final {LABELS['N_w']}")
    axes[2].set(xlabel=TIME, ylabel="$T$ in GeV", ylim=(0, None))
    axes[3].set(xlabel=TIME, ylabel=f"{COUNTED} (points), and {LABELS['N_f']}")
    for panel in axes[2:]:
        panel.legend()
    return figure


def condensate(run: Run) -> tuple[float, float]:
    """2⟨ρ⟩/T² without the short waves' share, as a mean over the run, with the error from five stretches of it."""
    p = run.parameters
    values = 2 * run["higgs2_subtracted"] * vacuum_rho(p) / (p["temperature"] * p["am_h"]) ** 2
    return mean_and_error([float(part.mean()) for part in numpy.array_split(values, 5)])


def crossover(runs: Labelled) -> Figure:
    """The Higgs condensate against the temperature, with a colour for each lattice."""
    figure, (axes,) = panels()
    for colour, style, label in zip((BLUE, RED), ("o-", "x"), dict(runs)):
        points = [(run.parameters["temperature"], *condensate(run)) for name, run in runs if name == label]
        axes.errorbar(*zip(*points), fmt=style, color=colour, linewidth=1, markersize=7, label=label)
    axes.set(xlabel="$T/m_H$", ylabel=r"$2\langle\phi^\dagger\phi\rangle/T^2$")
    axes.legend()
    return figure
