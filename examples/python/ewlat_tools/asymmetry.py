"""Measures an asymmetry. Runs tachyonic for many seeds, each with its CP image, and averages the final N_w, N_cs and
N_f. Without CP violation the two runs of a pair cancel. All other arguments go to tachyonic. Given again, the same
command keeps the finished runs, so seeds can be added."""

from __future__ import annotations

import argparse
import time
from pathlib import Path

from .runs import Failure, check, mean_and_error, run_once

COLUMNS = ("N_w", "N_cs", "N_f")
MOST_SEEDS = 1_000_000


def parse_seeds(text: str) -> list[int]:
    """From "20" (the seeds 1 to 20), "5-8" or "1,4,9-12"."""
    seeds: set[int] = set()
    for part in (f"1-{text}" if text.isdigit() else text).split(","):
        first, dash, last = part.strip().partition("-")
        if not first.isdigit() or (dash and not last.isdigit()) or not 0 <= int(last or first) - int(first) < MOST_SEEDS:
            raise argparse.ArgumentTypeError(f"write a count such as 20, or seeds such as 1,4,9-12; at most {MOST_SEEDS}")
        seeds.update(range(int(first), int(last or first) + 1))
    return sorted(seeds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False,
                                     usage="%(prog)s [--seeds SEEDS] [--out DIR] [FILE.toml] [options of tachyonic]")
    parser.add_argument("--seeds", type=parse_seeds, default="10",
                        help="a count N for the seeds 1 to N, or a list such as 1,4,9-12 (default: 10)")
    parser.add_argument("--out", type=Path, default=Path(time.strftime("runs/asymmetry-%Y%m%d-%H%M%S")), metavar="DIR",
                        help="the folder for all runs (default: a new one under runs/)")
    options, passed_on = parser.parse_known_args()
    for argument in passed_on:
        if argument.partition("=")[0].replace("_", "-") in (
                "--seed", "--fermion-seed", "--cp-mirror", "--resume", "--overwrite", "--dry-run"):
            raise Failure(f"{argument} has no meaning here: each run gets its own seed, mirror and folder")
    check("tachyonic", [*passed_on, "--out", str(options.out)])

    rows = [",".join(["seed", "cp_mirror", *COLUMNS])]
    pairs: dict[str, list[float]] = {column: [] for column in COLUMNS}
    for seed in options.seeds:
        ends = []
        for mirror in (0, 1):
            own = ["--seed", str(seed), "--fermion-seed", str(seed), "--cp-mirror", str(mirror)]
            run = run_once("tachyonic", [*passed_on, *own], options.out / f"seed-{seed}{'-mirror' * mirror}")
            ends.append([run[column][-1] for column in COLUMNS])
            rows.append(",".join(map(str, [seed, mirror, *ends[-1]])))
        for column, plain, mirrored in zip(COLUMNS, *ends):
            pairs[column].append((plain + mirrored) / 2)
        (options.out / "runs.csv").write_text("\n".join(rows) + "\n")

    # The two runs of a pair are not independent, so the error comes from the spread of the pairs.
    results = {column: mean_and_error(values) for column, values in pairs.items()}
    (options.out / "asymmetry.csv").write_text("observable,mean,error,pairs\n" + "".join(
        f"{column},{mean!r},{error!r},{len(options.seeds)}\n" for column, (mean, error) in results.items()))
    print(f"mean over {len(options.seeds)} CP pairs, with its standard error:")
    for column, (mean, error) in results.items():
        print(f"  {column:5}{mean:12.4g} ± {error:.2g}")
    print(f"results: {options.out}")
