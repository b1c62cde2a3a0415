"""All that one run has written."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from pathlib import Path

from .parameters import Parameters, read_parameters
from .snapshots import Snapshot
from .tables import Array, PathLike, ReadError, Table, by_time, read_table


@dataclass(frozen=True, eq=False)
class Run:
    """Each table is a dict of arrays by column, and is empty if the run did not write it."""

    folder: Path
    observables: Table  # [time]
    parameters: Parameters
    spectra: Table = field(default_factory=dict)  # [time, shell]
    particles: Table = field(default_factory=dict)  # [time, bin]
    particle_totals: Table = field(default_factory=dict)  # [time]
    snapshots: list[Snapshot] = field(default_factory=list)  # in the order of time

    def __getitem__(self, column: str) -> Array:
        return self.observables[column]

    @property
    def families(self) -> int:
        """The families of the lattice, each of which gets N_cs from the anomaly. Three colours double them."""
        return int(self.parameters.get("families", 1)) * (2 if self.parameters.get("colours") == 3 else 1)

    @property
    def gev(self) -> float:
        """The lattice unit of energy, 1/a, in GeV. It follows from v = 246.22 GeV, and m_W = gv/2."""
        p = self.parameters
        return float(246.22 * math.sqrt(p["g2"]) / 2 * p["mh_over_mw"] / p["am_h"])


def read_run(path: PathLike) -> Run:
    """From the folder of a run, which may still be going, or from one table of observables. Raises ReadError."""
    path = Path(path)
    main = path / "observables.csv" if path.is_dir() else path
    folder = main.parent

    def timed(file: Path) -> Table:
        table = read_table(file)
        if "mH_t" not in table:
            raise ReadError(f"{file} has no column mH_t")
        return table

    def beside(name: str, in_blocks: bool) -> Table:
        if main.name != "observables.csv" or not (folder / name).is_file():
            return {}
        return by_time(timed(folder / name)) if in_blocks else timed(folder / name)

    return Run(folder, timed(main), read_parameters(folder), beside("spectra.csv", True), beside("particles.csv", True),
               beside("particle_totals.csv", False), [Snapshot(file) for file in sorted(folder.glob("snapshots/step_*.h5"))])
