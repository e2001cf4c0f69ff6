"""What a single operator or ket token means."""

import re
from collections.abc import Sequence

from ..._core import limits
from ..._core.arrays import Dims
from ..._core.checks import brief
from ..._core.errors import DropsError
from .context import OPERATORS
from .expression import IDENTITY, Expression, Product
from .spelling import Spelling
from .tokens import Token, whole_numbers

KINDS = (*OPERATORS, "ket", "bra", "identity")


def _inside(token: Token) -> str:
    return re.sub(r"[|<>\s]", "", token.text.lower().replace("⁄", "/"))


def may_name_levels(stream: Sequence[Token]) -> bool:
    """Whether some ket could be labelled by magnetic quantum numbers, as |-1> or |1/2> are."""
    return any(t.kind in ("ket", "bra") and re.search(r"[+\-/]\d", _inside(t)) for t in stream)


def _states(token: Token, by_m: bool) -> list[str]:
    inside = _inside(token)
    if by_m:
        return [f"m={state}" for state in inside.split(",")]
    if "i" in inside:
        return ["-i" if inside == "-i" else "+i"]
    return list(inside.replace("a", "0").replace("b", "1").replace(",", ""))


def _spins(token: Token, by_m: bool, dims: Dims | None) -> tuple[int, ...]:
    """The numbers of the spins that the token needs."""
    if token.spins:
        return token.spins
    if token.kind in ("ket", "bra"):
        return (len(_states(token, by_m)),)
    if token.kind == "word":
        return (len(token.text),)
    if token.kind == "dot":
        return (1, 2)
    is_second = token.kind in ("bare", "square") and token.letter == "s"
    return (2,) if is_second and (dims is None or len(dims) > 1) else (1,)


def renumbered(spelling: Spelling, token: Token, numbers: Sequence[int]) -> Token:
    """The token with its spins' numbers replaced by their places among `numbers`."""
    if not set(token.spins) <= set(numbers):
        raise spelling.error(token.position, f"The spins here are {brief(list(numbers))}.")
    return token._replace(spins=tuple(numbers.index(spin) + 1 for spin in token.spins))


def _why_unclear(token: Token, numbered: dict[int, str]) -> str:
    if (
        numbered
        and not token.spins
        and token.kind in OPERATORS
        and token.letter != "f"
        and token.text.strip("I")
    ):
        example = "X1" if token.kind in ("word", "sigma") else "I1x"
        return f"It is not clear which spin this is. Give it a number, as in {example}."
    if token.kind == "spin" and numbered[token.spins[0]] != token.letter:
        return "I and S with the same number would be the same spin. Give each spin its own number."
    return ""


def count_spins(spelling: Spelling, stream: Sequence[Token], dims: Dims | None, by_m: bool) -> int:
    """The fewest spins on which the text makes sense."""
    numbered = {token.spins[0]: token.letter for token in reversed(stream) if token.spins}
    numbered |= {t.spins[0]: t.letter for t in reversed(stream) if t.kind == "spin"}
    count = 1
    for token in stream:
        if token.kind not in KINDS:
            continue
        spins, problem = _spins(token, by_m, dims), _why_unclear(token, numbered)
        if min(spins) < 1:
            problem = (
                "Spins are numbered from 1. If your qubits count from 0, add 1 to every index."
                if token.spins
                else "A ket names at least one spin."
            )
        elif max(spins) > limits.SPINS:
            problem = f"Text may name up to {limits.SPINS} spins. Use a smaller spin number."
        elif dims is not None and max(spins) > len(dims):
            problem = f"This needs {max(spins)} spins, but the system has {len(dims)}."
        elif (
            token.kind == "dot"
            and token.letter in "is"
            and token.spins
            and spins[0] == spins[1]
            and len(set(re.findall("[is]", token.text.lower()))) > 1
        ):
            problem = "I and S with the same number would be the same spin. Number them apart."
        if problem:
            raise spelling.error(token.position, problem)
        count = max(count, *spins)
    return count


def _scalar_product(
    first: Sequence[int], second: Sequence[int], family: tuple[str, ...]
) -> Expression:
    body: dict[Product, complex] = {}
    for a, b, axis in ((a, b, axis) for a in first for b in second for axis in "xyz"):
        product = tuple((spin, (*family, axis)) for spin in sorted((a, b)))
        body[product] = body.get(product, 0) + 1
    return Expression(body)


def _ket(token: Token, by_m: bool) -> Expression:
    if not by_m and "/" in _inside(token):
        raise DropsError(
            "A ket with m = 1/2 or 3/2 needs its spin numbers. Pass dims=, such as [4]."
        )
    if not by_m and "," in token.text and re.search(r"[\d+-]\s*\d", token.text):
        raise DropsError(
            "Write one digit for each spin, counting its levels from 0. "
            "For magnetic quantum numbers, as in |+1,-1>, pass dims=."
        )
    states = _states(token, by_m)
    product = tuple((spin, (token.kind, state)) for spin, state in enumerate(states))
    return Expression({product: 1}, token.kind, len(states))


def atom(token: Token, dims: Dims, by_m: bool) -> Expression:
    kind = token.kind
    if kind == "identity":
        return IDENTITY
    if kind in ("ket", "bra"):
        return _ket(token, by_m)
    if kind == "word":
        if token.text == "I":
            return Expression({(): 1}, is_letter_i=True)
        letters = [(k, ("pauli", axis)) for k, axis in enumerate(token.text.lower()) if axis != "i"]
        return Expression({tuple(letters): 1}, length=len(token.text))
    if kind == "sigma":
        return Expression({((0, ("pauli", token.axis)),): 1}, length=1)
    if kind == "placed":
        return Expression({((0, (token.axis,)),): 1}, length=1)
    spins = [spin - 1 for spin in _spins(token, by_m, dims)]
    spins = list(range(len(dims))) if token.letter == "f" else spins
    if kind == "tensor":
        return Expression({((spins[0], ("tensor", *whole_numbers(token.text)[1:])),): 1})
    if kind == "square":
        return _scalar_product(spins, spins, ())
    if kind == "dot":
        is_pauli = token.letter == "σ" or token.text.lower().startswith("sigma")
        return _scalar_product(spins[:1], spins[1:], ("pauli",) if is_pauli else ())
    if token.axis in "ei":
        return IDENTITY
    letter = ("pauli", token.axis) if kind == "pauli" else (token.axis,)
    return Expression({((spin, letter),): 1 for spin in spins})
