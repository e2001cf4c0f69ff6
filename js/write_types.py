"""Write src/model/wire.ts from Python's declarations. Run with `make types`."""

import json
import types
import typing
from pathlib import Path
from typing import Any

from dropswidget._exercises.widget import ExerciseWidget
from dropswidget._view import wire

TARGET = Path(__file__).parent / "src" / "model" / "wire.ts"
PLAIN = {str: "string", int: "number", float: "number", bool: "boolean", bytes: "Bytes"}
HEAD = """// Written by `make types` from dropswidget/_view/wire.py and settings.py.

export type Bytes = ArrayBufferView | ArrayBuffer;
"""


def typescript(hint: Any) -> str:
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin is None:
        return "null" if hint is types.NoneType else PLAIN.get(hint) or hint.__name__
    if origin is typing.Literal:
        return " | ".join(map(json.dumps, arguments))
    parts = [typescript(argument) for argument in arguments]
    forms = {list: f"Array<{parts[0]}>", tuple: f"[{', '.join(parts)}]"}
    return (forms | {dict: f"Record<{', '.join(parts)}>"}).get(origin, " | ".join(parts))


def interface(name: str, hints: dict[str, Any]) -> str:
    fields = "".join(f"  {field}: {typescript(hint)};\n" for field, hint in hints.items())
    return f"export interface {name} {{\n{fields}}}\n"


def source() -> str:
    settings = ExerciseWidget.class_traits(setting=True, sync=True)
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
            interface("Settings", {name: setting.wire for name, setting in settings.items()}),
            f"export const DEFAULTS: Settings = {{\n{defaults}}};\n",
            *(f"export const {k} = {json.dumps(v, indent=2)} as const;\n" for k, v in keys.items()),
        ]
    )


if __name__ == "__main__":
    TARGET.write_text(source(), encoding="utf-8")
