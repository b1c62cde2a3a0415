"""Makes the figures of Saffin and Tranberg, arXiv:1111.7136, and some that go past them. Runs that are done are
kept, and one that was stopped goes on."""

from __future__ import annotations

import argparse
import json
from pathlib import Path

from .drawing import save
from .figures import FIGURES
from .runs import EXAMPLES, Failure, Run, run_once
from .studies import BEYOND, PAPER, STUDIES


def summary_row(run: Run, name: str, options: list[str]) -> str:
    cost = json.loads((run.folder / "cost.json").read_text())
    values = [f"{run[column][-1]:.5g}" for column in ("mH_t", "N_w", "N_cs", "N_f", "N_f_err")]
    words = " ".join(options)
    cell = f'"{words}"' if "," in words else words
    return ",".join([name, cell, *values, f"{cost['cpu_seconds']:.0f}", f"{cost['gigabytes']:.2f}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("figures", nargs="*", metavar="FIGURE",
                        help=f"any of {', '.join(PAPER)} (the default is these seven), {', '.join(BEYOND)}, or all")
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
        study = STUDIES[name]
        file = EXAMPLES / "parameters" / "paper" / f"{study.file}.toml"
        runs = []
        rows = ["run,options,mH_t,N_w,N_cs,N_f,N_f_err,cpu_seconds,gigabytes"]
        for case in study.cases:
            varied = study.options(case, options.quick)
            runs.append((case.label, run_once(study.program, [str(file), *varied, *machine], out / case.folder)))
            rows.append(summary_row(runs[-1][1], case.folder, varied))
        (out / f"{name}.csv").write_text("\n".join(rows) + "\n")
        save(FIGURES[name](runs), out / f"{name}.png")
