"""A program replaces only what a run wrote, and loses nothing in silence."""

import re
import shutil
import signal
import subprocess
import unittest

from harness import ROOT, SANITIZED, SPHALERON, TACHYONIC, Case, command_of

LONG = [*TACHYONIC, "--until", 100 if SANITIZED else 600, "--measure-every", 7]


class Overwriting(Case):
    def test_a_users_files_stay(self) -> None:
        self.call(*SPHALERON, "--snapshot-every", 20, "--out", "a")
        mine = [self.here / "a" / name for name in ("snapshots/notes.txt", "snapshots/step_1.h5", "spectra.csv", "saddle.h5")]
        for file in mine:
            file.write_text("mine")
        self.refused([*SPHALERON, "--spectra-every", 5, "--out", "a", "--overwrite"], "spectra.csv is not as a run wrote it")
        self.call(*SPHALERON, "--out", "a", "--overwrite")
        self.assertEqual([file.read_text() for file in mine], ["mine"] * 4)
        self.assertEqual(len(list((self.here / "a" / "snapshots").iterdir())), 2)

    def test_so_do_their_comments_and_the_input(self) -> None:
        self.call(*TACHYONIC, "--time-limit", 0, "--snapshot-every", 100, "--snapshot-fields", "--out", "a")
        self.refused([*TACHYONIC, "--start", "a/snapshots/step_000000000.h5", "--out", "a", "--overwrite"], "input")
        file = self.here / "a" / "parameters.toml"
        edited = file.read_text() + "# for the second paper\n"
        file.write_text(edited)
        self.refused(["tachyonic", file, "--out", "a", "--overwrite"], "parameters.toml is not as a run wrote it")
        self.call("tachyonic", "--resume", "a")
        self.assertEqual(self.text("a", "parameters-edited-1.toml"), edited)

    def test_a_finished_run_cannot_be_relabelled(self) -> None:
        self.call(*SPHALERON, "--out", "a")
        file = self.here / "a" / "parameters.toml"
        file.write_text(file.read_text().replace("\nseed = 1", "\nseed = 2"))
        self.refused(["sphaleron", "--resume", "a"], "has seed = 1")


class WhileItRuns(Case):
    def under_way(self, folder: str, *words: object) -> subprocess.Popen[str]:
        """Starts a run, and holds it once it has written a few more rows."""
        table = self.here / folder / "observables.csv"
        size = table.stat().st_size if table.exists() else 200
        child = self.launch(*(words or [*LONG, "--checkpoint-every", 500, "--out"]), folder)
        self.wait_for(lambda: table.exists() and table.stat().st_size > size + 200, child)
        child.send_signal(signal.SIGSTOP)
        return child

    def end_of(self, child: subprocess.Popen[str], status: int) -> str:
        child.send_signal(signal.SIGCONT)
        self.assertEqual(child.wait(), status)
        return child.stderr.read()

    def test_the_files_follow_their_folder(self) -> None:
        self.call(*LONG, "--out", "whole")
        child = self.under_way("a")
        (self.here / "a").rename(self.here / "moved")
        self.call(*SPHALERON, "--checkpoint-every", 100, "--out", "a")
        other = (self.here / "a" / "checkpoint.h5").read_bytes()
        (self.here / "moved" / "observables.csv").unlink()
        self.assertIn("is written anew", self.end_of(child, 0))
        self.assertEqual(self.text("moved"), self.text("whole"))
        self.assertEqual((self.here / "a" / "checkpoint.h5").read_bytes(), other)

        child = self.under_way("b")
        shutil.rmtree(self.here / "b")
        self.assertIn("was removed during the run", self.end_of(child, 1))

    def test_each_signal_of_a_terminal_or_a_scheduler_gives_a_checkpoint(self) -> None:
        self.addCleanup(signal.signal, signal.SIGHUP, signal.signal(signal.SIGHUP, signal.SIG_DFL))
        for stop in (signal.SIGHUP, signal.SIGQUIT, signal.SIGXCPU, signal.SIGUSR2):
            child = self.under_way(stop.name, *LONG, "--out")
            child.send_signal(stop)
            self.end_of(child, 1)
            self.assertTrue((self.here / stop.name / "checkpoint.h5").exists())
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # as nohup does
        child = self.under_way("nohup")
        child.send_signal(signal.SIGHUP)
        self.end_of(child, 0)

    def test_closed_streams_change_nothing(self) -> None:
        self.call(*TACHYONIC, "--out", "whole")
        for folder, streams in (("piped", "2>&1 | true"), ("closed", "<&- >&- 2>&-")):
            self.call("bash", "-c", f'set -o pipefail; "$@" {streams}', "bash", *command_of([*TACHYONIC, "--out", folder]))
            self.assertEqual(self.text(folder), self.text("whole"))


class Names(Case):
    def test_a_hint_can_be_pasted_into_a_shell(self) -> None:
        for folder in ("run_$HOME", "it's `here`", "-x", "a b"):
            stopped = self.call(*SPHALERON, f"--out={folder}", "--time-limit", 0).stdout
            hint = re.findall(r"go on with (.*)", stopped)[0]
            self.assertIn("finished", self.call("bash", "-c", f'"$0" {hint}', *command_of(["sphaleron"])).stdout)

    @unittest.skipIf(SANITIZED, "slow")
    def test_a_plot_takes_names_as_text_and_parameters_as_typed(self) -> None:
        for folder in ("run_$SEED_$DT", "_old"):
            self.call(*SPHALERON, "--out", folder)
        file = self.here / "_old" / "parameters.toml"
        file.write_text(file.read_text().replace("yukawa = 0.0", 'yukawa = "1/128"  # light'))
        self.call(ROOT / "examples" / "plot", "_old")
        self.call(ROOT / "examples" / "plot", "run_$SEED_$DT", "_old", "-o", "both.svg")
        for name in ("SEED_", "_old"):
            self.assertIn(name, (self.here / "both.svg").read_text())
