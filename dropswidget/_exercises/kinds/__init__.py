"""One class for each kind of exercise."""

from ..problem import Problem
from .operators import Naming, Predicting, Rotating
from .sequences import Performing, Reaching

_CLASSES: list[type[Problem]] = [Naming, Predicting, Rotating, Reaching, Performing]
KINDS = {cls.kind: cls for cls in _CLASSES}
"""Those that follow from the target, the start and the rules alone."""
