"""The constant pieces of a taut string's derivative, and how two of them merge.

A knot has the side +1 at an upward jump, -1 at a downward one, 0 at a pinned end
and +1 at a free end. The *pull* of a segment is its right side minus its left
side, and at radius r its value is mean + r * pull / width. A mean is held as two
floats, head + tail, so that neither an offset nor a spike costs digits.

A *turn* is a segment that is a maximum, a minimum or an end. Segments are chained
to their neighbours, and turns to theirs.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Floats
from ..._jit import jit

MAXIMUM = -2  # the pull of a mode
_SLOWEST = 1e-150  # below any width; spares two segments that stand still a division by 0
SEGMENT = np.dtype(  # 64 bytes, a power of 2, which makes links cheap to follow
    [
        ("head", "f8"),
        ("tail", "f8"),
        ("width", "f8"),
        ("due", "f8"),  # the radius at which it would meet its right neighbour
        ("left", "u4"),
        ("right", "u4"),
        ("left_turn", "u4"),
        ("right_turn", "u4"),
        ("start", "i8"),  # its first cell
        ("pull", "f8"),
    ]
)


def plateaus(values: Floats, widths: Floats, end_side: int) -> NDArray:
    """The segments at radius 0. Empty `widths` stands for cells of width 1."""
    room = np.empty(values.size, SEGMENT)
    return room[: _fill_plateaus(values, widths, end_side, room)]


@jit
def _fill_plateaus(values: Floats, widths: Floats, end_side: int, room: NDArray) -> int:
    count = start = side = 0
    covered = 0.0
    for cell in range(values.size):
        covered += widths[cell] if widths.size else 1.0
        at_end = cell == values.size - 1
        if at_end or values[cell + 1] != values[cell]:
            next_side = end_side if at_end else 2 * int(values[cell + 1] > values[cell]) - 1
            append(room, count, start, values[cell], 0.0, covered, next_side - side)
            count, start, side, covered = count + 1, cell + 1, next_side, 0.0
    return count


@jit
def append(
    room: NDArray, count: int, start: int, head: float, tail: float, width: float, pull: int
) -> None:
    """Chain one more segment to the `count` that `room` holds."""
    new = room[np.uint64(count)]
    new["start"], new["head"], new["tail"], new["width"] = start, head, tail, width
    new["pull"], new["right"] = pull, count + 1
    new["left"] = new["left_turn"] = max(count - 1, 0)
    last = room[new["left"]]
    is_turn = last["pull"] != 0  # unpredictable on noise, so it must not become a branch
    new["left_turn"] = max(last["left_turn"], is_turn * new["left"])
    room[new["left_turn"]]["right_turn"] = count
    schedule(last, new)


@jit
def schedule(a: Any, b: Any) -> None:
    """Note when `a` meets its right neighbour `b`: the paper's six formulas in one."""
    gap = (b["head"] - a["head"]) + (b["tail"] - a["tail"])
    closing = abs(a["pull"]) * b["width"] + abs(b["pull"]) * a["width"]
    radius = abs(gap) * (a["width"] * b["width"] / max(closing, _SLOWEST))
    a["due"] = radius + (0.0 if closing else np.inf)  # a sum, as a branch would cost a tenth


@jit
def absorb(kept: Any, gone: Any) -> None:
    """Pool two neighbours in `kept`, stepping from the wider one's mean."""
    gap = (gone["head"] - kept["head"]) + (gone["tail"] - kept["tail"])
    width = kept["width"] + gone["width"]
    from_kept = kept["width"] >= gone["width"]
    base, step = (kept["head"], kept["tail"]) if from_kept else (gone["head"], gone["tail"])
    step += gap * ((gone["width"] if from_kept else -kept["width"]) / width)
    kept["head"], kept["width"] = base + step, width
    kept["tail"] = step - (kept["head"] - base)
    kept["pull"] += gone["pull"]
    kept["start"] = min(kept["start"], gone["start"])
