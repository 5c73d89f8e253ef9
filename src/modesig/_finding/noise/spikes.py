"""A doubt about the tails: more lone spikes than Gaussian noise makes."""

import math

from ..._arrays import Floats
from ..._jit import jit
from .ties import turns

_TALL = 3.5  # standard deviations above or below both neighbours
_CHANCE = 0.0015  # that a sample of Gaussian noise is such a spike
_ERRORS, _SPARE = 3.5, 1.5  # standard errors, and spikes, allowed beyond the expected number
_EXCESS = 1.5  # times the expected number: fewer spikes do not threaten the guarantee
_FEWEST_SAMPLES = 64  # in fewer, a peak is often one sample wide, and tails cannot show

SPIKY = (
    "y has more one-sample spikes than Gaussian noise makes, so some modes may be false. Unless "
    "those spikes are the peaks that you want, pass noise='robust' with the default method. "
    "It loses peaks and valleys that are narrower than about 24 samples."
)


def spike_doubts(values: Floats, scale: float, weights: Floats | None = None) -> list[str]:
    """Sample i should have the variance scale**2 / weights[i], or scale**2 without them."""
    if values.size < _FEWEST_SAMPLES:
        return []
    spikes = _count_spikes(values, weights, _TALL * scale)
    expected = _CHANCE * values.size
    allowed = max(expected + _ERRORS * math.sqrt(expected) + _SPARE, _EXCESS * expected)
    # Where the spikes are most of the zigzags, they are a signal with no noise around it.
    return [SPIKY] if allowed < spikes < turns(values)[1] / 2 else []


@jit
def _count_spikes(values: Floats, weights: Floats | None, tall: float) -> int:
    """The top of a smooth peak is no spike: the descent goes on beyond its neighbours."""
    count = 0
    for i in range(values.size - 4):
        a, b, c, d, e = values[i], values[i + 1], values[i + 2], values[i + 3], values[i + 4]
        up, down = min(c - b, c - d), min(b - c, d - c)
        limit = tall
        if weights is not None:
            limit = tall / math.sqrt(min(weights[i + 1], weights[i + 2], weights[i + 3]))
        count += (up > limit) & (2 * min(b - a, d - e) < up)
        count += (down > limit) & (2 * min(a - b, e - d) < down)
    return count
