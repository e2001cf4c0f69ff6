"""What the browser receives. `make types` writes js/src/model/wire.ts from these declarations."""

from typing import Literal, TypedDict

import numpy as np

from .._core.arrays import Array
from .._scene.marks import Box, Colour, Mark


def packed(values: Array, dtype: str) -> bytes:
    return np.ascontiguousarray(values, dtype=dtype).tobytes()


class Rows(TypedDict):
    """A row for each frame, or one for all. Rows are in single precision, and numbers in double.

    The terms of a `FieldMark` are whole numbers of 16 bits.
    """

    width: int
    values: bytes


class WireGlyph(TypedDict):
    key: str
    title: str
    spins: list[int]
    terms: bytes | None
    """Entries of the map from its coefficients to its own terms. None: all those on its spins."""
    isPale: bool
    tableau: list[list[int]]
    ranks: list[int]
    x: float
    y: float
    unit: float
    """The |f| that is drawn with radius 1. Coefficients come divided by it."""
    radius: float
    """The largest radius over all frames."""
    offScale: bool
    bead: float
    """The radius of its sphere, if it is a bead. Its values then run from -1 to 1."""
    ramp: str
    placed: bool
    """If not, it is only seen enlarged."""


class WireLegendPart(TypedDict):
    height: float
    marks: list[Mark]


class Page(TypedDict):
    number: int
    total: int
    text: str


class Sector(TypedDict):
    """The Cartesian prefactors on one set of spins, divided by `unit`."""

    spins: list[int]
    ranks: list[int]
    unit: float
    """0 for an empty sector, which has no numbers."""
    weight: float
    """The squared norm of one of its terms, against that of the identity."""


class WireFormula(TypedDict):
    notation: str
    label: str
    spins: list[int]
    levels: list[int]
    kets: bytes | None
    factors: list[bytes] | None
    """For each spin the entries of its operators, if the matrix is small enough to show."""


class WirePanel(TypedDict):
    title: str
    turns: bool
    secret: bool
    glyphs: list[WireGlyph]
    data: bytes
    gains: bytes | None
    sectors: list[Sector] | None
    terms: bytes
    allTerms: bool
    formula: WireFormula | None


class StepMark(TypedDict):
    glyph: str
    lanes: list[int]
    text: str
    values: list[float]
    start: float
    stop: float


class Segment(TypedDict):
    marks: list[StepMark]
    kind: str
    label: str
    detail: str
    line: str
    start: float
    stop: float
    undefined: str


class WireLine(TypedDict):
    name: str
    row: str
    colour: int
    dash: int
    step: float
    """The power of ten to which its value is rounded."""
    band: bytes | None
    """Its lower edge and then its upper one, on the scale of the strip's values."""


class WireStrip(TypedDict):
    title: str
    unit: str
    isHeat: bool
    range: tuple[float, float]
    leastSpan: float
    lines: list[WireLine]
    values: bytes
    """Line after line, from 0 to 1 across the range."""


class Axis(TypedDict):
    label: str
    ends: tuple[float, float] | None
    leastStep: float
    ticks: list[tuple[float, str]]
    edges: list[float]


class WireChart(TypedDict):
    title: str
    notes: list[str]
    axis: Axis
    places: bytes
    points: bytes | None
    """For each frame that was sent, its point. None if the chart is not against time."""
    hasDots: bool
    strips: list[WireStrip]


class WireTimeline(TypedDict):
    frames: bytes
    positions: bytes
    times: bytes | None
    seconds: float
    segments: list[Segment]
    lanes: list[str]
    axis: str
    startsDefined: bool


class WireScene(TypedDict):
    panels: list[WirePanel]
    marks: list[Mark]
    """Each with its `kind`, and without the fields that have their defaults."""
    legend: list[WireLegendPart]
    legendWidth: int
    cells: list[Box]
    bounds: Box
    pixelsPerUnit: float
    hidesEmpty: bool
    hasBeads: bool
    page: Page | None
    isDetail: bool
    """Whether a filter has led here from an overview."""
    rigid: bool
    """Whether the rotation sliders only turn the picture. If not, Python sends `_turned`."""
    caption: str
    notices: list[str]
    timeline: WireTimeline | None
    chart: WireChart | None


class Lighting(TypedDict):
    direction: tuple[float, float, float]
    ambient: float
    diffuse: float
    specular: float
    shininess: float


class CurveStyle(TypedDict):
    colours: list[str]
    dashes: list[list[int]]
    heat: list[int]


