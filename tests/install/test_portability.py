"""Other compilers and instruction sets. The consumers cover SSE2, this machine's own, and a build without OpenMP."""

import platform
import shutil
import unittest
from pathlib import Path

from harness import ROOT
from install.consuming import ConsumerCase

STRICT = "CMAKE_CXX_FLAGS=-Wall -Wextra -Werror"


class Portability(ConsumerCase):
    @unittest.skipUnless(shutil.which("clang++"), "needs clang")
    def test_clang(self) -> None:
        self.build(f"CHECKOUT={ROOT}", "CMAKE_CXX_COMPILER=clang++", "MORE_TARGETS=ewlat::native", STRICT)
        self.check_run(threads=1 if "OpenMP was not found" in self.configured else 2)

    @unittest.skipUnless(platform.machine() == "x86_64", "needs x86")
    def test_avx512(self) -> None:
        self.build(f"CHECKOUT={ROOT}", "CMAKE_CXX_FLAGS=-march=skylake-avx512")
        self.assertIn("zmm", self.call("objdump", "-d", "build/consumer").stdout)
        if "avx512dq" not in Path("/proc/cpuinfo").read_text():
            self.skipTest("it builds, but this processor cannot run AVX-512")
        self.check_run()

    @unittest.skipUnless(shutil.which("aarch64-linux-gnu-g++") and shutil.which("qemu-aarch64"),
                         "needs g++-aarch64-linux-gnu and qemu-user")
    def test_arm_neon(self) -> None:
        self.build(f"CHECKOUT={ROOT}", "CMAKE_SYSTEM_NAME=Linux", "CMAKE_SYSTEM_PROCESSOR=aarch64",
                   "CMAKE_CXX_COMPILER=aarch64-linux-gnu-g++", "EWLAT_MPI=OFF", STRICT)
        self.check_run("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu")
