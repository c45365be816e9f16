"""A copy of the checkout whose ./run finds everything built, and installs nothing."""
import os
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CDCP_BUILD", ROOT / "build/release"))
STORED = ROOT / "compat/stored/d56b804"
SITED = ROOT / "compat/stored/2349ce2"

# The other presets take minutes to build, so a command is followed only until it asks for one.
SETUP = """
need() { :; }
build_command() { :; }
build() { [[ $1 == release ]] || { say "asked for the preset $1" && exit 2; }; }
"""


class CheckoutTest(unittest.TestCase):
    """The stored files of d56b804 are in the copy's stored/, and those of 2349ce2 in sited/."""

    @classmethod
    def setUpClass(cls):
        cls.root = Path(cls.enterClassContext(tempfile.TemporaryDirectory())).resolve() / "cdcp"
        shutil.copytree(ROOT, cls.root, ignore=lambda folder, _: (
            ["build", ".git"] if Path(folder) == ROOT else ["__pycache__"]))
        shutil.copytree(STORED, cls.root / "stored")
        shutil.copytree(SITED, cls.root / "sited")
        with (cls.root / ".ci/setup.sh").open("a") as setup:
            setup.write(SETUP)
        (cls.root / "build/release").mkdir(parents=True)
        (cls.root / "build/release/bin").symlink_to(BUILD / "bin")

    def run_command(self, line, status=0, stdin=""):
        """Runs `./run LINE`. `status` may be a tuple of those allowed."""
        done = subprocess.run(["./run", *shlex.split(line)], cwd=self.root, input=stdin,
                              capture_output=True, text=True)
        self.assertIn(done.returncode, status if isinstance(status, tuple) else [status],
                      f"./run {line}\n{done.stdout}{done.stderr}")
        return done

    def text(self, name):
        return (self.root / name).read_text()
