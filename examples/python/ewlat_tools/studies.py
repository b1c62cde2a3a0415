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
    start: Case | None = None  # a run of saddle, whose fields this one starts from
    seeds: int = 0  # with some, it is one run for each, and under --quick for four


@dataclass(frozen=True)
class Study:
    program: str
    file: str  # empty for none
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


def spacing_of(sites: int) -> str:
    """The options of this many sites in the default volume, where a seed gives the same long waves."""
    return f"--sites {sites} --am-h {13.44 / sites:.6g}"


def short_quench(sites: int, yukawa: float, members: int, seed: int) -> Case:
    """With back-reaction and one replica; or with no members, the bosons alone. The rows are 0.84/m_H apart."""
    ensemble = f"--yukawa {yukawa} --members {members} --replicas 1 --fermion-seed {seed}" if members else "--sampling none"
    name = f"y-{yukawa}-members-{members}-seed-{seed}" if members else "bosons"
    return Case(f"quench/sites-{sites}/{name}", f"$y$ = {yukawa}",
                f"{spacing_of(sites)} --until 20.16 --measure-every {sites * 5 // 8} {ensemble}",
                f"{spacing_of(sites // 2)} --dt 0.05")


def short_quenches(sites: int, yukawa: float) -> list[Case]:
    """Two sizes and three seeds. Singlets take half of the members."""
    return [short_quench(sites, yukawa, members, seed) for members in ((256, 512) if yukawa else (128, 512)) for seed in SEEDS]


def riding(folder: str, label: str, sites: int, options: str) -> Case:
    """Fermions that ride in the default quench, on a lattice of this many sites."""
    return Case(folder, label, f"{spacing_of(sites)} {options}", f"{spacing_of(2 + sites // 2)} --dt 0.08 --members 32")


def heavy_quark(y: float) -> str:
    return f'--y-right "{y},0;0,0" --y-left "0,0;0,0"'


def top_quark(sites: int, y: float = 1, replicas: int = 4, until: int = 17) -> Case:
    return riding(f"swing/sites-{sites}-y-{y}", "a heavy quark", sites,
                  f"{heavy_quark(y)} --members 512 --replicas {replicas} --until {until}{' --dt 0.1' * (y > 1.25)}")


def heavy_family(y: float) -> Case:
    return riding(f"mass/family-y-{y}", "a heavy family", 16, f"--yukawa {y} --dt 0.1")


def rephased(sites: int, dirac: str, count: str) -> list[Case]:
    """Two draws of the fermions, each in the quench and in its CP image."""
    return [riding(f"phase/{dirac}-sites-{sites}-seed-{seed}-{image}", f"{dirac}, {count}", sites,
                   f'--y-right "0.5i,0;0,0.5" --y-left "0.5,0;0,0.5" --dirac {dirac} --fermion-number {count} '
                   f"--replicas 1 --fermion-seed {seed} --cp-mirror {image == 'image'}")
            for seed in (1, 2) for image in ("run", "image")]


def asymmetry(seeds: int, delta: float = 14, quench_time: float = 16, label: str = "", **more: float | str) -> Case:
    """A slower quench goes on for longer."""
    options = {"delta_cp": delta, "quench_time": quench_time, "until": {0: 30, 8: 39, 16: 46, 32: 60}[int(quench_time)]} | more
    words = [f"{key.replace('_', '-')} {value}" for key, value in options.items()]
    folder = "-".join(words).replace(" ", "-").replace(",", "-")
    return Case(f"asymmetry/{folder}", label, f"--seeds {seeds} --" + " --".join(words))


def saddle_of(sites: int, box: float, angle: float, push: float = 0) -> Case:
    """At the measured masses, in a box of so many 1/m_W."""
    few = 16 + sites // 4
    return Case(f"mixing/sites-{sites}-box-{box}-angle-{angle}-push-{push}", f"{box}/$m_W$",
                f"--sites {sites} --am-h {1.556 * box / sites:.6g} --sin2-theta-w {angle} --push {push} {MEASURED}",
                f"--sites {few} --am-h {1.556 * min(box, few / 2) / few:.6g}")


def decay_of(sites: int, box: float, push: float) -> Case:
    return Case(f"decay/sites-{sites}-box-{box}-push-{push}", f"{sites}³ in {box}/$m_W$, push {push}",
                "--sampling none --until 60 --measure-every 0.5/mH", start=saddle_of(sites, box, 0.223, push))


