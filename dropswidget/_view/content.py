"""What a view holds: one or more operators, and the run they may come from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from .._basis.base import Space
from .._core import checks, limits
from .._core.arrays import Array, norms
from .._core.errors import DropsError, prefixed, warn
from .._drops.expansion import Expansion
from .._dynamics.circuit import Circuit
from .._dynamics.playback import Experiment, Playback
from .._dynamics.quantities import QUANTITIES, quantity_of
from .._dynamics.run import Run, playback_of
from .._dynamics.series import Series
from .._inputs.adapters import circuit_of
from .._inputs.dims import stated_dims
from .._inputs.read import read
from .._inputs.reading import Readable, Reading
from .._inputs.sources import Matrices
from .._scene.options import Options, rotation_of
from .._scene.scene import Scene, build_scene
from .._scene.timeline import (
    MOST_CURVES,
    circuit_timeline,
    curves_of,
    run_timeline,
    series_timeline,
)
from .plan import Entry, panels_of, per_spin
from .subject import Subject, Turn


class ReadAs(NamedTuple):
    """The options of `decompose` that are no traits."""

    dims: Any = None
    times: Any = None
    n_spins: Any = None
    max_linearity: Any = None
    equivalent: Any = None
    trajectory: Any = None

    def subject(self, reading: Reading) -> Subject:
        linearity = self.max_linearity
        linearity = (
            linearity if linearity is None else checks.integer("max_linearity", linearity, 0)
        )
        return Subject(reading, max_linearity=linearity, equivalent=self.equivalent)


@dataclass(frozen=True)
class Content:
    entries: tuple[Entry, ...]
    read_as: ReadAs = field(default_factory=ReadAs)
    expectations: Mapping[str, Array] = field(default_factory=dict)
    run: Playback | None = None
    showing: str = "state"
    member: int | None = None
    circuit: Circuit | None = None
    answer: Playback | None = None
    """A student's sequence. It gives the time line, and its system cannot be changed."""
    axis: str = ""
    """What the input says that its times stand for."""
    reasons: tuple[str, ...] = ()
    """For each step of the run: why what is shown is undefined there, or nothing."""
    steady: bool = False
    """Whether a control is about to change the droplets, so that the layout should hold still."""

    @property
    def subjects(self) -> list[Subject]:
        return [entry.subject for entry in self.entries]

    @property
    def played(self) -> Playback | None:
        """The run, or the one of its members that is shown."""
        return (
            self.run if self.run is None or self.member is None else self.run.members[self.member]
        )

    @property
    def experiment(self) -> Experiment | None:
        stepped = self.run or self.circuit
        return None if stepped is None else stepped.experiment

    @property
    def frame_counts(self) -> list[int]:
        """Of each step in the diagram."""
        stepped = self.run or self.answer or self.circuit
        return [] if stepped is None else [len(fractions) for _, fractions in stepped.pieces]

    @property
    def largest(self) -> Subject:
        """The operator with the most spins."""
        return max(self.subjects, key=lambda subject: len(subject.levels))

    @property
    def space(self) -> Space:
        return self.largest.space

    @property
    def frames(self) -> int:
        return max(subject.frames for subject in self.subjects)

    @property
    def curve_kinds(self) -> list[str]:
        expected = ["expectations"] if self.expectations else []
        polarized = ["polarization"] if self._polarized else []
        return [
            "norms",
            *polarized,
            *expected,
            *(["signal", "spectrum"] if self.run else []),
            "none",
        ]

    @property
    def _polarized(self) -> list[tuple[Entry, int]]:
        """The spins 1/2 of the states that change."""
        return [
            (entry, spin)
            for entry in self.entries
            if (subject := entry.subject).frames > 1
            and not (subject.plain.why_no_state or subject.space.equivalent)
            and subject.plain.space.linearity
            for spin in subject.spins
            if subject.levels[spin] == 2
        ]

    def _polarizations(self) -> dict[str, Array]:
        along_z = np.zeros(())
        return {
            f"{entry.title} ⟨σz⟩ of spin {spin}".strip(): entry.subject.plain.correlation(
                (entry.subject.spins.index(spin),), along_z, along_z
            )
            for entry, spin in self._polarized[:MOST_CURVES]
        }

    def configured(self, **settings: Any) -> "Content":
        """With another basis, keep or connected, decomposed as far as every picture needs."""
        entries = []
        for entry in self.entries:
            if any(getattr(entry.subject, name) != value for name, value in settings.items()):
                entry = replace(entry, subject=replace(entry.subject, **settings))
            with prefixed(f"In {entry.title!r}" if entry.title else ""):
                _ = entry.subject.plain
            entries.append(entry)
        return replace(self, entries=tuple(entries))

    def bare(self) -> "Content":
        return replace(
            self, entries=tuple(replace(e, subject=e.subject.bare()) for e in self.entries)
        )

    def with_run(self, run: Playback, showing: str, member: int | None = None) -> "Content":
        matrices, reasons = quantity_of(run if member is None else run.members[member], showing)
        remark, gains = "" if showing == "state" else QUANTITIES[showing], None
        if showing == "hamiltonian":
            # A pulse is a thousand times stronger than a coupling; the paper rescales them too.
            gains = _largest_of_each_step(matrices, run.frame_counts)
            matrices = matrices / gains[:, None, None]
            remark = "Hamiltonian in rad/s, each step on its own scale"
        remark = ", ".join(filter(None, [remark, *_sample_words(run, member)]))
        reading = Reading(Matrices(matrices, run.model.dims), True, run.times, origin=run.origin)
        entry = Entry("", self.read_as.subject(reading), remark, gains=gains)
        return replace(
            self, entries=(entry,), run=run, showing=showing, member=member, reasons=tuple(reasons)
        )

    def turned(self, degrees: tuple[float, float, float], spins: list[int] | None) -> "Content":
        vector = rotation_of(degrees).as_rotvec()
        turn = Turn(vector, spins)
        entries = (
            replace(entry, subject=replace(entry.subject, turn=turn))
            if entry.turns and vector.any()
            else entry
            for entry in self.entries
        )
        return replace(self, entries=tuple(entries))

    def at(self, frame: int) -> dict[str, Expansion]:
        """One frame of each operator, at its true size."""
        return {
            entry.title: entry.subject.at(frame).scaled(
                1 if entry.gains is None else entry.gains[frame]
            )
            for entry in self.entries
        }

    def scene(self, options: Options, curves: str, axis: str, least: Sequence[float] = ()) -> Scene:
        options = self._for_kept_spins(options._replace(steady=options.steady or self.steady))
        panels, is_detail = panels_of(self.entries, options)
        scene = build_scene(panels, options, least)
        scene.is_detail = is_detail
        if self.run is not None:
            scene.timeline = run_timeline(self.run, self.reasons)
            by_frame = np.repeat(
                np.array(self.reasons, dtype=object), self.run.frame_counts
            ).tolist()
            # The propagator so far is the identity before the first step, whatever that is.
            first = by_frame[0] if by_frame and self.showing != "propagator" else ""
            scene.undefined = [first, *by_frame]
        elif self.answer is not None:
            scene.timeline = run_timeline(self.answer, [""] * len(self.frame_counts))
        elif self.circuit is not None:
            scene.timeline = circuit_timeline(self.circuit)
        elif series := [
            s.reading for s in self.subjects if s.reading.is_series and s.frames == self.frames
        ]:
            times = next((reading.times for reading in series if reading.times is not None), None)
            scene.timeline = series_timeline(self.frames, times)
        if scene.timeline:
            scene.timeline.axis = axis
            scene.notices += scene.timeline.notices
            values = self._polarizations() if curves == "polarization" else self.expectations
            scene.curves = curves_of(curves, values, self.played)
        return scene

    def _for_kept_spins(self, options: Options) -> Options:
        """Settings may go on naming a spin while it is traced out."""
        kept = self.largest.spins
        for subject in self.subjects:
            points = per_spin("positions", options.positions, subject)
        chosen = options.only_spins
        return options._replace(
            positions=[points[spin] for spin in subject.spins] if points else None,
            only_spins=chosen and ([spin for spin in chosen if spin in kept] or None),
        )