class Style(TypedDict):
    palettes: dict[str, list[int]]
    """RGB bytes of evenly spaced phases, from 0."""
    lighting: Lighting
    themes: dict[str, dict[Colour, str]]
    curves: dict[str, CurveStyle]
    """Each theme has its own style of curves."""
    sheerOpacity: float
    ramps: dict[str, dict[str, list[int]]]
    """By palette and name: RGB bytes for the lowest value, for zero and for the highest."""
    beadShading: float


class Subsystem(TypedDict):
    number: int
    name: str
    levels: int
    whyNot: str


class KindChoice(TypedDict):
    label: str
    options: list[tuple[str, list[str]]]
    """Each kind, with the value of `subsystems` that it leads to."""


class SpinControls(TypedDict):
    spins: list[int]
    names: list[str]
    subsystems: list[Subsystem]
    otherKinds: list[KindChoice]
    equivalent: list[list[int]]
    linearity: int
    bases: list[tuple[str, str, str]]
    """Each key, its name, and why it is not to be had."""


class Controls(SpinControls):
    """What the controls can offer for this content."""

    curves: list[tuple[str, str]]
    observables: list[str]
    takesObservables: bool
    quantities: list[tuple[str, str]] | None
    members: list[str]
    hasGradients: bool
    notations: list[tuple[str, str, str]]
    whyNotConnected: str
    whyNoBeads: str
    arrangements: list[tuple[str, str, str]]


class Edit(TypedDict):
    """The one thing that the browser sends besides settings."""

    id: str
    action: Literal[
        "add",
        "choose",
        "number",
        "spin",
        "move",
        "earlier",
        "later",
        "copy",
        "delete",
        "undo",
        "redo",
        "script",
        "start",
        "code",
        "observe",
        "forget",
    ]
    name: str
    """Of the number or the observable, or the row of the spin."""
    value: str
    gesture: str
    """The same for all the edits of one drag."""


class Offer(TypedDict):
    row: str
    label: str
    text: str


class Field(TypedDict):
    name: str
    label: str
    text: str
    unit: str
    slider: tuple[float, float, float, float] | None
    """A slider is its value, its two ends and its step."""


class Slot(TypedDict):
    label: str
    spins: list[int]
    rest: str
    """The button that stands for no choice of spins, if there is one."""


class Card(TypedDict):
    """What can be changed in one step."""

    fields: list[Field]
    slots: list[Slot]
    note: str


class Sequence(TypedDict):
    script: str
    count: int
    names: list[str]
    offers: list[Offer]
    chosen: int | None
    card: Card | None
    canUndo: bool
    canRedo: bool
    plays: tuple[str, int, int] | None
    """The edit that added a step, and the frames at which that step begins and ends."""


class Refusal(TypedDict):
    edit: Edit
    words: str
    at: int | None
    """The character of the edit's value that is wrong."""


class EditorState(TypedDict):
    sequence: Sequence | None
    operator: str | None
    """The operator or the start, if it can be typed."""
    code: str
    made: str
    """The id of the last edit that was made or refused."""
    refusal: Refusal | None


class Usage(TypedDict):
    """How much of one of an exercise's limits the student has used."""

    words: str
    fault: str


class Choice(TypedDict):
    letter: str
    text: str
    spectrum: list[float]
    """Heights from -1 to 1, if it is shown as one."""
    ends: list[float]
    """The frequencies of its first and last point."""


class Exercise(TypedDict):
    prompt: str
    entry: Literal["text", "sliders", "steps", "choice"]
    placeholder: str
    choices: list[Choice]
    usage: list[Usage]
    line: str
    """The answer as Python, for the student's own cell."""
    hasMeter: bool
    match: float | None
    """1 only if the answer is right."""
    overlap: float | None
    feedback: str
    correct: bool | None
    hints: list[str]
    hintsLeft: int


class Keeping(TypedDict):
    inCode: Literal["same", "other", "none"]
    """How the answer in the notebook's code stands to the one on screen."""
    canReturn: bool
    """Whether an answer from code has taken the place of the student's work."""
    notice: str


class Slider(TypedDict):
    """The slider of one parameter."""

    name: str
    low: float
    high: float
    isTime: bool


class Reply(TypedDict):
    ticket: float
    problem: str


class Given(TypedDict):
    """The traits that only Python sets."""

    _scene: WireScene
    _turned: WireScene | None
    _style: Style
    _controls: Controls
    _sliders: list[Slider]
    _editor: EditorState | None
    _exercise: Exercise | None
    _keeping: Keeping | None
    _reply: Reply | None
    _trouble: str
    _epoch: int
