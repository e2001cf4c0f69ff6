"""The public face of a data set or a source program."""

import math
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from .._core import checks, limits
from .._core.checks import suggests_keywords
from .._core.errors import DropsError, DropsTypeError, warn
from .._dynamics.results.playback import Experiment, Playback, read_start
from .._dynamics.results.run import Run
from .._dynamics.steps.basic import Delay, Step, listed_steps
from .._dynamics.system.model import Model
from .._dynamics.system.spin_system import SpinSystem, model_of
from .building import Builder, cycle_of, from_equilibrium
from .channels import Channels, assumed, check_nuclei, nuclei_of
from .console import Console
from .counters import Counters
from .expressions import Assignment
from .folders import Folders, text_of
from .lists import Lists
from .machine import Machine, Scan
from .parameters import Parameters, kind_of, read_data_set, read_given
from .powers import Calibration, read_references
from .quantities import Quantity
from .shapes import Shapes
from .source import Preprocessor
from .statements import Listing, read_listing
from .values import MissingError, Values, stored_name

_PROGRAMS = ("pulseprogram.precomp", "pulseprogram")
_NOTICEABLE = 0.02
"""Seconds, from which a reader may expect to see diffusion, an NOE or exchange."""


def _may_diffuse(steps: tuple[Step, ...]) -> bool:
    places = [place for place, step in enumerate(steps) if step._largest_area] or [0]
    return sum(step.duration for step in steps[places[0] : places[-1]]) > _NOTICEABLE


def _may_mix(steps: tuple[Step, ...]) -> bool:
    """A spin lock that comes last is a mixing time too."""
    places = [place for place, step in enumerate(steps) if not isinstance(step, Delay)] or [0]
    return sum(step.duration for step in steps[places[0] + 1 : places[-1] + 1]) > _NOTICEABLE


