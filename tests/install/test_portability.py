"""Other compilers and instruction sets. The consumers cover SSE2, this machine's own, and a build without OpenMP."""

import platform
import shutil
import unittest
from pathlib import Path

from harness import BUILD, ROOT
from install.consuming import ConsumerCase, compiler

STRICT = "CMAKE_CXX_FLAGS=-Wall -Wextra -Werror"
PARALLEL_HDF5 = list(Path("/usr/lib").glob("*/hdf5/openmpi"))


class Portability(ConsumerCase):
    def check_programs(self, *command: str) -> None:
        """Compiles every system that the programs hold, and their front end, as far as the types."""
        sources = [*ROOT.glob("examples/common/*.cpp"), *ROOT.glob("examples/quench/*.cpp"), *ROOT.glob("examples/*.cpp")]
        unit = "".join(f'#define main main_{i}\n#include "{source}"\n#undef main\n' for i, source in enumerate(sources))
        self.call(*command, *compiler()[1:], f"-I{BUILD}/examples", "-DEWLAT_PRECOMPILED", "-DTOML_HEADER_ONLY=0", "-w", "-",
                  input=unit)

    @unittest.skipUnless(shutil.which("clang++"), "needs clang")
    def test_clang(self) -> None:
        commands = self.build(f"CHECKOUT={ROOT}", "CMAKE_CXX_COMPILER=clang++", "MORE_TARGETS=ewlat::native", STRICT)
        self.assertIn("-march=native", commands)
        self.check_run(threads=1 if "OpenMP was not found" in self.configured else 2)

    @unittest.skipUnless(shutil.which("g++-11"), "needs g++-11")
    def test_gcc_11(self) -> None:
        self.build(f"CHECKOUT={ROOT}", "CMAKE_CXX_COMPILER=g++-11", "MORE_TARGETS=ewlat::native",
                   f"{STRICT} -Wno-maybe-uninitialized")
        self.check_run()
        self.check_programs("g++-11")

    @unittest.skipUnless(Path("/usr/lib/llvm-16/include/c++").is_dir(), "needs clang-16 and libc++-16-dev")
    def test_libcxx(self) -> None:
        self.build(f"CHECKOUT={ROOT}", "CMAKE_CXX_COMPILER=clang++-16", "EWLAT_MPI=OFF", f"{STRICT} -stdlib=libc++")
        self.check_run(threads=1 if "OpenMP was not found" in self.configured else 2)
        self.check_programs("clang++-16", "-stdlib=libc++")

    def check_hdf5(self, preamble: str, *options: str) -> None:
        (self.here / "CMakeLists.txt").write_text(
            f'cmake_minimum_required(VERSION 3.22)\nproject(p CXX)\nadd_subdirectory("{ROOT}" ewlat)\n'
            "add_executable(p p.cpp)\ntarget_link_libraries(p PRIVATE ewlat::hdf5)\n")
        (self.here / "p.cpp").write_text(
            f"{preamble}\n#include <ewlat/ext/start_file.hpp>\nusing namespace ewlat;\n"
            'int main() { const HiggsField<> zero(Geometry{2}); save_start("a.h5", HiggsStart{zero, zero, 7});\n'
            '  return static_cast<int>(load_start("a.h5").fermion_vacuum); }\n')
        self.call("cmake", "-B", "build", "-DEWLAT_MPI=OFF", *options)
        self.call("cmake", "--build", "build")
        self.call(self.here / "build" / "p", status=7)

    @unittest.skipUnless(PARALLEL_HDF5, "needs libhdf5-openmpi-dev")
    def test_a_parallel_hdf5(self) -> None:
        self.check_hdf5("#include <hdf5.h>\nstatic_assert(H5_HAVE_PARALLEL);", f"-DHDF5_ROOT={PARALLEL_HDF5[0]}")

    @unittest.skipUnless(list(Path("/usr/lib").glob("*/hdf5/serial/libhdf5.a")), "needs libhdf5-dev")
    def test_a_static_hdf5_without_deprecated_symbols(self) -> None:
        # H5version.h comes first, or Debian's default of an old API would forbid this.
        self.check_hdf5("#define H5_NO_DEPRECATED_SYMBOLS\n#include <H5version.h>", "-DHDF5_USE_STATIC_LIBRARIES=ON")
        self.assertNotIn("libhdf5", self.call("ldd", "build/p").stdout)

    @unittest.skipUnless(platform.machine() == "x86_64", "needs x86")
    def test_avx512_from_the_installed_headers(self) -> None:
        self.build(f"CMAKE_PREFIX_PATH={self.install()}", "MORE_TARGETS=ewlat::hdf5", "CMAKE_CXX_FLAGS=-march=skylake-avx512")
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
