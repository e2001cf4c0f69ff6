"""The numbers of a step, as fields to type in or drag."""

import math
import re
from typing import Any

from .._core import checks
from .._core.errors import DropsError
from .._core.units import round_below
from .._dynamics.steps.basic import Delay, Gate, Step
from .._dynamics.steps.gate_steps import gate_step
from .._dynamics.steps.gates import MOST_CONTROLS, Named, angle_in_words
from .._dynamics.steps.notation import read_list, read_steps
from .._dynamics.steps.phases import radians
from .._dynamics.system.model import Model
from .._inputs.text.read import read_real
from .._inputs.text.symbols import Values, names_in
from .._view.wire import Field

_PLAIN = {
    "angle": ("Angle", "°", 360.0),
    "amplitude": ("Field", "Hz", 0.0),
    "offset": ("Offset", "Hz", 100.0),
    "strength": ("Strength", "", 100.0),
    "count": ("Rounds", "", 0.0),
}
"""The label, the unit, and how far the slider reaches to both sides; 0 is from 0 upwards."""
_TIMES = {"s": 1.0, "ms": 1e-3, "µs": 1e-6}


def _field(name: str, label: str, text: str, unit: str = "", slider: Any = None) -> Field:
    return {"name": name, "label": label, "text": text, "unit": unit, "slider": slider}


def _reach(value: float) -> float:
    """A round end, two to five times the value."""
    return round_below(5 * abs(value))


def _plain(name: str, value: float) -> Field:
    label, unit, least = _PLAIN[name]
    high = least if 0 < least >= abs(value) else _reach(value or 1)
    step = 5 if name == "angle" else max(high / 100, 1) if name == "count" else high / 100
    slider = (value, -high if least else step, high, step)
    return _field(name, label, f"{value:.6g}", unit, slider)


def _phase(phases: tuple[str | float, ...]) -> Field:
    text = " ".join(phase if isinstance(phase, str) else f"{phase:.6g}" for phase in phases)
    in_plane = len(phases) == 1 and phases[0] not in ("z", "-z")
    slider = (math.degrees(radians(phases[0])) % 360, 0, 360, 5) if in_plane else None
    return _field("phase", "Phase", text, "" if isinstance(phases[0], str) else "°", slider)


def _duration(seconds: float, usual: float) -> Field:
    high = _reach(seconds or usual)
    unit = next((unit for unit, size in _TIMES.items() if (seconds or usual) >= size), "µs")
    value, top = seconds / _TIMES[unit], high / _TIMES[unit]
    return _field("duration", "Length", f"{value:.6g}", unit, (value, 0, top, top / 200))


def _of_gate(gate: Named, model: Model) -> list[Field]:
    fields = []
    if gate.n_angles == 1:
        (angle,) = gate.angles
        text = words if "π" in (words := angle_in_words(angle)) else f"{angle:.6g}"
        reach = 2 * math.pi * max(1, math.ceil(abs(angle) / (2 * math.pi)))
        fields.append(_field("radians", "Angle", text, "rad", (angle, -reach, reach, math.pi / 24)))
    if most := min(model.dims.count(2) - gate.n_spins + gate.controls, MOST_CONTROLS):
        slider = (gate.controls, 0, most, 1)
        fields.append(_field("controls", "Controls", str(gate.controls), "", slider))
    return fields


def _with_gate_number(step: Gate, gate: Named, name: str, text: str, model: Model) -> Step:
    spins = [position + 1 for position in model.positions(step.spins)]
    if name == "radians":
        angle = read_real(text)
        notch = round(angle / math.pi * 24) * math.pi / 24  # A slider rounds its value.
        gate = gate._replace(angles=(notch if abs(notch - angle) < 1e-9 else angle,))
        return gate_step(gate, spins, step.duration)
    free = [n for n, levels in enumerate(model.dims, 1) if levels == 2 and n not in spins]
    controls, targets = spins[: gate.controls] + free, spins[gate.controls :]
    given = read_real(text)
    most = min(len(controls), MOST_CONTROLS)
    count = checks.integer("Controls", int(given) if given.is_integer() else given, 0, most)
    return gate_step(gate._replace(controls=count), controls[:count] + targets, step.duration)


def fields_of(step: Step, model: Model) -> list[Field]:
    if step._symbolic:
        return [_field("text", "Step", step._symbolic)]
    fields = _of_gate(step._named, model) if isinstance(step, Gate) and step._named else []
    arguments = step._arguments
    if arguments.get("amplitude") and arguments.get("duration"):
        del arguments["angle"]  # It is only a label then.
    for name, value in arguments.items():
        if name == "phase":
            fields.append(_phase(value))
        elif name == "duration" and value is not None:
            fields.append(_duration(value, 0.02 if isinstance(step, Delay) else 2e-5))
        elif name == "orders":
            fields.append(_field(name, "Orders", " ".join(map(str, value))))
        elif name in _PLAIN and value is not None:
            fields.append(_plain(name, value))
    return fields


def _seconds(text: str, model: Model) -> float:
    try:
        steps = read_steps(text, model)
    except DropsError:
        if "J" in text.upper() or text.lstrip().startswith(("-", "−")):
            raise
        steps = ()
    if len(steps) != 1 or not isinstance(steps[0], Delay) or steps[0].decouple:
        raise DropsError(f"{checks.brief(text)} is no time. Write one such as 2.5ms or 1/(2J).")
    return steps[0].duration


def _with_formula(step: Step, name: str, formula: str) -> str:
    """The step's text, with a formula of the parameters for one of its numbers."""
    length = r"^\S+" if isinstance(step, Delay) else r"(?<=for )\S+"
    places = {
        "text": (".*", formula),
        "radians": (r"\(.*\)", f"({formula})"),
        "angle": (r"^[-\d.]+(?:e[+-]\d+)?", f"({formula})"),
        "duration": (length, formula),
        "strength": (r"(?<=grad )\S+", formula),
    }
    pattern, new = places.get(name, ("(?!)", ""))
    text, count = re.subn(pattern, lambda _: new, step.to_text(), count=1)
    if not count:
        raise DropsError("To use a parameter here, write the step in the Text tab.")
    return text


def with_number(step: Step, name: str, text: str, model: Model, values: Values) -> Step:
    if name not in [field["name"] for field in fields_of(step, model)]:
        raise DropsError(f"This step has no {checks.brief(name)} to change.")
    if name == "text" or names_in(re.sub(r"[\d.]\s*[muµn]?s\b", "", text), values):
        typed = _with_formula(step, name, text)
        if len(steps := read_steps(typed, model, None, values)) != 1:
            raise DropsError("This box holds one step. For more, use the Text tab.")
        return steps[0]
    if isinstance(step, Gate) and step._named and name != "duration":
        return _with_gate_number(step, step._named, name, text, model)
    value: Any
    if name == "duration":
        value = _seconds(text, model)
    elif "," in text:
        raise DropsError("Write a decimal point, and spaces between several values.")
    else:
        words = read_list(text.replace("−", "-"))
        value = words if name in ("phase", "orders") else words[0] if len(words) == 1 else text
    return step._with(**{name: value})
