"""The library's refusals and notes, as an exception and a warning."""
import re
import sys
import warnings
from types import FrameType
from typing import Iterable, Sequence

from . import _core


class InputError(ValueError):
    """Bad input. The message names the cause.

    Attributes:
        kind: For programs, since the wording may change: "argument", "coordinate", "empty",
            "crossing", "misplaced_hole", "not_convex", "limit", "unreachable", "foreign_format",
            "file", "choice", "system" or "other".
        place: The (x, y) of the fault, or None.
        remedy: The keywords that would mend it, such as {"radius": 310.0}. It may be empty.
    """

    def __init__(self, message: str, kind: str = "argument",
                 place: tuple[float, float] | None = None) -> None:
        super().__init__(message)
        self.kind = kind
        self.place = place
        self.remedy: dict[str, float | str] = {}


class Note(UserWarning):
    """Something in the input was skipped, repaired or assumed."""


_FLAGS = re.compile(r"""(?<![^\s(]) (?:
      -(?P<count>k)
    | --(?P<switch>hull|repair|need-gateways|nearest)
    | --weight[ ](?P<column>'[^']*'|(?!(?:asks|needs|or)\b)\w+)
    | --(?P<option>crs|sides|feature|cover|allowed|networks|method|radius|existing|gateways|avoid
                   |effort|link-ratio|time-limit|share|weight|skip|survive|backup|max-hops)
      (?:[ ](?P<word>planar|lonlat|latlon|EPSG:\w+|straight|geodesic|all|area|lines|points|anywhere
                     |any|reachable|\d[\w.]*[\w%]|\d|INDEX|NAME|N))?
    ) (?![\w-]|\.\w)""", re.VERBOSE)


def in_keywords(message: str) -> str:
    """Rewords the remedies, which the library gives as the command's flags."""
    def keyword(flag: re.Match[str]) -> str:
        if flag["switch"]:
            return f"{flag['switch'].replace('-', '_')}=True"
        if flag["column"]:
            return 'weight="{}"'.format(flag["column"].strip("'"))
        name = (flag["count"] or flag["option"]).replace("-", "_")
        word = flag["word"]
        if word is None:
            return name
        return f"{name}={word}" if re.fullmatch(r"[\d.]+|[A-Z]+", word) else f'{name}="{word}"'

    return _FLAGS.sub(keyword, message)


def from_library(message: str, kind: int, place: tuple[float, float] | None,
                 choices: Sequence[str], remedy: dict[str, float | None]) -> InputError:
    """Called by the binding, for each cdcp::InputError."""
    names = {number: name for name, number in _core.KINDS.items()}
    error = InputError("\n".join([in_keywords(message), *choices]), names.get(kind, "other"), place)
    error.remedy = {name: "any" if value == _core.ANY_NETWORKS else value
                    for name, value in remedy.items() if value is not None}
    return error


def warn(notes: Iterable[str]) -> None:
    """Issues each note from the line that called into the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for note in notes:
        warnings.warn(in_keywords(note), Note, stacklevel=level)
