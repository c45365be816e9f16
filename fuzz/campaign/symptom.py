"""Reduces a fuzzer's log to what two failures with the same cause have in common."""
import re
from dataclasses import dataclass

from fuzz.campaign.state import digest

FRAME = re.compile(r"^\s*#(\d+) 0x[0-9a-f]+ in (.+) (\S+:\d+)(?::\d+)?$", re.MULTILINE)
# The standard library, the sanitizers and libFuzzer say nothing about the cause.
FOREIGN_PLACE = re.compile(r"^/usr/|^\.\.?/|/include/c\+\+/|compiler-rt|^csu/")
FRAMES_COMPARED = 3


@dataclass(frozen=True)
class Symptom:
    kind: str  # check, timeout, out-of-memory, leak, sanitizer, crash or fuzzer
    title: str
    key: str

    @property
    def id(self) -> str:
        return f"{self.kind}-{digest(self.key.encode())[:10]}"


def own_functions(log: str) -> list[str]:
    """The project's functions on the first stack, innermost first."""
    functions: list[str] = []
    for depth, function, place in FRAME.findall(log):
        if depth == "0" and functions:
            break
        if not FOREIGN_PLACE.search(place) or "/solver/" in place or "/fuzz/" in place:
            functions.append(function.replace("(anonymous namespace)::", "").split("(")[0])
    return functions


def symptom_of(target: str, log: str) -> Symptom:
    """Line numbers, addresses and values are left out, so a finding keeps its name across builds.

    A stack identifies a fault in whichever target meets it. A failed check or an exhausted limit
    does not say where the fault is, so those count once for each target.
    """
    if check := re.search(r"^FAILED: (.*)", log, re.MULTILINE):
        return Symptom("check", check[1], f"{target} {check[1]}")
    if limit := re.search(r"ERROR: libFuzzer: (timeout|out-of-memory)", log):
        return Symptom(limit[1], limit[1], target)
    for kind, pattern in [("leak", r"ERROR: LeakSanitizer: (detected memory leaks)"),
                          ("sanitizer", r"ERROR: \w+Sanitizer: ([\w-]+)"),
                          ("sanitizer", r"runtime error: (.*)"),
                          ("crash", r"terminate called after throwing an instance of (.*)"),
                          ("crash", r"(Assertion .* failed)"),
                          ("crash", r"ERROR: libFuzzer: (.*)")]:
        if report := re.search(pattern, log):
            cause = re.sub(r"0x[0-9a-f]+|-?\b(\d[\d.]*(e[-+]\d+)?|nan|inf)\b", "N", report[1])
            stack = own_functions(log[report.end():])[:FRAMES_COMPARED]
            title = f"{cause} in {stack[0]}" if stack else cause
            return Symptom(kind, title, " ".join([cause, *(stack or [target])]))
    return Symptom("fuzzer", "the fuzzer failed without a report", target)
