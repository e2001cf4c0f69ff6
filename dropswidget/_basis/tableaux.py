"""Standard Young tableaux of at most three rows, in the paper's order."""

from functools import cache
from typing import TypeAlias

Tableau: TypeAlias = tuple[tuple[int, ...], ...]
"""Rows of the numbers 1 to g."""


def shape(tableau: Tableau) -> tuple[int, ...]:
    return tuple(len(row) for row in tableau)


@cache
def standard_tableaux(size: int) -> tuple[Tableau, ...]:
    """Larger shapes first, then by the entries read row after row."""
    if size == 0:
        return ((),)
    grown = []
    for parent in standard_tableaux(size - 1):
        rows = [*parent, ()][:3]
        for index, row in enumerate(rows):
            if index == 0 or len(row) < len(rows[index - 1]):
                child = [*rows[:index], (*row, size), *rows[index + 1 :]]
                grown.append(tuple(row for row in child if row))
    return tuple(sorted(grown, key=lambda t: ([-length for length in shape(t)], t)))


def content(tableau: Tableau, number: int) -> int:
    """Column minus row of the box that holds the number."""
    return next(row.index(number) - i for i, row in enumerate(tableau) if number in row)


def without_last(tableau: Tableau) -> Tableau:
    last = sum(shape(tableau))
    rows = (tuple(n for n in row if n != last) for row in tableau)
    return tuple(row for row in rows if row)


def swapped(tableau: Tableau, number: int) -> Tableau:
    """The tableau with `number` and its successor exchanged."""
    swap = {number: number + 1, number + 1: number}
    return tuple(tuple(swap.get(n, n) for n in row) for row in tableau)