class BrukerProgram:
    r"""A pulse program with its parameters. Made by `read_bruker`.

    >>> dw.read_bruker("1 ze\n2 p1\ngo=2\nexit", parameters={"ns": 8}).parameters["ns"]
    8.0

    Attributes:
        name: Of the program.
        parameters: By the program's names, after its relations. Times are in seconds.
    """

    def __init__(
        self, file: str, text: str, folders: Folders, stored: Parameters, given: Any
    ) -> None:
        self._file, self._text, self._folders, self._stored = file, text, folders, stored
        self.name = str(stored.get("pulprog") or file)
        self._listing = self._listing_for(given, str(stored.get("zgoptns", "")))
        self._given = read_given(given, self._listing.declared)
        # Versions may differ in how a loop counter is made whole. A data set shows how its own did.
        self._rounds = (
            self._differences(rounds=True).keys() < self._differences(rounds=False).keys()
        )
        live = self._header(self._listing, {}, {}).live.items()
        found = {name: value.value for name, value in live if isinstance(value, Quantity)}
        self.parameters: dict[str, Any] = stored | self._given | found

    def _listing_for(self, given: Any, options: str) -> Listing:
        for name, value in given.items() if isinstance(given, Mapping) else ():
            options = str(value) if str(name).lower() == "zgoptns" else options
        lines = Preprocessor(self._folders, options).lines(self._file, self._text)
        return read_listing(self._file, lines)

    def _values(
        self, listing: Listing, stored: Parameters, given: Parameters, rounds: bool
    ) -> Values:
        lists = Lists(listing.lists, self._folders)
        values = Values(stored, given, listing.declared, lists.load, rounds)
        for relation, line in listing.header:
            with line.blamed:
                values.relate(relation, line, is_header=True)
        return values

    def _header(self, listing: Listing, usual: Parameters, changes: Parameters) -> Values:
        return self._values(listing, usual | self._stored, self._given | changes, self._rounds)

    def _differences(self, *, rounds: bool) -> dict[str, str]:
        """Where the relations before ze do not give what the spectrometer stored."""
        if not self._stored:
            return {}
        live, found = self._values(self._listing, self._stored, {}, rounds).live, {}
        for relation, line in self._listing.header:
            for name in (
                stored_name(part.name) for part in relation if isinstance(part, Assignment)
            ):
                ours, theirs = live.get(name), self._stored.get(name)
                if not (isinstance(ours, Quantity) and isinstance(theirs, float)):
                    continue
                if not math.isclose(ours.value, theirs, rel_tol=1e-3, abs_tol=1e-9):
                    found[name] = f"In {line}, {name} is {ours.value:g}; acqus has {theirs:g}."
        return found

    def _console(
        self, listing: Listing, model: Model, changes: Parameters, references: Any
    ) -> Console:
        stated = self._stored | self._given | changes
        check_nuclei(self._stored, self._given | changes)
        usual, notes = assumed(stated, model), dict[str, None]()
        values, own = (self._header(listing, usual, given) for given in (changes, {}))
        # With no data set, all parameters describe one spectrometer.
        own = own if self._stored else self._values(listing, usual | changes, self._given, False)
        return Console(
            values,
            Counters(listing.cycles, values),
            Channels(nuclei_of(usual | stated), model),
            Calibration(own, read_references(references), listing.words),
            Shapes(self._folders, values, notes),
            notes,
        )

    def _scans(self, listing: Listing, console: Console, increment: int) -> list[Scan]:
        try:
            return Machine(listing, console).scans(increment)
        except MissingError as error:
            others = []
            for name in sorted(listing.words - {error.name} - console.values.live.keys()):
                if name.startswith(("p", "d", "cnst")) and kind_of(name) and name[:2] != "pl":
                    with suppress(DropsError):
                        others += [name] if console.values.maybe(name) is None else []
            more = f" These have none either: {', '.join(others[:20])}." if others else ""
            raise DropsError(f"{error}{more}") from None

    @suggests_keywords
    def run(
        self,
        system: SpinSystem,
        *,
        ideal: bool = False,
        increment: int = 0,
        parameters: Mapping[str, Any] | None = None,
        references: Mapping[str, tuple[str | float, str]] | None = None,
    ) -> Run:
        r"""Play one increment with its phase cycle, from equilibrium to the start of acquisition.

        >>> program = dw.read_bruker("1 ze\n2 p1\ngo=2\nexit", parameters={"p1": "10u"})
        >>> run = program.run(dw.SpinSystem(nuclei=["1H"]), ideal=True)

        Args:
            system: With nuclei. Its shifts are taken at the data set's field and carriers.
            ideal: Hard and adiabatic pulses become rotations in the middle of their time.
            increment: Which row of a 2D experiment, from 0. Quadrature partners count as two.
            parameters: Changes for this run. The calibration stays, so a longer p1 turns further.
            references: The 90° pulse and its power, by channel: {"f2": ("p2", "pl2")}. By default
                p1 at pl1 on f1, p3 at pl2 on f2, and p21 at pl3 on f3.
        """
        if not isinstance(system, SpinSystem):
            raise DropsTypeError(f"system must be a SpinSystem, not {checks.brief(system)}.")
        increment = checks.integer("increment", increment, 0, limits.PROGRAM_STEPS)
        options = str((self._stored | self._given).get("zgoptns", ""))
        listing = self._listing_for(parameters, options)
        changes = read_given({} if parameters is None else parameters, listing.declared)
        console = self._console(listing, model_of(system), changes, references or {})
        model = console.channels.tuned(console.values)
        scans, notes = self._scans(listing, console, increment), console.notes
        builder, observed = Builder(bool(ideal), notes), console.channels.nucleus(1)
        has_t1 = any(r1 for r1, _ in model.rates)
        played = [from_equilibrium(scan.events, notes, relaxes=has_t1) for scan in scans]
        steps = listed_steps(builder.steps(played))
        builder.saturates = False
        steps = listed_steps([*steps, *builder.steps([scan.wait for scan in scans])])
        if _may_diffuse(steps):
            notes["There is no diffusion or flow between the gradients."] = None
        if _may_mix(steps):
            notes["There is no NOE and no chemical exchange."] = None
        doubts = self._doubts(console, changes)
        decoupled = tuple(nucleus for nucleus in scans[0].decoupled if nucleus != observed)
        experiment = Experiment(
            model,
            read_start(system.equilibrium, model),
            steps,
            tuple(cycle_of([scan.receiver for scan in scans], observed)),
            approximations=(*doubts, *self._remarks(console, scans[0], is_ideal=bool(ideal))),
            detected=(observed,) if observed else None,
            decoupled=decoupled if observed and decoupled else None,
        )
        warn(doubts)
        return Run(Playback(experiment))

    def _doubts(self, console: Console, changes: Parameters) -> list[str]:
        values, stated = console.values, {"zgoptns", *(f"nuc{k}" for k in range(9))}
        idle = [name for name in changes if not values.has_used(name) and name not in stated]
        doubts = [*values.doubts, *console.calibration.doubts]
        if idle and self._stored:
            doubts.append(f"Changing {', '.join(idle)} has no effect on this run.")
        return doubts

    def _remarks(self, console: Console, scan: Scan, *, is_ideal: bool) -> list[str]:
        remarks, values = list(console.notes), console.values
        if is_ideal:
            remarks.append("Pulses are ideal rotations, in the middle of their time.")
        if set(scan.decoupled) - {console.channels.nucleus(1)}:
            remarks.append("Decoupling during the acquisition is ideal, whatever its offset.")
        if console.channels.nucleus(1) in scan.decoupled:
            remarks.append("Irradiating the observed nucleus while acquiring is left out.")
        if not console.channels.nucleus(1):
            remarks.append("The system has no spin on f1, the channel that is observed.")
        if names := sorted(console.counters.stepped_by_hand & console.counters.used):
            remarks.append(f"go is taken to advance {', '.join(names)} too, besides ipp or ^.")
        differences = self._differences(rounds=self._rounds).items()
        remarks += [words for name, words in differences if name in values.read]
        if console.calibration.taken:
            remarks.append(f"Taken as 90°: {', '.join(console.calibration.taken)}.")
        return remarks

    def __repr__(self) -> str:
        nuclei = nuclei_of(self._stored | self._given).items()
        channels = "".join(f", f{channel} {nucleus}" for channel, nucleus in nuclei if nucleus)
        return f"<BrukerProgram: {self.name}{channels}>"


