"""One rule for each setting that not every content can take.

The same rule refuses a value, lets go of it when the content changes, and greys out its control.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from .._core import checks
from .._core.errors import DropsError
from .._dynamics.results.playback import Playback
from .._dynamics.system.model import read_offsets
from .._inputs.records import HOW_TO_STORE
from .._inputs.text.spelling import TextError
from .content import Content
from .curves import KINDS
from .notation import formula_of
from .observables import Observables
from .plan import why_no_matrix
from .settings import DEFAULTS, Settings

Values = Mapping[str, Any]


class Rule(NamedTuple):
    check: Callable[[Any, Content, Values], object]
    """Raises a DropsError with the cause, for a value that the content cannot take."""
    cure: str = ""


def _refuse(reason: str) -> None:
    if reason:
        raise DropsError(reason)


def _run_for(name: str, content: Content) -> Playback:
    if content.source.run is None:
        raise DropsError(f"{name} needs the result of SpinSystem.run as the operator.")
    return content.source.run


def _showing(showing: str, content: Content, _: Values) -> None:
    if showing not in (offered := content.source.quantities):
        if len(offered) > 1:
            raise DropsError(f"A circuit has no times, so showing is one of {list(offered)}.")
        raise DropsError(
            "showing needs the result of SpinSystem.run, or a circuit, as the operator."
        )


def _offsets(offsets: list[float] | None, content: Content, _: Values) -> None:
    if offsets is not None or content.source.run:
        count = _run_for("offsets", content).model.n_spins
        if len(read_offsets(offsets)) != count:
            raise DropsError(f"offsets needs one frequency for each of the {count} spin(s).")


def _couplings(couplings: object, content: Content, _: Values) -> None:
    if couplings is not None:
        _run_for("couplings", content)


def _member(member: int | None, content: Content, _: Values) -> None:
    if member is not None:
        if not (run := _run_for("member", content)).member_names:
            raise DropsError("member needs the result of run.ensemble() as the operator.")
        checks.integer("member", member, 0, len(run.members) - 1)


def _position(position: float | None, content: Content, _: Values) -> None:
    if position is not None and not _run_for("position", content).largest_area:
        raise DropsError("position picks a slice along a gradient, and this run has no Gradient.")


def _connected(is_connected: bool, content: Content, _: Values) -> None:
    for operator in content.operators if is_connected else []:
        _refuse(operator.plain.why_no_state)


def _only_droplets(content: Content) -> None:
    if any(operator.of_kind("dicke") for operator in content.operators):
        _refuse('The total spins of "dicke" are whole droplets: no beads, split or other basis.')


def _split(split: str, content: Content, values: Values) -> None:
    if split != "none" or values["basis"] != "lisa":
        _only_droplets(content)


def fit(kinds: list[str] | None, content: Content, values: Values) -> bool:
    """Whether the subsystems of some new content can be of these kinds."""
    if kinds is None:
        return True
    try:
        content.configured(subsystems=kinds, keep=values["keep"])
    except DropsError:
        return False
    return True


def _glyph(glyph: str, content: Content, values: Values) -> None:
    if glyph != "beads":
        return
    _only_droplets(content)
    if values["split"] != "none":
        _refuse('Beads are not split by rank or order: they need split="none".')
    if any(one.basis == "multipole" or one.space.equivalent for one in content.operators):
        _refuse("Beads show correlations of single spins, not multipoles or equivalent spins.")
    if not all(operator.plain.is_hermitian for operator in content.operators):
        _refuse("A bead shows real values, and this operator is not Hermitian.")


def _notation(notation: str, content: Content, _: Values) -> None:
    for operator in content.operators if notation in ("pauli", "ket") else []:
        if not operator.secret:
            formula_of(operator, notation)


def _curves(kind: str, content: Content, _: Values) -> None:
    if reason := KINDS[kind].why_not(content):
        others = [name for name, other in KINDS.items() if not other.why_not(content)]
        raise DropsError(f'There are no curves="{kind}" here. {reason} This offers {others}.')


def _observables(observables: Observables, content: Content, _: Values) -> None:
    if not observables:
        return
    if content.frames > 1 and not content.changing:
        raise DropsError(
            f"Observables need the state at every time. {content.why_no_droplets or HOW_TO_STORE}"
        )
    is_dicke = any(operator.of_kind("dicke") for operator in content.operators)
    if is_dicke and any(isinstance(x, str) for x in observables.values()):
        raise DropsError("Text would act on one large spin. Build it from piqs.jspin instead.")
    records = content.source.records.values()
    for name in observables.keys() & {r.name for record in records for r in record.recorded}:
        raise DropsError(
            f"One of the e_ops is called {name!r} too. Give the observable another name."
        )
    try:
        replace(content, observables=observables).observed()
    except DropsError as error:
        deduced = [operator for operator in content.operators if operator.reading.is_deduced]
        if not deduced:
            raise
        cause = f" {error}" if isinstance(error, TextError) else ""
        raise DropsError(
            f"Without states, an observable must lie within what has droplets, and be text such "
            f'as "I{deduced[0].spins[0]}z". {HOW_TO_STORE}{cause}'
        ) from None


def _rotate_spins(spins: list[int] | None, content: Content, _: Values) -> None:
    if spins is not None:
        checks.spin_positions("rotate_spins", spins, content.largest.reading.numbers)
        for group in content.space.equivalent:
            if len({spin in spins for spin in group}) > 1:
                raise DropsError(f"The equivalent spins {group} turn together. List all or none.")


def _only_spins(spins: list[int] | None, content: Content, _: Values) -> None:
    if spins is not None:
        checks.spin_positions("only_spins", spins, content.largest.reading.numbers)


def _arrangement(arrangement: str, content: Content, _: Values) -> None:
    if arrangement == "triangle":
        counts = len(content.space.spins), len(content.largest.levels)
        _refuse("" if 3 in counts else "A triangle needs three spins.")
    for operator in content.operators if arrangement == "matrix" else []:
        _refuse(why_no_matrix(operator))


OF_SOURCES = {
    "showing": Rule(_showing),
    "offsets": Rule(_offsets),
    "couplings": Rule(_couplings),
    "member": Rule(_member),
    "position": Rule(_position),
}
"""These decide which operators there are, so they are checked before all others."""
OF_PICTURES = {
    "connected": Rule(_connected, "Only a state has connected correlations: use connected=False."),
    "glyph": Rule(_glyph, 'Use glyph="droplets".'),
    "notation": Rule(_notation),
    "split": Rule(_split),
    "observables": Rule(_observables),
    "rotate_spins": Rule(_rotate_spins),
    "only_spins": Rule(_only_spins),
    "arrangement": Rule(_arrangement, 'Use arrangement="auto".'),
}
_RULES = OF_SOURCES | OF_PICTURES | {"curves": Rule(_curves)}
"""Curves are refused only when they are asked for. If they lapse later, others take their place."""
_NAMING_SPINS = ("rotate_spins", "only_spins", "positions", "spin_names")


def why_not(name: str, value: Any, content: Content, values: Values) -> str:
    """Why the content cannot take this value beside the other settings, or nothing."""
    try:
        _RULES[name].check(value, content, values)
    except DropsError as error:
        return str(error)
    return ""


def enforce(names: Iterable[str], content: Content, values: Values) -> None:
    for name in names:
        if reason := why_not(name, values[name], content, values):
            raise DropsError(f"{reason} {_RULES[name].cure}".strip())


def _spins_of(content: Content) -> tuple[object, object]:
    return (
        content.operators and content.largest.kept,
        content.operators and content.largest.reading.numbers,
    )


def fitted(values: Values, content: Content, before: Content | None) -> dict[str, Any]:
    """The settings for new content, without those that only made sense for the content before."""
    lapsed = [*before.source.own_settings] if before else []
    if before is None or _spins_of(before) != _spins_of(content):
        lapsed += _NAMING_SPINS
    new = {**values, **{name: DEFAULTS[name] for name in lapsed}, **content.source.own_settings}
    new["frame"] = min(values["frame"], content.frames - 1)
    if before is None:
        new |= content.source.opening_settings
    unfit = (name for name in OF_SOURCES | OF_PICTURES if why_not(name, new[name], content, new))
    return new | {name: DEFAULTS[name] for name in unfit}


def lasting(settings: Settings, content: Content) -> dict[str, Any]:
    """What the user has chosen of a run's own settings, as far as it suits another like it."""
    chosen = {name: getattr(settings, name) for name in ("member", "position")}
    kept = {k: v for k, v in chosen.items() if v is not None and not why_not(k, v, content, {})}
    fits = content.operators and len(settings.spin_names or ()) == len(content.largest.levels)
    return kept | ({"spin_names": settings.spin_names} if fits else {})
