"""How the modes print."""

import html
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats, Indices

MAX_ROWS = 30  # a table that still fits on a screen
TOP_ROWS = 20  # shown of a longer one
_MAX_WIDTH = 100  # characters; beyond it, plain text leaves out the bases
_HEADER = ("mode", "location", "height", "prominence", "from", "to", "left base", "right base")
_DIGITS = 3  # of the least prominence
_PLAIN = 1e-4, 1e12  # levels within this range read well without an exponent

Rows = list[Sequence[str]]


def rows_for(
    modes: Indices, axis: NDArray[Any], positions: Indices, heights: Floats, prominences: Floats
) -> Rows:
    """`positions` has a row for each of these modes: location, interval and bases."""
    places = _place_texts(axis, positions)
    levels = _level_texts(np.column_stack([heights, prominences]))
    rows: Rows = [_HEADER]
    for mode, (location, *spans), level in zip(modes, places, levels, strict=True):
        rows.append((str(mode + 1), location, *level, *spans))
    return rows


def as_text(rows: Rows) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if sum(widths) + 2 * (len(widths) - 1) > _MAX_WIDTH:
        widths = widths[:-2]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]


def as_html(rows: Rows) -> str:
    def line(texts: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"

    body = "".join(line(row, "td") for row in rows[1:])
    return f'<table class="dataframe">{line(rows[0], "th")}{body}</table>'


def _level_texts(levels: Floats) -> list[list[str]]:
    """One number of decimals for all, which suits the least prominence."""
    least, most = levels[:, 1].min(), np.abs(levels).max()
    if _PLAIN[0] <= least and most < _PLAIN[1]:
        style = f".{max(_DIGITS - 1 - math.floor(math.log10(least)), 0)}f"
    else:
        style = f".{_DIGITS}e"
    return [[format(level, style) for level in row] for row in levels]


def _is_whole(times: NDArray[Any], unit: str) -> bool:
    return bool((times.astype(f"{times.dtype.kind}8[{unit}]").astype(times.dtype) == times).all())


def _place_texts(axis: NDArray[Any], positions: Indices) -> list[list[str]]:
    places = axis[positions]
    if places.dtype.kind == "M":
        unit: Any = next((u for u in ("D", "m", "s", "ms") if _is_whole(places, u)), None)
        return list(np.datetime_as_string(places, unit=unit).tolist())
    if places.dtype.kind == "f":
        # Enough digits to tell neighbouring samples apart.
        at = np.minimum(positions[:, 1], axis.size - 2)
        steps = np.abs(axis[at] / (axis[at + 1] - axis[at])).max()
        digits = max(4, int(np.log10(steps + 1)) + 2)
        return [[f"{place:.{digits}g}" for place in row] for row in places]
    # Python's durations read best, but have no nanoseconds, months or years.
    is_span = places.dtype.kind == "m" and np.datetime_data(places.dtype)[0] not in ("M", "Y")
    if is_span and _is_whole(places, "us"):
        places = places.astype("m8[us]").astype(object)
    return [[str(place) for place in row] for row in places]
