"""From comparisons to an exit status, and the ways to accept a regression."""
import re
from pathlib import Path

from bench.common.files import output_of
from bench.tracking.builds import Commit
from bench.tracking.compare import Comparison

TRAILER = "Accept-Regression"
CANNOT_TELL = 125  # git bisect skips the commit


def accepted_by_commits(repository: Path, base: Commit, head: Commit) -> list[str]:
    messages = output_of("git", "log", "--format=%B", f"{base.id}..{head.id}", "--", cwd=repository)
    return re.findall(rf"^{TRAILER}:[ \t]*(\S+)", messages, re.MULTILINE | re.IGNORECASE)


def verdict(comparisons: list[Comparison], in_commits: bool = True) -> tuple[int, str]:
    if regressed := sum(item.regressed() for item in comparisons):
        return 1, (f"{regressed} of {len(comparisons)} benchmarks regressed. If that is intended, "
                   + (f"add `{TRAILER}: GLOB reason` to a commit message." if in_commits
                      else "add `--accept GLOB`."))
    compared = sum(bool(item.pairs()) for item in comparisons)
    if broken := sum(item.fails_in_both() for item in comparisons):
        return CANNOT_TELL, f"Cannot tell: {broken} benchmarks fail on both sides."
    if unknown := sum(item.undecided() for item in comparisons):
        return CANNOT_TELL, (f"Cannot tell: {unknown} of {len(comparisons)} benchmarks could not "
                             "be compared.")
    if not compared and not any(item.worse() for item in comparisons):
        return CANNOT_TELL, "Cannot tell: no benchmark could be compared."
    accepted = sum(bool(item.worse()) for item in comparisons)
    new = sum(item.is_new() for item in comparisons)
    return 0, (f"No regression in {compared} benchmarks"
               + (f", apart from {accepted} accepted." if accepted else ".")
               + (f" New: {new}." if new else ""))
