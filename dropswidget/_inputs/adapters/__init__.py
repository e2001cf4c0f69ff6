"""One module for each library whose objects we read, named after its package.

A module here that defines `ADAPTER` is found by itself, once an object of that package turns up.
"""

import importlib
import inspect
import pkgutil
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from ..._core.errors import DropsTypeError
from ..circuits import PlainCircuit
from .base import Adapter, package_of

_PACKAGES = {module.name for module in pkgutil.iter_modules(__path__) if module.name[0] != "_"} - {
    "base"
}


@lru_cache(maxsize=256)
def _candidates(cls: type) -> list[Adapter]:
    packages = dict.fromkeys(map(package_of, cls.__mro__))
    return [importlib.import_module(f"{__name__}.{p}").ADAPTER for p in packages if p in _PACKAGES]


def adapter_of(x: object) -> Adapter | None:
    cls: type = type(x)
    return next((adapter for adapter in _candidates(cls) if adapter.matches(x)), None)


def function_of_time(x: Any) -> Callable[[float], Any] | None:
    """x as a function of time, if it is one. Many constant objects can be called too."""
    if adapter := adapter_of(x):
        return adapter.function_of_time(x)
    if inspect.isfunction(x):
        try:
            inspect.signature(x).bind(0.0)
        except TypeError:
            raise DropsTypeError(
                "A function of time takes the time alone. Give any other argument, such as "
                "QuTiP's args, a default: lambda t, args=None: ... For a slider on each "
                "argument, pass parameters= to DropsWidget."
            ) from None
    return x if callable(x) else None


def circuit_of(x: Any) -> PlainCircuit | None:
    adapter = adapter_of(x)
    return adapter.circuit(x) if adapter else None
