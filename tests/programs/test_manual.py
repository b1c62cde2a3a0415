"""The commands of the README in small form, and the small programs."""

import math
import re
import unittest
from pathlib import Path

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

    def test_the_figure_of_the_rate_is_made_once(self) -> None:
        self.call(RUN, "paper", "rate", "--quick", "--out", "figures")
        self.assert_picture("figures/rate.png")
        self.assertEqual(self.call(RUN, "paper", "rate", "--quick", "--out", "figures").stderr.count("already done"), 5)
        self.refused([RUN, "paper", "rate", "--out", "figures"], "another run")
        self.refused([RUN, "paper", "eight"], "seven")

    def test_the_readme_shows_the_tested_program_and_links_lead_somewhere(self) -> None:
        self.assertIn((ROOT / "examples" / "library" / "anomaly.cpp").read_text(), (ROOT / "README.md").read_text())
        for name in ("own_model.cpp", "fourth_family.cpp"):
            self.assertIn((ROOT / "examples" / "library" / name).read_text(), (ROOT / "docs" / "tutorial.md").read_text())

        def prose(page: Path) -> str:
            return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)

        for page in (*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")):
            for file, anchor in re.findall(r"\]\((?!http)([^)# ]*)#?([^) ]*)\)", re.sub(r"`[^`]*`", "``", prose(page))):
                target = page.parent / file if file else page
                self.assertTrue(target.exists(), f"{page.name}: {file}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", prose(target), re.MULTILINE)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in headings], page)

    def test_each_equation_leads_to_a_short_function(self) -> None:
        links = re.findall(r"\[`(?:(\w+)::)?([\w()]+)`\]\((\.\./include/[^)]+)\)", (ROOT / "docs" / "equations.md").read_text())
        self.assertGreater(len(links), 30)
        for owner, name, file in links:
            with self.subTest(name):
                source = (ROOT / "docs" / file).read_text()
                source = source[re.search(rf"(class|struct) {owner}\b", source).start():] if owner else source
                # From the line that defines it to the brace that closes it.
                head = re.search(rf"^ *[\w\[][^\n(=]*[ &:]{re.escape(name)}\([^;{{]*\{{", source, re.MULTILINE)
                depth, end = 1, head.end()
                while depth > 0:
                    depth, end = depth + {"{": 1, "}": -1}.get(source[end], 0), end + 1
                self.assertLessEqual(source[head.start():end].count("\n"), 25)

    def test_the_manual_lists_every_option(self) -> None:
        def code_in_tables(page: str, column: int) -> list[str]:
            rows = [re.split(r"(?<!\\)\|", line) for line in (ROOT / "docs" / page).read_text().splitlines()
                    if line.startswith("|")]
            return [code for cells in rows for code in re.findall(r"`([^`]+)`", cells[column])]

        listed = {code.split()[0] for code in code_in_tables("programs.md", 1)}
        listed |= {"--" + key.replace("_", "-") for key in code_in_tables("flavour.md", 2)}
        for program in ("sphaleron", "tachyonic", "bubbles", "asymmetry", "saddle"):
            options = set(re.findall(r"^  (--[a-z0-9-]+)", self.call(program, "--help").stdout, re.MULTILINE))
            self.assertGreater(len(options), 10 if program == "saddle" else 40)
            self.assertEqual(options - listed, set())


