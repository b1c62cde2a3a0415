"""A stored run that lacks a key, as one from before an option existed does, behaves as such runs did."""

import re
import shutil
import sys
from collections.abc import Iterable

import h5py

from harness import DATA, ROOT, SPHALERON, TACHYONIC, Case, parse_table

sys.path.append(str(ROOT / "examples" / "python"))
from ewlat.parameters import parse_parameters, with_defaults  # noqa: E402

AS_RELEASED = {"sphaleron": ["--preset", "paper"], "tachyonic": ["--preset", "paper", "--mirror-fermions", "false"]}


class Defaults(Case):
    def parameters(self, folder: str) -> dict[str, object]:
        return parse_parameters((self.here / folder / "parameters.toml").read_text())

    def forget(self, folder: str, keys: Iterable[str]) -> None:
        """Takes the keys out of parameters.toml, and out of the checkpoint's notes."""
        def without(text: str) -> str:
            for key in keys:
                text, count = re.subn(rf"^{key} = .*\n", "", text, flags=re.MULTILINE)
                self.assertEqual(count, 1, key)
            return text

        stored = self.here / folder / "parameters.toml"
        stored.write_text(without(stored.read_text()))
        if (checkpoint := stored.with_name("checkpoint.h5")).exists():
            with h5py.File(checkpoint, "r+") as file:
                notes, kind = without(file["notes"][...].tobytes().decode()), file["notes"].dtype
                del file["notes"]
                file.create_dataset("notes", data=list(notes.encode()), dtype=kind, fletcher32=True)

    def keep_only(self, folder: str, words: Iterable[object]) -> None:
        given = {str(word)[2:].replace("-", "_") for word in words if str(word).startswith("--")}
        self.forget(folder, self.parameters(folder).keys() - given - {"program", "version"})

    def test_a_run_resumes_from_its_given_options_alone(self) -> None:
        for i, words in enumerate([SPHALERON, [*TACHYONIC, "--seed", 4], [*TACHYONIC, "--sampling", "male-female"],
                                   [*TACHYONIC, "--masses-up", "5,50", "--masses-down", "1,20"]]):
            self.call(*words, *AS_RELEASED[words[0]], "--out", f"whole{i}")
            self.call(*words, *AS_RELEASED[words[0]], "--out", f"stopped{i}", "--time-limit", 0)
            shutil.copytree(self.here / f"whole{i}", self.here / f"finished{i}")
            for folder, ending in ((f"stopped{i}", " finished"), (f"finished{i}", "already finished")):
                with self.subTest(words=words, folder=folder):
                    self.keep_only(folder, words)
                    self.assertIn(ending, self.call(words[0], "--resume", folder).stdout)
                    self.assertEqual(self.text(folder), self.text(f"whole{i}"))
            self.assertEqual(self.parameters(f"stopped{i}"), self.parameters(f"whole{i}"))

    def test_the_default_may_be_given_and_another_value_is_refused(self) -> None:
        words = "tachyonic --preset paper --sites 6 --am-h 2 --dt 0.01 --seed 4 --time-limit 0".split()
        cases = [("cp_mirror", "false", "true"), ("g2", "0.4444444444444444", "0.5"), ("until", "40.0", "30"),
                 ("members", "512", "256"), ("wilson_r", "1.0", "0.5")]
        self.call(*words, "--out", "saved")
        self.forget("saved", [key for key, _, _ in cases])
        shutil.copytree(self.here / "saved", self.here / "unsaved", ignore=shutil.ignore_patterns("*.h5"))
        for folder in ("saved", "unsaved"):
            resume = ["tachyonic", "--resume", folder]
            for key, default, other in cases:
                with self.subTest(folder=folder, key=key):
                    self.call(*resume, f"--{key}", default, "--dry-run")
                    self.refused([*resume, f"--{key}", other], f"{key} = {other}", f"has {key} = {default}")
            # The rows stay as far apart as the stored end made them.
            self.assertIn("measure_every = 10\n", self.call(*resume, "--until", 80, "--dry-run").stdout)

    def test_a_key_that_only_the_checkpoint_lacks_cannot_be_edited_in(self) -> None:
        self.call(*TACHYONIC, "--out", "a", "--time-limit", 0)
        self.forget("a", ["cp_mirror"])
        with (self.here / "a" / "parameters.toml").open("a") as file:
            file.write("cp_mirror = true\n")
        self.refused(["tachyonic", "--resume", "a"], "parameters.toml", "has cp_mirror = false")

    def test_asymmetry_keeps_and_plot_draws_runs_that_lack_keys(self) -> None:
        given = "--sites 4,3,3 --am-h 2.5 --until 4 --precision double --measure-every 16 --members 8 --yukawa 0.2".split()
        shutil.copytree(DATA / "format-1" / "asymmetry", self.here / "scan")
        for folder in (self.here / "scan").glob("seed-*"):
            self.keep_only(str(folder), [*given, "--seed", "--cp-mirror"])
        words = ["asymmetry", *given, "--out", "scan", "--seeds", 3]
        self.assertIn("4 runs already done", self.call(*words).stderr)
        self.assert_close(*(parse_table((self.here / "scan" / name).read_text()) for name in ("runs.csv", "expected.csv")), 1e-9)
        self.refused([*words, "--g2", 0.5], "has g2 = 0.4444")
        self.call(ROOT / "examples" / "plot", "scan/seed-1")
        self.assert_picture("scan/seed-1/observables.png")

    def test_every_option_with_a_default_of_its_own_has_a_frozen_one(self) -> None:
        follow_from_others = {"integrator", "measure_every", "fermion_seed", "families", "flavour", "radius", "memory",
                              "tan_beta", "xi", "m_charged"}
        for line in ("sphaleron", "saddle", "tachyonic --yukawa 0.1", "tachyonic --scalars singlet",
                     "tachyonic --scalars two-doublets"):
            whole = parse_parameters(self.call(*line.split(), "--sites", 24, "--dry-run").stdout)
            frozen = with_defaults({key: whole[key] for key in ("program", "version", "scalars") if key in whole})
            self.assertEqual(whole.keys() - frozen.keys() - follow_from_others, set(), line)

    def test_the_scripts_and_the_programs_mean_the_same_by_a_bare_file(self) -> None:
        for program in ("sphaleron", "tachyonic", "saddle"):
            (self.here / "bare.toml").write_text(f'program = "{program}"\nversion = "1.0.0"\nsites = [24, 24, 24]\n')
            whole = parse_parameters(self.call(program, "bare.toml", "--dry-run").stdout)
            assumed = with_defaults(parse_parameters((self.here / "bare.toml").read_text()))
            shared = assumed.keys() & whole.keys() - {"version"}
            self.assertGreater(len(shared), 4)
            self.assertEqual({key: assumed[key] for key in shared}, {key: whole[key] for key in shared})
            self.assertEqual(whole.get("wilson_r", 1), 1)
