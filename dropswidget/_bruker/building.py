"""From what the scans send to the sample, to steps with phase cycles."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core.errors import DropsError
from .._dynamics.steps.basic import Delay, Step, captioned
from .._dynamics.steps.drawing import Caption
from .._dynamics.steps.gradients import NOMINAL, Gradient
from .._dynamics.steps.groups import Repeat, Together
from .._dynamics.steps.phases import Phase
from .._dynamics.steps.pulses import Pulse
from .._dynamics.system.nuclei import gamma_of, typeset
from .console import Block, Span
from .machine import Event, Loop
from .source import Line

SPREAD = 0.05
"""B1 varies by this share in a trim pulse or presaturation."""
_LOCKS_FROM = 4
"""Turns, from which a rectangular pulse locks or saturates rather than rotates."""
_HARD = 2000.0
"""Hz, below which a pulse is meant to be selective."""
_MINOR = 1.01e-4
_TINY = 1e-12
_AXES: dict[float, Phase] = {0: "x", 90: "y", 180: "-x", 270: "-y"}


def cycle_of(degrees: Sequence[float], nucleus: str) -> list[Phase]:
    """As short as it can be. We give a negative γ a mirrored frame, so its phases run backwards."""
    sign = -1 if nucleus and gamma_of(nucleus) < 0 else 1
    values = [round(sign * value, 6) % 360 for value in degrees]
    count = len(values)
    period = next(n for n in range(1, count + 1) if values == values[:n] * (count // n))
    return [_AXES.get(value, value) for value in values[:period]]


def _outline(event: Event) -> object:
    if isinstance(event, Loop):
        return event.rounds, [_outline(inner) for inner in event.events]
    return event.decoupled, [span._replace(phase=0, phase_name="") for span in event.spans]


def _overlapping(spans: Sequence[Span]) -> list[list[int]]:
    """The pulses, in groups that do not overlap each other."""
    groups, stop = list[list[int]](), -1.0
    for index in sorted(
        (k for k, span in enumerate(spans) if span.rf), key=lambda k: spans[k].start
    ):
        if spans[index].start >= stop - _TINY:
            groups.append([])
        groups[-1].append(index)
        stop = max(stop, spans[index].stop)
    return groups


def _area(spans: Sequence[Span], start: float, stop: float) -> float:
    return sum(s.gradient * max(min(s.stop, stop) - max(s.start, start), 0) for s in spans)


@dataclass
class Builder:
    is_ideal: bool
    notes: dict[str, None]
    saturates: bool = True
    is_still: bool = True

    def _named(self, step: Step, name: str, line: Line, *, is_minor: bool = False) -> Step:
        where = f"{line}: {' '.join(line.text.split())[:200]}"
        return captioned(step, Caption(name, where, is_minor, self.is_still))

    def _delay(self, duration: float, block: Block) -> Delay:
        if block.decoupled and self.saturates:
            names = " and ".join(map(typeset, block.decoupled))
            note = f"Decoupling of {names} is ideal: its couplings and its own terms are dropped."
            self.notes[f"{note} There is no NOE."] = None
        saturate = self.saturates and bool(block.decoupled)
        return Delay(duration, decouple=block.decoupled or None, saturate=saturate)

    def _pulse(self, scans: Sequence[Span], *, is_alone: bool) -> Pulse:
        span = scans[0]
        assert span.rf is not None
        nucleus, hertz, offset, envelope, is_cw = span.rf
        turns, is_mirrored = hertz * span.duration, gamma_of(nucleus) < 0
        is_swept, is_locking = envelope and envelope.is_swept, is_cw or turns > _LOCKS_FROM
        is_hard = envelope is None and hertz >= _HARD and not is_locking
        if (self.is_ideal and (is_hard or is_swept)) or (envelope and envelope.samples is None):
            if is_swept and self.is_ideal:
                self.notes["Sweeps invert perfectly, whatever their power and offset."] = None
            halfway = [own.phase + 180 * offset * span.duration for own in scans]
            return Pulse(180 if is_swept else 360 * turns, cycle_of(halfway, nucleus), nucleus)
        if self.is_ideal:
            self.notes[
                "Selective pulses and spin locks are played in full: they have no ideal form."
            ] = None
        phases, offset = (
            cycle_of([own.phase for own in scans], nucleus),
            -offset if is_mirrored else offset,
        )
        if envelope and envelope.samples is not None:
            samples = envelope.samples.conj() if is_mirrored else envelope.samples
            angle = 180 if is_swept else 360 * turns * abs(samples.mean())
            shaped = {"shape": samples, "amplitude": hertz * np.abs(samples).max()}
            return Pulse(
                angle, phases, nucleus, duration=span.duration, offset=offset or None, **shaped
            )
        spread = SPREAD if is_locking and is_alone else None
        if is_locking:
            kind = "Presaturation or cw" if is_cw else "The trim pulse or spin lock"
            how = (
                f"is averaged over a {SPREAD:.0%} spread of B₁" if spread else "is a plain rotation"
            )
            self.notes[f"{kind} {span.name.removesuffix(':cw')} {how}."] = None
        return Pulse(
            360 * turns,
            phases,
            nucleus,
            duration=span.duration,
            offset=offset or None,
            spread=spread,
        )

    def _pulses(self, blocks: Sequence[Block], group: list[int], start: float, stop: float) -> Step:
        block = blocks[0]
        spans, is_alone = [block.spans[k] for k in group], len(group) == 1 and not block.decoupled
        if any(span.rf and span.rf.nucleus in block.decoupled for span in spans):
            raise DropsError("Pulses on a nucleus that is being decoupled are not played.")
        self.is_still &= all(span.rf and span.rf.is_cw for span in spans)
        steps: list[Step] = [
            self._pulse([b.spans[k] for b in blocks], is_alone=is_alone) for k in group
        ]
        name = ", ".join(
            f"{one.name} {one.phase_name}".strip()
            for _, one in sorted(zip(group, spans, strict=True))
        )
        if is_alone and steps[0].duration:
            return self._named(steps[0], name, block.line)
        pairs = zip(steps, spans, strict=True)
        starts = [span.start - start + (span.duration - step.duration) / 2 for step, span in pairs]
        if block.decoupled or not all(step.duration for step in steps):
            steps, starts = [*steps, self._delay(stop - start, block)], [*starts, 0]
        # Rounding must not part pulses that share a moment.
        together = Together(steps, starts=[max(round(at, 15), 0) for at in starts])
        return self._named(together, name, block.line)

    def _gap(self, block: Block, start: float, stop: float) -> Iterator[Step]:
        edges = {
            t for s in block.spans if s.gradient for t in (s.start, s.stop) if start < t < stop
        }
        for begin, end in itertools.pairwise([start, *sorted(edges), stop]):
            if (length := end - begin) <= _TINY:
                continue
            covering = [s for s in block.spans if s.start <= (begin + end) / 2 <= s.stop]
            name = max(covering, key=lambda span: abs(span.gradient)).name if covering else "wait"
            area = _area(block.spans, begin, end)
            if area and not block.decoupled:
                yield self._named(Gradient(area / length, length), name, block.line)
                continue
            is_minor = length <= _MINOR and (name[0].isdigit() or name == "de")
            yield self._named(self._delay(length, block), name, block.line, is_minor=is_minor)
            if area:
                yield self._named(Gradient(area / NOMINAL), name, block.line)

    def _block(self, blocks: Sequence[Block]) -> Iterator[Step]:
        block, done = blocks[0], 0.0
        for group in _overlapping(block.spans):
            start, stop = block.spans[group[0]].start, max(block.spans[k].stop for k in group)
            yield from self._gap(block, done, start)
            yield self._pulses(blocks, group, start, done := stop)
            if area := _area(block.spans, start, stop):
                self.notes[
                    f"The gradient during {block.spans[group[0]].name} is played after it, so it "
                    "neither selects slices nor removes zero-quantum coherence."
                ] = None
                name = next(span.name for span in block.spans if span.gradient)
                yield self._named(Gradient(area / NOMINAL), name, block.line)
        yield from self._gap(block, done, block.duration)

    def steps(self, scans: Sequence[Sequence[Event]]) -> Iterator[Step]:
        rows: Iterator[tuple[Any, ...]] = itertools.zip_longest(*scans)
        for events in rows:
            first = next(event for event in events if event)
            with first.line.blamed:
                if any(event is None or _outline(event) != _outline(first) for event in events):
                    raise DropsError(
                        "Here the scans differ in more than their phases. To play the first "
                        'alone, pass parameters={"ns": 1}.'
                    )
                if isinstance(first, Block):
                    yield from list(self._block(events))
                    continue
            inner = list(self.steps([loop.events for loop in events]))
            with first.line.blamed:
                name = first.name if not first.name.isdigit() else "loop"
                repeat = self._named(
                    Repeat(inner, first.rounds), f"{name} ×{first.rounds}", first.line
                )
            yield repeat


def _acts(event: Event) -> bool:
    if isinstance(event, Loop):
        return any(map(_acts, event.events))
    return bool(event.decoupled) or any(span.rf for span in event.spans)


def from_equilibrium(events: list[Event], notes: dict[str, None], *, relaxes: bool) -> list[Event]:
    """Without the waits at the start, during which equilibrium stays as it is."""

    def is_d1(event: Event) -> bool:
        return isinstance(event, Block) and event.spans[0].name == "d1" and event.duration >= 0.1

    first = 0 if relaxes else next((k for k, event in enumerate(events) if is_d1(event)), 0)
    blocks = (inner for event in events[:first] for inner in _blocks(event))
    if any(span.rf and not span.rf.is_cw for block in blocks for span in block.spans):
        notes["Pulses before d1 are left out: with no T1, d1 is taken to restore equilibrium."] = (
            None
        )
        events = events[first:]
    return list(itertools.dropwhile(lambda event: not _acts(event), events))


def _blocks(event: Event) -> Iterator[Block]:
    if isinstance(event, Block):
        yield event
    else:
        for inner in event.events:
            yield from _blocks(inner)
