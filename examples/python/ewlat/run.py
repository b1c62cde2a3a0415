"""All that a program has written into a folder."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from pathlib import Path

import numpy

from .parameters import Parameters, read_parameters
from .snapshots import Snapshot
from .tables import Array, PathLike, ReadError, Table, by_time, read_table, read_text
from .vacuum import vacuum_rho

# The main table of each kind of folder, and those that may lie beside it.
TABLES = {"observables": ("spectra", "particles", "particle_totals", "slices", "bubble"),
          "history": ("asymmetry", "runs", "spacings"), "scan": (), "saddle": ("saddle_profile",), "asymmetry": ("runs",)}
WITH_TEXT = ("scan", "asymmetry", "spacings")


@dataclass(frozen=True, eq=False)
class Run:
    """Each table is a dict of arrays by column, and is empty if the run did not write it."""

    folder: Path
    observables: Table  # the main table
    parameters: Parameters
    tables: dict[str, Table] = field(default_factory=dict)  # by the name of the file, without .csv
    snapshots: list[Snapshot] = field(default_factory=list)  # in the order of time
    parts: list[Path] = field(default_factory=list)  # the folders within one of asymmetry
    doubts: list[str] = field(default_factory=list)  # what may be wrong with it, beyond its errors

    def __getitem__(self, column: str) -> Array:
        return self.observables[column]

    @property
    def spectra(self) -> Table:
        """Indexed [time, shell]."""
        return by_time(self.tables["spectra"]) if "spectra" in self.tables else {}

    @property
    def particles(self) -> Table:
        """Indexed [time, bin]."""
        return by_time(self.tables["particles"]) if "particles" in self.tables else {}

    @property
    def slices(self) -> Table:
        """mH_t, and higgs2 indexed [time, y, x]."""
        table = by_time(self.tables["slices"]) if "slices" in self.tables else {}
        if len(table.get("x", [])) == 0:
            return {}
        return {"mH_t": table["mH_t"][:, 0], "higgs2": table["higgs2"].reshape(len(table["x"]), -1, int(table["x"].max()) + 1)}

    @property
    def particle_totals(self) -> Table:
        return self.tables.get("particle_totals", {})

    @property
    def boson_totals(self) -> Table:
        """For each kind of boson in the spectra, Σn over its states as number_KIND, and Σnω as energy_KIND.

        Where the mass in the vacuum is known, they are the quanta of that vacuum. The n of the spectra falls short of
        those where a whole shell swings in step, as after a sphaleron's decay.
        """
        s, p = self.spectra, self.parameters
        totals = {"mH_t": s["mH_t"][:, 0]} if s else {}
        ws = 2 if "n_photon" in s else 3
        states = {"w_transverse": 2 * ws, "w_longitudinal": ws, "z_transverse": 2, "photon": 2}
        for kind in (name.removeprefix("n_") for name in s if name.startswith("n_")):
            n, omega = states.get(kind, 1) * s["modes"] * s[f"n_{kind}"], s.get(f"omega_{kind}")
            if kind[0] in "wz" or (kind == "higgs" and p.get("scalars", "higgs") == "higgs"):
                cosine2 = 1 - p["sin2_theta_w"] if kind[0] == "z" else 1
                mass2 = p["am_h"] ** 2 if kind == "higgs" else p["g2"] * vacuum_rho(p) / 2 / cosine2
                free = numpy.sqrt(s["k"] ** 2 + mass2)
                ratio = s.get(f"e_over_{kind}", mass2 / free) * free / mass2 if omega is None else omega / free
                with numpy.errstate(divide="ignore", invalid="ignore"):
                    n, omega = numpy.nan_to_num(n * (ratio + 1 / ratio) / 2), free
            totals |= {f"number_{kind}": n.sum(axis=1), f"energy_{kind}": numpy.nansum(n * omega, axis=1)}
        return totals

    @property
    def eta(self) -> tuple[float, float]:
        """That of a folder of asymmetry, and its error. With several lattices it is their limit."""
        table = self.tables.get("asymmetry", {})
        for name, mean, error in zip(*(table.get(column, []) for column in ("observable", "mean", "error"))):
            if name == "eta":
                return float(mean), float(error)
        raise ReadError(f"{self.folder} has no asymmetry.csv with a row of eta")

    @property
    def families(self) -> int:
        """The families of the lattice, each of which gets N_cs from the anomaly. Three colours double them."""
        return int(self.parameters.get("families", 1)) * (2 if self.parameters.get("colours") == 3 else 1)

    @property
    def anomaly(self) -> Array:
        """What the anomaly gives each family: N_cs, less any N_cs_Y."""
        return self["N_cs"] - self.observables.get("N_cs_Y", 0)

    @property
    def gev(self) -> float:
        """The lattice unit of energy, 1/a, in GeV. It follows from v = 246.22 GeV."""
        return 246.22 / math.sqrt(2 * vacuum_rho(self.parameters))


def numbers_in(file: Path) -> Table:
    table = read_table(file)
    for name, column in table.items():
        if column.dtype != float and file.stem not in WITH_TEXT:
            raise ReadError(f"{file} is not a table of numbers: look at its column {name}")
    if "mH_t" not in table and file.stem not in (*WITH_TEXT, "runs", "saddle", "saddle_profile", "bubble"):
        raise ReadError(f"{file} has no column mH_t")
    return table


def shared_parameters(parts: list[Path]) -> Parameters:
    """Those that all the runs within a folder of asymmetry have in common."""
    first, last = (read_parameters(part) or shared_parameters(parts_of(part)) for part in (parts[0], parts[-1]))
    own = ("seed", "fermion_seed", "cp_mirror", "p_mirror")
    shared = {key: value for key, value in first.items() if key not in own and last.get(key) == value}
    spacings = [float(part.name.removeprefix("spacing-")) for part in parts if part.name.startswith("spacing-")]
    return shared | {"program": "asymmetry"} | ({"spacings": sorted(spacings, reverse=True)} if spacings else {})


def parts_of(folder: Path) -> list[Path]:
    """The runs of asymmetry, its lattices, or the values of its scan."""
    for depth, inner in enumerate(("", "*-*/", "*-*/spacing-*/")):
        if parts := {file.parents[depth] for file in folder.glob(f"{inner}seed-*/parameters.toml")}:
            return sorted(parts)
    return []


def doubts_in(folder: Path, main: Table) -> list[str]:
    """An asymmetry of release 2.0 has them only in a column."""
    if (folder / "doubts.txt").is_file():
        return read_text(folder / "doubts.txt").splitlines()
    return list(dict.fromkeys(str(doubt) for doubt in main.get("doubts", []) if doubt))


def read_run(path: PathLike) -> Run:
    """From the folder of any program, which may still be running, or from one of its tables. Raises ReadError."""
    path = Path(path)
    if not path.is_dir() and path.name != "observables.csv":
        return Run(path.parent, numbers_in(path), read_parameters(path.parent), doubts=doubts_in(path.parent, {}))
    folder = path if path.is_dir() else path.parent
    files = {file.stem: file for file in folder.glob("*.csv")}
    main = next((name for name in TABLES if name in files), "observables")
    tables = {name: numbers_in(files[name]) for name in (main, *TABLES[main]) if name in files}
    parts = parts_of(folder)
    parameters = shared_parameters(parts) if parts else read_parameters(folder)
    if not path.exists() or not (tables or parameters):
        raise ReadError(f"{path} cannot be read: it is no run, and no table of one")
    snapshots = [Snapshot(file) for file in (*sorted(folder.glob("snapshots/step_*.h5")), *folder.glob("saddle.h5"))]
    doubts = doubts_in(folder, tables.get("asymmetry", tables.get(main, {})))
    return Run(folder, tables.get(main, {}), parameters, tables, snapshots, parts, doubts)