def _largest_of_each_step(matrices: Array, counts: list[int]) -> Array:
    """For each frame. Frame 0 counts to the first step."""
    sizes = norms(matrices.reshape(len(matrices), -1), axis=1)
    steps = np.split(sizes, 1 + np.cumsum(counts[:-1], dtype=int))
    return np.concatenate([np.full(len(step), step.max() or 1.0) for step in steps])


def _sample_words(run: Playback, member: int | None) -> list[str]:
    names, position, words = run.member_names, run.model.position, []
    if names:
        words.append(f"average of {len(names):,} members" if member is None else names[member])
    if run.largest_area:
        words.append("the sample's average" if position is None else f"the slice at {position:g}")
    return words


def with_circuit_played(x: Any) -> Any:
    circuit = circuit_of(x)
    return x if circuit is None else Circuit(circuit)


def load(x: Any, options: ReadAs) -> Content:
    """Read an operator, or a dict of them by title."""
    dims = stated_dims(options.dims, options.n_spins)
    as_it_is = options.times is None and options.trajectory is None
    if isinstance(x, Run) and as_it_is and dims in (None, x.dims):
        return Content((), options).with_run(playback_of(x), "state")
    operators = x if isinstance(x, Mapping) else {"": x}
    checks.integer("The number of operators side by side", len(operators), 1, limits.PANELS)
    entries, given, expectations = [], [], dict[str, Array]()
    for title, operator in operators.items():
        with prefixed(f"In {title!r}" if title else ""):
            given.append(with_circuit_played(operator))
            reading = read(given[-1], dims, options.times, options.trajectory)
            subject = options.subject(replace(reading, grown=None)).detached()
        if not isinstance(operator, Readable):
            warn(reading.origin.doubts)
        entries.append(Entry(str(title), subject, reading.remark))
        expectations |= {f"{title} {k}".strip(): v for k, v in reading.expectations.items()}
    _check_one_clock([entry.subject for entry in entries])
    axes = [series.axis for series in given if isinstance(series, Series) and as_it_is]
    circuit = given[0] if len(given) == 1 and isinstance(given[0], Circuit) and as_it_is else None
    return Content(
        tuple(entries), options, expectations, circuit=circuit, axis=next(iter(axes), "")
    )


def _check_one_clock(subjects: list[Subject]) -> None:
    series = [subject for subject in subjects if subject.frames > 1]
    clocks = [subject.reading.times for subject in series if subject.reading.times is not None]
    if len({subject.frames for subject in series}) > 1 or any(
        np.abs(times - clocks[0]).max() > 1e-9 * np.abs(times).max() for times in clocks
    ):
        raise DropsError(
            "Series side by side share one time slider, but these have different times. "
            "Compute them on the same times."
        )
