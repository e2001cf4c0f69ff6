"""How messages from the browser are taken. js/src/model/store.ts is the other end.

A change that needs the kernel comes with a ticket, which goes back in the reply, with the reason
if the change was refused. A frame comes with the epoch that the browser knew. Python starts a new
epoch whenever it moves the clock itself, so frames that were still on their way then lose.
"""

from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from .._view.wire import Reply

_POINTERS = ("frame", "selected")
"""These may have been chosen in a picture that has changed since, which spoils nothing else."""


class Answer(NamedTuple):
    resend: set[str]
    """What the browser now has wrong."""
    reply: Reply | None


class Protocol:
    def __init__(self, writable: Collection[str], read_only: Collection[str]) -> None:
        self.epoch = 0
        self._writable, self._read_only = set(writable), set(read_only)
        self._is_receiving = False

    def note_clock_change(self) -> None:
        if not self._is_receiving:
            self.epoch += 1

    def receive(self, message: Mapping[str, Any], apply: Callable[[dict[str, Any]], str]) -> Answer:
        """`apply` makes all of some changes or none, and returns why not, or nothing."""
        changes = {name: value for name, value in message.items() if name in self._writable}
        pointers = {name: changes[name] for name in _POINTERS if name in changes}
        resend = self._read_only & message.keys()
        played = message.get("_played")
        if isinstance(played, list) and played[:1] != [self.epoch] and "frame" in pointers:
            resend.add("frame")
            del pointers["frame"]
        was_receiving, self._is_receiving = self._is_receiving, True
        try:
            problem = apply({k: v for k, v in changes.items() if k not in _POINTERS})
            if problem:
                resend |= changes.keys()
            else:
                resend |= {name for name, value in pointers.items() if apply({name: value})}
        finally:
            self._is_receiving = was_receiving
        ticket = message.get("_ticket")
        is_asked = isinstance(ticket, int | float)
        return Answer(
            resend, Reply(ticket=message["_ticket"], problem=problem) if is_asked else None
        )
