"""A ground-motion model over arrays."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import Numbers, common_shape, impossible, numbers, thread_count
from ._errors import InputError, warn

# Python handles Ctrl-C between slabs of this many rows.
SLAB = 1 << 20
FLAGS = ("vs30measured", "backarc")


class Parameters(TypedDict, total=False):
    mag: ArrayLike
    rake: ArrayLike | None
    dip: ArrayLike | None
    ztor: ArrayLike | None
    width: ArrayLike | None
    hypo_depth: ArrayLike | None
    rrup: ArrayLike | None
    rjb: ArrayLike | None
    rx: ArrayLike | None
    ry0: ArrayLike | None
    repi: ArrayLike | None
    rhypo: ArrayLike | None
    vs30: ArrayLike | None
    z1pt0: ArrayLike | None
    z2pt5: ArrayLike | None
    xvf: ArrayLike | None
    region: ArrayLike | None
    slope: ArrayLike | None
    geology: ArrayLike | None
    t0: ArrayLike | None
    vs30measured: ArrayLike | None
    backarc: ArrayLike | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Prediction:
    """What a model predicts. Each array has the shape that the parameters broadcast to.

    The standard deviations are of the natural logarithm, or for MMI in degrees of intensity.

    Attributes:
        model: The model's name.
        measure: Such as `PGA` or `SA(1.0)`.
        unit: Of the median: `g`, `cm/s`, or an empty text for MMI.
        median: The level that half of such earthquakes exceed.
        sigma: The total standard deviation. It is 0 if the model gives none.
        tau: The standard deviation between events. It is 0 if the model gives only the total.
        phi: The standard deviation within an event. It is 0 if the model gives only the total.
        warnings: What may make the values wrong. Each was also issued as an `IsoseisWarning`.
        notes: The defaults that were taken, and the parameters that the model does not use.
    """

    model: str
    measure: str
    unit: str
    median: NDArray[np.float32]
    sigma: NDArray[np.float32]
    tau: NDArray[np.float32]
    phi: NDArray[np.float32]
    warnings: list[str]
    notes: list[str]


def predict(
    model: str,
    measure: str | None = None,
    *,
    arguments: Mapping[str, Any] | None = None,
    threads: int | None = None,
    **parameters: Unpack[Parameters],
) -> Prediction:
    """Evaluates a ground-motion model, as `isoseis predict` does for a table.

    Each parameter is a number or an array, and they are broadcast together. Give those that the model `needs`.

    Args:
        model: The name of one of the `models`.
        measure: `PGA`, `PGV`, `MMI`, or `SA(0.2)` with any period. The default is PGA, or MMI for a model of intensity.
        arguments: The model's, by OpenQuake's names, such as `{"region": "JPN", "sigma_mu_epsilon": 1}`.
        threads: The default is one for each core.
        mag: The moment magnitude.
        rake, dip: In degrees.
        ztor, hypo_depth: The depths of the rupture's top and of the hypocentre, in km.
        width: The rupture's width down its dip, in km.
        rrup, rjb, rx, ry0, repi, rhypo: The distances, in km.
        vs30: In m/s.
        z1pt0, z2pt5: The basin depths: the first in metres, the second in km. The defaults follow from Vs30.
        xvf, region, slope, geology: What ESHM20's models read of the ground. The era is given by its number.
        t0: The ground's dominant period, in s.
        vs30measured, backarc: Whether Vs30 was measured, and whether the site is in the back-arc. The default is False.

    Raises:
        InputError: A name is unknown, a needed parameter is missing, or a value is impossible.

    Warns:
        IsoseisWarning: With the number of rows that are outside the model's range, or that hold a NaN.
    """
    if not isinstance(model, str) or not isinstance(measure, str | None):
        cause = "the model and the measure must each be one name"
        raise InputError(cause, 'write predict("BooreEtAl2014", "PGA", ...), and call it once for each')
    if isinstance(region := parameters.get("region"), str):
        cause = "`region` holds text, but is the number of a site's region in ESHM20"
        raise InputError(cause, f'give a model\'s own region as arguments={{"region": "{region}"}}')
    threads = thread_count(threads)
    # A misspelt name is refused even if its value is None.
    given = {
        name: value for name, value in parameters.items() if value is not None or name not in Parameters.__annotations__
    }
    evaluation = _native.Evaluation(
        model, list(assignments({} if arguments is None else arguments)), measure, list(given)
    )
    arrays = {name: numbers(name, value, is_flag=name in FLAGS) for name, value in given.items()}
    shape = common_shape(arrays)

    # The model is prepared afresh whenever the earthquake changes, so its axes go outermost.
    read = {name: arrays[name][(None,) * (len(shape) - arrays[name].ndim) + (...,)] for name, _ in evaluation.reads}
    of_earthquake = [read[name].shape for name, is_its in evaluation.reads if is_its]
    axes = sorted(range(len(shape)), key=lambda axis: all(own[axis] == 1 for own in of_earthquake))
    turned, back = tuple(shape[axis] for axis in axes), [axes.index(axis) for axis in range(len(axes))]

    out = np.empty((4, math.prod(shape)), np.float32)
    for rows, columns in slabs([array.transpose(axes) for array in read.values()], turned):
        if refused := evaluation.fill(columns, list(out[:, rows]), threads):
            row, name, remedy = refused
            index = np.unravel_index(rows.start + row, turned)
            raise impossible(name, arrays[name], tuple(int(index[axis]) for axis in back), remedy)
    median, sigma, tau, phi = (column.reshape(turned).transpose(back) for column in out)
    warn(evaluation.warnings)
    return Prediction(
        model=evaluation.model,
        measure=evaluation.measure,
        unit=evaluation.unit,
        median=median,
        sigma=sigma,
        tau=tau,
        phi=phi,
        warnings=evaluation.warnings,
        notes=evaluation.notes,
    )


def assignments(arguments: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    """As `isoseis predict --argument` takes them: a dot goes into a dictionary."""
    if not isinstance(arguments, Mapping) or prefix.count(".") > 20:
        raise InputError("the arguments must be a dictionary", 'write arguments={"region": "JPN"}')
    for key, value in arguments.items():
        # A period's own point would be taken for such a dot.
        name = f"SA({key})" if str(key).replace(".", "", 1).isdecimal() else key
        if isinstance(value, Mapping) and value:
            yield from assignments(value, f"{prefix}{name}.")
        elif value is not None:
            yield f"{prefix}{name}={value}"


def slabs(arrays: list[Numbers], shape: tuple[int, ...]) -> Iterator[tuple[slice, list[NDArray[np.float64]]]]:
    """The rows in order, as contiguous float64. One number stays one, and nothing is broadcast whole."""
    if 0 in shape:
        return
    for rows, index in pieces(shape):
        parts = (array.reshape(1) if array.size == 1 else np.broadcast_to(array, shape)[index] for array in arrays)
        yield rows, [np.require(part, np.float64, ["C", "A"]).reshape(-1) for part in parts]


def pieces(shape: tuple[int, ...]) -> Iterator[tuple[slice, tuple[Any, ...]]]:
    """Cuts an array of this shape into boxes of at most a slab: each one's rows, and its index."""
    shape = shape or (1,)
    axis = next(axis for axis in range(len(shape)) if math.prod(shape[axis + 1 :]) <= SLAB)
    inner, first = math.prod(shape[axis + 1 :]), 0
    step = SLAB // inner
    for outer in np.ndindex(shape[:axis]):
        for start in range(0, shape[axis], step):
            rows = min(step, shape[axis] - start) * inner
            yield slice(first, first + rows), (*outer, slice(start, start + step))
            first += rows
