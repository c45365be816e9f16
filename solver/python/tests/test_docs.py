"""Runs each page's Python blocks, in order, as one program."""
import contextlib
import io
import os
import re
import warnings

from support import ROOT, PackageTest

import cdcp


class Docs(PackageTest):
    def test_the_examples_run(self):
        os.environ["MPLBACKEND"] = "agg"
        warnings.simplefilter("ignore", cdcp.Note)
        for page in ("README.md", "docs/python.md"):
            blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
            self.assertTrue(blocks, page)
            names = {}
            for block in blocks:
                with (self.subTest(block), contextlib.redirect_stdout(io.StringIO()),
                      contextlib.redirect_stderr(io.StringIO())):
                    exec(compile(block, page, "exec"), names)