@unittest.skipIf(SANITIZED, "slow")
class SmallPrograms(Case):
    def output(self, name: str, *arguments: object) -> Table:
        source = (ROOT / "examples" / "library" / f"{name}.cpp").read_text()
        self.assertLess(source.count("\n"), 80)
        self.assertNotIn("detail", source)
        return parse_table(self.call(name, *arguments).stdout)

    def test_anomaly(self) -> None:
        table = self.output("anomaly")
        self.assertAlmostEqual(table["N_cs"][-1], 1, delta=0.005)
        self.assertAlmostEqual(table["N_f"][-1], 1, delta=0.02)
        self.call(*"sphaleron --sites 16 --members 256 --transitions 1 --duration 10 --measure-every 20 --out a".split())
        self.assert_close(self.table("a"), table, 0)

    def test_own_potential(self) -> None:
        table = self.output("own_potential")
        # The field stays near zero until the mass term turns negative, half-way through the quench.
        self.assertLess(max(h for t, h in zip(table["mH_t"], table["higgs2"]) if t < 5), 0.1)
        # It then overshoots the vacuum. The energy of Φ = 0 would take it to twice v²/2.
        self.assertAlmostEqual(max(table["higgs2"]), 2, delta=0.2)

    def test_own_model(self) -> None:
        table = self.output("own_model")
        # The field swings about the same vacuum, and the heat keeps it a little lower.
        self.assertAlmostEqual(sum(table["higgs2"][-10:]) / 10, 0.9, delta=0.1)
        self.assertGreater(min(table["N_cs"][-10:]), 0.6)
        late = [n_f - n_cs for n_f, n_cs in zip(table["N_f"][-10:], table["N_cs"][-10:])]
        self.assertLess(abs(sum(late)) / 10, 0.2)

    def test_own_background(self) -> None:
        table = self.output("own_background")
        self.assertAlmostEqual(table["N_cs"][-1] / (12**3 * 0.3**3 / (8 * math.pi**2)), 1, delta=0.03)
        # The anomaly, less the deficit of a small lattice, once N_cs is large enough to compare.
        for n_cs, n_f in zip(table["N_cs"][-5:], table["N_f"][-5:]):
            self.assertAlmostEqual(n_f / n_cs, 1, delta=0.2)

    def test_hypermagnetic(self) -> None:
        table = self.output("hypermagnetic")
        self.assertAlmostEqual(table["N_cs_Y"][-1], -12 * 12 * 2 * math.pi * 0.42**2 / (16 * math.pi**2), delta=0.001)
        for n_cs_y, n_f in zip(table["N_cs_Y"][-5:], table["N_f"][-5:]):
            self.assertAlmostEqual(n_f / n_cs_y, -1, delta=0.03)

    def test_own_observable(self) -> None:
        table = self.output("own_observable")
        # Both ends are vacua, and the field is strongest on top of the barrier, in the middle.
        self.assertLess(abs(table["curvature"][0]) + abs(table["curvature"][-1]), 1e-6)
        self.assertEqual(table["curvature"].index(max(table["curvature"])), len(table["curvature"]) // 2)
        # Each of the four sea states of a momentum has β = −M/ε, and is normalised to 1/cos ωdt.
        k = [(2 * n + 1) * math.pi / 8 for n in range(8)]
        modes = [(sum((1 - math.cos(q))**2 for q in p) / 4, sum((math.sin(q) * (5 - math.cos(q)) / 4)**2 for q in p))
                 for p in ((a, b, c) for a in k for b in k for c in k)]
        expected = -4 * sum(m / math.sqrt((m * m + p2) * (1 - 0.01 * (m * m + p2))) for m, p2 in modes) / 8**3
        self.assertAlmostEqual(table["condensate"][0], expected, 4)

    def test_fourth_family(self) -> None:
        table = self.output("fourth_family")
        self.assertAlmostEqual(table["N_cs"][-1], 1, delta=0.02)
        self.assertAlmostEqual(table["N_f"][-1] / (4 * table["N_cs"][-1]), 1, delta=0.1)

    def test_own_stencil(self) -> None:
        table = self.output("own_stencil")
        self.assertAlmostEqual(table["mean"][-1], table["mean"][0], 5)
        # A sweep multiplies a wave by 1 − k̂²/12. None is longer than the box, and the lumps are longer than 1/m_H.
        slowest, fastest = ((1 - k2 / 12)**2 for k2 in (4 * math.sin(math.pi / 16)**2, 0.8**2))
        for before, after in zip(table["variance"], table["variance"][1:]):
            self.assertTrue(fastest < after / before < slowest, after / before)

    def assert_conserving(self, table: Table) -> None:
        self.assertGreater(max(table["higgs2"]), 0.9)
        self.assertLess(max(table["gauss"]), 1e-12)
        energy = table["energy_bosons"]
        self.assertLess((max(energy) - min(energy)) / energy[0], 1e-3)

    def test_own_scalar(self) -> None:
        table = self.output("own_scalar")
        self.assert_conserving(table)
        # While the Higgs field is small, the singlet swings with its own mass of 0.1, which is m_H/6.
        for time, singlet in zip(table["mH_t"][:4], table["singlet"]):
            self.assertAlmostEqual(singlet / table["singlet"][0], math.cos(time / 6), delta=0.02)

    def test_own_asymmetry(self) -> None:
        table = self.output("own_asymmetry")
        # While the Higgs field first falls, θ rises, and pushes N_cs down.
        self.assertLess(max(n_cs for time, n_cs in zip(table["mH_t"], table["N_cs"]) if 2 < time < 7), 0)
        self.assertGreater(min(table["eta_err"]), 0)

    def test_thermal(self) -> None:
        table = self.output("thermal")
        self.assertTrue(table["higgs2_subtracted"][0] > 0.9 and abs(table["higgs2_subtracted"][-1]) < 0.1)
        for kinetic in table["kinetic_over_T"]:
            self.assertAlmostEqual(kinetic, 5, delta=0.15)  # 10 × 12³ squares of Gaussians scatter by 0.054

    def test_sphaleron_rate(self) -> None:
        # A box of 3/g²T is too small for a sphaleron, and one of 10/g²T is not.
        self.assertEqual(self.output("sphaleron_rate", 8, 6, 40, 10)["over_alpha4_T4"], [0])
        table = self.output("sphaleron_rate", 6.6, 16, 100, 10)
        self.assertGreater(table["over_alpha4_T4"][0], 2 * table["over_alpha4_T4_err"][0])
        self.assertLess(table["largest_slip"][0], 0.3)
        self.refused(["sphaleron_rate", "hot"], "usage")

    def test_own_term(self) -> None:
        self.assert_conserving(self.output("own_term"))

    def test_own_stepper(self) -> None:
        table = self.output("own_stepper")
        for column, order in {"leapfrog": 2, "fourth_order": 4, "five_stages": 4}.items():
            for coarse, fine in zip(table[column], table[column][1:]):
                self.assertAlmostEqual(math.log2(coarse / fine), order, delta=0.05)

    def test_own_simd_stencil(self) -> None:
        table = self.output("own_simd_stencil")
        self.assert_close(table, {"curvature_simd": table["curvature_plain"]}, 1e-4)  # the digits that it prints
        self.assertTrue(all(a > b > 0 for a, b in zip(table["curvature_simd"], table["curvature_simd"][1:])))

    def test_own_measurement(self) -> None:
        table = self.output("own_measurement")
        layers = table["number"][-10:]
        self.assertAlmostEqual(sum(layers), table["N_f"][-1], delta=0.01)  # half a step apart
        # The sphaleron is its own mirror image about z = 4.5.
        for z in range(5):
            error = math.hypot(table["number_err"][z - 10], table["number_err"][-1 - z])
            self.assertLess(abs(layers[z] - layers[9 - z]), 4 * error)
        self.assertGreater(layers[4], 2 * layers[0])
