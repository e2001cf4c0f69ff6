"""A step in a particular spin system: how it acts, and how it is drawn."""

from dataclasses import dataclass
from typing import NamedTuple

from ..._core import limits
from ..._core.arrays import Array
from ..._inputs.reading import PLAIN, Origin
from ..propagation.actions import Action
from ..system.model import Model
from ..system.relaxation import Relaxation
from .drawing import Drawing


class Setting(NamedTuple):
    """What a step needs to know of the run in which it acts."""

    model: Model
    scan: int
    relaxation: Relaxation | None
    origin: Origin
    """This says where the state came from."""
    largest_area: float
    """The largest area among the run's gradients."""


@dataclass
class Segment:
    action: Action
    drawing: Drawing
    origin: Origin = PLAIN
    most_frames: int = limits.STEP_FRAMES
    given_fractions: Array | None = None
    is_calm: bool = False
    """Whether a few frames will do, however fast its Hamiltonian is."""

    @property
    def is_hurried(self) -> bool:
        return not self.is_calm and self.action.wanted_frames > self.most_frames

    @property
    def fractions(self) -> Array:
        """How far through the step each of its frames is."""
        if self.given_fractions is not None:
            return self.given_fractions
        return self.action.fractions(min(self.action.wanted_frames, self.most_frames))
