"""The figures of hypercharge: the magnetic fields of a quench, and those of a sphaleron's decay."""

from __future__ import annotations

from matplotlib.figure import Figure

from .drawing import COLOURS, TIME, Labelled, anomaly_label, lattice_of, line, panels
from .spectra import MOMENTUM, TimeColours


def magnetic(runs: Labelled) -> Figure:
    """The share of the energy in each run, and the spectrum of the first."""
    figure, (share, spectrum) = panels(1, 2, share_x=False)
    for colour, (label, run) in zip(COLOURS, runs):
        share.plot(run["mH_t"], 100 * run["energy_magnetic"] / run["energy_bosons"], color=colour, linewidth=1.2,
                   label=f"{lattice_of(run)}, {label}")
    share.set(xlabel=TIME, ylabel="magnetic energy, in % of all", ylim=(0, 12))
    share.legend()
    first = runs[0][1]
    s, am_h = first.spectra, first.parameters["am_h"]
    by_time = TimeColours(s["mH_t"][1:, 0])
    for row in by_time.rows:
        energy = 100 * s["modes"][row + 1] * s["energy_magnetic"][row + 1] / first["energy_bosons"][-1]
        spectrum.loglog(s["k"][0, 1:] / am_h, energy[1:], color=by_time(row), linewidth=1.2)
    spectrum.set(xlabel=MOMENTUM, ylabel="the same, in each shell", ylim=(1e-4, 10), title=lattice_of(first))
    by_time.explain(figure, [spectrum])
    return figure


def decay(runs: Labelled) -> Figure:
    figure, (number, helicity) = panels(2, heights=[2.4, 3.6])
    for colour, (label, run) in zip(COLOURS, runs):
        number.plot(run["mH_t"], run.anomaly, color=colour, linewidth=1.2)
        line(helicity, run, "helicity", colour, label, width=1.2)
    number.set_ylabel(f"change of\n{anomaly_label(runs[0][1])}")
    helicity.set(xlabel=TIME, ylabel="magnetic helicity")
    helicity.legend()
    return figure
