"""What a single operator or ket token means."""

import re
from collections.abc import Sequence

from ..._core import limits
from ..._core.checks import brief
from ..._core.errors import DropsError
from .algebra import IDENTITY, Expression
from .tokens import Token, error_at

KINDS = ("spin", "bare", "tensor", "ket", "bra", "identity")
_SIGNS = {"+": "p", "-": "m"}


def _numbers(token: Token) -> list[int]:
    # Cutting long digit strings keeps them too large, and int() quick.
    return [int(digits[:9]) for digits in re.findall(r"-?(?:[1-9]\d*|0+(?!\d))", token.text)]


def _states(token: Token) -> str:
    return re.sub(r"[^\d+-]", "", token.text.replace("a", "0").replace("b", "1"))


def highest_spin(token: Token) -> int:
    if token.kind in ("spin", "tensor"):
        return _numbers(token)[0]
    if token.kind in ("ket", "bra"):
        return len(_states(token))
    return 2 if token.kind == "bare" and token.text[0] == "s" else 1


def renumbered(text: str, token: Token, numbers: Sequence[int]) -> Token:
    """The token with its spin's number replaced by that spin's place among `numbers`."""
    if token.kind not in ("spin", "tensor"):
        return token
    if highest_spin(token) not in numbers:
        raise error_at(text, token.position, f"The spins here are {brief(list(numbers))}.")
    place = numbers.index(highest_spin(token)) + 1
    return token._replace(text=re.sub(r"\d+", str(place), token.text, count=1))


def count_spins(text: str, tokens: Sequence[Token], available: int | None) -> int:
    """The fewest spins on which the text makes sense."""
    numbered = any(token.kind in ("spin", "tensor") for token in tokens)
    count = 1
    for token in tokens:
        if token.kind not in KINDS:
            continue
        spin, problem = highest_spin(token), ""
        if spin < 1:
            problem = "Spins are numbered from 1, and a ket names at least one."
        elif spin > limits.SPINS:
            problem = f"Text may name up to {limits.SPINS} spins. Use a smaller spin number."
        elif available is not None and spin > available:
            problem = f"This needs {spin} spins, but the system has {available}."
        elif numbered and token.kind == "bare" and token.text[0] != "f":
            problem = "It is not clear which spin this is. Give it a number, as in I1x."
        if problem:
            raise error_at(text, token.position, problem)
        count = max(count, spin)
    return count


def atom(token: Token, n_spins: int) -> Expression:
    if token.kind == "identity":
        return IDENTITY
    if token.kind in ("ket", "bra"):
        states = _states(token)
        if "," in token.text and re.search(r"[\d+-]\s*\d", token.text):
            raise DropsError("Write one digit for each spin, counting its levels from 0.")
        product = tuple((spin, (token.kind, state)) for spin, state in enumerate(states))
        return Expression({product: 1}, token.kind, len(states))
    if token.kind == "tensor":
        spin, rank, order = _numbers(token)
        return Expression({((spin - 1, ("tensor", rank, order)),): 1})
    axis = token.text.rstrip(")} ")[-1]
    if axis == "e":
        return IDENTITY
    spins = range(n_spins) if token.text[0] == "f" else [highest_spin(token) - 1]
    return Expression({((spin, (_SIGNS.get(axis, axis),)),): 1 for spin in spins})
