"""A system of windows of all sizes, and sums over them.

A *system* has one row (length, stride, offset, log2 of the stride) per scale, by rising stride.
The window of that scale that starts at cell s, a multiple of the stride, is entry
offset + s / stride of a flat array. A circle is unrolled into a line of some laps.
"""

import functools
from typing import NamedTuple

import numpy as np
from scipy import special

from .._arrays import Floats, Indices, read_only
from .._jit import jit

_CHUNK = 1024  # windows whose sums stay in the cache together
_SCALES = [(1, 1), (2, 1), (3, 1)] + [(m << k, 1 << k) for k in range(30) for m in (4, 6)]


class Windows(NamedTuple):
    """A system on `size` cells, and for each scale the error that the union bound gives a limit."""

    size: int
    wrap: bool
    system: Indices
    counts: Indices
    distinct: Indices  # fewer than `counts` where a later lap repeats the windows of the first
    tails: Floats
    quantiles: Floats  # of the normal distribution, at those tails

    @property
    def lengths(self) -> Indices:
        return self.system[:, 0]

    @property
    def margins(self) -> Floats:
        """The union bound's margin for each scale's means, in Gaussian noise with sigma = 1."""
        return self.quantiles / np.sqrt(self.lengths)

    def blank(self) -> Floats:
        """A flat array with room for one number per window."""
        return np.empty(self.system[-1, 2] + self.counts[-1])

    def unroll(self, values: Floats) -> Floats:
        """Repeat `values` to fill `size` cells."""
        return np.resize(values, self.size) if self.wrap else values

    def sums(self, values: Floats, average: bool = False) -> Floats:
        """Sum or average each window. Uses up `values`."""
        sums = self.blank()
        _window_sums(self.unroll(values), self.system, average, sums)
        return sums

    def scales(self) -> list[slice]:
        """Where each scale's windows lie in a flat array."""
        offsets = self.system[:, 2]
        return list(map(slice, offsets, offsets + self.counts))


@functools.lru_cache(maxsize=256)
def windows_for(n: int, alpha: float, wrap: bool = False, shortest: int = 1) -> Windows:
    """Lengths 1, 2, 3, 4, 6, 8, 12, ... up to n / 2, at a quarter or a sixth of that apart."""
    scales = [scale for scale in _SCALES if shortest <= scale[0] <= max(n // 2, 1)]
    lengths, strides = np.array(scales).T
    # A search goes once round from anywhere in the first lap, and ends in the valley it began in.
    size = 2 * n + int(lengths[-1]) + 2 if wrap else n
    counts = (size - lengths) // strides + 1
    distinct = np.where(n % strides == 0, np.minimum(counts, n // strides), counts)
    # Long windows find the weak modes and are few, so the j-th longest scale gets 1/j.
    shares = 1 / np.arange(len(lengths), 0, -1)
    tails = alpha * shares / shares.sum() / (2 * distinct)
    offsets, shifts = counts.cumsum() - counts, np.log2(strides).astype(np.int64)
    system = read_only(np.column_stack([lengths, strides, offsets, shifts]))
    return Windows(size, wrap, system, counts, distinct, tails, -special.ndtri(tails))


@jit
def _window_sums(blocks: Floats, system: Indices, average: bool, sums: Floats) -> None:
    """Built from ever coarser blocks: prefix sums would lose digits after a spike."""
    size, block = blocks.size, 1
    for scale in range(len(system)):
        length, stride, offset = system[scale, 0], system[scale, 1], system[scale, 2]
        if stride > block:
            size, block = size // 2, stride
            for i in range(size):
                blocks[i] = blocks[2 * i] + blocks[2 * i + 1]
        parts, factor = length // stride, 1 / length if average else 1.0
        out = sums[offset : offset + size - parts + 1]
        for start in range(0, out.size, _CHUNK):  # plain loops over slices, which vectorise
            totals = out[start : start + _CHUNK]
            totals[:] = 0.0
            for part in range(parts):
                shifted = blocks[start + part :]
                for i in range(totals.size):
                    totals[i] += shifted[i]
            for i in range(totals.size):
                totals[i] *= factor
