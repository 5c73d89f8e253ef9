"""Kernel: every merge of Algorithm 1, in linear time and without a heap.

A *turn* is a segment that is a maximum, a minimum or an end. A *run* is the
monotone stretch from one turn to the next, and is named by its left turn.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Floats
from ..._jit import jit
from .segments import MAXIMUM, meeting_radius, pooled

NODE = np.dtype(
    [
        ("head", "f8"),
        ("tail", "f8"),
        ("width", "f8"),
        ("due", "f8"),  # the radius at which it would meet its right neighbour
        ("left", "u4"),
        ("right", "u4"),
        ("left_turn", "u4"),
        ("right_turn", "u4"),
        ("start", "u4"),  # the first of the original segments that it covers
        ("pull", "i4"),
    ]
)


@jit
def _schedule(a: Any, b: Any) -> None:
    gap = (b["head"] - a["head"]) + (b["tail"] - a["tail"])
    a["due"] = meeting_radius(gap, a["pull"], a["width"], b["pull"], b["width"])


@jit
def _absorb(kept: Any, gone: Any) -> None:
    kept["head"], kept["tail"], kept["width"] = pooled(
        kept["head"], kept["tail"], kept["width"], gone["head"], gone["tail"], gone["width"]
    )
    kept["pull"] += gone["pull"]
    kept["start"] = min(kept["start"], gone["start"])


@jit
def link(head: Floats, tail: Floats, width: Floats, pull: NDArray, nodes: NDArray) -> None:
    """Fill `nodes` with the segments, chained to their neighbours and from turn to turn."""
    turn = 0
    for i in range(head.size):
        node = nodes[i]
        node["head"], node["tail"], node["width"] = head[i], tail[i], width[i]
        node["left"], node["right"], node["left_turn"] = max(i - 1, 0), i + 1, turn
        node["start"], node["pull"] = i, pull[i]
        nodes[turn]["right_turn"] = i
        if i > 0:
            _schedule(nodes[i - 1], node)
        turn = i if pull[i] else turn


@jit
def sweep(nodes: NDArray, radius: float, deaths: Floats) -> int:
    """Merge up to `radius`; put in `deaths` the radii where modes vanish, and count them."""
    first, last = np.uint32(0), np.uint32(nodes.size - 1)
    count = 0
    run = first
    # Segments only widen, so turns only slow down: nothing outside a run can bring
    # its next merge forward. A merge due no later than those of both adjacent runs
    # is therefore final. Invariant: left of `run`, due radii descend or exceed
    # `radius`. A merge steps back two runs at most, so the pass is linear.
    while run != last:
        near = nodes[run]
        end = near["right_turn"]
        far = nodes[end]
        inner = far["left"]
        due = min(near["due"], nodes[inner]["due"])
        if due > radius or (
            end != last and due > min(far["due"], nodes[nodes[far["right_turn"]]["left"]]["due"])
        ):
            run = end
            continue

        before = near["left_turn"]
        resume = nodes[before]["left_turn"]
        if inner == run:  # the run's two turns meet
            deaths[count] = due
            count += near["pull"] == MAXIMUM or far["pull"] == MAXIMUM
            if run == first and end == last:
                _absorb(near, far)
                near["right"] = nodes.size
                break
            kept, gone = (end, run) if end == last else (run, end)
            after = last if end == last else far["right_turn"]
            nodes[before]["right_turn"], nodes[after]["left_turn"] = after, before
        elif near["due"] == due:
            kept, gone = run, near["right"]
        else:
            kept, gone, resume = end, inner, before

        merged, removed = nodes[kept], nodes[gone]
        _absorb(merged, removed)
        nodes[removed["left"]]["right"] = removed["right"]
        nodes[removed["right"]]["left"] = removed["left"]
        if kept != first:
            _schedule(nodes[merged["left"]], merged)
        if kept != last:
            _schedule(merged, nodes[merged["right"]])
        run = resume
    return count
