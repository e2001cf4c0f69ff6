"""Python code that rebuilds a view."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._core import limits
from .._core.arrays import Array
from .._core.errors import DropsError
from .._dynamics.propagation.actions import FEWEST_FRAMES
from .._dynamics.results.ensemble import Ensemble
from .._dynamics.results.playback import Experiment, Playback
from .._dynamics.steps.writing import quoted
from .._dynamics.system.model import Model, read_kinds
from .._inputs.sources import Kets
from .._view.content import Content
from .._view.family import Family
from .._view.shown_operator import ShownOperator

_MOST_NUMBERS = 70_000
_TOO_LARGE = "your_operator"
_WIDTH = 88


def _literal(x: Any) -> str:
    if isinstance(x, str):
        return x if isinstance(x, _Code) else quoted(x)
    if isinstance(x, np.ndarray):
        return f"np.array({(x if np.imag(x).any() else x.real).tolist()})"
    return repr(x)


def _call(name: str, *positional: str, **keywords: Any) -> str:
    parts = [*positional, *(f"{k}={_literal(v)}" for k, v in keywords.items() if v is not None)]
    if len(line := f"{name}({', '.join(parts)})") <= _WIDTH:
        return line
    return "".join([f"{name}(\n", *(f"    {part},\n" for part in parts), ")"])


def _times(rates: tuple[float, ...]) -> list[float | None] | None:
    return [1 / rate if rate else None for rate in rates] if any(rates) else None


def _system(model: Model) -> str:
    usual = read_kinds(None, model.n_spins, model.nuclei)
    t1, t2 = map(_times, zip(*model.rates, strict=True))
    return _call(
        "system = dw.SpinSystem",
        offsets=list(model.offsets),
        couplings=dict(model.couplings) or None,
        coupling={pair: kind for pair, kind in model.kinds.items() if kind != usual[pair]} or None,
        t1=t1,
        t2=t2,
        equilibrium=model.equilibrium,
        names=list(model.names) or None,
        nuclei=list(model.nuclei) or None,
        field=model.megahertz,
        carriers=dict(model.carriers) or None,
    )


def _ensemble(ensemble: Ensemble) -> str:
    first = ensemble.variations[0]
    grid = np.reshape([list(v.values.values()) for v in ensemble.variations], (*ensemble.grid, -1))
    lists = {
        name: np.moveaxis(grid[..., axis], axis, -1).reshape(-1, ensemble.grid[axis])[0].tolist()
        for axis, name in enumerate(first.values)
    }
    is_partial = len(first.positions) < ensemble.model.n_spins
    return _call(
        "run = run.ensemble",
        **lists,
        spins=[position + 1 for position in first.positions] if is_partial else None,
        weights=ensemble.weights.reshape(ensemble.grid) if np.ptp(ensemble.weights) else None,
    )


def _run(experiment: Experiment) -> list[str]:
    start, model = experiment.start, experiment.model
    is_written = start.text or start.matrix.size <= _MOST_NUMBERS
    state = _literal(start.text or start.matrix) if is_written else _TOO_LARGE
    steps = quoted(", ".join(step.to_text() for step in experiment.steps))
    receiver = None if experiment.receiver == ("x",) else list(experiment.receiver)
    lines = [_system(model), _call("run = system.run", state, steps, receiver=receiver)]
    if model.b1 != 1:
        lines.append(f"run = run.ensemble(b1=[{model.b1!r}]).members[0]")
    if experiment.scan is not None:
        count = Playback(replace(experiment, scan=None)).n_scans
        lines.append(f"run = run.scans[{experiment.scan % count}]")
    return lines


def _numbers(operator: ShownOperator) -> Array | None:
    """None if there are too many to write, or if they would be numbered otherwise."""
    reading, source = operator.reading, operator.reading.source
    size = source.size if isinstance(source, Kets) else source.size**2
    if source.frames * size > _MOST_NUMBERS or reading.numbers[-1] != len(source.dims):
        return None
    try:
        stack = source.stack[..., None] if isinstance(source, Kets) else source.matrices()
    except DropsError:  # Truncated droplets have no matrix.
        return None
    return stack if reading.is_series else stack[0]


def _stated(operator: ShownOperator) -> dict[str, Any]:
    return {"dims": list(operator.reading.source.dims), "times": operator.reading.times}


def _operators(content: Content, given: Any) -> tuple[str, dict[str, Any]]:
    """The operator or the dict of them, and the options that it needs."""
    if not all(record.has_states for record in content.source.records.values()):
        return _TOO_LARGE, content.read_as._asdict()
    originals = list(given.values()) if isinstance(given, Mapping) else [given]
    found = [
        x if isinstance(x, str) else _numbers(operator)
        for x, operator in zip(originals, content.operators, strict=True)
    ]
    options = content.read_as._asdict()
    if any(x is None for x in found):
        return _TOO_LARGE, options
    if not isinstance(given, Mapping):
        if not isinstance(found[0], str):
            options |= _stated(content.largest) | {"n_spins": None, "trajectory": None}
        return _literal(found[0]), options

    def panel(x: Any, operator: ShownOperator) -> str:
        """The code for one of several operators, with its own spins and times."""
        if isinstance(x, str):
            return quoted(x)
        is_large = operator.reading.source.size > limits.DIMENSION
        return _literal(x) if is_large else _call("dw.decompose", _literal(x), **_stated(operator))

    pairs = zip(content.operators, found, strict=True)
    panels = ", ".join(f"{quoted(one.title)}: {panel(x, one)}" for one, x in pairs)
    return f"{{{panels}}}", options | {"trajectory": None}


class _Code(str):
    """Stands in the code as it is."""


def _observables(content: Content) -> _Code:
    def written(name: str) -> str:
        reading = content.observables.operands[name].reading
        if reading is None:
            return quoted(content.observables[name])
        whole = content.largest.reading
        numbers = _numbers(ShownOperator(reading.on(whole.source.dims, whole.spins)))
        return _TOO_LARGE if numbers is None else _literal(numbers)

    pairs = (f"{quoted(name)}: {written(name)}" for name in content.observables)
    return _Code(f"{{{', '.join(pairs)}}}")


def _is_text(given: Any) -> bool:
    parts = given.values() if isinstance(given, Mapping) else [given]
    return all(isinstance(part, str) for part in parts)


def _ranges(family: Family) -> dict[str, tuple[float, float]]:
    return {name: (span.low, span.high) for name, span in family.parameters.items()}


def code_of(content: Content, given: Any, settings: dict[str, Any], family: Family) -> str:
    """`given` is the operator as it was passed, and `settings` are those that are not defaults."""
    if not family.parameters:
        return _code(content, given, settings)
    if _is_text(given):
        lapsed = {"axis": None, "frame": None} if family.swept else {}
        return _code(content, given, settings | lapsed | {"parameters": _ranges(family)})
    if family.allows_editing and (experiment := content.source.experiment):
        steps = ", ".join(step._symbolic or step.to_text() for step in experiment.steps)
        more = {"parameters": _ranges(family), "steps": steps, "frame": settings.get("frame", 0)}
        return _code(content, given, settings | more)
    titles = [operator.title for operator in content.operators]
    code = _code(
        content, dict.fromkeys(titles) if any(titles) else None, settings | {"values": None}
    )
    note = "# These are the present values alone. For sliders, pass your input and parameters=."
    return code.replace("as dw\n\n", f"as dw\n\n{note}\n", 1)


def _code(content: Content, given: Any, settings: dict[str, Any]) -> str:
    # As a run, a long circuit would have other frames.
    source = content.source
    is_run = source.run or set(source.frame_counts) == {FEWEST_FRAMES}
    if is_run and source.experiment:
        lines, shown, options = _run(source.experiment), "run", content.read_as._asdict()
        lines += [_ensemble(source.run)] if isinstance(source.run, Ensemble) else []
        settings = settings | {"offsets": None, "couplings": None}
        if tuple(settings.get("spin_names", ())) == source.experiment.model.names:
            settings["spin_names"] = None
    else:
        lines, (shown, options) = [], _operators(content, given)
        if settings.get("curves") == "expectations" and shown != _TOO_LARGE:
            settings = settings | {"curves": None}  # The solver's own values are not copied.
    kinds = {(*operator.kinds.values(),) for operator in content.operators}
    if len(kinds) == 1 and "oscillator" in (shown_kinds := list(kinds.pop())):
        settings = settings | {"subsystems": shown_kinds}  # Drops side by side would be spins.
    if content.observables:
        settings = settings | {"observables": _observables(content)}
    body = "\n".join([*lines, _call("w = dw.DropsWidget", shown, **options, **settings), "w\n"])
    head = "import numpy as np\n\n" if "np.array(" in body else ""
    if _TOO_LARGE not in body and any(record.recorded for record in source.records.values()):
        body = (
            f"# These are the states alone. For the solver's own curves, pass its result.\n{body}"
        )
    if _TOO_LARGE in body:
        body = f"{_TOO_LARGE} = ...  # It cannot be written out here. Put in its name.\n{body}"
    return f"{head}import dropswidget as dw\n\n{body}"
