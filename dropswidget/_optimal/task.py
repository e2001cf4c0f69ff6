"""From what the user asks for to a landscape, and from its summit to a run."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .._core import checks, limits
from .._core.arrays import Array
from .._core.errors import DropsError
from .._dynamics.steps.basic import Delay, Step, captioned
from .._dynamics.steps.drawing import Caption
from .._dynamics.steps.groups import Together
from .._dynamics.steps.pulses import Pulse
from .._dynamics.system.model import Model, Spins, read_spins
from .._dynamics.system.operators import total_spin
from .._dynamics.system.variations import read_variations, read_weights
from .goals import Goal
from .grape import Landscape

_FEWEST_SLICES, _FINEST = 40, 32
_SLICES_A_TURN = 3


def read_channels(controls: Any, model: Model) -> list[Spins]:
    numbers: list[Any] = list(range(1, model.n_spins + 1))
    if controls is None:
        controls = "nuclei" if model.nuclei else "spins"
    if isinstance(controls, str) and controls in ("nuclei", "spins"):
        controls = (
            numbers if controls == "spins" else list(dict.fromkeys(model.nuclei)) or [numbers]
        )
    if isinstance(controls, str | Mapping) or not isinstance(controls, Iterable):
        raise DropsError(
            'controls is "nuclei", "spins", or a list of channels: ["1H"], [[1, 2], 3].'
        )
    channels = [read_spins(spins, "controls") for spins in checks.listed("controls", controls)]
    driven = [place for spins in channels for place in model.positions(spins, "controls")]
    if not 0 < len(driven) == len(set(driven)):
        raise DropsError("controls needs at least one channel, and no spin on two.")
    return channels


def read_members(ensemble: Any, model: Model) -> tuple[list[Model], Array]:
    if ensemble is None:
        return [model], np.ones(1)
    if not isinstance(ensemble, Mapping):
        raise DropsError('ensemble is a dict such as {"offset": [-50, 0, 50], "b1": [0.9, 1.1]}.')
    checks.reject_unknown_keywords("ensemble", ensemble, ("offset", "b1", "j", "spins", "weights"))
    lists = {name: ensemble.get(name) for name in ("offset", "b1", "j")}
    variations, shape = read_variations(model, ensemble.get("spins"), **lists)
    return [v.of(model) for v in variations], read_weights(ensemble.get("weights"), shape).ravel()


@dataclass(frozen=True)
class Task:
    goal: Goal
    members: list[Model]
    weights: Array
    channels: list[Spins]
    duration: float
    max_amplitude: float

    @cached_property
    def landscape(self) -> Landscape:
        model, axes = self.members[0], ((1, 0, 0), (0, 1, 0))
        controls = [
            [total_spin(a, model.positions(s), model.dims) for a in axes] for s in self.channels
        ]
        return Landscape(
            self.goal,
            np.array([member.hamiltonian for member in self.members]) * self.duration,
            np.array([member.b1 for member in self.members]),
            self.weights,
            np.array(controls),
            2 * np.pi * self.max_amplitude * self.duration,
        )

    def slice_counts(self, given: Any) -> tuple[int, int]:
        """How many slices the search begins with, and how many it may go up to."""
        fastest = max(abs(hz) for m in self.members for hz in (*m.offsets, *m.couplings.values()))
        needed = max(_FEWEST_SLICES, math.ceil(min(_SLICES_A_TURN * fastest * self.duration, 1e9)))
        count = needed if given is None else checks.integer("slices", given, 1, limits.SLICES)
        entries = len(self.members) * math.prod(self.members[0].dims) ** 2
        if count > (most := min(limits.CONTROL_ENTRIES // entries, limits.SLICES)):
            raise DropsError(
                f"This takes {count:,} slices, and there is room for {most:,}. Use fewer spins or "
                "members, a shorter duration, or set slices=."
            )
        return count, count if given is not None else min(_FINEST * count, most)

    def pulses(self, free: Array) -> tuple[Pulse, ...]:
        angles = self.landscape.limited(free)[0] @ [1, 1j]
        hertz = angles.T * len(angles) / (2 * np.pi * self.duration)
        return tuple(
            Pulse(
                np.degrees(np.abs(turns).sum()),
                spins=spins,
                shape=own,
                duration=self.duration,
                amplitude=min(np.abs(own).max(), self.max_amplitude),
            )
            for spins, own, turns in zip(self.channels, hertz, angles.T, strict=True)
            if own.any()
        )

    def step(self, pulses: tuple[Pulse, ...]) -> Step:
        step = (
            Together(pulses) if len(pulses) > 1 else pulses[0] if pulses else Delay(self.duration)
        )
        return captioned(step, Caption("optimized pulse", ""))
