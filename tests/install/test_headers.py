"""The headers as a compiler sees them."""

import functools
import re

from harness import ROOT, Case
from install.consuming import compiler

INCLUDE = ROOT / "include" / "ewlat"
LAYERS = ["core", "algebra", "lattice", "bosons", "fermions", "kernels", "systems", "io", "measure", "scenarios", "many",
          "ext"]


@functools.cache
def included_by(header: str) -> frozenset[str]:
    """The library's headers that this one includes, directly or not."""
    direct = re.findall(r"^#include <ewlat/(.+)>", (INCLUDE / header).read_text(), re.MULTILINE)
    return frozenset(direct).union(*map(included_by, direct))


def chains_of(headers: list[str]) -> list[list[str]]:
    """Splits the headers into lists in which each one includes all those before it."""
    chains: list[list[str]] = []
    for header in sorted(headers, key=lambda name: (-len(included_by(name)), name)):
        fitting = [chain for chain in chains if header in included_by(chain[0])]
        if fitting:
            min(fitting, key=lambda chain: len(included_by(chain[0]))).insert(0, header)
        else:
            chains.append([header])
    return chains


class Headers(Case):
    def test_a_folder_includes_only_from_those_above_it(self) -> None:
        for header in INCLUDE.glob("*/*.[hi]pp"):
            for folder in re.findall(r"#include <ewlat/(\w+)/", header.read_text()):
                self.assertLessEqual(LAYERS.index(folder), LAYERS.index(header.parent.name), header.name)
            self.assertEqual("<xsimd/" in header.read_text(), header.name == "simd.hpp")

    def test_physics_knows_no_kernel_and_bosons_need_no_fermions(self) -> None:
        for header in INCLUDE.glob("fermions/*.hpp"):
            self.assertNotRegex(header.read_text(), r"\bBatch\b|\blanes\b<", header.name)
        self.assertEqual({name for name in included_by("bosons.hpp") if name.startswith(("fermions/", "kernels/"))},
                         {"fermions/yukawa.hpp"})

    def test_each_compiles_alone(self) -> None:
        command = compiler()
        headers = [str(header.relative_to(INCLUDE)) for header in INCLUDE.rglob("*.hpp")
                   if header.name != "mpi.hpp" or any("mpi" in word for word in command)]
        # In a chain a header sees only what it includes anyway, so one run of the compiler tests them all.
        for chain in chains_of(headers):
            with self.subTest(chain):
                # Stopping at a last line that fails saves instantiating Eigen, which is most of the time.
                source = "".join(f"#include <ewlat/{header}>\n" for header in chain) + 'static_assert(false, "the end");\n'
                self.assertIn("the end", self.call(*command, "-Wfatal-errors", "-", input=source, status=1).stderr)

    def test_a_type_that_misses_a_concept_gets_a_short_error_that_names_it(self) -> None:
        for concept, statement in [
            ("Potential", "BosonicSystem system{Model{}, start, Leapfrog{}, Wrong{}};"),
            ("Potential", "CoupledSystem system{Model{}, start, Exact{}, Leapfrog{}, Wrong{}};"),
            ("ScalarPotential", "BosonicSystem system{Model{}, ScalarStart<1, 1>{start}, Leapfrog{}, Wrong{}};"),
            ("ActionTerm", "BosonicSystem system{Model{}, start, Leapfrog{}, QuarticPotential{{}}, Wrong{}};"),
            ("Stepper", "BosonicSystem system{Model{}, start, Wrong{}};"),
            ("Background", "DrivenSystem system{Wrong{}, Exact{}, Leapfrog{}};"),
            ("Observable", "BosonicSystem s{Model{}, start, Leapfrog{}}; evolve(s, {}, CsvTable{std::cout, Wrong{}});"),
        ]:
            with self.subTest(statement):
                source = ('#include <ewlat/ewlat.hpp>\n#include <iostream>\nusing namespace ewlat;\n'
                          f'struct Wrong {{ const char* name = ""; }};\nvoid f(HiggsStart start) {{ {statement} }}\n')
                errors = self.call(*compiler(), "-DEWLAT_PRECOMPILED", "-", input=source, status=1).stderr
                self.assertRegex(errors, f"error: .*ewlat::{concept}")
                self.assertLess(errors.count("\n"), 40, errors)
