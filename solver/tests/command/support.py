"""Runs the command in a scratch folder."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

CDCP = os.environ["CDCP"]
SOLVER = Path(__file__).resolve().parents[2]
EXAMPLES = SOLVER / "examples"
FIELD = EXAMPLES / "field.wkt"
PARK = EXAMPLES / "park.kml"
QUICK = ("--effort", "0.002", "--threads", "1")


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def file(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def cdcp(self, *words: object, status: int = 0,
             **options: Any) -> "subprocess.CompletedProcess[str]":
        result = subprocess.run([CDCP, *map(str, words)], cwd=self.folder, capture_output=True,
                                encoding="utf-8", timeout=300, **options)
        self.assertEqual(result.returncode, status, result.stderr)
        return result

    def solve(self, *words: object) -> Any:
        return json.loads(self.cdcp("solve", *words, *QUICK, "--format", "json").stdout)

    def verify(self, *words: object, status: int = 0) -> Any:
        return json.loads(self.cdcp("verify", *words, "--format", "json", status=status).stdout)

    def refusal(self, *words: object, **options: Any) -> str:
        result = self.cdcp(*words, status=2, **options)
        self.assertEqual(result.stdout, "")
        return result.stderr
