"""Kernel: carry out, in rounds, all the merges that are final at the same time.

The rule is that of the sweep. A round has no unpredictable branch, which makes a
merge cheaper here; once rounds remove too little, the sweep takes over.
"""

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Floats
from ..._jit import jit
from .segments import MAXIMUM, Segments, meeting_radius, pooled

_WORTHWHILE = 0.06  # share of knots a round must remove; keeps the total work linear
_BLOCK = 4096  # segments that stay in the cache together
_ONE = np.uint32(1)  # unsigned indices spare numba the test for negative ones


@jit
def _final_merges(due: Floats, pull: NDArray, chosen: NDArray) -> np.uint32:
    """List in `chosen` the left segments of merges that no adjacent run can pre-empt."""
    turns = np.uint32(0)
    for i in range(pull.size):
        chosen[turns] = i
        turns += np.uint32(pull[i] != 0)
    count = np.uint32(0)
    before = now = 0.0  # the outermost runs are not known in full, so they wait
    knot, at_left, at_right = np.uint32(0), False, False
    for turn in range(1, turns):
        left, right = chosen[turn - 1], np.uint32(chosen[turn] - _ONE)
        after = min(due[left], due[right])
        chosen[count] = knot
        rival = min(before if at_left else np.inf, after if at_right else np.inf)
        wins_ties = turn % 2 == 1  # never two adjacent runs
        count += np.uint32((turn > 2) & ((now < rival) | ((now == rival) & wins_ties)))
        knot = left if due[left] <= due[right] else right
        before, now, at_left, at_right = now, after, knot == left, knot == right
    return count


@jit
def _round(block: Segments, deaths: Floats, due: Floats, chosen: NDArray) -> tuple[int, int]:
    head, tail, width, pull = block
    for a in range(head.size - 1):
        gap = (head[a + 1] - head[a]) + (tail[a + 1] - tail[a])
        due[a] = meeting_radius(gap, pull[a], width[a], pull[a + 1], width[a + 1])
    count = 0
    for merge in range(_final_merges(due, pull, chosen)):
        a = chosen[merge]
        b: np.uint32 = a + _ONE
        deaths[count] = due[a]
        count += pull[a] * pull[b] == MAXIMUM * -MAXIMUM  # a maximum meets a minimum
        head[a], tail[a], width[a] = pooled(head[a], tail[a], width[a], head[b], tail[b], width[b])
        pull[a] += pull[b]
        width[b] = 0.0
    kept = np.uint32(0)
    for a in range(head.size):
        stays = width[a] > 0
        head[kept], tail[kept], width[kept], pull[kept] = head[a], tail[a], width[a], pull[a]
        kept += np.uint32(stays)
    return np.int64(kept).item(), count


@jit
def merge_in_rounds(
    head: Floats, tail: Floats, width: Floats, pull: NDArray, deaths: Floats
) -> tuple[int, int]:
    """Merge in place; return the number of segments left and of radii put in `deaths`."""
    due, chosen = np.empty(_BLOCK), np.empty(_BLOCK, np.uint32)
    total = count = 0
    for start in range(0, head.size, _BLOCK):
        stop = min(start + _BLOCK, head.size)
        worthwhile = True
        while worthwhile:
            part = slice(start, stop)
            block = Segments(head[part], tail[part], width[part], pull[part])
            size, died = _round(block, deaths[count:], due, chosen)
            worthwhile = size < (1 - _WORTHWHILE) * (stop - start)
            stop, count = start + size, count + died
        for a in range(start, stop):
            head[total], tail[total] = head[a], tail[a]
            width[total], pull[total] = width[a], pull[a]
            total += 1
    return total, count
