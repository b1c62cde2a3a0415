"""Makes the figures of Saffin and Tranberg, arXiv:1111.7136, and some that go past them. Runs that are done are
kept, and one that was stopped goes on."""

from __future__ import annotations

import argparse
import json
import math
import os
from dataclasses import replace
from pathlib import Path

from matplotlib.figure import Figure

from ewlat import read_table

from . import baryogenesis, bubbles
from .drawing import FORMATS, save
from .figures import FIGURES
from .pairs import Pairs
from .runs import EXAMPLES, Failure, run_example, run_once, run_pairs, run_saddle
from .saddle import against_the_angle, draw_rates, result_of, towards_the_continuum
from .studies import PAPER, STUDIES, Case

Cases = list[tuple[Case, list[str], Path]]  # each with its options and its folder


def summary_row(name: str, options: list[str], values: list[float], folder: Path, share: float = 1) -> str:
    """The case has this share of the runs in its folder."""
    costs = [json.loads(file.read_text()) for file in folder.rglob("cost.json")]
    words = " ".join(options)
    return ",".join([name, f'"{words}"' if "," in words else words, *(f"{value:.5g}" for value in values),
                     f"{share * sum(cost['cpu_seconds'] for cost in costs):.0f}",
                     f"{max(cost['gigabytes'] for cost in costs):.2f}"])


def study_of_runs(name: str, cases: Cases, common: list[str]) -> tuple[list[str], Figure]:
    """Makes the runs of a study, and gives the lines of its table, and its figure."""
    columns = ("mH_t", "N_w", "N_cs", "N_f", "N_f_err")
    rows = [f"run,options,{','.join(columns)},cpu_seconds,gigabytes"]
    runs = []
    for case, varied, folder in cases:
        start = ["--start", str(folder.parents[1] / case.start.folder / "saddle.h5")] if case.start else []
        run = run_once(STUDIES[name].program, [*common, *varied, *start], folder)
        runs.append((case.label, run))
        rows.append(summary_row(case.folder, varied, [run[column][-1] for column in columns], folder))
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
        rows.append(summary_row(case.folder, varied, [value for column in columns for value in pairs.final[column]], folder,
                                2 * len(pairs) / len({run.name for run in folder.rglob("seed-*")})))
    return rows, baryogenesis.FIGURES[name](measured)


def study_of_saddles(name: str, cases: Cases, common: list[str]) -> tuple[list[str], Figure]:
    rows = ["run,options,energy,energy_tev,omega2,am_w,cpu_seconds,gigabytes"]
    for case, varied, folder in cases:
        run_saddle([*common, *varied], folder)
        rows.append(summary_row(case.folder, varied, list(result_of(folder).values()), folder))
    draw = against_the_angle if name == "mixing" else towards_the_continuum
    return rows, draw([folder for _, _, folder in cases])


def study_of_rates(_name: str, cases: Cases, _common: list[str]) -> tuple[list[str], Figure]:
    columns = ["over_alpha4_T4", "over_alpha4_T4_err", "largest_slip"]
    rows = [f"run,options,{','.join(columns)},cpu_seconds,gigabytes"]
    rates = []
    for case, varied, folder in cases:
        varied = varied[-4:]  # those of --quick come last, and stand in place of the others
        run_example("sphaleron_rate", varied, folder / "rate.csv")
        rates.append(read_table(folder / "rate.csv"))
        rows.append(summary_row(case.folder, varied, [rates[-1][column][0] for column in columns], folder))
    return rows, draw_rates(rates)


def study_of_collisions(_name: str, cases: Cases, common: list[str]) -> tuple[list[str], Figure]:
    rows = ["run,options,runs,distance,N_cs2_per_bubble,N_cs2_per_bubble_err,cpu_seconds,gigabytes"]
    ensembles = []
    for case, varied, folder in cases:
        seeds = range(1, 1 + case.seeds)
        runs = [run_once("bubbles", [*common, *varied, "--seed", str(seed)], folder / f"seed-{seed}") for seed in seeds]
        ensembles.append(runs)
        values = [len(runs), bubbles.distance_of(runs[0]), *bubbles.diffusion_of(runs)]
        rows.append(summary_row(case.folder, varied, values, folder))
    return rows, bubbles.draw_diffusion(ensembles)


def study_of_walls(_name: str, cases: Cases, _common: list[str]) -> tuple[list[str], Figure]:
    rows = ["run,options,largest,all_layers,ahead,beyond_two_thicknesses,cpu_seconds,gigabytes"]
    walls = []
    for case, varied, folder in cases:
        varied = varied[-4:]
        run_example("wall", varied, folder / "wall.csv")
        thickness, wall = float(varied[0]), read_table(folder / "wall.csv")
        walls.append((thickness, float(varied[1]), wall))
        sums = [bubbles.charge_ahead(wall, beyond) for beyond in (-math.inf, 0, 2 * thickness)]
        rows.append(summary_row(case.folder, varied, [max(wall["chiral_charge_over_T3"], key=abs), *sums], folder))
    return rows, bubbles.draw_walls(walls)


MAKERS = {"sphaleron": study_of_runs, "tachyonic": study_of_runs, "asymmetry": study_of_pairs, "saddle": study_of_saddles,
          "sphaleron_rate": study_of_rates, "bubbles": study_of_collisions, "wall": study_of_walls}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("figures", nargs="*", metavar="FIGURE",
                        help=f"any of {', '.join(STUDIES)}; or seven, for those of the paper; or all. The default is all, "
                             "which begins with the seven, and takes about 15 core-hours")
    parser.add_argument("--quick", action="store_true", help="smaller lattices: about half a core-hour for every figure")
    parser.add_argument("--out", type=Path, metavar="DIR", help="default: runs/paper, or runs/paper-quick")
    parser.add_argument("--format", choices=FORMATS, default="png", help="of the figures (default: png)")
    parser.add_argument("--threads", metavar="N", help="passed on to the programs")
    parser.add_argument("--memory", metavar="GB", help="passed on to the programs")
    options = parser.parse_args()
    out = options.out or Path("runs/paper-quick" if options.quick else "runs/paper")
    groups = {"seven": list(PAPER), "all": list(STUDIES)}
    names = [name for word in options.figures for name in groups.get(word, [word])]
    names = list(dict.fromkeys(names)) or list(STUDIES)
    for name in names:
        if name not in STUDIES:
            raise Failure(f"there is no figure {name}: choose from {', '.join(STUDIES)}, seven, or all")
    machine = [f"--{key}={value}" for key in ("threads", "memory") if (value := getattr(options, key))]
    if options.threads:
        os.environ["OMP_NUM_THREADS"] = options.threads  # for the small programs, which have no such option

    for name in names:
        study = STUDIES[name]
        file = EXAMPLES / "parameters" / "paper" / f"{study.file}.toml"
        cases = [(replace(case, seeds=min(case.seeds, 4)) if options.quick else case, study.options(case, options.quick),
                  out / case.folder) for case in study.cases]
        for start in (case.start for case in study.cases if case.start):
            run_saddle([*machine, *STUDIES["mixing"].options(start, options.quick)], out / start.folder)
        rows, figure = MAKERS[study.program](name, cases, [str(file), *machine] if study.file else machine)
        (out / f"{name}.csv").write_text("\n".join(rows) + "\n")
        save(figure, out / f"{name}.{options.format}")
