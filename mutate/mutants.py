"""The one-line changes that can be planted. They are found in text laid out by clang-format, where
a binary operator has a space on each side and a template's bracket or a pointer's star has not."""
import difflib
import hashlib
import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from bench.common.files import BenchError

OPERATORS = {"<": ["<=", ">="], "<=": ["<", ">"], ">": [">=", "<="], ">=": [">", "<"],
             "==": ["!="], "!=": ["=="], "&&": ["||"], "||": ["&&"], "+": ["-"], "-": ["+"],
             "*": ["/"], "/": ["*"], "%": ["/"], "+=": ["-="], "-=": ["+="], "*=": ["/="],
             "/=": ["*="], "|=": ["="], "&=": ["="]}
TWINS = [("std::min", "std::max"), ("std::floor", "std::ceil"), ("std::sin", "std::cos"),
         ("std::all_of", "std::any_of"), ("true", "false"), ("break", "continue"),
         (".x", ".y"), (".front", ".back")]
WORDS = dict(TWINS) | {b: a for a, b in TWINS} | {"std::abs": "", "std::sqrt": ""}
NUMBER = r"(?<![\w.'])\d[\d']*(\.\d+)?(e[-+]?\d+)?(?![\w.'])"
NOT_CODE = re.compile(r"""//[^\n]*|/\*.*?\*/|R"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\\n])*"|"""
                      r"""(?<!\w)'(?:\\.|[^'\\\n])+'""", re.DOTALL)
NO_BEHAVIOUR = re.compile(r"^\s*(#|static_assert|assert\(|template )|\.reserve\(")
# A guard, a call or an assignment. A declaration has a space before its first bracket or sign.
STATEMENT = re.compile(
    r"\s+(if \(|(\+\+|--)\w|(?!return|throw)[\w:.>\[\]-]+(\(| [-+*/|&]?= )).*;\s*")


@dataclass(frozen=True)
class Mutant:
    """It is known by its text, so it stays the same when other lines move."""
    file: str
    line: str
    becomes: str
    occurrence: int = 1  # among the file's lines with this text
    number: int = field(default=0, compare=False)

    @property
    def id(self) -> str:
        key = repr((self.file, self.line, self.becomes, self.occurrence))
        return hashlib.sha256(key.encode()).hexdigest()[:10]

    def planted_in(self, text: str) -> str:
        lines = text.split("\n")
        lines[self.number - 1] = lines[self.number - 1].replace(self.line, self.becomes, 1)
        return "\n".join(lines)

    def diff(self, text: str) -> str:
        return "".join(difflib.unified_diff(text.splitlines(True),
                                            self.planted_in(text).splitlines(True),
                                            f"a/{self.file}", f"b/{self.file}", n=2))


def other_number(text: str) -> str:
    digits = text.replace("'", "")
    if digits.isdigit():
        return str(int(digits) + 1)
    # A tolerance is only meant to be right within an order of magnitude or two.
    return f"{float(digits) * (1000 if 'e-' in digits else 2) or 1:#.12g}"


def edits(code: str) -> Iterator[tuple[int, int, str]]:
    """The start, end and replacement of each change to a line with comments and strings blanked."""
    for found in re.finditer(r"(?<= )[-+*/%<>=!&|]+(?= |$)", code):
        yield from ((*found.span(), other) for other in OPERATORS.get(found[0], []))
    for found in re.finditer(r"\.?[\w:]+", code):
        if found[0] in WORDS:
            yield *found.span(), WORDS[found[0]]
    for found in re.finditer(r"(?<![\w)\]-])[!-](?=[a-z(])", code):
        yield *found.span(), ""
    for found in re.finditer(NUMBER, code):
        yield *found.span(), other_number(found[0])


def mutants_of(file: str, text: str) -> list[Mutant]:
    blanked = NOT_CODE.sub(lambda found: re.sub(r"[^\n]", " " if found[0][0] == "/" else '"',
                                                found[0]), text)
    seen: Counter[str] = Counter()
    mutants = []
    before = ""
    for number, (line, code) in enumerate(zip(text.split("\n"), blanked.split("\n")), 1):
        seen[line.strip()] += 1
        changed = [line[:start] + new + line[end:] for start, end, new in edits(code)]
        if STATEMENT.fullmatch(code) and before.endswith((";", "{", "}", ":")):
            changed.append(";")
        if not NO_BEHAVIOUR.search(code):
            mutants += [Mutant(file, line.strip(), new.strip(), seen[line.strip()], number)
                        for new in dict.fromkeys(changed)]
        before = code.strip() or before
    return mutants


def shuffled(mutants: list[Mutant], seed: int) -> list[Mutant]:
    """An edit to one line leaves the order of the other mutants as it was."""
    return sorted(mutants, key=lambda one: hashlib.sha256(f"{seed} {one.id}".encode()).digest())


def read_equivalent(path: Path) -> dict[Mutant, str]:
    """Each mutant that no input can tell from the original, and the reason."""
    try:
        entries = tomllib.loads(path.read_text()).get("mutant", []) if path.exists() else []
        if not all(str(entry.get("reason", "")).strip() for entry in entries):
            raise ValueError("every mutant needs a reason")
        return {Mutant(**{key: value for key, value in entry.items() if key != "reason"}):
                entry["reason"] for entry in entries}
    except (ValueError, TypeError, AttributeError) as error:
        raise BenchError(f"{path}: {error}") from error
