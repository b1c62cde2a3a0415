"""One program from files that are compiled for different processors."""

import platform
import unittest
from pathlib import Path

from harness import Case
from install.test_headers import compiler

PART = """#include <ewlat/ewlat.hpp>
using namespace ewlat;
double NAME() {
  const Model model = one_family_model({.am_h = 2, .yukawa = 0.2});
  const Geometry box{4, 5, 9};
  CoupledSystem coupled{model, tachyonic_start(box, model, 1), Probing{16, 1}, Leapfrog{}, {Precision::float64}};
  DrivenSystem driven{HandmadeSphaleron{box, model}, Probing{16, 1}, Leapfrog{}, {Precision::float64}};
  coupled.advance(20);
  driven.advance(20);
  return coupled.boson_energy() + coupled.fermion_energy() + driven.fermion_energy() + driven.chern_simons();
}
void TAKE(const BosonicSystem<>&) {}
"""
MAIN = """#include <cstdio>
double narrow(), wide();
int main() { std::printf("%.17g %.17g", narrow(), wide()); }
"""


@unittest.skipUnless(platform.machine() == "x86_64" and "avx2" in Path("/proc/cpuinfo").read_text(), "needs AVX2")
class Mixing(Case):
    def test_each_file_keeps_its_own_layout(self) -> None:
        # Without optimisation nothing is inlined, so the linker merges every function that the two have in common.
        command = [word for word in compiler() if word != "-fsyntax-only"] + ["-O0", "-DEIGEN_MAX_ALIGN_BYTES=64"]
        for name, flags in {"narrow": [], "wide": ["-mavx2"]}.items():
            self.call(*command, *flags, f"-DNAME={name}", "-DTAKE=take", "-c", "-", "-o", f"{name}.o", input=PART)
        # The two take() do not clash, so no file can hand its system to one of the other kind.
        for order in (["narrow.o", "wide.o"], ["wide.o", "narrow.o"]):
            self.call(*command, "-", "-x", "none", *order, "-o", "both", input=MAIN)
            narrow, wide = map(float, self.call("./both").stdout.split())
            self.assertAlmostEqual(narrow / wide, 1, 12)
