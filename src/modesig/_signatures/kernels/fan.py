"""Kernel: the segments of one taut string by a fan of slopes, fastest on noise."""

import numpy as np

from ..._arrays import Floats
from ..._jit import jit
from .segments import Segments

# Rescanning is quadratic on smooth input, so the work has a budget, counted in cells read.
_HEAD_START = 3  # for each cell of the signal, so that a long first segment is affordable
_RESCANS = 4  # earned for each cell that is finished
_NARROWING = 8  # the cost of narrowing the fan, which is rare on noise


@jit
def fan_segments(
    values: Floats, widths: Floats, end_side: int, radius: float, room: Segments
) -> int:
    """Count the segments at `radius` into `room`; 0 if they do not fit or take too long."""
    head, tail, width, pull = room
    size = np.uint64(values.size)
    start, side, count = np.uint64(0), 0, 0
    budget = _HEAD_START * values.size
    while start < size:
        # From the last knot, [lowest, highest] is the fan of slopes still inside the tube.
        lowest, highest = -np.inf, np.inf
        floor = ceiling = (start, 0.0, 0.0)
        up, down = (1 - side) * radius, (-1 - side) * radius
        cell, base, total, span = start, values[start], 0.0, 0.0
        while True:
            step = widths[cell] if widths.size else 1.0
            total += (values[cell] - base) * step
            span += step
            cell += np.uint64(1)
            if cell == size:
                up = down = (end_side - side) * radius
            if total + up <= highest * span:
                if total + up < lowest * span:
                    knot, next_side = floor, -1
                    break
                highest, ceiling = (total + up) / span, (cell, total, span)
                budget -= _NARROWING
            if total + down >= lowest * span:
                if total + down > highest * span and ceiling[0] != cell:
                    knot, next_side = ceiling, 1
                    break
                lowest, floor = (total + down) / span, (cell, total, span)
                budget -= _NARROWING
            if cell == size:
                knot, next_side = (cell, total, span), end_side
                break
        budget += (_RESCANS * np.int64(knot[0] - start) - np.int64(cell - start)).item()
        if budget < 0 or count == head.size:
            return 0
        head[count], tail[count], width[count] = base, knot[1] / knot[2], knot[2]
        pull[count] = next_side - side
        start, side, count = knot[0], next_side, count + 1
    return count
