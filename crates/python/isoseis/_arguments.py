"""Checks of what callers give."""

from collections.abc import Mapping
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Numbers = NDArray[np.float64 | np.float32 | np.int64 | np.bool_]
MOST_THREADS = 1024


def numbers(name: str, given: object, *, is_flag: bool = False) -> Numbers:
    """An array of real numbers, with NaN for None and for what is masked. Nothing is copied needlessly."""
    remedy = "give a number, or a list or array of numbers"
    # NumPy would drop the unit of a pint or astropy quantity, and so read metres as km.
    if any(hasattr(type(given), attribute) for attribute in ("units", "unit")):
        raise InputError(f"`{name}` carries a unit of its own", "give plain numbers, in the unit that isoseis takes")
    try:
        array = np.asarray(given)
        if array.dtype.kind == "O" and not any(isinstance(item, str | bytes) for item in array.flat):
            array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as cause:
        raise InputError(f"`{name}` is not an array of numbers: {cause}", remedy) from None
    if array.dtype.kind not in ("fiub" if is_flag else "fiu"):
        kind = "text" if array.dtype.kind in "OSTU" else array.dtype.name
        raise InputError(f"`{name}` holds {kind}, not real numbers", remedy)
    # Plain arrays are the usual case, and need not pay for importing numpy.ma.
    if isinstance(given, np.ndarray) and np.any(mask := getattr(given, "mask", False)):
        array = np.where(mask, np.nan, array)
    return array


def common_shape(arrays: Mapping[str, Numbers]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        remedy = "give arrays of one length, or shapes that NumPy can broadcast"
        raise InputError(f"the shapes do not fit together: {shapes}", remedy) from None


def impossible(name: str, array: Numbers, index: tuple[int, ...], remedy: str) -> InputError:
    """`index` is in the shape that the array was broadcast to."""
    own = tuple(int(at) % size for at, size in zip(index[len(index) - array.ndim :], array.shape, strict=True))
    place = f"[{', '.join(map(str, own))}]" if own else ""
    return InputError(f"`{name}{place}` is {array[own]}, which is not possible", remedy)


def thread_count(threads: object) -> int | None:
    if threads is None:
        return None
    if isinstance(threads, Integral) and 1 <= int(threads) <= MOST_THREADS:
        return int(threads)
    remedy = f"give a whole number from 1 to {MOST_THREADS}, or None for one on each core"
    raise InputError(f"`threads` is {threads!r}", remedy)
