"""What an adapter says about the objects of one library."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..._core import checks
from ..._core.arrays import Dims
from ..._core.errors import DropsError, DropsTypeError
from ..circuits import PlainCircuit
from ..reading import Request
from ..records import Record


@dataclass(frozen=True)
class Converted:
    data: Any
    """Something plainer to read instead: an array, a sparse matrix, a PauliSum, a list."""
    dims: Dims = ()
    """Its subsystems, with spin 1 as the leftmost factor; empty if the object does not say."""
    spins: tuple[int, ...] = ()
    """The spins' numbers, where they are not 1, 2, ..."""
    grows: bool = False
    """Whether it is a gate that leaves any further spins alone."""
    counts_from_right: bool = False
    times: Any = None
    remark: str = ""


class Adapter(ABC):
    """It never imports its library by itself: whoever has such an object has done so."""

    package: str

    def classes(self, x: object) -> set[str]:
        """The names of those classes of x that the library defines."""
        return {c.__name__ for c in type(x).__mro__ if package_of(c) == self.package}

    def matches(self, x: Any) -> bool:
        """Asked only of objects that have a class from the library."""
        return True

    @abstractmethod
    def convert(self, x: Any, request: Request) -> Converted: ...

    def is_number(self, x: Any) -> bool:
        return False

    def circuit(self, x: Any) -> PlainCircuit | None:
        return None

    def record(self, x: Any, trajectory: Any) -> Record | None:
        """The expectation values in a solver's result."""
        return None

    def free_names(self, x: Any) -> list[str]:
        """The names of the object's symbols that have no value yet."""
        return []

    def bound(self, x: Any, values: Mapping[str, float]) -> Any:
        """A copy with values for some of `free_names`."""
        return x

    def has_trajectories(self, x: Any) -> bool:
        return False

    def kept_trajectories(self, x: Any) -> int:
        return 0

    def function_of_time(self, x: Any) -> Callable[[float], Any] | None:
        return None

    def converted(self, x: Any, request: Request) -> Converted:
        try:
            return self.convert(x, request)
        except (DropsError, MemoryError):
            raise
        except Exception as error:  # Each library has errors of its own.
            raise DropsTypeError(
                f"{checks.named(x)} gave no matrix: {error} If it has parameters, give them values."
            ) from error


def package_of(cls: type) -> str:
    # Qiskit's singleton gates have None for a module.
    return str(cls.__module__).partition(".")[0]


def subsystems(dims: Sequence[int]) -> tuple[Dims, tuple[int, ...]]:
    """The dims and spin numbers. A subsystem of one level is no spin, but it takes a number."""
    spins = tuple(number for number, levels in enumerate(dims, 1) if levels > 1)
    return tuple(int(dims[spin - 1]) for spin in spins), spins


def unreadable(x: Any, cure: str) -> DropsError:
    return DropsTypeError(f"Cannot read {checks.named(x)} as an operator. {cure}")


class SuperoperatorError(DropsError):
    """The input is a superoperator. The cure depends on what it was meant for."""


def superoperator(name: str) -> DropsError:
    return SuperoperatorError(
        f"This is a superoperator ({name}): it maps operators to operators, and drawing its matrix "
        "would show twice as many spins. Apply it to a state, and pass the result."
    )
