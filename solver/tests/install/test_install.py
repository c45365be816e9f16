"""Each way of getting the library builds the README's program, outside the checkout."""
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ["CDCP_BUILD"])
NOT_NEEDED = ("Boost", "GTest", "benchmark", "rapidcheck", "CLI11")


class Install(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_ok(self, *words: object, **options: Any) -> str:
        # A git hook's variables would point git at the checkout.
        environment = {key: os.environ[key] for key in os.environ if not key.startswith("GIT_")}
        result = subprocess.run([*map(str, words)], cwd=self.folder, capture_output=True, text=True,
                                env=environment, **options)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def build_consumer(self, *options: str) -> None:
        source = shutil.copytree(Path(__file__).parent / "consumer", self.folder / "consumer")
        block = re.search(r"```cpp\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)
        assert block, "the README has no cpp block"
        (source / "main.cpp").write_text(block[1], "utf-8")
        shutil.copy(ROOT / "solver/examples/masts.cpp", source)
        self.run_ok("cmake", "-S", source, "-B", "build", "-G", "Ninja", *options,
                    *(f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in NOT_NEEDED))
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", os.cpu_count())
        self.run_ok("cmake", "--build", "build", "--parallel", jobs)
        park = (ROOT / "solver/examples/park.kml").read_text("utf-8")
        self.assertIn("Heron Park", self.run_ok("build/masts", input=park))

    def check_prefix(self, prefix: Path) -> None:
        example = prefix / "share/doc/cdcp/examples/field.wkt"
        self.assertIn("verified", self.run_ok(prefix / "bin/cdcp", "solve", example, "-k", 1))
        # As a whole path: a checkout at /cdcp is also the end or the start of innocent ones.
        checkout = rf"(?<![\w}}])(-[IL])?{re.escape(str(ROOT))}(?![\w.-])"
        for path in prefix.rglob("*.cmake"):
            self.assertNotRegex(path.read_text(), checkout)
        self.build_consumer(f"-DCMAKE_PREFIX_PATH={prefix}")

    def test_a_moved_install(self) -> None:
        self.run_ok("cmake", "--install", BUILD, "--prefix", "first")
        self.check_prefix((self.folder / "first").rename(self.folder / "second place"))
        self.assertRegex(self.run_ok("build/readme"), r"\d")

    def test_the_debian_package(self) -> None:
        self.run_ok("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        [package] = self.folder.glob("*.deb")
        depends = self.run_ok("dpkg-deb", "--field", package, "Depends")
        self.assertIn("libgeographiclib-dev", depends)
        self.assertNotRegex(depends, "boost|gtest|benchmark|rapidcheck")
        self.run_ok("dpkg-deb", "--extract", package, "root")
        notices = (self.folder / "root/usr/share/doc/cdcp/third-party-notices.txt").read_text()
        for holder in ("Victor Zverovich", "Niels Lohmann", "University of Cincinnati"):
            self.assertIn(holder, notices)
        self.check_prefix(self.folder / "root/usr")

    def test_another_major_version_of_fmt_is_refused(self) -> None:
        self.run_ok("cmake", "--install", BUILD, "--prefix", "prefix")
        (self.folder / "fmt-config.cmake").write_text("add_library(fmt::fmt INTERFACE IMPORTED)")
        (self.folder / "fmt-config-version.cmake").write_text(
            "set(PACKAGE_VERSION 99.0.0)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)")
        done = subprocess.run(
            ["cmake", "-S", Path(__file__).parent / "consumer", "-B", "build",
             f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}", f"-Dfmt_DIR={self.folder}"],
            cwd=self.folder, capture_output=True, text=True)
        self.assertIn("not link with fmt 99.0.0", " ".join(done.stderr.split()))

    def test_fetch_content(self) -> None:
        origin = self.folder / "origin"
        shutil.copytree(ROOT / "solver", origin / "solver")
        shutil.copy(ROOT / "CMakeLists.txt", origin)
        git = ("git", "-C", origin, "-c", "user.name=test", "-c", "user.email=test@example.invalid",
               "-c", "commit.gpgsign=false")
        for words in ("init -b main", "add .", "commit -m cdcp"):
            self.run_ok(*git, *words.split())
        self.build_consumer(f"-DCDCP_URL={origin.as_uri()}", "-DCDCP_GDAL=OFF", "-DCDCP_GEOS=OFF")
        walk = subprocess.run(["build/masts"], cwd=self.folder, input="<gpx/>", text=True,
                              capture_output=True)
        self.assertIn("needs GDAL", walk.stderr)
