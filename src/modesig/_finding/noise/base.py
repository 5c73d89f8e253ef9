"""The questions that every kind of noise answers."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from ..._arrays import Floats, Indices
from ..._input.signals import Signal
from ..._jit import jit
from ..windows import Windows, windows_for

NUISANCE_SHARE = 0.2  # of alpha bounds an unknown noise level; the rest is for the modes
_PROBES = 8  # enough samples to find a typical value among spikes

Limits = tuple[Floats, Floats, Floats]


class NoiseWarning(UserWarning):
    """The data contradict an assumption behind the guarantee of `find_modes`."""


class Noise(ABC):
    """The noise of one signal. The answers are in the units of `signal.values`."""

    signal: Signal
    alpha: float  # the error level that is left for the method
    sigma: Any = None  # as the result reports it
    label: str  # for the result's title
    weights: Floats | None = None  # the relative precision of each sample, if it varies
    blind_spot = ""  # what this kind of noise cannot see, for a result with no modes

    def windows(self, wrap: bool = False) -> Windows:
        """The windows for which there can be limits."""
        return windows_for(self.signal.values.size, self.alpha, wrap)

    @abstractmethod
    def limits(self, windows: Windows) -> Limits:
        """Per window lower and upper limits, up to a shift, and per scale a margin to add."""

    @abstractmethod
    def threshold(self) -> float:
        """The size from which a pinned signature counts as a mode."""

    @abstractmethod
    def doubts(self) -> list[str]:
        """One message for each assumption that the data clearly contradict."""

    def remarks(self) -> list[str]:
        """What a reader of the printed result should know of this noise."""
        return []

    def levels(self, spans: Indices) -> Floats:
        """Estimate the signal between each first and last cell, which may go round the circle."""
        means = np.empty(len(spans))
        _means(self.signal.values, self.weights, spans, means)
        return means

    def centred(self) -> Floats:
        """A copy of the values around 0, so that an offset costs their sums no digits."""
        values = self.signal.values
        probes = sorted(values[:: values.size // _PROBES + 1].tolist())
        return values - probes[len(probes) // 2]


@jit
def _means(values: Floats, weights: Floats | None, spans: Indices, means: Floats) -> None:
    for row in range(len(spans)):
        cell = spans[row, 0] % values.size
        start, total, weight = values[cell], 0.0, 0.0
        for _ in range(spans[row, 1] - spans[row, 0] + 1):
            share = 1.0 if weights is None else weights[cell]
            total, weight = total + share * (values[cell] - start), weight + share
            cell = cell + 1 if cell + 1 < values.size else 0
        means[row] = start + total / weight
