"""The algorithms, in the order of the menu."""

from .any_job import AnyJob
from .catalogue import Catalogue
from .damage import Damage
from .fit import Fit
from .hazard import Hazard
from .imported import Import
from .points import Points
from .scenario import Scenario
from .sources import Sources
from .survey import Survey

ALL = [Scenario, Catalogue, Points, Survey, Import, Sources, Hazard, Fit, Damage, AnyJob]