def magnetic_quench(sites: int, quench_time: float = 0) -> Case:
    """In twice the default length."""
    return Case(f"magnetic/sites-{sites}-time-{quench_time}", f"$m_H\\tau_q$ = {quench_time}",
                f"--sampling none {MEASURED} --sin2-theta-w 0.223 --sites {sites} --am-h {26.88 / sites:.6g} --until 200 "
                f"--quench-time {quench_time} --boson-precision float --spectra-every 20/mH", spacing_of(sites // 2))


MEASURED = "--mh-over-mw 1.556 --g2 0.4264"
SEEDS = (1, 2, 3)
SMALL_SPHALERON = "--sites 16 --measure-every 8"
# The same physical volume on a coarser lattice, where a seed gives the same long waves.
SMALL_QUENCH = "--sites 16 --am-h 0.84 --dt 0.08 --measure-every 4"
COUNTING = "--until 80 --particles-every 10/mH"
MASSLESS = "--integrator staggered --fermion-number filtered"
OFF_THE_SWING = "--measure-every 12"  # with dt = 0.15, rows that keep in step with no frequency of the bare N_f
RIDING = "--back-reaction false --integrator staggered --members 16 --replicas 4"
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
    "sphaleron": Study("sphaleron", "", "--members 64", [Case("sphaleron/precise", "", "")]),
    "continuum": Study("sphaleron", "continuum", "", [
        Case(f"continuum/sites-{sites}", "", f"{spacing_of(sites)} {'--sampling exact' if sites <= 16 else '--members 512'}",
             spacing_of(1 + sites // 2)) for sites in (8, 10, 12, 16, 24, 32)]),
    "noise": Study("sphaleron", "noise", "--sites 8", [
        Case("noise/exact", "exact", "--sampling exact"),
        *(noise_sample("probing", n) for n in (16, 32, 64, 128, 256, 512, 1024)),
        *(noise_sample("male-female", n) for n in (64, 256, 1024, 4096)),
    ]),
    "parting": Study("tachyonic", "fig6", SMALL_QUENCH, [
        WITHOUT, WITH, *(quench_sample(members, seed) for members in (32, 128) for seed in (2, 3)),
    ]),
    "precise": Study("tachyonic", "quench", spacing_of(16), [Case("quench/default", "precise", "")]),
    "massless": Study("tachyonic", "quench", "", [short_quench(32, 0, 0, 0), *short_quenches(32, 0)]),
    "heavy": Study("tachyonic", "quench", "", [
        short_quench(32, 0, 0, 0), *short_quenches(32, 0.5), short_quench(32, 0.5, 1024, 1)]),
    "heavy-coarse": Study("tachyonic", "quench", "", [
        short_quench(16, 0, 0, 0), *(short_quench(16, 0.5, members, 1) for members in (256, 512, 1024, 2048, 4096))]),
    "spacing": Study("tachyonic", "riding", "", [
        riding(f"spacing/sites-{sites}", "", sites, f"{MASSLESS} --members 512 --until 20") for sites in (12, 16, 20, 24, 32)]),
    "drift": Study("tachyonic", "riding", "", [
        *(riding(f"drift/sites-{sites}", "massless", sites, f"{MASSLESS} --members 128 --until 80 {OFF_THE_SWING}")
          for sites in (16, 24, 32)),
        riding("drift/heavy", "$y$ = 0.5", 24,
               f"--yukawa 0.5 --fermion-number filtered --members 128 --until 80 {OFF_THE_SWING}"),
        riding("drift/counted", "$y$ = 0.5, few members", 24,
               f"--yukawa 0.5 --members 32 --until 80 --particles-every 20/mH {OFF_THE_SWING}")]),
    "swing": Study("tachyonic", "riding", "", [top_quark(16), top_quark(24), top_quark(32, replicas=2, until=40)]),
    "swing-members": Study("tachyonic", "riding", "", [
        riding(f"swing/sites-{sites}-y-1-members-2048", "a heavy quark", sites,
               f"{heavy_quark(1)} --members 2048 {more}{OFF_THE_SWING}") for sites, more in ((24, ""), (32, "--replicas 2 "))]),
    "mass": Study("tachyonic", "riding", "", [
        *(top_quark(16, y) for y in (0.5, 1, 1.25, 2, 3)), *(heavy_family(y) for y in (0.5, 1, 1.25, 2, 3))]),
    "phase": Study("tachyonic", "riding", "", [
        *rephased(16, "plain", "bare"),
        *(case for sites in (12, 16, 24, 32) for case in rephased(sites, "improved", "filtered"))]),
    "families": Study("tachyonic", "families", "", [
        Case("families/sites-24", "one colour", spacing_of(24), f"{spacing_of(12)} --dt 0.05 --until 8 --members 96"),
        Case("families/colours", "three colours", f"{spacing_of(16)} --colours 3 --members 1536",
             f"{spacing_of(12)} --dt 0.05 --until 8 --members 192")]),
    "magnetic": Study("tachyonic", "quench", "", [magnetic_quench(64), magnetic_quench(32), magnetic_quench(32, 32)]),
    "decay": Study("tachyonic", "", "", [
        decay_of(32, 12, 0.1), decay_of(48, 12, 0.1), decay_of(48, 18, 0.1), decay_of(48, 18, 0.01), decay_of(32, 12, -0.1)]),
    "quanta": Study("tachyonic", "", "", [
        Case(f"quanta/sites-{sites}-box-{box}", f"{sites}³ in {box}/$m_W$", "--sampling none --until 50 --spectra-every 1/mH",
             start=saddle_of(sites, box, 0, 0.01)) for sites, box in ((24, 12), (32, 12), (48, 12), (36, 18), (48, 24))]),
    "growth": Study("tachyonic", "quench", "--sites 32", [
        Case(f"spectra/{name}", f"$g^2$ = {g2}", f"--sampling none --sites 64 --dt 0.05 --g2 {g2} --until 8.4 "
                                                 "--spectra-every 20 --snapshot-every 400 --snapshot-fields")
        for name, g2 in (("growth", "4/9"), ("growth-weak", "4/900"))]),
    "cascade": Study("tachyonic", "quench", spacing_of(16), [
        Case("spectra/cascade", "bosons", "--sampling none --until 1000 --spectra-every 10/mH")]),
    "particles": Study("tachyonic", "quench", spacing_of(12), [
        Case("particles/massless", "massless, riding", f"{COUNTING} {RIDING}"),
        Case("particles/heavy", "$y$ = 0.5, riding", f"{COUNTING} {RIDING} {spacing_of(24)} --yukawa 0.5"),
        Case("particles/back-reaction", "massless, with back-reaction",
             f"{COUNTING} {spacing_of(24)} --members 256 --replicas 2")]),
    "crossover": Study("tachyonic", "", "--until 10", [
        Case(f"crossover/aT-{at}-T-{t}", f"$aT$ = {at}",
             f"--sampling none {MEASURED} --masses-up 174 --colours 3 --temperature {t} --am-h {at / t:.6g} "
             f"--sites {round(16 / at)} --until 100 --boson-precision float --measure-every 1/mH", f"--sites {round(5 / at)}")
        for at in (0.8, 0.4) for t in (0.6, 0.8, 1, 1.05, 1.1, 1.15, 1.2, 1.3)]),
    "true-path": Study("sphaleron", "continuum", "--members 16", [
        Case(f"paths/{path}-sites-{sites}{name}", path,
             f"--sites {sites} --am-h {am_h} --mh-over-mw 1.556 --duration 20 --measure-every 8 "
             f"--members {members if path == 'saddle' else 64} --path {path}")
        for name, sites, am_h, members in (("", 24, 0.778, 512), ("", 32, 0.5835, 512), ("-fine", 32, 0.389, 256))
        for path in ("handmade", "saddle")]),
}

SADDLES = {
    "saddle": Study("saddle", "saddle", "", [
        Case(f"saddle/sites-{sites}", "", f"--sites {sites} --am-h {18.672 / sites:.6g}",
             f"--sites {16 + sites // 4} --am-h {18.672 / (16 + sites // 4):.6g}") for sites in (24, 32, 48, 64)]),
    "mixing": Study("saddle", "saddle", "", [
        *(saddle_of(sites, 12, angle) for angle in (0, 0.1, 0.223, 0.35, 0.5) for sites in (24, 32, 48)),
        *(saddle_of(sites, sites // 2, angle) for angle in (0, 0.223) for sites in (36, 48))]),
}

# β_L, the sites, the samples and the Higgs field's mass.
RATES = {"rate": Study("sphaleron_rate", "", "", [
    Case(f"rate/beta-{beta}-sites-{sites}-mass-{mass}", "", f"{beta} {sites} {samples} {mass}", f"{beta} {sites // 3} 20 {mass}")
    for beta, sites, samples, mass in ((8.6, 20, 4000, 10), (6.6, 16, 2400, 10), (8.6, 20, 2400, 0), (6.6, 16, 2400, 0),
                                       (8.6, 32, 600, 10))])}

SMALL_ASYMMETRY = "--sites 20 --am-h 1.2 --seeds 12"
SMALL_LIMIT = "--sites 18 --spacings 1.33,1 --seeds 6"
HEAVY_HIGGS = "--mh-over-mw 2 --g2 4/9 --quench-time 0 --until 30"
THREE = "1,0.75,0.5"
ZEROS = ((0.6, "the default zero"), (0, r"$\theta$ as it is written"))

ASYMMETRIES = {name: Study("asymmetry", "../baryogenesis", SMALL_LIMIT, cases) for name, cases in {
    "baryogenesis": [asymmetry(280)],
    "artefact": [asymmetry(200 if zero else 140, 21, 0, label, dt=0.2, theta_zero=zero, spacings=THREE) for zero, label in ZEROS],
    "repeats": [Case(f"asymmetry/repeat-{i + 1}", "", f"--seeds {40 * i + 1}-{40 * i + 40} {HEAVY_HIGGS} --spacings {THREE}",
                     f"--seeds {4 * i + 1}-{4 * i + 4}") for i in range(16)],
    "delta": [asymmetry(280, 3.5), asymmetry(280, 7), asymmetry(280, spacings=THREE), asymmetry(200, 21, dt=0.2)],
    "quench-time": [asymmetry(280, quench_time=time) for time in (0, 8, 16, 32)],
    "hypercharge": [asymmetry(280, label="without hypercharge"), asymmetry(280, label="with it", sin2_theta_w=0.223)],
    "scalars": [asymmetry(160, 14, 0, label, scalars="singlet", lambda_p=1, dt=0.2, until=40, theta_zero=zero, spacings=THREE)
                for zero, label in ZEROS],
}.items()}

# On one lattice, where N_f is set against that lattice's N_cs.
COUNTED = ("--sites 32 --am-h 0.75 --dt 0.15 --until 30 --delta-cp 7 --theta-zero 0 --boson-precision float --measure-every 12 "
           "--sampling probing --replicas 1 --integrator staggered")
ASYMMETRIES["counted"] = Study("asymmetry", "", SMALL_ASYMMETRY, [
    Case("asymmetry/riding", "no back-reaction", f"--seeds 80 {COUNTED} --members 32 --back-reaction false"),
    Case("asymmetry/back-reaction", "back-reaction, 128 members", f"--seeds 30 {COUNTED} --members 128"),
    Case("asymmetry/more-members", "back-reaction, 512 members", f"--seeds 20 {COUNTED} --members 512", "--seeds 3")])

FIRST_ORDER = {
    "diffusion": Study("bubbles", "collisions", "", [
        Case(f"diffusion/barrier-{barrier}-sites-{sites}", "",
             f"--barrier {barrier} --sites {sites} --dt 0.2 --until {7 * sites / 8:g} --measure-every {sites * 5 // 32}",
             f"--sites {sites * 5 // 8} --am-h 1.28", seeds=seeds)
        for barrier, sites, seeds in ((0.7, 64, 60), (0.7, 88, 40), (0.75, 88, 40), (0.7, 112, 24), (0.75, 112, 24),
                                      (0.8, 112, 24))]),
    "collisions": Study("asymmetry", "collisions", "--sites 40 --spacings 1.2,1 --seeds 3", [
        Case(f"collisions/theta-zero-{zero}", label, f"--seeds 48 --sites 48 --spacings 1,0.75 --bubbles 5 --dt 0.2 "
             f"--delta-cp 14 --until 60 --measure-every 15/mH --theta-zero {zero}") for zero, label in ZEROS]),
    # The thickness, the speed, the phase and the time.
    "wall": Study("wall", "", "", [
        Case(f"wall/thickness-{thickness}-speed-{speed}", "", f"{thickness} {speed} 1 36", f"{thickness} {speed} 1 4")
        for thickness in (1.5, 3, 6) for speed in (0.25, 0.5, 0.75)]),
    "released": Study("tachyonic", "", "--members 16", [
        Case(f"released/push-{push}", f"push {push}", "--back-reaction false --integrator staggered --dt 0.2 --until 20 "
             "--measure-every 3 --particles-every 20/mH", start=saddle_of(24, 12, 0, push)) for push in (0.1, -0.1)]),
    "warm-noise": Study("tachyonic", "riding", "", [
        riding(f"warm-noise/{name}-members-{members}", name, 16,
               f"--integrator staggered --members {members} --replicas 16 --until 20 {how}")
        for name, how in (("vacuum", ""), ("ground-state", "--fermion-temperature 0"), ("T-0.25", "--fermion-temperature 0.25"),
                          ("T-1", "--fermion-temperature 1")) for members in (32, 128)]),
}

STUDIES = PAPER | BEYOND | SADDLES | RATES | ASYMMETRIES | FIRST_ORDER
