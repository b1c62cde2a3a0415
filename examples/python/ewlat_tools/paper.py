"""Makes the figures of Saffin and Tranberg, arXiv:1111.7136, and some that go past them. Runs that are done are
kept, and one that was stopped goes on."""

from __future__ import annotations

import argparse
import json
from pathlib import Path

from matplotlib.figure import Figure

from . import baryogenesis
from .drawing import FORMATS, save
from .figures import FIGURES
from .pairs import Pairs
from .runs import EXAMPLES, Failure, run_once, run_pairs, run_saddle
from .saddle import result_of, towards_the_continuum
from .studies import ASYMMETRIES, BEYOND, PAPER, SADDLES, STUDIES, Case

Cases = list[tuple[Case, list[str], Path]]  # each with its options and its folder


def summary_row(name: str, options: list[str], values: list[float], runs: list[Path]) -> str:
    costs = [json.loads((run / "cost.json").read_text()) for run in runs]
    words = " ".join(options)
    return ",".join([name, f'"{words}"' if "," in words else words, *(f"{value:.5g}" for value in values),
                     f"{sum(cost['cpu_seconds'] for cost in costs):.0f}", f"{max(cost['gigabytes'] for cost in costs):.2f}"])


def study_of_runs(name: str, cases: Cases, common: list[str]) -> tuple[list[str], Figure]:
    """Makes the runs of a study, and gives the lines of its table, and its figure."""
    columns = ("mH_t", "N_w", "N_cs", "N_f", "N_f_err")
    rows = [f"run,options,{','.join(columns)},cpu_seconds,gigabytes"]
    runs = []
    for case, varied, folder in cases:
        run = run_once(STUDIES[name].program, [*common, *varied], folder)
        runs.append((case.label, run))
        rows.append(summary_row(case.folder, varied, [run[column][-1] for column in columns], [folder]))
    return rows, FIGURES[name](runs)


def study_of_pairs(name: str, cases: Cases, common: list[str]) -> tuple[list[str], Figure]:
    """The same where each case is many quenches."""
    columns = ("N_w", "N_cs", "N_f", "eta")
    rows = [f"run,options,{','.join(f'{column},{column}_err' for column in columns)},cpu_seconds,gigabytes"]
    measured = []
    for case, varied, folder in cases:
        run_pairs([*common, *varied], folder)
        pairs = Pairs.load(folder)
        measured.append((case.label, pairs))
        runs = [folder / f"seed-{seed:.0f}{end}" for seed in set(pairs.ends["seed"]) for end in ("", "-mirror")]
        rows.append(summary_row(case.folder, varied, [value for column in columns for value in pairs.final[column]], runs))
    return rows, baryogenesis.FIGURES[name](measured)


def study_of_saddles(_name: str, cases: Cases, common: list[str]) -> tuple[list[str], Figure]:
    rows = ["run,options,energy,energy_tev,omega2,am_w"]
    for case, varied, folder in cases:
        run_saddle([*common, *varied], folder)
        rows.append(",".join([case.folder, " ".join(varied), *(f"{value:.6g}" for value in result_of(folder).values())]))
    return rows, towards_the_continuum([folder for _, _, folder in cases])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("figures", nargs="*", metavar="FIGURE",
                        help=f"any of {', '.join(PAPER)} (the default is these seven), "
                             f"{', '.join(BEYOND | SADDLES | ASYMMETRIES)}, or all")
    parser.add_argument("--quick", action="store_true", help="smaller lattices: all seven in a few minutes")
    parser.add_argument("--out", type=Path, metavar="DIR", help="default: runs/paper, or runs/paper-quick")
    parser.add_argument("--format", choices=FORMATS, default="png", help="of the figures (default: png)")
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
        cases = [(case, study.options(case, options.quick), out / case.folder) for case in study.cases]
        make = study_of_pairs if name in ASYMMETRIES else study_of_saddles if name in SADDLES else study_of_runs
        rows, figure = make(name, cases, [str(file), *machine])
        (out / f"{name}.csv").write_text("\n".join(rows) + "\n")
        save(figure, out / f"{name}.{options.format}")
