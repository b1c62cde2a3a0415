"""Sizing a job, and the limits that a cluster sets."""

import os
import re
import unittest

import h5py
import numpy

from harness import SANITIZED, SPHALERON, TACHYONIC, Case


def figure(pattern: str, text: str) -> float:
    return float(re.findall(pattern, text)[0])


class Sizing(Case):
    def test_a_dry_run_sizes_a_job_for_another_machine(self) -> None:
        job = "tachyonic --sites 64 --members 16384 --memory 2000 --dry-run".split()
        one, many = (self.call(*job, "--ranks", ranks).stdout for ranks in (1, 16))
        self.assertIn("in each of 16 ranks, of a budget of 2000 GB", many)
        self.assertNotIn("ranks =", many)
        # 32768 shared fields of 128 bytes on 64³ sites, and the bosons.
        self.assertAlmostEqual(figure(r"memory: (\S+) GB", one), 1100, delta=100)
        self.assertAlmostEqual(figure(r"memory: (\S+) GB", many), 1100 / 16, delta=7)
        self.assertAlmostEqual(figure(r"(\S+) core-hours", many) / figure(r"(\S+) core-hours", one), 1, delta=0.05)
        self.assertIn("up to 13 runs on each of 16 ranks", self.call("asymmetry", *job[1:], "--seeds", 100, "--ranks", 16).stdout)
        self.refused(job[:-1], "of memory in each process")
        for program in ("tachyonic", "asymmetry"):
            self.refused([program, *TACHYONIC[1:], "--ranks", 2], "is for --dry-run")

    @unittest.skipIf(SANITIZED, "the sanitizers change the memory")
    def test_the_rows_that_passes_hold_are_counted(self) -> None:
        words = "sphaleron --sites 4 --transitions 1 --duration 21 --members 4 --replicas 1024 --measure-every 1".split()
        self.refused([*words, "--memory", 0.022], "what its passes measure")
        result = self.call(*words, "--sites", 6, "--duration", 8.4, "--memory", 0.05)
        self.assertRegex(result.stderr, r"in \d passes")
        used, predicted = figure(r"using (\S+) GB", result.stdout), figure(r"memory: (\S+) GB", result.stderr)
        self.assertAlmostEqual(used / predicted, 1, delta=0.15)

    def test_a_long_side_has_the_vacuum_of_a_short_one(self) -> None:
        """It takes another Fourier transform. Any field but the vacuum would change in frozen bosons."""
        self.call(*"tachyonic --sites 2,2,540 --members 16 --precision double --back-reaction false --until 0".split(),
                  "--particles-every", 1, "--particle-bin", 0.4, "--out", "a")
        self.assertLess(abs(self.table("a", "particle_totals.csv")["particles"][0]), 1e-4)


class Cores(Case):
    def test_bound_threads_are_all_counted_and_teams_spread_over_their_places(self) -> None:
        cores = sorted(os.sched_getaffinity(0))
        plain = {key: value for key, value in os.environ.items() if not key.startswith("OMP_")}
        for program in ("tachyonic", "asymmetry"):
            shown = self.call(program, "--dry-run", env=plain | {"OMP_PROC_BIND": "spread", "OMP_PLACES": "cores"}).stdout
            self.assertIn(f"threads: {len(cores)}\n", shown)
        eight = {"OMP_PROC_BIND": "close", "OMP_PLACES": f"{{{cores[0]}}}:8:0", "OMP_WAIT_POLICY": "passive"}
        report = self.call("ewlat_tests", "--run_test=core/teams_share_out_the_places", "--report_level=short", env=plain | eight)
        self.assertIn("8 assertions out of 8 passed", report.stderr)

    def test_a_shell_within_a_step_of_several_tasks_runs_a_program(self) -> None:
        step = {"SLURM_JOB_ID": "1", "SLURM_STEP_ID": "0", "SLURM_NTASKS": "4", "SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0"}
        self.assertIn("finished", self.call(*SPHALERON, env=os.environ | step).stdout)


class ZeroedChunks(Case):
    def test_each_is_refused(self) -> None:
        self.call(*SPHALERON, "--time-limit", 0, "--out", "riding")
        self.call(*TACHYONIC, "--time-limit", 0, "--out", "coupled")
        for program, folder, name in [("sphaleron", "riding", "fermions/psi"), ("sphaleron", "riding", "step"),
                                      ("tachyonic", "coupled", "bosons/Pi"), ("tachyonic", "coupled", "bosons/N_cs"),
                                      ("tachyonic", "coupled", "fermions/totals"), ("tachyonic", "coupled", "notes")]:
            path = self.here / folder / "checkpoint.h5"
            good = path.read_bytes()
            with h5py.File(path) as file:
                chunk = file[name].id.get_chunk_info(0)
            path.write_bytes(good[:chunk.byte_offset] + bytes(chunk.size) + good[chunk.byte_offset + chunk.size:])
            with h5py.File(path) as file:
                self.assertFalse(numpy.any(file[name][0]))  # HDF5 itself takes it
            self.refused([program, "--resume", folder], "checkpoint.h5")
            path.write_bytes(good)
