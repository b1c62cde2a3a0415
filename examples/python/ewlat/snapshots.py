"""Snapshots, and other HDF5 files of arrays."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .tables import Array, PathLike, ReadError


class Snapshot(Mapping[str, Array]):
    """The arrays of a file by name, indexed [z, y, x]. Each is read when it is asked for. A single number is a plain one."""

    def __init__(self, path: PathLike) -> None:
        self.path = Path(path)

    @contextmanager
    def _open(self) -> Iterator[Any]:
        try:
            import h5py
            # Through a file of Python's, HDF5 takes no lock, and does not mind how others have opened the same file.
            with self.path.open("rb") as stream, h5py.File(stream, "r") as file:
                yield file
        except ImportError as error:
            raise ReadError("snapshots need h5py (Debian: python3-h5py)") from error
        except OSError as error:
            raise ReadError(f"{self.path} is not a readable snapshot: {error}") from error

    def __getitem__(self, name: str) -> Array:
        with self._open() as file:
            values = file[name][...]
        return values if values.ndim > 1 else int(values.item()) if name == "step" else values.item()

    def __iter__(self) -> Iterator[str]:
        with self._open() as file:
            paths: list[str] = []
            file.visititems(lambda path, item: paths.append(path) if hasattr(item, "shape") else None)
        return iter(paths)

    def __contains__(self, name: object) -> bool:
        return name in list(iter(self))

    def __len__(self) -> int:
        return sum(1 for _ in iter(self))

    def __repr__(self) -> str:
        return f"Snapshot({str(self.path)!r})"
