"""Reads what ewlat's programs write, as numpy arrays.

    import ewlat
    run = ewlat.read_run("runs/quench")
    run.parameters["am_h"], run["N_cs"], run.spectra["n_higgs"][-1], run.snapshots[-1]["rho"]
"""

from .parameters import Parameters, read_parameters
from .run import Run, read_run
from .snapshots import Snapshot
from .tables import Array, ReadError, Table, read_table

__all__ = ["Array", "Parameters", "ReadError", "Run", "Snapshot", "Table", "read_parameters", "read_run", "read_table"]
