"""Kernel: the knots of one taut string by convex hulls, linear on every input."""

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Floats, Indices
from ..._jit import jit


@jit
def hull_knots(tube: Floats, end_side: int, radius: float, knots: Indices, sides: NDArray) -> int:
    """Write the positions and sides of the knots, both ends included, and count them.

    `tube` is the antiderivative at 0, 1, ..., n.
    """
    # Invariant: from the apex, which is the last knot, one chain is the shortest path to
    # the newest point of the ceiling and the other that to the newest point of the floor.
    # They take turns as corners[front:back], each in its own half of the array.
    corners = np.empty(2 * tube.size, np.uint32)
    front = back = 0
    other_front = other_back = tube.size
    knots[0], sides[0], count = 0, 0, 1
    apex, apex_height = 0.0, tube[0]
    for point in range(1, tube.size):
        for side in (1, -1):
            lift = side * radius
            height = tube[point] + (lift if point < tube.size - 1 else end_side * radius)
            while back > front:  # drop the corners that the new point straightens
                b, a = corners[np.uint64(back - 1)], corners[np.uint64(max(back - 2, 0))]
                x, base = (float(a), tube[a] + lift) if back - front > 1 else (apex, apex_height)
                if side * ((height - base) * (b - x) - (tube[b] + lift - base) * (point - x)) > 0:
                    break
                back -= 1
            while back == front and other_front < other_back:  # wrap round the other chain
                b = corners[np.uint64(other_front)]
                rise = tube[b] - lift - apex_height
                clearance = side * ((height - apex_height) * (b - apex) - rise * (point - apex))
                if b == point or clearance >= 0:
                    break
                knots[count], sides[count], count = b, -side, count + 1
                apex, apex_height = float(b), tube[b] - lift
                other_front += 1
            corners[np.uint64(back)] = point
            front, back, other_front, other_back = other_front, other_back, front, back + 1
    knots[count], sides[count] = tube.size - 1, end_side
    return count + 1
