"""What a view holds: one or more operators, and the source that they come from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from .._basis.base import Space
from .._core import checks
from .._core.errors import DropsError, prefixed
from .._drops.expansion import Expansion
from .._dynamics.results.playback import Experiment, Playback
from .._inputs.reading import Reading
from .._inputs.records import Record, Recorded
from .._scene.geometry import Layout
from .._scene.options import Options, rotation_of
from .._scene.scene import Scene, build_scene
from .._scene.timeline import Timeline
from .kinds import why_no_dicke
from .observables import Observables, observed
from .plan import panels_of, per_spin
from .shown_operator import ShownOperator, Turn


class ReadAs(NamedTuple):
    """The options of `decompose` that are no traits."""

    dims: Any = None
    times: Any = None
    n_spins: Any = None
    max_linearity: Any = None
    equivalent: Any = None
    trajectory: Any = None

    def operator(self, reading: Reading, **fields: Any) -> ShownOperator:
        linearity = self.max_linearity
        linearity = (
            linearity if linearity is None else checks.integer("max_linearity", linearity, 0)
        )
        return ShownOperator(reading, max_linearity=linearity, equivalent=self.equivalent, **fields)


class ViewSource:
    """What a view knows of its operators besides their numbers. This one knows nothing more."""

    @property
    def run(self) -> Playback | None:
        """The run whose system the settings may change."""
        return None

    @property
    def quantities(self) -> Sequence[str]:
        """The values that the setting `showing` can take."""
        return ("state",)

    @property
    def detected(self) -> Playback | None:
        """The run that gives the signal and the spectrum."""
        return None

    @property
    def experiment(self) -> Experiment | None:
        """The sequence that the editor works on."""
        return None

    @property
    def frame_counts(self) -> list[int]:
        """The number of frames in each step of the diagram."""
        return []

    @property
    def records(self) -> Mapping[str, Record]:
        """What solvers recorded, by the title of each result."""
        return {}

    @property
    def frames(self) -> int:
        """The frames of its time line, which may be more than any operator has."""
        return 1

    @property
    def own_settings(self) -> dict[str, Any]:
        """Settings that come with this source, and go with it."""
        return {}

    @property
    def opening_settings(self) -> dict[str, Any]:
        """Defaults for a view that opens with this source."""
        return {}

    def timeline(self) -> Timeline | None:
        return None

    def adjusted(self, content: "Content", settings: Mapping[str, Any]) -> "Content":
        """This source's content, with the operators that the settings ask for."""
        return content


@dataclass(frozen=True)
class Content:
    operators: tuple[ShownOperator, ...]
    source: ViewSource = field(default_factory=ViewSource)
    read_as: ReadAs = field(default_factory=ReadAs)
    observables: Observables = field(default_factory=lambda: Observables({}))
    steady: bool = False
    """Whether a control is about to change the droplets, so that the layout should hold still."""
    notices: tuple[str, ...] = ()
    is_swept: bool = False
    """Whether its frames are the values of a parameter."""

    @property
    def changing(self) -> list[ShownOperator]:
        """The series, as against single operators that stand beside them."""
        return [
            operator
            for operator in self.operators
            if operator.reading.is_series and operator.frames == self.frames
        ]

    @property
    def why_no_droplets(self) -> str:
        notes = (record.notes[-1] for record in self.source.records.values())
        return "" if self.operators else next(notes, "There is no operator here.")

    @property
    def spins(self) -> tuple[int, ...]:
        return self.largest.spins if self.operators else ()

    @property
    def largest(self) -> ShownOperator:
        """The operator with the most spins."""
        if not self.operators:
            raise DropsError(self.why_no_droplets)
        return max(self.operators, key=lambda operator: len(operator.levels))

    @property
    def space(self) -> Space:
        return self.largest.space

    @property
    def frames(self) -> int:
        return max([self.source.frames, *(operator.frames for operator in self.operators)])

    def observed(self) -> dict[str, list[Recorded]]:
        """The observables' values by title: for the series, or else for the single operators."""
        found = {}
        for operator in (one for one in self.changing or self.operators if not one.secret):
            gains = 1 if operator.gains is None else operator.gains
            with prefixed(f"In {operator.title!r}" if operator.title else ""):
                values = observed(self.observables, operator)
            found[operator.title] = [one._replace(values=one.values * gains) for one in values]
        return found

    def configured(self, **settings: Any) -> "Content":
        """With other settings of its operators, decomposed as far as every picture needs."""
        operators = []
        for operator in self.operators:
            if any(getattr(operator, name) != value for name, value in settings.items()):
                operator = replace(operator, **settings)
            with prefixed(f"In {operator.title!r}" if operator.title else ""):
                if operator.of_kind("dicke") and (reason := why_no_dicke(operator.reading.source)):
                    raise DropsError(reason)
                if operator.basis == "multipole" and (
                    lack := operator.why_unknown(len(operator.spins))
                ):
                    raise DropsError(f"Multipoles need the state of all spins together. {lack}")
                _ = operator.plain
            operators.append(operator)
        return replace(self, operators=tuple(operators))

    def bare(self) -> "Content":
        return replace(self, operators=tuple(operator.bare() for operator in self.operators))

    def turned(self, degrees: tuple[float, float, float], spins: list[int] | None) -> "Content":
        vector = rotation_of(degrees).as_rotvec()
        turn = Turn(vector, spins)
        operators = (
            replace(operator, turn=turn) if operator.turns and vector.any() else operator
            for operator in self.operators
        )
        return replace(self, operators=tuple(operators))

    def at(self, frame: int) -> dict[str, Expansion]:
        """Take one frame of each operator, at its true size."""
        return {
            operator.title: operator.as_given.at(frame).scaled(
                1 if operator.gains is None else operator.gains[frame]
            )
            for operator in self.operators
        }

    def scene(self, options: Options, axis: str, least: Sequence[float] = ()) -> Scene:
        if self.operators:
            options = self._for_kept_spins(options._replace(steady=options.steady or self.steady))
            panels, is_detail = panels_of(self.operators, options)
            scene = replace(build_scene(panels, options, least), is_detail=is_detail)
        else:
            remarks = dict.fromkeys(record.remark for record in self.source.records.values())
            scene = Scene([], [], Layout(), [], "; ".join(filter(None, remarks)), [], False)
        scene.notices += self.notices
        scene.timeline = self.source.timeline()
        if scene.timeline:
            scene.timeline.axis = axis
            scene.notices += scene.timeline.notices
        return scene

    def _for_kept_spins(self, options: Options) -> Options:
        """Settings may go on naming a spin while it is traced out."""
        kept = self.largest.spins
        for operator in self.operators:
            points = per_spin("positions", options.positions, operator)
        chosen = options.only_spins
        return options._replace(
            positions=[points[spin] for spin in operator.spins] if points else None,
            only_spins=chosen and ([spin for spin in chosen if spin in kept] or None),
        )
