"""Makes the figures of Saffin and Tranberg, arXiv:1111.7136, and some that go past them. Runs that are done are
kept, and one that was stopped goes on."""

from __future__ import annotations

import argparse
import json
from pathlib import Path

from . import baryogenesis
from .drawing import save
from .figures import FIGURES
from .pairs import Pairs
from .runs import EXAMPLES, Failure, Run, run_once, run_pairs
from .studies import ASYMMETRIES, BEYOND, PAPER, STUDIES


def summary_row(name: str, options: list[str], values: list[float], runs: list[Path]) -> str:
    costs = [json.loads((run / "cost.json").read_text()) for run in runs]
    words = " ".join(options)
    return ",".join([name, f'"{words}"' if "," in words else words, *(f"{value:.5g}" for value in values),
                     f"{sum(cost['cpu_seconds'] for cost in costs):.0f}", f"{max(cost['gigabytes'] for cost in costs):.2f}"])


def make(name: str, out: Path, quick: bool, machine: list[str]) -> None:
    """The runs of a study, its table and its figure."""
    study = STUDIES[name]
    file = str(EXAMPLES / "parameters" / "paper" / f"{study.file}.toml")
    runs: list[tuple[str, Run]] = []
    pairs: list[tuple[str, Pairs]] = []
    columns = ["N_w", "N_cs", "N_f", "eta"] if name in ASYMMETRIES else ["mH_t", "N_w", "N_cs", "N_f", "N_f_err"]
    names = [column + end for column in columns for end in (("", "_err") if name in ASYMMETRIES else ("",))]
    rows = [",".join(["run", "options", *names, "cpu_seconds", "gigabytes"])]
    for case in study.cases:
        varied, folder = study.options(case, quick), out / case.folder
        if name in ASYMMETRIES:
            run_pairs([file, *varied, *machine], folder)
            pairs.append((case.label, Pairs.load(folder)))
            values = [value for column in columns for value in pairs[-1][1].final[column]]
            folders = [folder / f"seed-{seed:.0f}{end}" for seed in set(pairs[-1][1].ends["seed"]) for end in ("", "-mirror")]
        else:
            runs.append((case.label, run_once(study.program, [file, *varied, *machine], folder)))
            values, folders = [runs[-1][1][column][-1] for column in columns], [folder]
        rows.append(summary_row(case.folder, varied, values, folders))
    (out / f"{name}.csv").write_text("\n".join(rows) + "\n")
    save(baryogenesis.FIGURES[name](pairs) if name in ASYMMETRIES else FIGURES[name](runs), out / f"{name}.png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("figures", nargs="*", metavar="FIGURE",
                        help=f"any of {', '.join(PAPER)} (the default is these seven), "
                             f"{', '.join(BEYOND | ASYMMETRIES)}, or all")
    parser.add_argument("--quick", action="store_true", help="smaller lattices: all seven in a few minutes")
    parser.add_argument("--out", type=Path, metavar="DIR", help="default: runs/paper, or runs/paper-quick")
    parser.add_argument("--threads", metavar="N", help="passed on to the programs")
    parser.add_argument("--memory", metavar="GB", help="passed on to the programs")
    options = parser.parse_args()
    out = options.out or Path("runs/paper-quick" if options.quick else "runs/paper")
    names = list(STUDIES) if "all" in options.figures else options.figures or list(PAPER)
    for name in names:
        if name not in STUDIES:
            raise Failure(f"there is no figure {name}: choose from {', '.join(STUDIES)}, or all")
    machine = [f"--{key}={value}" for key in ("threads", "memory") if (value := getattr(options, key))]

    for name in names:
        make(name, out, options.quick, machine)
