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

    def test_no_program_replaces_a_file_where_no_run_was(self) -> None:
        self.call(*SPHALERON, "--out", "source")
        pairs = ["asymmetry", *TACHYONIC[1:], "--sampling", "none", "--seeds", 1]
        for words, names in [([*SPHALERON, "--overwrite"], ["observables.csv", "checkpoint.h5", "observables.png"]),
                             (["saddle", "--overwrite"], ["saddle.csv", "saddle.h5"]),
                             (pairs, ["runs.csv", "history.csv", "asymmetry.csv", "asymmetry.png", "seed-1/observables.csv"]),
                             ([*pairs, "--scan", "g2=1,2"], ["scan.csv", "g2-2/runs.csv"])]:
            for name in names:
                (self.here / "mine" / name).parent.mkdir(parents=True)
                (self.here / "mine" / name).write_text("x,y\n1,2\n")
                self.refused([*words, "--out", "mine"], f"{name} is not as a run wrote it")
                shutil.rmtree(self.here / "mine")

        # Neither a file of one's own nor a copy of some run's parameters makes a folder that of a run.
        (self.here / "mine").mkdir()
        (self.here / "mine" / "observables.csv").write_text("x,y\n1,2\n")
        for text in ("sites = 6\n", self.text("source", "parameters.toml")):
            (self.here / "mine" / "parameters.toml").write_text(text)
            self.refused(["sphaleron", "--resume", "mine"], "no run to resume")
            self.refused([*SPHALERON, "--out", "mine", "--overwrite"], "observables.csv is not as a run wrote it")

    def test_a_run_goes_on_whichever_of_its_files_a_kill_has_left(self) -> None:
        self.call(*TACHYONIC, "--until", 0, "--snapshot-every", 1, "--snapshot-fields", "--out", "source")
        words = [*TACHYONIC, "--start", "source/snapshots/step_000000000.h5", "--snapshot-every", 100]
        self.call(*words, "--out", "whole")
        in_order = [".lock", ".parameters", "parameters.toml", "stored_start.h5", "observables.csv"]
        for count in range(2, len(in_order) + 1):
            folder = self.here / f"killed{count}"
            (folder / "snapshots").mkdir(parents=True)
            for name in in_order[:count]:
                shutil.copy(self.here / "whole" / name, folder)
            for name in [*in_order[count:count + 1], "checkpoint.h5", "snapshots/step_000000007.h5"]:
                (folder / f"{name}.part").write_text("half")
            self.call("tachyonic", "--resume", folder)
            self.assertEqual((self.text(folder.name), list(folder.rglob("*.part"))), (self.text("whole"), []))

        (self.here / "old").mkdir()  # as a kill could leave it in release 1.1
        for name in (".lock", "stored_start.h5"):
            shutil.copy(self.here / "whole" / name, self.here / "old")
        self.call(*words, "--out", "old", "--overwrite")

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
        said = child.stderr.read()
        self.assertEqual(child.wait(), status, said[-1000:])
        return said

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

    def test_each_long_stage_shows_its_progress_and_stops_when_asked(self) -> None:
        bosons = "tachyonic --sampling none --sites 32 --threads 1".split()
        for stage, words in {
            "warming": [*bosons, "--temperature", 0.5, "--dt", 0.005], "cooling": [*bosons, "--cool", 1e5],
            "finding the saddle": "sphaleron --path saddle --sites 48 --members 4 --threads 1".split(),
            "counting the particles": [*SPHALERON, *"--sites 8 --members 2048 --replicas 8 --particles-every 9".split(),
                                       "--particle-bin", 0.05],
        }.items():
            with self.subTest(stage):
                child = self.launch(*words, "--out", stage)
                self.assertTrue(any(line.startswith(f"{stage}: about") for line in child.stderr))
                child.send_signal(signal.SIGINT)
                self.assertIn("stopped by a signal", child.stdout.readline())
                self.assertEqual(child.wait(), 1)
                # Without a checkpoint the run has not begun, and the time limit stops it there too.
                if not (self.here / stage / "checkpoint.h5").exists():
                    self.assertIn(f"time limit while {stage}", self.call(words[0], "--resume", stage, "--time-limit", 0).stdout)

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
