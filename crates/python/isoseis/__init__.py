"""Earthquake hazard maps from one short job file, and ground-motion models over NumPy arrays.

`run` makes a job's maps, `hazard_curves` gives its curves at places of yours, and `predict` evaluates one of the
`models`. Only the names in `__all__` are promised to keep working.
"""

from . import _native
from ._curves import HazardCurves, hazard_curves
from ._errors import Error, InputError, IsoseisWarning
from ._models import Model, models
from ._predict import Prediction, predict
from ._program import Progress
from ._run import Account, Layer, Run, run

__version__: str = _native.VERSION
__all__ = [
    "Account",
    "Error",
    "HazardCurves",
    "InputError",
    "IsoseisWarning",
    "Layer",
    "Model",
    "Prediction",
    "Progress",
    "Run",
    "hazard_curves",
    "models",
    "predict",
    "run",
]

# Tracebacks and pickles then name no private module.
for _name in __all__:
    globals()[_name].__module__ = __name__
