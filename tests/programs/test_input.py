"""Options and parameter files, as people write them and as they go wrong."""

import random
import re

from harness import DATA, ROOT, SPHALERON, TACHYONIC, Case

CLEAN = """# A small run, with m_H ≈ 125 GeV
sites = [6, 4, 4]
dt = 0.05
mh_over_mw = 2.0
yukawa = 0.0078125
sampling = "male-female"
members = 1000
back_reaction = true
"""


class Files(Case):
    def parameters(self, content: bytes, *options: str) -> str:
        (self.here / "my file.toml").write_bytes(content)
        return self.call("tachyonic", "my file.toml", "--dry-run", *options).stdout.partition("#")[0]

    def test_every_way_of_typing_gives_the_same_run_and_another_encoding_is_named(self) -> None:
        expected = self.parameters(CLEAN.encode())
        self.assertIn("members = 1000\n", expected)
        typed = [CLEAN.replace("members", "Members"), CLEAN.rstrip(), CLEAN.replace("\n", "\r\n"),
                 CLEAN.replace("2.0", "2"), CLEAN.replace("1000", "1e3"), CLEAN.replace("1000", '"1000"'),
                 CLEAN.replace("0.0078125", '"1/128"'), CLEAN.replace("_", "-"),
                 CLEAN.replace("[6, 4, 4]", '"6,4,4"'), CLEAN.replace("male-female", "male_female")]
        for content in [*(text.encode() for text in typed), CLEAN.encode("utf-8-sig")]:
            with self.subTest(content):
                self.assertEqual(self.parameters(content), expected)
        for encoding in ("utf-16", "utf-16-le", "utf-16-be", "latin-1"):
            (self.here / "in.toml").write_bytes(CLEAN.replace("≈", "±").encode(encoding))
            self.refused(["tachyonic", "in.toml"], "in.toml, line 1", "must be UTF-8")

    def test_the_command_line_wins(self) -> None:
        parameters = self.parameters(CLEAN.encode(), "--DT=1/25", "--back_reaction", "False", "--cp-mirror")
        for line in ("dt = 0.04", "back_reaction = false", "cp_mirror = true"):
            self.assertIn(line + "\n", parameters)

    def test_a_mistake_gets_its_line_and_cause(self) -> None:
        for line, cause in [
            ("dt = 0,05", "key = 0.5"), ("dt = .05", "key = 0.5"), ('dt = "0,05"', "number"),
            ("sampling = “exact”", 'key = "word"'), ("sampling = exact", 'key = "word"'), ("yukawa = 1/128", '"1/128"'),
            ("seed = 2", "seed"), ("SEED = 2", "repeated"), ("sites = 4,4,6", "[1, 2]"), ("dt: 0.1", "expected '='"),
            ('out = "C:\\Users"', "not TOML"), ("wilsonr = 1", "unknown key wilsonr"), ("radius = 3", "belongs to sphaleron"),
            ("[model]", "section"), ("dt = nan", "finite"), ("members = 1.5", "whole number"),
            ('sampling = "probe"', "none of probing"), ('program = "sphaleron"', "is for the program"),
            ("g_up = " + "[" * 5000, "nested"), ("a" + ".a" * 5000 + " = 1", "section"),
        ]:
            with self.subTest(line[:40]):
                (self.here / "in.toml").write_text(f"seed = 1\n\n{line}\n")
                self.refused(["tachyonic", "in.toml"], "in.toml, line 3", cause)
        (self.here / "in.toml").write_text("am_h = 0.4\nam-h = 0.5\n")
        self.refused(["tachyonic", "in.toml"], "repeated", "line 1", "line 2")

    def test_what_belongs_to_one_launch_is_not_stored(self) -> None:
        self.call(*SPHALERON, "--threads", 1, "--time-limit", 100, "--out", "a")
        self.assertNotRegex(self.text("a", "parameters.toml"), "threads|time_limit|plot")

    def test_files_that_are_no_parameter_files(self) -> None:
        (self.here / "binary").write_bytes(b"\x89HDF\0\0\0")
        (self.here / "deep").write_text("a" + ".a" * 300_000 + " = 1\n")
        for name, cause in [("binary", "not TOML"), ("deep", "too long"), ("absent.toml", "No such file"), (".", "--resume")]:
            self.refused(["sphaleron", name], name, cause)

    def test_every_shipped_file_is_valid(self) -> None:
        files = sorted((ROOT / "examples" / "parameters").rglob("*.toml"))
        self.assertGreater(len(files), 10)
        for file in files:
            with self.subTest(file.name):
                program = re.findall(r'program = "(\w+)"', file.read_text())[0]
                result = self.call(program, file, "--dry-run", status=None)
                # Memory is checked last, and some files need more than a small machine has.
                self.assertTrue(result.returncode == 0 or "of memory in each process" in result.stderr, result.stderr)


