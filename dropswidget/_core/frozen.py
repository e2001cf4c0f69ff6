"""A list and a dict that refuse changes in place, which a widget could not notice."""

from typing import Any, NoReturn


def _refuse(*_: Any, **__: Any) -> NoReturn:
    raise TypeError("A change in place would not reach the view. Assign a new list or dict.")


class FrozenList(list[Any]):
    __setitem__ = __delitem__ = append = extend = insert = remove = pop = clear = _refuse
    sort = reverse = __imul__ = _refuse

    def __iadd__(self, other: Any) -> Any:  # type: ignore[misc]
        return [*self, *other]

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


class FrozenDict(dict[Any, Any]):
    __setitem__ = __delitem__ = update = setdefault = pop = popitem = clear = _refuse

    def __ior__(self, other: Any) -> Any:  # type: ignore[misc]
        return {**self, **other}

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def unchangeable(value: Any) -> Any:
    if isinstance(value, list):
        return FrozenList(value)
    return (
        FrozenDict(value)
        if isinstance(value, dict) and not isinstance(value, FrozenDict)
        else value
    )
