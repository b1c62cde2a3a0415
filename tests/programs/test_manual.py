"""The commands of the README in small form, and the small programs."""

import math
import re
import unittest

from harness import ROOT, SANITIZED, SPHALERON, TACHYONIC, Case, Table, parse_table

RUN = ROOT / "examples" / "run"


@unittest.skipIf(SANITIZED, "slow")
class Commands(Case):
    def test_each_program_runs_and_draws(self) -> None:
        for words in (SPHALERON, TACHYONIC):
            self.call(RUN, *words, "--out", words[0])
            self.assert_picture(f"{words[0]}/observables.png")
        self.refused([RUN, "sphaleron", "--dt", 1], "dt")
        self.refused([RUN, "sfaleron"], "sphaleron")

    def test_a_figure_of_the_paper_is_made_once(self) -> None:
        self.call(RUN, "paper", "fig3", "--quick", "--out", "figures")
        self.assert_picture("figures/fig3.png")
        self.assertLess(abs(self.table("figures/fig3/wilson-r-0")["N_f"][-1]), 0.01)
        self.assertAlmostEqual(self.table("figures/fig3/wilson-r-0.5")["N_f"][-1], 1, delta=0.1)
        self.assertEqual(self.call(RUN, "paper", "fig3", "--quick", "--out", "figures").stderr.count("already done"), 6)
        self.refused([RUN, "paper", "fig3", "--out", "figures"], "sites")

    def test_the_readme_shows_the_tested_program_and_links_lead_somewhere(self) -> None:
        self.assertIn((ROOT / "examples" / "library" / "anomaly.cpp").read_text(), (ROOT / "README.md").read_text())
        for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
            for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

    def test_the_manual_lists_every_option(self) -> None:
        manual = "".join((ROOT / "docs" / page).read_text() for page in ("programs.md", "flavour.md"))
        for program in ("sphaleron", "tachyonic"):
            for option in re.findall(r"^  --([a-z0-9-]+)", self.call(program, "--help").stdout, re.MULTILINE):
                self.assertIn(option, manual.replace("_", "-"))


@unittest.skipIf(SANITIZED, "slow")
class SmallPrograms(Case):
    def output(self, name: str) -> Table:
        source = (ROOT / "examples" / "library" / f"{name}.cpp").read_text()
        self.assertLess(source.count("\n"), 60)
        self.assertNotIn("detail", source)
        return parse_table(self.call(name).stdout)

    def test_anomaly(self) -> None:
        table = self.output("anomaly")
        self.assertAlmostEqual(table["N_cs"][-1], 1, delta=0.005)
        self.assertAlmostEqual(table["N_f"][-1], 1, delta=0.2)

    def test_own_potential(self) -> None:
        table = self.output("own_potential")
        # The field stays near zero until the mass term turns negative, half-way through the quench.
        self.assertLess(max(h for t, h in zip(table["mH_t"], table["higgs2"]) if t < 5), 0.1)
        self.assertGreater(max(table["higgs2"]), 1)

    def test_own_background(self) -> None:
        table = self.output("own_background")
        self.assertAlmostEqual(abs(table["N_cs"][-1]) / (12**3 * 0.3**3 / (8 * math.pi**2)), 1, delta=0.03)
        self.assertGreater(table["N_f"][-1] / table["N_cs"][-1], 0)

    def test_own_observable(self) -> None:
        table = self.output("own_observable")
        # Both ends are vacua, and the field is strongest on top of the barrier, in the middle.
        self.assertLess(table["curvature"][0] + table["curvature"][-1], 1e-6)
        self.assertEqual(table["curvature"].index(max(table["curvature"])), len(table["curvature"]) // 2)
        # Each of the four sea states of a momentum has β = −M/ε, and is normalised to 1/cos ωdt.
        k = [(2 * n + 1) * math.pi / 8 for n in range(8)]
        modes = [(3 - sum(map(math.cos, p)), sum(math.sin(q)**2 for q in p))
                 for p in ((a, b, c) for a in k for b in k for c in k)]
        expected = -4 * sum(m / math.sqrt((m * m + p2) * (1 - 0.01 * (m * m + p2))) for m, p2 in modes) / 8**3
        self.assertAlmostEqual(table["condensate"][0], expected, 4)

    def test_fourth_family(self) -> None:
        table = self.output("fourth_family")
        self.assertGreater(max(table["N_f"]), 1.2)  # more than one family could give

    def test_own_stencil(self) -> None:
        table = self.output("own_stencil")
        self.assertAlmostEqual(table["mean"][-1], table["mean"][0], 5)
        self.assertTrue(all(a > b > 0 for a, b in zip(table["variance"], table["variance"][1:])))
