"""Running a program: its jumps and loops, its scans and its increments."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .._core import checks, limits
from .._core.errors import DropsError
from .console import Block, Console
from .expressions import Name
from .increments import Clause
from .quantities import Quantity
from .source import Line
from .statements import Instruction, Listing
from .values import MissingError

_STATES, _STATES_TPPI = 4, 5
"""Values of FnMODE."""
_LONGEST_PERIOD = 256


class Loop(NamedTuple):
    line: Line
    name: str
    events: tuple["Block | Loop", ...]
    rounds: int


Event = Block | Loop


class Scan(NamedTuple):
    events: list[Event]
    wait: list[Block]
    """Between go and the first point."""
    receiver: float
    decoupled: tuple[str, ...]


@dataclass
class _Turns:
    left: float
    seen: dict[object, tuple[int, float]] = field(default_factory=dict)
    """For each state at the loop's end: how many events there were, and how many turns left."""


class Machine:
    def __init__(self, listing: Listing, console: Console) -> None:
        self._listing, self._console = listing, console
        self._values, self._counters = console.values, console.counters
        self._at, self._left, self._printed = 0, limits.PROGRAM_STEPS, ""
        self._loops, self._events = dict[int, _Turns](), list[Event]()
        self._has_acquired = False
        """Since the last scan began."""
        self._before_partner: dict[str, float] = {}
        self._scan_starts = {listing.labels[i.target] for i in listing.body if i.kind == "scans"}
        self._first_states: dict[int, tuple[dict[str, Any], dict[str, float]]] = {}

    def _turns(self, instruction: Instruction, *, is_seeking: bool) -> float:
        if instruction.what in (Name("td0"), Name("tdav")):
            return 1  # These repeat one increment.
        try:
            count = self._values.used(instruction.what).as_number.value
        except MissingError as error:
            if not (self._has_acquired and error.name.startswith("td")):
                raise
            return math.inf if is_seeking else 1
        if not 0 < count <= limits.REPEATED_STEPS:
            raise DropsError(
                f"This loop would run {count:g} times, and may run 1 to {limits.REPEATED_STEPS:,}."
            )
        return max(int(count), 1)

    def _fold(self, turns: _Turns, line: Line) -> None:
        """Once the state comes round again, the turns that are left repeat what has been played."""
        if len(turns.seen) > _LONGEST_PERIOD:
            return
        events, state = self._events, (self._counters.state, self._console.state)
        if state not in turns.seen:
            turns.seen[state] = (len(events), turns.left)
            return
        (first, left), turns.seen = turns.seen[state], {}
        body, (rounds, turns.left) = events[first:], divmod(turns.left, left - turns.left)
        floor = max(
            (at for other in self._loops.values() for at, _ in other.seen.values()), default=0
        )
        rounds, earlier = rounds + 1, first - len(body)
        if earlier >= floor and events[earlier:first] == body:
            rounds, first = rounds + 1, earlier
        if body and rounds > 1:
            events[first:] = [Loop(line, line.text.split()[-1], tuple(body), int(rounds))]

    def _loop(self, instruction: Instruction, *, is_seeking: bool) -> bool:
        """Whether it goes round again."""
        if self._at not in self._loops:
            self._loops[self._at] = _Turns(self._turns(instruction, is_seeking=is_seeking))
        turns = self._loops[self._at]
        turns.left -= 1
        if turns.left and not self._has_acquired:
            self._fold(turns, instruction.line)
        if not turns.left:
            del self._loops[self._at]
        return bool(turns.left)

    def _increments(self, instruction: Instruction) -> bool:
        """Only the fastest dimension is stepped."""
        clauses: list[Clause] = instruction.what
        if not clauses:
            return False
        clause = min(clauses, key=lambda one: self._listing.order.find(str(one.dimension)))
        mode, done = self._values.maybe("fnmode") or _STATES_TPPI, self._counters.increment
        if any(one.kind == "I" for one in clauses) or (
            clause.kind == "PH" and mode not in (_STATES, _STATES_TPPI)
        ):
            raise DropsError(
                "Later increments of F1I, TPPI and QSEQ are not played. Use increment=0."
            )
        if done >= (self._values.maybe(f"td{clause.dimension}") or math.inf):
            if len(clauses) > 1:
                raise DropsError(f"Only the {done} increments of the first plane are played.")
            return False
        if clause.kind == "PH" and done > 1 and not self._values.maybe("fnmode"):
            self._console.notes["FnMODE is not known, and was taken as States-TPPI."] = None
        if done % 2:
            self._before_partner = dict(self._counters.shifts)
        for action in clause.each:
            self._counters.obey(action, instruction.line)
        if not done % 2:
            if clause.kind == "PH" and mode == _STATES:
                self._counters.shifts = dict(self._before_partner)
            for action in clause.second:
                self._counters.obey(action, instruction.line)
        return True

    def _jumps(self, instruction: Instruction, *, is_seeking: bool) -> bool:
        kind, line, _, what = instruction
        if kind == "relate":
            self._values.relate(what, line)
        elif kind == "play":
            self._events += self._console.play(what, line)
        elif kind == "print":
            self._printed = f" It printed: {what}"
        elif kind == "jump":
            return what is None or bool(self._values.used(what).value)
        elif kind == "loop":
            return self._loop(instruction, is_seeking=is_seeking)
        elif kind == "increment":
            return is_seeking and self._increments(instruction)
        return False

    def _run(self, *until: str, is_seeking: bool = False) -> Instruction | None:
        """Up to the next instruction of these kinds, which is passed; None at the end."""
        body = self._listing.body
        while self._at < len(body) and (instruction := body[self._at]).kind != "exit":
            if self._at in self._scan_starts and self._at not in self._first_states:
                self._first_states[self._at] = (
                    dict(self._values.live),
                    dict(self._counters.shifts),
                )
            if instruction.kind in until:
                self._at += 1
                return instruction
            with instruction.line.blamed:
                self._left -= 1
                if self._left < 0 or len(self._events) > 2 * limits.STEPS:
                    raise DropsError(
                        "The program is still running here after "
                        f"{limits.PROGRAM_STEPS - self._left:,} statements. Is this loop endless, "
                        "or its count too large?"
                    )
                jumps = self._jumps(instruction, is_seeking=is_seeking)
            self._at = self._listing.labels[instruction.target] if jumps else self._at + 1
        return None

    def _scan(self, number: int) -> Scan | None:
        console, self._events, self._has_acquired = self._console, [], False
        self._values.live["nsdone"] = Quantity(number)
        console.is_live = True
        console.begin_scan()
        if (go := self._run("acquire")) is None:
            return None
        with go.line.blamed:
            wait, receiver = console.acquire(go.what, go.line)
        scan = Scan(self._events, wait, receiver, console.nuclei_in("decouple", "cw"))
        console.is_live, self._events, self._has_acquired = False, [], True
        return scan

    def _seek(self, increment: int) -> int | None:
        """Pass through one scan of each increment up to this one. Gives where its scans begin."""
        self._console.is_live, has_loop = False, bool(self._scan_starts)
        self._values.live["nsdone"] = Quantity(0)
        for done in range(increment + 1):
            self._first_states = {}
            if self._run("acquire", is_seeking=True) is None:
                what = f"has only {done:,} increment(s)" if done else "ends before it acquires"
                raise DropsError(f"With these parameters, the program {what}.{self._printed}")
            for turns in self._loops.values():
                turns.seen.clear()
            self._has_acquired, self._counters.increment = True, done + 1
            end = self._run("scans") if has_loop else None
            if has_loop and end is None:
                raise DropsError("The program ends before it comes to its loop over the scans.")
        self._counters.increment = increment
        return None if end is None else self._listing.labels[end.target]

    def _has_more_scans(self, increment: int) -> bool:
        """Go on to the loop over the scans. Other acquisitions on the way must be stored apart."""
        apart = {"st"} if self._scan_starts else {"st", "wr", "mc"}
        while (stop := self._run("scans", "acquire")) and stop.kind == "acquire":
            if increment or not apart & self._listing.words:
                with stop.line.blamed:
                    raise DropsError(
                        "This acquires more than once within a scan. That is played only for "
                        "experiments that st interleaves, and only with increment=0."
                    )
            self._console.notes["Of the experiments that are interleaved, this is the first."] = (
                None
            )
            if not self._scan_starts:
                return False
        return stop is not None

    def scans(self, increment: int) -> list[Scan]:
        """As many as the phase cycle has, or as were taken if that is fewer."""
        if not self._scan_starts:
            if increment:
                raise DropsError("Without a loop over scans, only increment=0 is played.")
            start = 0
        else:
            start = self._seek(increment) or 0
        if any(one.kind == "play" and one.what.has_pulse for one in self._listing.body[:start]):
            self._console.notes["Pulses before the loop over the scans are left out."] = None
        # What that scan stepped is taken back. The hardware stays as after a dummy scan.
        if start in self._first_states:
            self._values.live, self._counters.shifts = self._first_states[start]
        self._counters.pointers = dict.fromkeys(self._counters.pointers, 0)
        scans, states, count, loops = list[Scan](), [], 1, set(self._loops)
        while len(scans) < count:
            self._at, self._loops = start, {k: v for k, v in self._loops.items() if k in loops}
            if (scan := self._scan(len(scans))) is None:
                raise DropsError(
                    f"With these parameters, the program ends before it acquires.{self._printed}"
                )
            scans.append(scan)
            if not self._has_more_scans(increment):
                break
            live = {k: v for k, v in self._values.live.items() if k != "nsdone"}
            states.append((live, dict(self._counters.shifts)))
            is_steady = states[-1] == states[0] and "nsdone" not in self._listing.words
            count = max(self._cycle_length(is_steady=is_steady), int(min(2, self._most_scans)))
        return scans

    @property
    def _most_scans(self) -> float:
        return self._values.maybe("ns") or math.inf

    def _cycle_length(self, *, is_steady: bool) -> int:
        length = math.lcm(*(len(self._listing.cycles[n].degrees) for n in self._counters.used))
        if self._most_scans < length:
            note = (
                f"ns = {self._most_scans:g} takes only part of the phase cycle of {length} scans."
            )
            self._console.notes[note] = None
        count = min(length, self._most_scans) if is_steady else self._values.number("ns")
        name = 'The number of scans to play, which parameters={"ns": ...} can lower,'
        return checks.integer(name, int(count), 1, limits.SCANS)
