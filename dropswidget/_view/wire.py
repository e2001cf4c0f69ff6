"""What the browser receives. `make types` writes js/src/model/wire.ts from these declarations."""

from typing import Literal, TypedDict

Box = tuple[float, float, float, float]
Role = Literal["label", "heading", "node", "title"]
Colour = Literal["paper", "ink", "muted", "line", "band"]


class WireItem(TypedDict):
    key: str
    title: str
    tableau: list[list[int]]
    ranks: list[int]
    x: float
    y: float
    unit: float
    """The |f| that is drawn with radius 1. Coefficients come divided by it."""
    radius: float
    """The largest radius over all frames."""
    arrow: bool
    offScale: bool


class Sector(TypedDict):
    """The Cartesian prefactors on one set of spins, divided by `unit`."""

    spins: list[int]
    ranks: list[int]
    unit: float


class WirePanel(TypedDict):
    title: str
    turns: bool
    secret: bool
    items: list[WireItem]
    data: bytes
    gains: bytes | None
    sectors: list[Sector] | None
    terms: bytes
    allTerms: bool


class SceneText(TypedDict):
    text: str
    x: float
    y: float
    room: float
    role: Role


class Segment(TypedDict):
    kind: str
    label: str
    detail: str
    start: float
    stop: float
    undefined: str


class WireCurves(TypedDict):
    names: list[str]
    values: bytes
    span: tuple[float, float] | None
    unit: str


class WireTimeline(TypedDict):
    frames: bytes
    positions: bytes
    times: bytes | None
    seconds: float
    segments: list[Segment]
    startsDefined: bool
    curves: WireCurves | None


class WireScene(TypedDict):
    panels: list[WirePanel]
    texts: list[SceneText]
    lines: list[Box]
    boxes: list[Box]
    cells: list[Box]
    bounds: Box
    pixelsPerUnit: float
    unit: float | None
    hidesEmpty: bool
    rigid: bool
    """Whether the rotation sliders only turn the picture. If not, Python sends `_turned`."""
    caption: str
    notices: list[str]
    timeline: WireTimeline | None


class Lighting(TypedDict):
    direction: tuple[float, float, float]
    ambient: float
    diffuse: float
    specular: float
    shininess: float


class TextRule(TypedDict):
    """Its size is `share` of the scene's labels, and from `least` to `most` pixels."""

    share: float
    least: float
    most: float
    colour: Colour
    align: Literal["left", "center", "right"]
    bold: bool


class Style(TypedDict):
    palettes: dict[str, list[int]]
    """RGB bytes of evenly spaced phases, from 0."""
    lighting: Lighting
    themes: dict[str, dict[Colour, str]]
    arrowOpacity: float
    labelSize: float
    texts: dict[Role, TextRule]


class Controls(TypedDict):
    """What the controls can offer for this content."""

    spins: list[int]
    names: list[str]
    equivalent: list[list[int]]
    linearity: int
    bases: list[tuple[str, str, str]]
    """Each key, its name, and why it is not to be had."""
    curves: list[str]
    quantities: list[tuple[str, str]] | None


class Exercise(TypedDict):
    prompt: str
    entry: Literal["text", "sliders", "code"]
    overlap: float | None
    feedback: str
    correct: bool | None
    hints: list[str]
    hintsLeft: int


class Reply(TypedDict):
    ticket: float
    problem: str


class Given(TypedDict):
    """The traits that only Python sets."""

    _scene: WireScene
    _turned: WireScene | None
    _style: Style
    _controls: Controls
    _exercise: Exercise | None
    _reply: Reply | None
    _epoch: int
