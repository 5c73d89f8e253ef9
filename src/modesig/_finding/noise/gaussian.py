"""Gaussian noise of one known spread."""

import math

from ..._input.signals import Signal
from ...bounds import bridge_threshold
from ..windows import Windows
from .base import Limits, Noise
from .calibration import unit_margins
from .residuals import residual_doubts
from .spikes import spike_doubts
from .ties import find_ties, rounding_doubts

_LOOSE = 1.2  # ceiling over estimate, as in about 300 samples; from here it visibly costs modes
_LOOSE_LEVEL = (
    "The data fix sigma only loosely, so the search allowed for up to {:.3g}, and may miss "
    "modes. If you know the noise, state it with sigma or noise."
)


class Gaussian(Noise):
    def __init__(self, signal: Signal, scale: float, alpha: float) -> None:
        self.signal, self.alpha = signal, alpha
        self.scale = self.ceiling = max(scale, math.ulp(0.0))  # the guarantee uses the ceiling
        self.sigma = self.scale * signal.unit
        self.label = f"sigma = {self.sigma:.3g}"

    def limits(self, windows: Windows) -> Limits:
        means = windows.sums(self.centred(), average=True)
        # The calibration is for a line.
        margins = windows.margins if windows.wrap else unit_margins(windows.size, self.alpha)
        return means, means, self.ceiling * margins

    def threshold(self) -> float:
        # On cells as wide as their weights, the summed noise is again a Brownian motion.
        information = self.signal.values.size if self.weights is None else self.weights.sum()
        return self.ceiling * bridge_threshold(1, self.alpha) / math.sqrt(information)

    def doubts(self) -> list[str]:
        values, variances = self.signal.values, None if self.weights is None else 1 / self.weights
        # Noise that is louder than stated makes spikes too, so they add nothing to that news.
        doubts = residual_doubts(values, self.scale, variances)
        doubts = doubts or spike_doubts(values, self.scale, self.weights)
        return doubts + rounding_doubts(values, find_ties(values).step, self.scale)

    def remarks(self) -> list[str]:
        if self.ceiling > _LOOSE * self.scale:
            return [_LOOSE_LEVEL.format(self.ceiling * self.signal.unit)]
        return []
