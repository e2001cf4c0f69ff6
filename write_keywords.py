"""Write the keywords of views as TypedDicts for editors and type checkers. `make types` runs it."""

import re
from pathlib import Path

from dropswidget._view.signatures import OF_PICTURES, OF_WIDGETS, Keyword

TARGET = Path(__file__).parent / "dropswidget" / "_view" / "keywords.py"
HEAD = '''"""The keywords of views. `make types` writes this from settings.py and signatures.py."""

from collections.abc import Mapping, Sequence
from typing import Any, TypedDict
'''
BY_POSITION = ("basis", "dims", "times")


def typed_dict(name: str, base: str, keywords: dict[str, Keyword]) -> str:
    def field(key: str, keyword: Keyword) -> str:
        kind = keyword.kind.__name__ if type(keyword.kind) is type else str(keyword.kind)
        kind = re.sub(r"\bdict\b", "Mapping", re.sub(r"\blist\b", "Sequence", kind))
        gap = " " * keyword.help.startswith('"')
        return f'    {key}: {kind.replace("typing.", "")}\n    """{gap}{keyword.help}"""\n'

    fields = "".join(field(*pair) for pair in keywords.items())
    return f"\n\nclass {name}({base}, total=False):\n{fields}"


def source() -> str:
    first = {name: OF_PICTURES[name] for name in BY_POSITION}
    shared = {name: keyword for name, keyword in OF_PICTURES.items() if name not in first}
    return (
        HEAD
        + typed_dict("ViewKeywords", "TypedDict", shared)
        + typed_dict("PlotKeywords", "ViewKeywords", first)
        + typed_dict("WidgetKeywords", "ViewKeywords", OF_WIDGETS)
    )


if __name__ == "__main__":
    TARGET.write_text(source(), encoding="utf-8")
