"""Numbers with units, as people type them."""

import math
import numbers
import re
import unicodedata
from typing import Any, NamedTuple

from .._core import checks
from .._core.errors import DropsError
from .._inputs.adapters import adapter_of
from .._inputs.text.read import read_number
from .._inputs.text.symbols import Values, names_in, substituted
from .spelling import DECIMAL, rounding_of

_MOST_NUMBERS = 200
_PREFIXES = dict(
    zip("pnuμmkMGT", (1e-12, 1e-9, 1e-6, 1e-6, 1e-3, 1e3, 1e6, 1e9, 1e12), strict=True)
)
_UNITS = {
    **dict.fromkeys(["s", "sec", "second", "seconds"], ("a time", 1.0)),
    **dict.fromkeys(["Hz", "hz", "hertz"], ("a frequency", 1.0)),
    **dict.fromkeys(["rad/s", "rad s-1", "rad s^-1"], ("a frequency", 1 / (2 * math.pi))),
    **dict.fromkeys(["/s", "1/s", "s-1", "s^-1"], ("a rate", 1.0)),
    **dict.fromkeys(["rad", "radian", "radians"], ("an angle", 1.0)),
    **dict.fromkeys(["°", "deg", "degree", "degrees"], ("an angle", math.pi / 180)),
    **dict.fromkeys(["bit", "bits"], ("an entropy", 1.0)),
    "min": ("a time", 60.0),
    "T": ("a field", 1.0),
    "K": ("a temperature", 1.0),
    "ppm": ("a shift", 1.0),
    "%": ("a plain number", 0.01),
    "": ("a plain number", 1.0),
}
"""What each measures, and its size."""


class Quantity(NamedTuple):
    value: complex
    """The value is in the question's unit."""
    rounding: float
    """Half a unit of its last digit."""
    text: str


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-").strip()


def _unit(word: str, asked: str) -> tuple[str, float] | None:
    """A unit that we do not know is only equal to itself."""
    known = {asked: (asked, 1.0)} | _UNITS
    if word in known:
        return known[word]
    if word[0] in _PREFIXES and word[1:].isalpha() | ("/" in word) and word[1:] in known:
        return known[word[1:]][0], known[word[1:]][1] * _PREFIXES[word[0]]
    return None


def _split(item: str, asked: str, values: Values) -> tuple[str, str]:
    """The formula and its unit. A parameter wins over a unit of the same name."""
    for cut in range(max(1, len(item) - 12), len(item)):
        word, follows_letter = _plain(item[cut:]), item[cut - 1].isalpha() and item[cut].isalpha()
        is_name = names_in(item, values) - names_in(item[:cut], values)
        if word and _unit(word, asked) and not follows_letter and not is_name and word[0] != "1":
            return item[:cut].strip(), word
    return item, ""


def _factor(word: str, asked: str) -> float:
    (kind, size), (wanted, own) = (_unit(one, asked) or ("", 1.0) for one in (word, asked))
    is_rate = {kind, wanted} == {"a rate", "a frequency"}
    if word and kind != wanted and not is_rate and (asked or kind != "an angle"):
        raise DropsError(f"The answer is {wanted}, and {word} measures {kind}.")
    if not word or (is_rate and "rad" in word + asked):
        return 1.0
    return size / own


def _items(text: str) -> list[str]:
    text = re.sub(r"\\pm|\+/?-", "±", text.strip().strip("$"))
    text = re.sub(r"(?<=\d)\s*x\s*(?=10)", "×", re.sub(r"\|([^|]+)\|", r"abs(\1)", text))
    text = re.sub(r"ln\s*(\d+)", r"ln(\1)", text)
    if re.fullmatch(r"\\?\{[^{}]*\}|\[[^\[\]]*\]|\([^()]*,[^()]*\)", text):
        text = text.lstrip("\\")[1:-1].rstrip("\\")
    parts = [part.rpartition("=")[2].strip() for part in re.split(r"[,;:]|\s(?:and|or)\s", text)]
    if len(parts) == 1 and re.fullmatch(r"[±+\-−]?\d+(?:\s+[±+\-−]?\d+){2,}", parts[0]):
        parts = parts[0].split()
    signs = ((part, "+-" if "±" in part else "+") for part in parts if part)
    return [part.replace("±", sign) for part, both in signs for sign in both]


def _from_text(text: str, asked: str, values: Values) -> list[Quantity]:
    items = checks.listed("An answer", _items(text), _MOST_NUMBERS)
    pairs = [_split(item, asked, values) for item in items]
    found = []
    for item, (formula, word) in zip(items, pairs, strict=True):
        factor = _factor(word or pairs[-1][1], asked)  # As in "10, 20 ms".
        decimal = re.fullmatch(rf"[+\-−]?({DECIMAL.pattern}|\d+)", formula)
        # In 25 ms for 25.3 ms, the 25 is rounded; in 20, or in a count, nothing is.
        is_rounded = decimal and ("." in formula or (asked and not formula.endswith("0")))
        rounding = rounding_of(decimal[1]) if decimal and is_rounded else 0.0
        value = read_number(substituted(formula, values))
        found.append(Quantity(value * factor, rounding * factor, item.lstrip("+")))
    return found


def quantities_in(given: Any, unit: str, values: Values) -> list[Quantity]:
    """From text, from a number, or from a list or a set of those."""
    if isinstance(given, str):
        checks.integer("The length of an answer", len(given), 0, 10_000)
        return _from_text(given, _plain(unit), values)
    if getattr(given, "ndim", None) is not None:
        given = given.tolist()
    if isinstance(given, list | tuple | set | frozenset | range):
        parts = checks.listed("An answer", given, _MOST_NUMBERS)
        return [one for part in parts for one in quantities_in(part, unit, values)]
    is_symbolic = (adapter := adapter_of(given)) and adapter.is_number(given) and given.is_number
    if isinstance(given, bool) or not (isinstance(given, numbers.Number) or is_symbolic):
        raise DropsError(f"Give a number or a formula, not {checks.named(given)}.")
    value = complex(given)
    checks.real("A number", abs(value))
    plain = repr(value.real).removesuffix(".0")
    is_short = not value.imag and len(plain) < 8 and "e" not in plain
    return _from_text(plain, _plain(unit), {}) if is_short else [Quantity(value, 0.0, str(given))]