def _paths(given: Any) -> list[Path]:
    many = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    paths = checks.listed("folders", many, 100)
    for path in paths:
        if not isinstance(path, str | os.PathLike) or not os.path.isdir(Path(path).expanduser()):  # noqa: PTH112
            raise DropsError(f"{checks.brief(path)}, in folders, is no folder.")
    return [Path(path).expanduser() for path in paths]


@suggests_keywords
def read_bruker(
    folder: str | os.PathLike[str],
    *,
    parameters: Mapping[str, Any] | None = None,
    folders: Iterable[str | os.PathLike[str]] = (),
) -> BrukerProgram:
    r"""Read a Bruker data set, or a source program. It was not checked against TopSpin.

    >>> program = dw.read_bruker("1 ze\n2 p1\ngo=2\nexit", parameters={"p1": "10u"})

    Args:
        folder: A data set's folder, with acqus and pulseprogram; a program's file; or its text.
        parameters: By the program's names, with times in seconds or as text such as "10u". They
            stand in the place of acqus, and of the relations before ze.
        folders: Where else includes, shapes and lists may be read from.
    """
    if not isinstance(folder, str | os.PathLike):
        raise DropsTypeError(
            f"Pass a folder, a file or a program's text, not {checks.brief(folder)}."
        )
    others, given = _paths(folders), {} if parameters is None else parameters
    if isinstance(folder, str) and "\n" in folder:
        checks.integer("The length of a program", len(folder), 0, limits.TEXT_LENGTH)
        return BrukerProgram("program", folder.replace("\r", ""), Folders(others), {}, given)
    path = Path(folder).expanduser()
    if not os.path.exists(path):  # noqa: PTH110  Path.exists raises for a name that is too long.
        raise DropsError(f"{checks.brief(str(path))} does not exist. Pass a data set's folder.")
    is_data = path.is_dir() or (
        path.name in (*_PROGRAMS, "acqus") and path.with_name("acqus").exists()
    )
    home = path if path.is_dir() else path.parent
    found = Folders([home, *others])
    if not is_data:
        return BrukerProgram(path.name, text_of(path), found, {}, given)
    stored = read_data_set(home, Folders([home]))
    names = [*_PROGRAMS, str(stored.get("pulprog", ""))]
    if (program := next(filter(None, map(found.find, names)), None)) is None:
        raise DropsError(f"{home} has no pulseprogram. Add the program's folder to folders=.")
    return BrukerProgram(program.name, text_of(program), found, stored, given)
