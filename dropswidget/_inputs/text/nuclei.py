"""Text that calls spins by their nuclei or names, as in 2HzCy."""

import re
from collections.abc import Callable, Iterable

from ..._core.errors import DropsError, prefixed
from ..reading import Reading, SpinNames


def numbered(text: str, names: SpinNames, symbols: Iterable[str] = ()) -> str:
    """2HzCy is 2 I1z I2y, where there is one proton and one carbon."""
    words = set(re.findall(r"([A-Z][a-z]??)(?=_?\{?[xyz])", text)) - {"I", "S", *symbols}
    for word, spins in names:
        if word in words and len(spins) == 1:
            text = re.sub(rf"{word}(?:_\{{([xyz])\}}|_?([xyz]))", rf" I{spins[0]}\1\2 ", text)
    return text


def read_with_names(text: str, names: SpinNames, read: Callable[[str], Reading]) -> Reading:
    """The names are used only if the text as a whole cannot be read without them."""
    try:
        reading = read(text)
    except DropsError:
        if text == (text := numbered(text, names)):
            raise
        with prefixed("With numbers for its nuclei"):
            reading = read(text)
    fluorines = dict(names).get("F", ())
    if fluorines and set(reading.numbers) - set(fluorines) and re.search(r"F_?\{?[xyz]", text):
        terms = " + ".join(f"I{spin}z" for spin in fluorines)
        return reading.doubting(
            f"F was read as the sum over all spins. For fluorine alone, write {terms} and so on."
        )
    return reading
