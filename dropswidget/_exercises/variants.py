"""Random problems that are the same on every machine."""

from typing import Any

from .._drops.decompose import decompose
from .._dynamics.steps.basic import Delay
from .._dynamics.steps.pulses import Pulse
from .._dynamics.system.spin_system import SpinSystem
from .dice import Dice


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
