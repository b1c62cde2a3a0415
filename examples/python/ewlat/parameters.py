"""The parameters.toml of a run."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

from .tables import PathLike, read_text

Parameters = dict[str, Any]
NUMBER = r"(\d+\.?\d*|\.\d+)(e[-+]?\d+)?"


def typed(value: Any) -> Any:
    """With quoted fractions and complex numbers as numbers."""
    if isinstance(value, list):
        return [typed(item) for item in value]
    if isinstance(value, str) and re.fullmatch(rf"([-+]?{NUMBER})?[-+]?{NUMBER}i", value):
        return complex(value[:-1] + "j")
    if isinstance(value, str) and re.fullmatch(rf"-?{NUMBER}/[1-9]\d*", value):
        return float(value.partition("/")[0]) / float(value.partition("/")[2])
    return value


def parse_parameters(text: str) -> Parameters:
    """The programs write one key on a line, with a value that is also JSON. Any other value is kept as text."""
    values: Parameters = {}
    for key, value in re.findall(r"^[ \t]*([\w-]+)[ \t]*=[ \t]*(.*)", text, re.MULTILINE):
        try:
            value = json.JSONDecoder().raw_decode(value)[0]
        except ValueError:
            value = value.partition("#")[0].strip().strip("'")
        values[key.lower().replace("-", "_")] = value if key == "start" else typed(value)
    return values


def with_defaults(stored: Parameters) -> Parameters:
    """With the programs' default for each of the main parameters that a run did not store."""
    couplings = {key: value for key, value in stored.items() if key.startswith(("masses_", "g_", "y_"))}
    families = 3 if stored.get("flavour") == "standard-model" else 1
    for key, value in couplings.items():
        families = len(value) // 2 if key.startswith("y_") else len(value) if isinstance(value, list) else 1
    defaults = {"sites": [32, 32, 32], "am_h": 0.42, "mh_over_mw": 2.0, "g2": 4 / 9, "yukawa": 0.0, "families": families,
                "flavour": "custom" if couplings else "uniform", "sampling": "probing", "replicas": 2,
                "fermion_seed": stored.get("seed", 1)}
    if stored.get("program") == "tachyonic":
        defaults |= {"until": 40.0, "back_reaction": True}
    known = defaults | stored
    # Probing rounds 512 down to a power of two for each family.
    return {"members": 384 if (known["sampling"], known["families"]) == ("probing", 3) else 512} | known


def read_parameters(folder: PathLike) -> Parameters:
    """Those of the run in a folder, or none if it has no parameters.toml."""
    file = Path(folder) / "parameters.toml"
    stored = parse_parameters(read_text(file)) if file.is_file() else {}
    return with_defaults(stored) if stored and stored.get("program") != "saddle" else stored
