"""A stored run that lacks a key, as one from before an option existed does, has that option's default."""

import re
import shutil
import sys
from collections.abc import Iterable

import h5py

from harness import DATA, ROOT, SPHALERON, TACHYONIC, Case, parse_table

sys.path.append(str(ROOT / "examples" / "python"))
from ewlat.parameters import parse_parameters, with_defaults  # noqa: E402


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
            self.call(*words, "--out", f"whole{i}")
            self.call(*words, "--out", f"stopped{i}", "--time-limit", 0)
            shutil.copytree(self.here / f"whole{i}", self.here / f"finished{i}")
            for folder, ending in ((f"stopped{i}", " finished"), (f"finished{i}", "already finished")):
                with self.subTest(words=words, folder=folder):
                    self.keep_only(folder, words)
                    self.assertIn(ending, self.call(words[0], "--resume", folder).stdout)
                    self.assertEqual(self.text(folder), self.text(f"whole{i}"))
            self.assertEqual(self.parameters(f"stopped{i}"), self.parameters(f"whole{i}"))

    def test_the_default_may_be_given_and_another_value_is_refused(self) -> None:
        # Three families round the 512 members down, and the last four defaults depend on other values.
        words = "tachyonic --sites 2 --am-h 2 --dt 0.01 --families 3 --seed 4 --time-limit 0".split()
        cases = [("cp_mirror", "false", "true"), ("g2", "0.4444444444444444", "0.5"), ("until", "40.0", "30"),
                 ("members", "384", "192"), ("fermion_seed", "4", "1"), ("integrator", "leapfrog", "staggered"),
                 ("measure_every", "10", "1")]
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
        words = [ROOT / "examples" / "asymmetry", *given, "--out", "scan", "--seeds", 3]
        self.assertEqual(self.call(*words).stderr.count("already done"), 4)
        self.assert_close(*(parse_table((self.here / "scan" / name).read_text()) for name in ("runs.csv", "expected.csv")), 1e-9)
        self.refused([*words, "--g2", 0.5], "has g2 = 0.4444")
        self.call(ROOT / "examples" / "plot", "scan/seed-1")
        self.assert_picture("scan/seed-1/observables.png")

    def test_the_scripts_assume_the_defaults_of_the_programs(self) -> None:
        for line in ("sphaleron", "tachyonic --sampling none --seed 3", "sphaleron --flavour standard-model",
                     "sphaleron --families 3 --sampling male-female", "sphaleron --masses-up 1,2",
                     "sphaleron --g-down 1,0,0;0,1,0;0,0,1", "sphaleron --y-right 1,0;0,1 --y-left 1,0;0,0"):
            with self.subTest(line):
                whole = parse_parameters(self.call(*line.split(), "--dry-run").stdout)
                given = {key: value for key, value in whole.items() if key == "program" or f"--{key.replace('_', '-')} " in line}
                assumed = with_defaults(given)
                self.assertEqual(assumed, {key: whole[key] for key in assumed})
