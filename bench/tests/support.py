"""Runs ./run bench's code on the built programs, with its output in a folder of the test's own."""
import contextlib
import io
import os
import tempfile
import unittest
from pathlib import Path

from bench.common.files import BIN
from bench.parts.main import main

PROGRAMS = Path(os.environ.get("CDCP_PROGRAMS", BIN))


class FolderTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.errors = self.enterContext(contextlib.redirect_stderr(io.StringIO()))

    def bench(self, *arguments: str) -> tuple[int, str]:
        with contextlib.redirect_stdout(io.StringIO()) as output:
            status = main([*arguments, "--programs", str(PROGRAMS), "--results", str(self.folder)])
        return status, output.getvalue()
