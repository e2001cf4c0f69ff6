"""One droplet, and the list of all labels."""

from collections.abc import Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .._basis.base import Basis
from .._basis.harmonics import harmonics
from .._basis.labels import Tag, width
from .._basis.tableaux import Tableau
from .._core import checks
from .._core.arrays import Array, norms
from .._core.errors import DropsError


class Label(str):
    """The key of a droplet, such as "1,2,3 tau2", with what the key stands for.

    >>> dw.decompose("I1z I2z").labels[-1].spins
    (1, 2)

    Attributes:
        spins: The spins that the droplet acts on. In the multipole basis: all of them.
        ranks: The ranks j that the droplet holds.
        tableau: The rows of its Young tableau, in spin numbers; empty if it has none.
    """

    spins: tuple[int, ...]
    ranks: tuple[int, ...]
    tableau: Tableau


def _label_of(tag: Tag) -> Label:
    label = Label(tag.key)
    label.spins, label.ranks, label.tableau = tag.spins, tag.ranks, tag.tableau
    return label


class Droplet:
    """A function on the sphere, f = Σ c_jm Y_jm. For a series, results gain a first axis.

    >>> dw.decompose("2 I1x I2z")["1,2"].ranks
    (0, 1, 2)

    Attributes:
        label: Its key, with its spins and tableau.
        ranks: The ranks j that it holds.
        coefficients: All c_jm, by rising j and then rising m.
    """

    def __init__(self, label: Label, coefficients: Array) -> None:
        self.label = label
        self.ranks = label.ranks
        self.coefficients = coefficients

    def coefficient(self, j: int, m: int) -> Any:
        """c_jm = Tr(T_jm† A).

        >>> c = dw.decompose("Iz")["1"].coefficient(1, 0)
        """
        if not checks.is_integer(j) or j not in self.ranks:
            raise DropsError(f"Droplet {self.label!r} holds the ranks {self.ranks}, not j={j!r}.")
        m = checks.integer(f"m of rank {j}", m, -j, j)
        return self.coefficients[..., width(r for r in self.ranks if r < j) + j + m][()]

    @property
    def norm(self) -> Any:
        """The Frobenius norm of this part of the operator."""
        return norms(self.coefficients, axis=-1)

    def __call__(self, theta: ArrayLike, phi: ArrayLike) -> Any:
        """f at the polar angle theta and the azimuth phi, in radians. They broadcast."""
        basis = harmonics(self.ranks, np.asarray(theta, dtype=float), np.asarray(phi, dtype=float))
        return np.tensordot(self.coefficients, basis, 1)[()]

    def __repr__(self) -> str:
        size = "norm" if self.coefficients.ndim == 1 else "largest norm"
        return f"<Droplet {self.label!r}: ranks {self.ranks}, {size} {np.max(self.norm):.4g}>"


class Labels(Sequence[Label]):
    """The labels of a basis, each made when it is asked for."""

    def __init__(self, basis: Basis) -> None:
        self._basis = basis

    def __len__(self) -> int:
        return self._basis.n_droplets

    @overload
    def __getitem__(self, index: int) -> Label: ...
    @overload
    def __getitem__(self, index: slice) -> list[Label]: ...
    def __getitem__(self, index: int | slice) -> Label | list[Label]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [_label_of(self._basis.tag(i)) for i in chosen]
        return _label_of(self._basis.tag(chosen))

    def __contains__(self, key: object) -> bool:
        return isinstance(key, str) and self._basis.find(key) is not None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Labels | list | tuple) and list(self) == list(other)

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        more = f", ... {len(self):,} in all" if len(self) > 40 else ""
        return f"{repr(self[:40])[:-1]}{more}]"
