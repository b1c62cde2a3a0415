"""The programs on 1, 2 and 3 ranks of this machine."""

import resource

from harness import SPHALERON, TACHYONIC, Case, mpirun, needs_mpi

DOUBLE = [*TACHYONIC, "--precision", "double", "--yukawa", 0.1]


@needs_mpi
class Ranks(Case):
    def test_one_seed_gives_one_result(self) -> None:
        # Riding fermions agree to the last digit. With three pairs, two of three ranks hold nothing.
        for i, (words, tolerance) in enumerate([
            ([*SPHALERON, "--replicas", 5], 0), ([*SPHALERON, "--sites", 12, "--members", 128, "--memory", 0.024], 0),
            (DOUBLE, 1e-10), ([*DOUBLE, "--sampling", "male-female", "--members", 3], 1e-10), (TACHYONIC, 1e-3),
            ([*DOUBLE, "--colours", 3, "--members", 64], 1e-10), ([*DOUBLE, "--n-cs-every", 7], 1e-10),
        ]):
            self.call(*words, "--out", f"{i}")
            for ranks in (1, 2, 3):
                with self.subTest(words=words, ranks=ranks):
                    result = self.call(*mpirun(ranks, *words, "--out", f"{i}-{ranks}"))
                    self.assertEqual(result.stdout.count("finished"), 1)
                    self.assert_close(self.table(f"{i}-{ranks}"), self.table(f"{i}"), tolerance)

    def test_a_checkpoint_does_not_depend_on_the_ranks(self) -> None:
        for ranks in (1, 3):
            self.call(*mpirun(ranks, *SPHALERON, "--replicas", 5, "--time-limit", 0, "--out", f"riding{ranks}"))
        self.assertEqual(*((self.here / f"riding{ranks}" / "checkpoint.h5").read_bytes() for ranks in (1, 3)))

        self.call(*DOUBLE, "--out", "whole")
        self.call(*mpirun(3, *DOUBLE, "--time-limit", 0, "--snapshot-every", 25, "--out", "parts"))
        self.call("tachyonic", "--resume", "parts", "--time-limit", 0)
        self.call(*mpirun(2, "tachyonic", "--resume", "parts"))
        self.assert_close(self.table("parts"), self.table("whole"), 1e-10)
        self.assertEqual(len(list((self.here / "parts" / "snapshots").glob("*.h5"))), 3)

    def test_spectra_and_starts_do_not_either(self) -> None:
        self.call(*TACHYONIC, "--until", 0, "--snapshot-every", 1, "--snapshot-fields", "--out", "source")
        words = [*DOUBLE, "--start", "source/snapshots/step_000000000.h5", "--until", 2, "--cool", 1, "--spectra-every", 8,
                 "--particles-every", 8, "--snapshot-every", 8, "--snapshot-fields"]
        self.call(*words, "--out", "one")
        self.call(*mpirun(3, *words, "--time-limit", 0, "--out", "many"))
        self.call(*mpirun(2, "tachyonic", "--resume", "many"))
        for name in ("observables.csv", "spectra.csv", "particles.csv"):
            self.assert_close(self.table("many", name), self.table("one", name), 1e-7)

    def test_an_error_on_one_rank_ends_all_with_one_message(self) -> None:
        self.call(*TACHYONIC, "--time-limit", 0, "--out", "a")
        path = self.here / "a" / "checkpoint.h5"
        good = path.read_bytes()
        late = len(good) * 9 // 10  # among the fields of the last rank
        path.write_bytes(good[:late] + b"\x55" * 8 + good[late + 8:])
        breakdown = "tachyonic --sites 8 --sampling none --am-h 1.9 --dt 0.5 --until 500".split()
        for words, status in [(["sphaleron", "--dt", 1], 2), ([*TACHYONIC, "--out", "a"], 2),
                              (["tachyonic", "--resume", "a"], 2), (breakdown, 3)]:
            self.assertEqual(self.call(*mpirun(3, *words), status=status).stderr.count("error: "), 1)

        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (20_000_000, 20_000_000))

        large = [*TACHYONIC, "--sites", 24, "--checkpoint-every", 1]
        self.assertEqual(self.call(*mpirun(2, *large), status=1, preexec_fn=limit).stderr.count("error: "), 1)
