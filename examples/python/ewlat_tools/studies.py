"""The runs behind each figure: a file of examples/parameters/paper, and the options that vary."""

from __future__ import annotations

import shlex
from dataclasses import dataclass


@dataclass(frozen=True)
class Case:
    """One run. Figures that name the same folder share it."""

    folder: str
    label: str
    options: str
    quick: str = ""  # further options under --quick


@dataclass(frozen=True)
class Study:
    program: str
    file: str
    quick: str  # the options of all its cases under --quick
    cases: list[Case]

    def options(self, case: Case, quick: bool) -> list[str]:
        return shlex.split(f"{case.options} {self.quick} {case.quick}" if quick else case.options)


def scan(name: str, option: str, symbol: str, values: list[str]) -> list[Case]:
    return [Case(f"{name}/{option}-{value.replace('/', '_')}", f"{symbol} = {value}", f"--{option} {value}")
            for value in values]


def quench_sample(members: int, seed: int) -> Case:
    return Case(f"parting/members-{members}-seed-{seed}", f"{members} members",
                f"--members {members} --replicas 1 --fermion-seed {seed} --until 22 --measure-every 10",
                "--until 22")


def noise_sample(sampling: str, members: int) -> Case:
    return Case(f"noise/{sampling}-{members}", sampling, f"--sampling {sampling} --members {members} --replicas 8")


SMALL_SPHALERON = "--sites 16 --measure-every 8"
# The same physical volume on a coarser lattice, where a seed gives the same long waves.
SMALL_QUENCH = "--sites 16 --am-h 0.84 --dt 0.08 --measure-every 4"
LIGHTER = "--members 256 --replicas 2 --measure-every 8"
WITH = Case("fig6/back-reaction", "with back-reaction", "")
WITHOUT = Case("fig6/riding", "without back-reaction", "--back-reaction false --integrator staggered --members 256")

PAPER = {
    "fig1": Study("sphaleron", "fig1", SMALL_SPHALERON, [
        *(Case(f"fig1/pairs-{n}", f"{n} pairs", f"--sampling male-female --members {n}", f"--members {n // 4}")
          for n in (640, 1280, 2560, 10240)),
        Case("fig1/probing", "probing", ""),
    ]),
    "fig2": Study("sphaleron", "fig2", SMALL_SPHALERON, scan("fig2", "am-h", "$am_H$", ["0.105", "0.21", "0.42"])),
    "fig3": Study("sphaleron", "fig3", SMALL_SPHALERON,
                  scan("fig3", "wilson-r", "$r$", ["0", "0.1", "0.25", "0.5", "0.75", "1"])),
    "fig4": Study("sphaleron", "fig4", SMALL_SPHALERON, scan("fig4", "yukawa", "$y$", ["1/16", "1/8", "1/4", "1/2"])),
    "fig5": Study("sphaleron", "fig5", "--sites 12", scan("fig5", "yukawa", "$y$", ["1/4", "1/2", "1"])),
    "fig6": Study("tachyonic", "fig6", SMALL_QUENCH, [WITH, WITHOUT]),
    "fig7": Study("tachyonic", "fig7", SMALL_QUENCH, [Case("fig7/quench", "$y$ = 1/128", "")]),
}

BEYOND = {
    "top": Study("sphaleron", "top", SMALL_SPHALERON, [
        Case("top/sphaleron", "$am_H$ = 0.42, $r$ = 1", ""),
        Case("top/wilson-r-0.5", "$am_H$ = 0.42, $r$ = 0.5", f"--wilson-r 0.5 {LIGHTER}"),
        Case("top/am-h-0.21", "$am_H$ = 0.21, $r$ = 1", f"--am-h 0.21 {LIGHTER}"),
    ]),
    "noise": Study("sphaleron", "noise", "--sites 8", [
        Case("noise/exact", "exact", "--sampling exact"),
        *(noise_sample("probing", n) for n in (16, 32, 64, 128, 256, 512, 1024)),
        *(noise_sample("male-female", n) for n in (64, 256, 1024, 4096)),
    ]),
    "parting": Study("tachyonic", "fig6", SMALL_QUENCH, [
        WITHOUT, WITH, *(quench_sample(members, seed) for members in (32, 128) for seed in (2, 3)),
    ]),
    "standard-model": Study("tachyonic", "standard-model", "--sites 16",
                            [Case("standard-model/quench", "three families", "")]),
}

STUDIES = PAPER | BEYOND
