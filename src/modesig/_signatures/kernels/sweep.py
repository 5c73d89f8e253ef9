"""Kernel: every merge of Algorithm 1, in linear time and without a heap.

A *run* is the monotone stretch from one turn to the next, and is named by its left turn.
"""

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Floats
from ..._jit import jit
from .segments import MAXIMUM, absorb, schedule


@jit
def sweep(chain: NDArray, radius: float, deaths: Floats) -> int:
    """Merge up to `radius`; put in `deaths` the radii where modes vanish, and count them."""
    first, last = np.uint32(0), np.uint32(chain.size - 1)
    count = 0
    run = first
    # Segments only widen, so turns only slow down: nothing outside a run can bring
    # its next merge forward. A merge due no later than those of both adjacent runs
    # is therefore final. Invariant: left of `run`, due radii descend or exceed
    # `radius`. A merge steps back two runs at most, so the pass is linear.
    while run != last:
        due, end = _next_merge(chain, run), chain[run]["right_turn"]
        while end != last:
            ahead = _next_merge(chain, end)
            if due <= min(ahead, radius):
                break
            run, due, end = end, ahead, chain[end]["right_turn"]
        if due > radius:
            break

        near, far = chain[run], chain[end]
        before = near["left_turn"]
        resume = chain[before]["left_turn"]
        if far["left"] == run:  # the run's two turns meet
            deaths[count] = due
            count += (near["pull"] == MAXIMUM) | (far["pull"] == MAXIMUM)
            if run == first and end == last:
                absorb(near, far)
                near["right"] = chain.size
                break
            kept, gone = (end, run) if end == last else (run, end)
            after = last if end == last else far["right_turn"]
            chain[before]["right_turn"], chain[after]["left_turn"] = after, before
        elif near["due"] == due:
            kept, gone = run, near["right"]
        else:
            kept, gone, resume = end, far["left"], before

        merged, removed = chain[kept], chain[gone]
        absorb(merged, removed)
        chain[removed["left"]]["right"] = removed["right"]
        chain[removed["right"]]["left"] = removed["left"]
        if kept != first:
            schedule(chain[merged["left"]], merged)
        if kept != last:
            schedule(merged, chain[merged["right"]])
        run = resume
    return count


@jit
def _next_merge(chain: NDArray, run: np.uint32) -> float:
    """Only turns move, so a run's next merge is at its first or its last jump."""
    near = chain[run]
    return min(near["due"], chain[chain[near["right_turn"]]["left"]]["due"])
