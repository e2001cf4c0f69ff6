"""Random problems that are the same on every machine."""

import hashlib
from collections.abc import Sequence
from typing import Any, TypeVar

from .._core import checks
from .._core.errors import DropsError
from .._drops.decompose import decompose
from .._dynamics.pulses import Pulse
from .._dynamics.steps import Delay
from .._dynamics.system import SpinSystem

T = TypeVar("T")


class Dice:
    """Choices from SHA-256. Python and NumPy do not promise to keep their random streams."""

    def __init__(self, seed: int | str) -> None:
        if not (checks.is_integer(seed) or isinstance(seed, str)):
            raise DropsError(f"seed must be a whole number or text, not {checks.brief(seed)}.")
        self._state = str(seed).encode()

    def pick(self, options: Sequence[T]) -> T:
        self._state = hashlib.sha256(self._state).digest()
        return options[int.from_bytes(self._state[:8], "big") % len(options)]


def _product(dice: Dice, n_spins: int) -> str:
    chosen = dice.pick(range(1, 2**n_spins))
    factors = [f"I{spin + 1}{dice.pick('xyz')}" for spin in range(n_spins) if chosen >> spin & 1]
    return f"{dice.pick('+-')}{2 ** (len(factors) - 1)} {' '.join(factors)}"


def variant(kind: str, seed: int | str, n_spins: int) -> dict[str, Any]:
    """Arguments for an Exercise. Changing any draw here would change everyone's homework."""
    dice = Dice(seed)
    if kind == "name":
        return {"target": _product(dice, n_spins), "n_spins": n_spins}
    coupling = dice.pick([5, 10, 20, 25, 50])
    system = SpinSystem([0] * n_spins, {(spin, spin + 1): coupling for spin in range(1, n_spins)})
    delay = 1 / (2 * coupling)
    while True:
        start = _product(dice, n_spins)
        first, second = (Pulse(90, dice.pick(["x", "y", "-x", "-y"])) for _ in range(2))
        run = system.run(
            start, [first, second] if kind == "rotate" else [first, Delay(delay), second]
        )
        before, after = decompose(run.start), decompose(run.final_state)
        # Pulses alone keep every droplet's norm, so a changed norm means that the delay matters.
        needs_delay = kind != "rotate" and n_spins > 1
        change = after.norms - before.norms if needs_delay else (after - before).norms
        if abs(change).max() > 0.1:
            break
    if kind == "predict":
        return {"target": run}
    reach = {"target": run.final_state, "start": start}
    return (
        reach
        if kind == "rotate"
        else reach | {"system": system, "max_pulses": 2, "max_duration": delay}
    )
