"""Builds the consumer project outside the checkout."""

import os
import shutil

from harness import ROOT, Case, parse_table

SAME_RUN = ("--sites 5,4,7 --wilson-r 0.8 --yukawa 0.2 --transitions 1 --duration 2.1 --members 16 --replicas 3 "
            "--dt 0.1 --measure-every 10").split()


class ConsumerCase(Case):
    def build(self, *definitions: str) -> str:
        """Returns the command that compiled the consumer."""
        shutil.copytree(ROOT / "tests" / "install" / "consumer", self.here / "consumer")
        self.configured = self.call("cmake", "-S", "consumer", "-B", "build", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
                                    "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_CXX_FLAGS_RELEASE=-O1",
                                    *(f"-D{definition}" for definition in definitions)).stdout
        self.call("cmake", "--build", "build")
        return (self.here / "build" / "compile_commands.json").read_text()

    def check_run(self, *emulator: str, threads: int = 2) -> None:
        result = self.call(*emulator, self.here / "build" / "consumer", env=os.environ | {"OMP_NUM_THREADS": "2"})
        self.assertIn(f"threads: {threads}", result.stderr)
        self.call("sphaleron", *SAME_RUN, "--out", "native")
        self.assert_close(self.table("native"), parse_table(result.stdout), 1e-5)
