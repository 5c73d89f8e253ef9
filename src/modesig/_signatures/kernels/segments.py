"""The constant pieces of a taut string's derivative, and how two of them merge.

A knot has the side +1 at an upward jump, -1 at a downward one, 0 at a pinned end
and +1 at a free end. The *pull* of a segment is its right side minus its left
side, and at radius r its value is mean + r * pull / width. A mean is held as two
floats, head + tail, so that neither an offset nor a spike costs digits.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Floats
from ..._jit import jit

MAXIMUM = -2  # the pull of a mode


class Segments(NamedTuple):
    head: Floats
    tail: Floats
    width: Floats
    pull: NDArray[np.int8]

    @staticmethod
    def blank(size: int) -> "Segments":
        return Segments(np.empty(size), np.zeros(size), np.empty(size), np.empty(size, np.int8))

    def first(self, count: int) -> "Segments":
        return Segments(self.head[:count], self.tail[:count], self.width[:count], self.pull[:count])


def plateaus(values: Floats, widths: Floats, end_side: int) -> Segments:
    """The segments at radius 0. Empty `widths` stands for cells of width 1."""
    room = Segments.blank(values.size)
    return room.first(_fill_plateaus(values, widths, end_side, room.head, room.width, room.pull))


@jit
def _fill_plateaus(
    values: Floats, widths: Floats, end_side: int, head: Floats, width: Floats, pull: NDArray
) -> int:
    count = side = 0
    covered = 0.0
    for cell in range(values.size):
        covered += widths[cell] if widths.size else 1.0
        at_end = cell == values.size - 1
        if at_end or values[cell + 1] != values[cell]:
            next_side = end_side if at_end else 2 * int(values[cell + 1] > values[cell]) - 1
            head[count], width[count], pull[count] = values[cell], covered, next_side - side
            count, side, covered = count + 1, next_side, 0.0
    return count


@jit
def meeting_radius(gap: float, pull_a: int, width_a: float, pull_b: int, width_b: float) -> float:
    """When neighbours whose means differ by `gap` meet: the paper's six formulas in one."""
    closing = abs(pull_a) * width_b + abs(pull_b) * width_a
    return abs(gap) * (width_a * width_b / closing) if closing > 0 else np.inf


@jit
def pooled(
    head_a: float, tail_a: float, width_a: float, head_b: float, tail_b: float, width_b: float
) -> tuple[float, float, float]:
    """Head, tail and width of two merged segments, stepping from the wider one's mean."""
    gap = (head_b - head_a) + (tail_b - tail_a)
    width = width_a + width_b
    from_a = width_a >= width_b
    base = head_a if from_a else head_b
    step = (tail_a if from_a else tail_b) + gap * ((width_b if from_a else -width_a) / width)
    head = base + step
    return head, step - (head - base), width
