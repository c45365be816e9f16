"""Builds cdcp._core with CMake. The rest of the package's description is in pyproject.toml.

CDCP_BUILD names a configured build whose library is reused. CMAKE_ARGS adds to the options of a new
one.
"""
import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
SCRATCH = "build/setuptools"


def cmake(*words: object) -> None:
    if shutil.which("cmake") is None:
        sys.exit("cdcp needs CMake and the libraries that docs/python.md lists")
    subprocess.run(["cmake", *map(str, words)], check=True)


def configure() -> Path:
    build = ROOT / "build/wheel"
    options = ["-DCDCP_PYTHON=ON", "-DCDCP_COMMAND=OFF", f"-DPython_EXECUTABLE={sys.executable}"]
    if shutil.which("ninja") and not (build / "CMakeCache.txt").exists():
        options.append("-GNinja")
    if pybind11 := importlib.util.find_spec("pybind11"):
        options.append(f"-Dpybind11_ROOT={Path(str(pybind11.origin)).parent}")
    cmake("-S", ROOT, "-B", build, *options, *shlex.split(os.environ.get("CMAKE_ARGS", "")))
    return build


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        build = os.environ.get("CDCP_BUILD") or configure()
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count() or 1
        cmake("--build", build, "--target", "cdcp_python", "--parallel", jobs)
        module = Path(self.get_ext_fullpath(extension.name)).resolve()
        cmake("--install", build, "--component", "python", "--strip", "--prefix", module.parents[1])
        if not module.exists():
            sys.exit(f"{build} was configured for another Python than {sys.executable}")


version = re.findall(r"project\(cdcp VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
(ROOT / SCRATCH).mkdir(parents=True, exist_ok=True)
setup(version=version, ext_modules=[Extension("cdcp._core", sources=[])],
      cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": SCRATCH}, "egg_info": {"egg_base": SCRATCH}})
