"""Tables."""

from __future__ import annotations

import csv
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy

Array = Any  # a numpy array; older versions of numpy have no type for it
Table = dict[str, Array]
PathLike = str | os.PathLike[str]


class ReadError(Exception):
    """A file is missing, or is not what ewlat writes."""


def read_text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise ReadError(f"{path} cannot be read: {error.strerror}") from error
    except ValueError as error:
        raise ReadError(f"{path} is not text in UTF-8: {error}") from error


def as_array(cells: list[str]) -> Array:
    """Of real numbers if they all are, or else of complex ones, or else of text."""
    with suppress(ValueError):
        return numpy.array([float(cell) for cell in cells])
    with suppress(ValueError):
        return numpy.array([complex(cell.replace("i", "j")) for cell in cells])
    return numpy.array(cells)


def read_table(path: PathLike) -> Table:
    """A CSV file, by column. A last row without its line end is left out: its run was killed, or is still writing it."""
    text = read_text(Path(path))
    try:
        names, *rows = csv.reader(text[:text.rfind("\n") + 1].splitlines())
    except (ValueError, csv.Error) as error:
        raise ReadError(f"{path} is not a table: {error}") from error
    return {name: as_array([row[i] for row in rows if len(row) == len(names)]) for i, name in enumerate(names)}


def by_time(table: Table) -> Table:
    """A table with the same number of rows at each time, as arrays [time, row]. A last time that is cut short is left out."""
    times = table["mH_t"]
    rows = max(1, int(numpy.sum(times == times[:1])))
    return {name: column[:len(times) // rows * rows].reshape(-1, rows) for name, column in table.items()}