class OnTopOfAStoredFile(Case):
    def test_an_option_gives_the_run_that_it_would_give_without_the_file(self) -> None:
        def shown(*words: object) -> str:
            return self.call(*words, "--memory", 1000, "--dry-run").stdout.partition("#")[0]

        for line, changes in {
            "sphaleron --sites 18 --particles-every 50": [
                "--seed 5", "--sites 32", "--preset paper", "--duration 3", "--families 3", "--flavour standard-model",
                "--masses-up 170", "--sampling male-female"],
            "sphaleron --sites 18 --fermion-seed 9 --radius 5 --dt 0.07": ["--seed 5", "--sites 32", "--preset paper"],
            "sphaleron --flavour standard-model": ["--flavour uniform", "--ckm-phase 0"],
            "sphaleron --flavour standard-model --mh-over-mw 2": ["--seed 2"],
            "tachyonic --preset paper": ["--preset precise --yukawa 0.5", "--until 10", "--back-reaction false"],
            "tachyonic --scalars two-doublets": ["--scalars higgs", "--m22-squared -0.5", "--tan-beta 2 --m12-squared 0.2"],
            "tachyonic --scalars two-doublets --tan-beta 2 --m12-squared 0.2": ["--tan-beta 3", "--seed 2"],
        }.items():
            program = line.split()[0]
            (self.here / "stored.toml").write_text(shown(*line.split()))
            for change in changes:
                with self.subTest(line, change=change):
                    self.assertEqual(shown(program, "stored.toml", *change.split()), shown(*line.split(), *change.split()))

    def test_so_it_does_for_a_file_of_release_1(self) -> None:
        shown = self.call("sphaleron", DATA / "format-1" / "sphaleron" / "parameters.toml", "--seed", 5, "--sites", 12,
                          "--preset", "precise", "--dry-run").stdout
        for line in ("fermion_seed = 5", "radius = 5.5", 'singlet_wilson = "opposite"'):
            self.assertIn(f"\n{line}\n", shown)

    def test_the_standard_model_has_the_measured_bosons_unless_given(self) -> None:
        for more, lines in (([], ["mh_over_mw = 1.556", "g2 = 0.4264"]), (["--g2", 0.5], ["mh_over_mw = 1.556", "g2 = 0.5"])):
            shown = self.call("sphaleron", "--flavour", "standard-model", *more, "--dry-run").stdout
            self.assertIn("\n".join(lines), shown)
        self.assertIn("m_H is 164 GeV", self.call("sphaleron", "--masses-up", 50, "--dry-run").stdout)


class Refusals(Case):
    def test_each_names_its_cause(self) -> None:
        for words, *mentions in [
            ("sphaleron --memebrs 8", "--memebrs", "--help"), ("sphaleron --dt", "--dt", "missing"),
            ("sphaleron --dt 0.3", "dt < 0.25"), ("sphaleron --dt 0", "dt"), ("sphaleron --sites 3", "sites"),
            ("sphaleron --sites 4,4", "sites"), ("sphaleron --sites 5 --wilson-r 0", "wilson_r = 0"),
            ("sphaleron --radius 16", "radius", "7.5"), ("sphaleron --members 3", "members"),
            ("sphaleron --families 4", "families"), ("sphaleron --seed -1", "seed"), ("sphaleron --g2 -1", "g2"),
            ("sphaleron --threads 0", "threads"), ("sphaleron a.toml b.toml", "b.toml"),
            ("sphaleron --sites 5000", "4096"), ("sphaleron --sites 1e30", "sites"), ("sphaleron --sites 2048", "1024"),
            ("sphaleron --sites 1000", "largest cube that fits"), ("sphaleron --duration 1e12", "1000000000"),
            ("sphaleron --members 1e9", "4194304"), ("sphaleron --resume nowhere", "no run to resume"),
            ("sphaleron --memory 0.5 --snapshot-every 5", "snapshot_every", "passes"),
            ("sphaleron --flavour standard-model --integrator staggered", "Y_R = Y_L"),
            ("sphaleron --flavour standard-model --yukawa 0.1", "conflicts"), ("sphaleron --ckm-phase 1", "masses"),
            ("sphaleron --flavour standard-model --families 2", "families"), ("sphaleron --g-up 1,2", "square"),
            ("sphaleron --masses-up 1,2 --masses-down 1", "masses_down"), ("sphaleron --y-left 1,0;0,1", "y_right"),
            ("tachyonic --memory 1", "members = 64"),
            ("tachyonic --integrator staggered --masses-up 170", "the same for up and down"),
            ("tachyonic --sampling none --dt 0.6", "bosons need"), ("tachyonic --until -1", "until"),
            ("tachyonic --counterterm --back-reaction false", "counterterm"), ("tachyonic --cp-mirror maybe", "true or"),
        ]:
            with self.subTest(words):
                self.refused(words.split(), *mentions)

    def test_warnings_come_before_the_run(self) -> None:
        for words, warning in [([*TACHYONIC, "--dt", 0.18], "errors grow"), ([*TACHYONIC, "--am-h", 0.5], "too small"),
                               ([*SPHALERON, "--sites", 12, "--radius", 1], "fall short"),
                               ([*SPHALERON, "--duration", 0.1], "only 2.4 steps"),
                               ([*SPHALERON, "--members", 100], "rounded down to 64")]:
            self.assertIn(warning, self.call(*words, "--dry-run").stderr)
        self.assertEqual(list(self.here.iterdir()), [])

    def test_none_comes_with_the_defaults_of_any_kind_of_run(self) -> None:
        kinds = ["", "--yukawa 0.5", "--flavour standard-model", "--colours 3", "--particles-every 50", "--preset paper",
                 "--sampling male-female", "--sampling none"]
        quenches = ["--back-reaction false", "--scalars singlet", "--scalars two-doublets --yukawa 0.5", "--delta-cp 1"]
        for line in ["saddle", "sphaleron --sites 16", *(f"sphaleron {kind}" for kind in kinds),
                     *(f"{program} {kind}" for program in ("tachyonic", "asymmetry") for kind in kinds + quenches)]:
            warnings = self.call(*line.split(), "--memory", 1000, "--dry-run").stderr.splitlines()
            # These ensembles do leak, and most of these asymmetries have no CP violation.
            leaks = "sphaleron" not in line and any(word in line for word in ("--yukawa", "--flavour", "--colours", "paper"))
            expected = ["forbids", *["likely to leak"] * leaks]
            self.assertEqual([one for one in warnings if not any(words in one for words in expected)], [], line)


