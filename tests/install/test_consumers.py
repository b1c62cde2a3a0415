"""Each way to use ewlat from another project."""

import os
import shutil
import sys

from harness import BUILD, ROOT, SPHALERON, TACHYONIC
from install.consuming import ConsumerCase


class Consumers(ConsumerCase):
    def assert_nothing_is_forced(self, commands: str) -> None:
        self.assertEqual(commands.count('"file"'), 1)
        for flag in ("-march", "-Wall", "-Werror"):
            self.assertNotIn(flag, commands)
        self.assertIn("Total Tests: 0", self.call("ctest", "--test-dir", "build", "-N").stdout)
        self.assertIn("ewlat::native", self.configured)

    def test_the_archive_holds_the_installation_and_works_anywhere(self) -> None:
        installed = self.install()
        self.call("cpack", "-G", "TGZ", "-B", self.here / "packed", cwd=BUILD)
        shutil.unpack_archive(next((self.here / "packed").glob("*.tar.gz")), self.here / "unpacked")
        (prefix,) = (self.here / "unpacked").iterdir()
        listings = [sorted(path.relative_to(top) for path in top.rglob("*")) for top in (prefix, installed)]
        self.assertEqual(*listings)
        for file in prefix.rglob("*.cmake"):
            self.assertNotIn(str(ROOT), file.read_text())

        bare = {key: value for key, value in os.environ.items() if not key.startswith(("EWLAT", "PYTHON"))}
        self.call(prefix / "bin" / "ewlat-sphaleron", *SPHALERON[1:], "--out", "a", env=bare)
        self.assert_picture("a/observables.png")
        self.call(prefix / "bin" / "ewlat-asymmetry", *TACHYONIC[1:], "--seeds", 1, "--out", "b", env=bare)
        self.call(prefix / "bin" / "ewlat-plot", "b/seed-1", "b/seed-1-mirror", env=bare)
        self.assert_picture("overlay.png")
        self.call(prefix / "bin" / "ewlat-saddle", "--dry-run", env=bare)
        script = "import ewlat; print(ewlat.read_run('a').parameters['sites'])"
        found = self.call(sys.executable, "-c", script, env=bare | {"PYTHONPATH": str(prefix / "share" / "ewlat" / "python")})
        self.assertEqual(found.stdout, "[6, 6, 6]\n")

        self.assert_nothing_is_forced(self.configure(f"CMAKE_PREFIX_PATH={prefix}", "MORE_TARGETS=ewlat::hdf5"))
        self.assertIn("-march=native", self.build("MORE_TARGETS=ewlat::hdf5;ewlat::precompiled"))
        symbols = self.call("nm", "-C", next((self.here / "build").rglob("main.cpp.o"))).stdout
        self.assertRegex(symbols, r"U ewlat::detail::\w+::add_fermions")
        self.assertNotIn("hop_row", symbols)
        self.check_run()

    def test_a_subdirectory_gives_the_flags_for_full_speed_if_asked(self) -> None:
        self.assert_nothing_is_forced(self.configure(f"CHECKOUT={ROOT}"))
        self.assertIn("-march=native", self.configure("MORE_TARGETS=ewlat::native"))

    def test_fetch_content_without_openmp(self) -> None:
        source = self.here / "source"
        for part in ("include", "cmake"):
            shutil.copytree(ROOT / part, source / part)
        shutil.copy(ROOT / "CMakeLists.txt", source)
        for words in ("init -q -b main", "add .", "-c user.name=test -c user.email=test@localhost commit -q -m test"):
            self.call("git", *words.split(), cwd=source)
        commands = self.build(f"GIT_URL=file://{source}", "EWLAT_OPENMP=OFF")
        self.assert_nothing_is_forced(commands)
        self.assertNotIn("openmp", commands)
        self.check_run(threads=1)
