"""Gives geometry in memory its weights, as the readers do for a file."""
import math
from typing import Any

import numpy as np

from ._errors import InputError
from ._geometry import Owner, Shapes


def checked_weight(weight: Any) -> str | list[float]:
    """A column, which is empty for none, or a number for each row."""
    if weight is None or isinstance(weight, str):
        return weight or ""
    try:
        numbers = np.ma.filled(np.ma.asarray(weight, dtype=np.float64), np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"weight must be a column's name or a list of numbers: {error}") from None
    if numbers.ndim != 1 or not numbers.size:
        raise InputError(f"weight must be a column's name or a list of numbers, not {weight!r}")
    return list(numbers.tolist())


def _cell(owner: Owner, column: str) -> Any:
    if column in owner.attributes:
        return owner.attributes[column]
    return next((value for key, value in owner.attributes.items()
                 if str(key).lower() == column.lower()), None)


def _number(value: Any, row: int) -> float:
    if value is None or value == "":
        raise InputError(f"row {row}: the weight is empty", "other")
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not 0 <= number < math.inf:
        why = "negative" if number < 0 else "too large" if number > 0 else "not a number"
        raise InputError(f"row {row}: the weight is {value!r}, which is {why}", "other")
    return number


def _plain_owners(shapes: Shapes, kind: str) -> list[Owner]:
    """Of an array or a text: each shape is a row."""
    if kind == "points":
        return [Owner(i + 1, {}, None, [], 1) for i in range(len(shapes["points"]))]
    if kind == "lines":
        return [Owner(i + 1, {}, None, [line], 0) for i, line in enumerate(shapes["lines"])]
    return [Owner(i + 1, {}, one, [], 0) for i, one in enumerate(shapes["features"])]


def add_weights(shapes: Shapes, kind: str, weight: str | list[float]) -> None:
    """To the shapes of that kind, which is "area", "lines" or "points"."""
    if isinstance(weight, str) and "owners" not in shapes:
        return  # the library has read them from a text
    owners = shapes.get("owners") or _plain_owners(shapes, kind)
    if isinstance(weight, str):
        columns = {str(key): None for owner in owners for key in owner.attributes}
        if weight.lower() not in map(str.lower, columns):
            raise InputError(f"weight asks for the column {weight!r}, and the columns are: "
                             f"{', '.join(map(repr, columns)) or 'none'}")
    elif len(weight) != (rows := shapes.get("rows") or len(owners)):
        raise InputError(f"there are {len(weight)} weights for {rows} rows")
    shapes["weights"] = []
    for owner in owners:
        if not {"area": owner.feature, "lines": owner.lines, "points": owner.points}[kind]:
            continue
        number = _number(_cell(owner, weight) if isinstance(weight, str) else weight[owner.row - 1],
                         owner.row)
        if kind == "points":
            shapes["weights"] += [number / owner.points] * owner.points
        elif kind == "lines":
            owner.lines[0]["weight"] = number
        elif owner.feature:
            owner.feature["weight"] = number
