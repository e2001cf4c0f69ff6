"""A sequence and a spin system in words, with all that decides the result."""

from .._core.units import with_prefix
from .._drops.decompose import decompose
from .._dynamics.results.ensemble import Ensemble
from .._dynamics.results.playback import Playback
from .._dynamics.steps.basic import Delay, Evolve, Gate, Step
from .._dynamics.steps.drawing import Drawing
from .._dynamics.steps.groups import Repeat, Together
from .._dynamics.steps.phases import Phase
from .._dynamics.steps.pulses import Pulse
from .._dynamics.system.model import Model
from .._dynamics.system.nuclei import typeset

_LONGEST_START = 120


def _cycle(phases: tuple[Phase, ...]) -> str:
    return ", ".join(phase if isinstance(phase, str) else f"{phase:g}°" for phase in phases)


def _delay(seconds: float, model: Model) -> str:
    """Exactly: at an offset of 10 kHz, the fifth digit matters."""
    rounded, exact = with_prefix(seconds, "s"), with_prefix(seconds, "s", 10)
    sizes = {abs(hertz): pair for pair, hertz in model.couplings.items() if hertz}
    for hertz, (a, b) in sizes.items():
        parts = 1 / (seconds * hertz) if seconds else 0
        if round(parts) in (1, 2, 3, 4, 6, 8) and abs(parts - round(parts)) < 1e-9:
            name = f"J({a},{b})" if len(sizes) > 1 else "J"
            formula = f"1/({round(parts)}{name})" if round(parts) > 1 else f"1/{name}"
            return f"{formula} = {exact}" if exact == rounded else formula
    return exact


def _step(step: Step, drawing: Drawing, model: Model) -> str:
    label, details = drawing.label, [drawing.detail]
    if isinstance(step, Delay):
        label = _delay(step.duration, model)
    if isinstance(step, Pulse) and len(step.phases) > 1:
        label = f"{step.angle:g}°"
        details.append(f"phases {_cycle(step.phases)}")
    if isinstance(step, Pulse) and step.isolated and step.duration:
        details.append("nothing else acts")
    if isinstance(step, Repeat):
        details = [", ".join(inner.to_text() for inner in step.steps)]
    is_unnamed = isinstance(step, Gate) and not step._goes_by_name
    if is_unnamed or (isinstance(step, Together) and step.starts):
        details = [step.to_text()]
    if isinstance(step, Evolve) and not callable(step.hamiltonian):
        terms = decompose(step.hamiltonian, dims=model.dims).to_text(digits=6)
        details.append(f"Hamiltonian {terms} rad/s")
    return f"{label} ({'; '.join(filter(None, details))})" if any(details) else label


def run_in_words(run: Playback, *, as_text: bool) -> list[str]:
    """With `as_text`, the steps have all their digits, so that parameters can be told in them."""
    words = (
        step.to_text() if as_text else _step(step, segment.drawing, run.model)
        for step, segment in zip(run.steps, run.segments, strict=True)
    )
    start = run.experiment.start.text or decompose(run.start, dims=run.model.dims).to_text(digits=6)
    receiver = f"; receiver {_cycle(run.experiment.receiver)}" if run.is_sum else ""
    lines = [f"Start: {start}"] if len(start) <= _LONGEST_START else []
    lines.append(f"Sequence: {' → '.join(words)}{receiver}")
    if run.experiment.scan is not None:
        lines.append(f"Only scan {run.experiment.scan + 1} counts.")
    if isinstance(run, Ensemble):
        pairs = zip(run.member_names, run.weights, strict=True)
        lines.append(f"Average of: {'; '.join(f'{name} ({share:.0%})' for name, share in pairs)}.")
    return [*lines, system_in_words(run.model) if run.duration or run.model.b1 != 1 else ""]


def system_in_words(model: Model) -> str:
    facts = [f"Nuclei: {', '.join(map(typeset, model.nuclei))}."] if model.nuclei else []
    facts += [f"Offsets: {', '.join(f'{hertz:.10g}' for hertz in model.offsets)} Hz."]
    for (a, b), hertz in model.couplings.items():
        facts.append(f"J{a},{b} = {hertz:.10g} Hz ({model.kinds[a, b]}).")
    for name, rates in zip(("T1", "T2"), zip(*model.rates, strict=True), strict=True):
        if any(rates):
            facts.append(f"{name}: {', '.join(f'{1 / r:g}' if r else '∞' for r in rates)} s.")
    if model.b1 != 1:
        facts.append(f"B₁ × {model.b1:g}.")
    if model.equilibrium is not None:
        facts.append(
            f"Equilibrium: {decompose(model.equilibrium, dims=model.dims).to_text(digits=4)}."
        )
    return " ".join(facts)
