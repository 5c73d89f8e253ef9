"""The result of `find_modes`, and how it prints."""

import html
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats, Indices
from .._input.samples import Samples
from ..bounds import _band
from .evidence import Evidence, Request
from .hints import hints
from .measures import Measures
from .noise.base import Noise
from .table import MAX_ROWS, TOP_ROWS, Rows, as_html, as_text, rows_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TITLE_WIDTH = 70  # characters that fit above the default axes


@dataclass(frozen=True, eq=False, repr=False)
class Modes:
    """The modes that `find_modes` found, by ascending x. Prints as a table.

    ``len(modes)`` is the count. The result is always true, even with no modes.

    Attributes
    ----------
    count : int
        With probability at least 1 - alpha, the signal has at least this many modes.
    locations : ndarray, shape (count,)
        A best guess at each mode, within its interval. It carries no guarantee.
    intervals : ndarray, shape (count, 2)
        The x of the first and last sample of each mode's interval; they are ordered and
        disjoint. `find_modes` says what each method guarantees of them. One that crosses
        the seam of a circle starts at a greater x than it ends, and so may `bases`.
    indices : ndarray of int, shape (count,)
        The locations, as positions in `y` as it was passed. One may lie in a gap.
    heights : ndarray, shape (count,)
        Estimates in the units of y, and no confidence limits: the mean (for robust
        noise, the median) of y over each mode's top. That is the window that is most surely
        high, or the top of the taut string. It is too low for a peak that is sharp and weak.
    prominences : ndarray, shape (count,)
        Estimates too: how far each height stands above the valley that one must cross
        to reach a higher mode or an end. On a clean signal they are those of
        ``scipy.signal.peak_prominences``. With ``ends="count"`` or ``"wrap"`` only
        higher modes matter, and the highest is measured from the lowest valley.
    bases : ndarray, shape (count, 2)
        Estimates of the x, left and right, at which the signal has come down to the
        valley beside the mode: limits to integrate between. Unlike SciPy's, they never
        take in a neighbouring mode, but a peak that was not found may lie between them.
        The Kolmogorov method gives the middles of the troughs.
    sigma : float, ndarray or None
        The noise level, as given or as estimated. None for raw counts and robust noise,
        and NaN if the data have no differences to estimate it from. The search allows for
        more than an estimate, and the printed result says so when that is much more.
    alpha : float
    method : str
    warnings : tuple of str
        The text of each `NoiseWarning` that the call raised.
    signatures : ndarray or None
        The pinned signatures (Kolmogorov method only). With one error bar per sample,
        they use cells of width ``1 / sigma**2``.
    threshold : float or None
        The size from which a signature counts as a mode (Kolmogorov method only).
    """

    count: int
    locations: NDArray[Any]
    intervals: NDArray[Any]
    indices: Indices
    heights: Floats
    prominences: Floats
    bases: NDArray[Any]
    sigma: float | Floats | None
    alpha: float
    method: str
    warnings: tuple[str, ...]
    signatures: Floats | None
    threshold: float | None
    _samples: Samples
    _measures: Measures
    _noise: Noise
    _request: Request
    _evidence: Evidence

    @property
    def band(self) -> tuple[Floats, Floats] | None:
        """Lower and upper limits for the true signatures (Kolmogorov method only)."""
        if self.signatures is None or self.threshold is None:
            return None
        return _band(self.signatures, self.threshold)

    def __len__(self) -> int:
        return self.count

    def __bool__(self) -> bool:
        return True  # as for any object; programs test `if modes:` to see that they have a result

    def to_frame(self) -> Any:
        """A pandas DataFrame with one row per mode. Only this method needs pandas.

        The columns are location, index, height, prominence, from, to, left_base and right_base.
        """
        try:
            import pandas as pd
        except ImportError as error:
            raise ImportError("to_frame needs pandas; run `pip install pandas`.") from error
        columns = {"location": self.locations, "index": self.indices}
        columns |= {"height": self.heights, "prominence": self.prominences}
        columns |= {"from": self.intervals[:, 0], "to": self.intervals[:, 1]}
        return pd.DataFrame(
            columns | {"left_base": self.bases[:, 0], "right_base": self.bases[:, 1]}
        )

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the data, and each mode at its height with a line as long as its prominence.

        Up to 20 modes also get their intervals, their bases and their evidence: the data's
        levels over three windows that are significantly low, high and low. The Kolmogorov
        method shows its taut string as evidence.
        """
        from .picture import draw_modes  # loads matplotlib

        ax = draw_modes(ax, self._samples, self._noise, self._evidence, self._measures, self.method)
        title = self._title()
        if len(title) > _TITLE_WIDTH:
            title = title.replace(" (", "\n(")
        ax.set_title(title, loc="left", fontsize="medium")
        return ax

    def _title(self) -> str:
        modes = f"{self.count} mode{'s' * (self.count != 1)}"
        settings = [self.method, self._noise.label]
        if self._request.prominence:
            settings.append(f"prominence = {self._request.prominence:g}")
        if self._request.ends != "ignore":
            settings.append(f"ends = {self._request.ends}")
        return f"{modes} at alpha = {self.alpha:g} ({', '.join(settings)})"

    def _rows(self) -> Rows:
        ranked = np.argsort(-self.prominences, kind="stable")
        shown = np.sort(ranked if self.count <= MAX_ROWS else ranked[:TOP_ROWS])
        positions = np.column_stack(self._measures[:3])[shown]
        levels = self.heights[shown], self.prominences[shown]
        return rows_for(shown, self._samples.axis, positions, *levels)

    def _notes(self) -> list[str]:
        notes = hints(self.count, self.warnings, self._noise, self._request)
        if self.count > MAX_ROWS:
            return [f"These are the {TOP_ROWS} most prominent; to_frame() has all.", *notes]
        return notes

    def __repr__(self) -> str:
        table = as_text(self._rows()) if self.count else []
        return "\n".join([self._title(), *table, *self._notes()])

    def _repr_html_(self) -> str:
        table = as_html(self._rows()) if self.count else ""
        notes = "".join(f"<p>{html.escape(text)}</p>" for text in self._notes())
        return f"<p>{self._title()}</p>{table}{notes}"
