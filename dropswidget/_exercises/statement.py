"""A sequence and a spin system in words, with all that decides the result."""

from .._drops.decompose import decompose
from .._dynamics.ensemble import Ensemble
from .._dynamics.groups import Repeat, Together
from .._dynamics.model import Model
from .._dynamics.phases import Phase
from .._dynamics.playback import Playback
from .._dynamics.pulses import Pulse
from .._dynamics.steps import Evolve, Gate


def _cycle(phases: tuple[Phase, ...]) -> str:
    return ", ".join(phase if isinstance(phase, str) else f"{phase:g}°" for phase in phases)


def sequence_in_words(run: Playback) -> str:
    words = []
    for step, segment in zip(run.steps, run.segments, strict=True):
        label, details = segment.drawing.label, [segment.drawing.detail]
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
            terms = decompose(step.hamiltonian, dims=run.model.dims).to_text(digits=4)
            details.append(f"Hamiltonian {terms} rad/s")
        words.append(f"{label} ({'; '.join(filter(None, details))})" if any(details) else label)
    receiver = f"; receiver {_cycle(run.experiment.receiver)}" if run.is_sum else ""
    parts = [f"Sequence: {' → '.join(words)}{receiver}"]
    if run.experiment.scan is not None:
        parts.append(f"Only scan {run.experiment.scan + 1} counts.")
    if isinstance(run, Ensemble):
        pairs = zip(run.member_names, run.weights, strict=True)
        parts.append(f"Average of: {'; '.join(f'{name} ({share:.0%})' for name, share in pairs)}.")
    return "\n".join(parts)


def system_in_words(model: Model) -> str:
    facts = [f"Offsets: {', '.join(f'{hertz:g}' for hertz in model.offsets)} Hz."]
    for (a, b), hertz in model.couplings.items():
        facts.append(f"J{a},{b} = {hertz:g} Hz ({model.kinds[a, b]}).")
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
