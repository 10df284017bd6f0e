"""The algorithms, in the order of the menu."""

from .any_job import AnyJob
from .catalogue import Catalogue
from .damage import Damage
from .fit import Fit
from .ground_failure import GroundFailure
from .hazard import Hazard
from .imported import Import
from .microzonation import Microzonation
from .points import Points
from .scenario import Scenario
from .sources import Sources
from .survey import Survey

ALL = [Scenario, Catalogue, Points, Survey, Import, Sources, Hazard, Microzonation, GroundFailure, Fit, Damage, AnyJob]
