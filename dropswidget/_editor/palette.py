"""The steps that one click adds."""

import math
import re
from collections.abc import Iterable

from .._dynamics.results.playback import Experiment
from .._dynamics.steps.basic import Gate
from .._dynamics.steps.gates import named
from .._dynamics.steps.pulses import Pulse
from .._dynamics.system.model import Model
from .._inputs.text.symbols import plain_name
from .._view.wire import Offer

_MOST_COUPLINGS = 3
GATES = "H X Y Z S S† T T† RX RY RZ P CNOT CZ SWAP Toffoli Fredkin"
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def pulse_offers() -> list[Offer]:
    return [
        {"row": f"{angle}°", "label": axis.replace("-", "−"), "text": f"{angle}{axis}"}
        for angle in (90, 180)
        for axis in ("x", "y", "-x", "-y")
    ]


def delay_offers(model: Model) -> list[Offer]:
    """The delays 1/(2J) and 1/(4J), for the few largest couplings."""
    pairs = {abs(hertz): pair for pair, hertz in reversed(list(model.couplings.items())) if hertz}
    offers = list[Offer]()
    for size in sorted(pairs, reverse=True)[:_MOST_COUPLINGS]:
        a, b = pairs[size]
        text, label = (
            (f"({a},{b})", f"{a}{b}".translate(_SUBSCRIPTS)) if len(pairs) > 1 else ("", "")
        )
        offers += [
            {"row": "Wait", "label": f"1/({k}J{label})", "text": f"1/({k}J{text})"} for k in (2, 4)
        ]
    return offers or [{"row": "Wait", "label": "10 ms", "text": "10ms"}]


def time_offers(parameters: Iterable[str]) -> list[Offer]:
    """Offer a delay for each parameter that is named like a time, such as τ or t1."""
    times = (name for name in parameters if re.fullmatch(r"[τt]\d*", plain_name(name)))
    return [{"row": "Wait", "label": name, "text": name} for name in times]


def gradient_offers() -> list[Offer]:
    return [{"row": "Wait", "label": "Gradient", "text": "grad 100"}]


def gate_offers(model: Model, names: str = GATES) -> list[Offer]:
    """Each on the first spins 1/2, if there are enough."""
    qubits = [str(spin) for spin, levels in enumerate(model.dims, 1) if levels == 2]
    offers = list[Offer]()
    for name in names.split():
        if (gate := named(name)) and gate.n_spins <= len(qubits):
            row = "Turn" if gate.n_angles else "Gate" if gate.n_spins == 1 else "Link"
            text = gate._replace(angles=(math.pi / 2,) * gate.n_angles).text
            spins = ",".join(qubits[: gate.n_spins])
            offers.append({"row": row, "label": name, "text": f"{text}[{spins}]"})
    return offers


def all_offers(experiment: Experiment) -> list[Offer]:
    """A circuit has nothing to wait for, and no sample that a gradient could wind."""
    model, steps = experiment.model, experiment.steps
    is_idle = not (any(model.offsets) or model.couplings or model.nuclei or model.relaxes)
    if is_idle and any(isinstance(step, Gate) for step in steps):
        has_pulses = any(isinstance(step, Pulse) for step in steps)
        return [*gate_offers(model), *(pulse_offers() if has_pulses else [])]
    return [*pulse_offers(), *delay_offers(model), *gradient_offers(), *gate_offers(model)]
