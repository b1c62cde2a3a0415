"""The parameters.toml of a run."""

from __future__ import annotations

import tomllib
from fractions import Fraction
from pathlib import Path
from typing import Any

from .tables import PathLike, ReadError, read_text

Parameters = dict[str, Any]
PATHS = ("start", "out", "resume")


def typed(value: Any) -> Any:
    """With quoted fractions and complex numbers as numbers."""
    if isinstance(value, list):
        return [typed(item) for item in value]
    try:
        if isinstance(value, str):
            return complex(value[:-1] + "j") if value.endswith("i") else float(Fraction(value))
    except (ValueError, ZeroDivisionError):
        pass  # a word
    return value


def parse_parameters(text: str) -> Parameters:
    values = {key.lower().replace("-", "_"): value for key, value in tomllib.loads(text).items()}
    return {key: value if key in PATHS else typed(value) for key, value in values.items()}


def with_defaults(stored: Parameters) -> Parameters:
    """With the value that a stored run means by each key that it lacks."""
    sections = tomllib.loads(Path(__file__).with_name("stored_defaults.toml").read_text(encoding="utf-8"))
    known: Parameters = sections.get(stored.get("program", ""), {}) | stored
    if stored.get("program") != "saddle":
        known = sections["evolving"] | known
        for key in ("preset", "scalars"):
            known = sections.get(known.get(key, ""), {}) | known
    return known


def read_parameters(folder: PathLike) -> Parameters:
    """Those of the run in a folder, or none if it has no parameters.toml."""
    file = Path(folder) / "parameters.toml"
    try:
        return with_defaults(parse_parameters(read_text(file))) if file.is_file() else {}
    except tomllib.TOMLDecodeError as error:
        raise ReadError(f"{file} is not TOML: {error}") from error
