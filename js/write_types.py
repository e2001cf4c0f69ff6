"""Write src/model/wire.ts from Python's declarations. Run with `make types`."""

import dataclasses
import json
import types
import typing
from pathlib import Path
from typing import Any

import numpy as np

from dropswidget._exercises.keeping import KeepingWidget
from dropswidget._scene.marks import Mark
from dropswidget._view import wire

TARGET = Path(__file__).parent / "src" / "model" / "wire.ts"
PLAIN = {str: "string", int: "number", float: "number", bool: "boolean", bytes: "Bytes"}
HEAD = """// Written by `make types` from _view/wire.py, _view/settings.py and _scene/marks.py.

export type Bytes = ArrayBufferView | ArrayBuffer;
"""


def typescript(hint: Any) -> str:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin is np.ndarray or getattr(origin, "__name__", "") == "NDArray":
        return "Rows"
    if origin is None:
        return "null" if hint is types.NoneType else PLAIN.get(hint) or hint.__name__
    if origin is typing.Literal:
        return " | ".join(map(json.dumps, arguments))
    parts = [typescript(argument) for argument in arguments if argument is not ...]
    if ... in arguments:
        return f"Array<{typescript(arguments[0])}>"
    forms = {list: f"Array<{parts[0]}>", tuple: f"[{', '.join(parts)}]"}
    return (forms | {dict: f"Record<{', '.join(parts)}>"}).get(origin, " | ".join(parts))


def interface(name: str, hints: dict[str, Any]) -> str:
    fields = "".join(f"  {field}: {typescript(hint)};\n" for field, hint in hints.items())
    return f"export interface {name} {{\n{fields}}}\n"


def marks() -> list[str]:
    kinds = {kind.__name__: kind for kind in Mark.__subclasses__()}
    defaults = "".join(f"  {name}: {json.dumps(defaults_of(k))},\n" for name, k in kinds.items())
    return [
        *(
            interface(name, {"kind": typing.Literal[name]} | typing.get_type_hints(kind))
            for name, kind in kinds.items()
        ),
        f"export type Mark = {' | '.join(kinds)};\n",
        f"export const MARK_DEFAULTS = {{\n{defaults}}};\n",
    ]


def defaults_of(kind: type[Mark]) -> dict[str, Any]:
    fields = dataclasses.fields(kind)
    return {f.name: f.default for f in fields if f.default is not dataclasses.MISSING}


def source() -> str:
    settings = KeepingWidget.class_traits(setting=True, sync=True)
    shapes = [shape for shape in vars(wire).values() if typing.is_typeddict(shape)]
    defaults = "".join(f"  {k}: {json.dumps(s.default_value)},\n" for k, s in settings.items())
    keys = {
        "REMOTE_KEYS": [name for name, setting in settings.items() if setting.needs_kernel],
        "GIVEN_KEYS": list(typing.get_type_hints(wire.Given)),
    }
    return "\n".join(
        [
            HEAD,
            *(interface(shape.__name__, typing.get_type_hints(shape)) for shape in shapes),
            *marks(),
            interface("Settings", {name: setting.wire for name, setting in settings.items()}),
            f"export const DEFAULTS: Settings = {{\n{defaults}}};\n",
            *(f"export const {k} = {json.dumps(v, indent=2)} as const;\n" for k, v in keys.items()),
        ]
    )


if __name__ == "__main__":
    TARGET.write_text(source(), encoding="utf-8")