class Properties(Case):
    VALID = {
        "sites": ["4", "5,4,6", "7,4,4"], "am-h": ["0.3", "1"], "g2": ["0.2", "4/9"], "dt": ["0.05", "0.08"],
        "wilson-r": ["0", "0.5", "1"], "yukawa": ["0", "-0.1", "1/3"], "families": ["1", "2", "3"],
        "sampling": ["probing", "male-female", "exact", "none"], "members": ["24", "50"], "replicas": ["1", "3"],
        "seed": ["0", "9223372036854775807"], "precision": ["float", "double"], "measure-every": ["1", "4", "1e6"],
        "threads": ["1", "3"],
    }
    OWN = {"sphaleron": {"transitions": ["-1", "0", "2"], "duration": ["0.2"]},
           "tachyonic": {"until": ["0", "0.3"], "back-reaction": ["true", "false"], "cp-mirror": ["true", "false"]}}
    INVALID = ["", "-1e400", "nan", "inf", "1/0", "0x", "½", "1,5,", "ten", "99999999999999999999999999e300"]

    def draw(self, dice: random.Random) -> tuple[str, dict[str, str]]:
        program = dice.choice(list(self.OWN))
        return program, {key: dice.choice(values) for key, values in (self.VALID | self.OWN[program]).items()}

    def test_valid_parameters_run_and_their_record_repeats_the_run(self) -> None:
        dice = random.Random(1)
        for i in range(16):
            program, values = self.draw(dice)
            with self.subTest(values):
                self.call(program, *(f"--{key}={value}" for key, value in values.items()), "--out", f"first {i}")
                self.call(program, f"first {i}/parameters.toml", "--out", f"again {i}")
                self.assertEqual(self.text(f"again {i}"), self.text(f"first {i}"))
                self.assertLess(abs(self.table(f"first {i}")["N_f"][-1]), 100)

    def test_one_invalid_value_is_refused_by_name(self) -> None:
        dice = random.Random(2)
        for _ in range(100):
            program, values = self.draw(dice)
            broken = dice.choice(list(values))
            values[broken] = dice.choice(self.INVALID)
            self.refused([program, *(f"--{key}={value}" for key, value in values.items())], broken)

    def test_a_garbled_file_is_read_or_refused(self) -> None:
        dice = random.Random(3)
        statuses = set()
        for _ in range(150):
            content = bytearray(CLEAN.encode())
            for _ in range(dice.randint(1, 3)):
                content[dice.randrange(len(content))] = dice.choice([*b"\"'[]{}=.,#\\\n 09e-", dice.randrange(256)])
            (self.here / "in.toml").write_bytes(content)
            statuses.add(self.call("tachyonic", "in.toml", "--dry-run", status=None).returncode)
        self.assertEqual(statuses, {0, 2})
