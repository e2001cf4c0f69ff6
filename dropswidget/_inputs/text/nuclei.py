"""Text that calls spins by their nuclei or names, as in 2HzCy."""

import re
from collections.abc import Callable, Iterable, Iterator

from ..._core.errors import DropsError, prefixed
from ..reading import Reading, SpinNames


def numbered(text: str, names: SpinNames, symbols: Iterable[str] = ()) -> str:
    """2HzCy is 2 I1z I2y, where there is one proton and one carbon."""
    words = set(re.findall(r"([A-Z][a-z]??)(?=_?\{?[xyz])", text)) - {"I", "S", *symbols}
    used = {word: spins[0] for word, spins in names if word in words and len(spins) == 1}
    if used.keys() == {"F"}:  # With no other name beside it, F is the sum over all spins.
        return text
    for word, spin in used.items():
        text = re.sub(rf"{word}(?:_\{{([xyz])\}}|_?([xyz]))", rf" I{spin}\1\2 ", text)
    return text


def read_with_names(text: str, names: SpinNames, read: Callable[[str], Reading]) -> Reading:
    """The names are used only if the text as a whole cannot be read without them."""
    try:
        reading = read(text)
    except DropsError:
        with_numbers = numbered(text, names)
        if with_numbers == text:
            raise
        with prefixed("With numbers for its nuclei"):
            reading = read(with_numbers)
    return reading.doubting(*clashes(reading, names))


def clashes(reading: Reading, names: SpinNames) -> Iterator[str]:
    """I, S, F and I2 keep their usual meaning, also where they are the names of other spins."""
    numbers = reading.numbers
    usual = {"I": numbers[:1], "S": numbers[:2][-1:], "F": numbers}
    for word, named in names:
        if word not in reading.spin_words:
            continue
        read_as = usual[word] if word in usual else (int(word[1:]),)
        if read_as != named:
            meaning = "the sum over all spins" if word == "F" else f"spin {read_as[0]}"
            is_taken = any(f"I{spin}" in dict(names) for spin in named)
            letter = "S" if is_taken else "I"
            terms = " + ".join(f"{letter}{spin}z" for spin in named)
            yield (
                f"{word} was read as {meaning}. For what is named {word} here, use the spins' "
                f"numbers: {terms} and so on."
            )
