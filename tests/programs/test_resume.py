"""Runs that are stopped, killed or damaged, and go on."""

import random
import resource
import shutil
import signal
import subprocess
import time

import h5py

from harness import SANITIZED, SPHALERON, TACHYONIC, Case

# Long enough to be interrupted.
LONG = [*TACHYONIC, "--sites", 8, "--until", 100 if SANITIZED else 600, "--measure-every", 7]


class Resume(Case):
    def finish_in_pieces(self, folder: str, *options: object) -> int:
        """Resumes, a few steps at a time, until the run is done."""
        for starts in range(1, 200):
            if "finished" in self.call(*options, "--resume", folder, "--time-limit", 0, "--threads", 1 + starts % 2).stdout:
                return starts
        self.fail("the run does not advance")

    def test_the_table_is_that_of_the_unbroken_run(self) -> None:
        in_passes = [*SPHALERON, "--sites", 12, "--members", 64, "--memory", 0.022]
        self.assertRegex(self.call(*in_passes, "--dry-run").stdout, r"in [2-9] passes")
        for i, words in enumerate([SPHALERON, in_passes, TACHYONIC, [*TACHYONIC, "--sampling", "male-female"],
                                   [*TACHYONIC, "--back-reaction", "false"], [*TACHYONIC, "--sampling", "none"],
                                   [*TACHYONIC, "--sampling", "none", "--n-cs-every", 7]]):
            with self.subTest(words):
                self.call(*words, "--measure-every", 20, "--out", f"whole{i}")
                self.call(*words, "--measure-every", 20, "--out", f"parts{i}", "--time-limit", 0)
                self.assertGreater(self.finish_in_pieces(f"parts{i}", words[0]), 2)
                self.assertEqual(self.text(f"parts{i}"), self.text(f"whole{i}"))

    def test_the_end_can_be_raised_and_nothing_else_changed(self) -> None:
        words = [*TACHYONIC, "--measure-every", 7]
        self.call(*words, "--until", 12, "--out", "whole")
        for folder, options in (("saved", ["--checkpoint-every", 1000]), ("unsaved", [])):
            self.call(*words, *options, "--out", folder)
            self.assertIn("finished", self.call("tachyonic", "--resume", folder).stdout)
            for option, value in [("until", 3), ("dt", 0.05), ("seed", 2), ("sites", 6), ("yukawa", 0.1),
                                  ("cp-mirror", "true"), ("measure-every", 3), ("flavour", "standard-model"), ("n-cs-every", 3)]:
                self.refused(["tachyonic", "--resume", folder, f"--{option}", value], option, "--resume")
            self.refused(["sphaleron", "--resume", folder], "tachyonic")
            self.call(*words, "--until", 12, "--resume", folder)
            self.assertEqual(self.text(folder), self.text("whole"))

        stored = self.here / "saved" / "parameters.toml"
        stored.write_text(stored.read_text().replace("am_h = 2.0", "am_h = 0.9"))
        self.refused(["tachyonic", "--resume", "saved"], "am_h")

    def test_signals_write_a_checkpoint_and_a_second_process_is_refused(self) -> None:
        self.call(*LONG, "--out", "whole")
        table = self.here / "parts" / "observables.csv"
        for words, stop in (([*LONG, "--out"], signal.SIGTERM), (["tachyonic", "--resume"], signal.SIGINT)):
            size = table.stat().st_size if table.exists() else 200
            child = self.launch(*words, "parts")
            self.wait_for(lambda: table.exists() and table.stat().st_size > size + 200, child)
            child.send_signal(signal.SIGSTOP)
            self.refused(["tachyonic", "--resume", "parts"], "another process")
            self.refused([*LONG, "--out", "parts", "--overwrite"], "another process")
            child.send_signal(stop)
            child.send_signal(signal.SIGCONT)
            self.assertEqual(child.wait(), 1)
        self.assertRegex(self.call("tachyonic", "--resume", "parts").stderr, "resumed at step [1-9]")
        self.assertEqual(self.text("parts"), self.text("whole"))

    def test_kill_at_any_moment(self) -> None:
        self.call(*LONG, "--out", "whole")
        child = self.launch(*LONG, "--out", "parts")
        self.wait_for((self.here / "parts" / "parameters.toml").exists, child)
        child.kill()  # before its first checkpoint
        child.wait()
        dice = random.Random(1)
        draft = self.here / "parts" / "checkpoint.h5.part"
        for _ in range(12):
            draft.unlink(missing_ok=True)
            child = self.launch("tachyonic", "--resume", "parts", "--checkpoint-every", 2)
            self.wait_for(lambda: draft.with_suffix("").exists() and draft.exists(), child)
            time.sleep(dice.uniform(0, 0.06))
            child.kill()
            self.assertEqual(child.wait(), -signal.SIGKILL)
        self.assertIn("resumed at", self.call("tachyonic", "--resume", "parts", "--checkpoint-every", 0).stderr)
        self.assertEqual(self.text("parts"), self.text("whole"))

    def after_failed_writes(self, folder: str, result: subprocess.CompletedProcess[str], saved: bytes) -> None:
        self.assertIn("checkpoint.h5 could not be written", result.stderr)
        self.assertEqual((self.here / folder / "checkpoint.h5").read_bytes(), saved)
        self.assertFalse((self.here / folder / "checkpoint.h5.part").exists())
        self.call("tachyonic", "--resume", folder)
        self.call(*TACHYONIC, "--out", "whole")
        self.assertEqual(self.text(folder), self.text("whole"))

    def test_a_limit_on_file_size_leaves_the_last_checkpoint(self) -> None:
        self.call(*TACHYONIC, "--out", "a", "--time-limit", 0)
        saved = (self.here / "a" / "checkpoint.h5").read_bytes()
        size = len(saved) // 2
        result = self.call("tachyonic", "--resume", "a", "--checkpoint-every", 5, status=1,
                           preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
        self.after_failed_writes("a", result, saved)

    def test_a_full_disk_leaves_the_last_checkpoint(self) -> None:
        disk = self.here / "disk"
        disk.mkdir()
        if self.call("mount", "-t", "tmpfs", "-o", "size=900k", "tmpfs", disk, status=None).returncode != 0:
            self.skipTest("a small file system cannot be mounted here")
        self.addCleanup(self.call, "umount", disk)
        self.call(*TACHYONIC, "--out", "disk/a", "--time-limit", 0)
        saved = (disk / "a" / "checkpoint.h5").read_bytes()
        result = self.call("tachyonic", "--resume", "disk/a", "--checkpoint-every", 5, status=1)
        self.assertIn("No space left", result.stderr)
        shutil.copytree(disk / "a", self.here / "moved")
        self.after_failed_writes("moved", result, saved)

    def test_damage_and_newer_formats_are_refused(self) -> None:
        self.call(*TACHYONIC, "--out", "a", "--time-limit", 0)
        path = self.here / "a" / "checkpoint.h5"
        good = path.read_bytes()
        middle = len(good) // 2
        for damaged in (b"", good[:middle], good[:middle] + b"\x55" * 8 + good[middle + 8:]):
            path.write_bytes(damaged)
            self.refused(["tachyonic", "--resume", "a"], "checkpoint.h5 is", "truncated or corrupted")
        path.write_bytes(good)
        with h5py.File(path, "r+") as file:
            self.assertEqual(file["fermions/psi"].shape, (16, 4, 1, 5, 6, 7, 8))
            file["format_version"][0] = 99
        self.refused(["tachyonic", "--resume", "a"], "format version 99", "newer")
