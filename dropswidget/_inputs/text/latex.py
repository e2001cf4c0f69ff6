"""LaTeX as it is copied from a paper, in plain notation."""

import re
from collections.abc import Iterator

from .spelling import Edit, Spelling

_IGNORED = r"displaystyle|textstyle|nonumber|notag|q?quad|rm|bf|cal|[bB]igg?[lrm]?|middle|[,;:!\s]"
_SYMBOLS = {
    **dict.fromkeys(["vert", "lvert", "rvert", "mid"], "|"),
    **dict.fromkeys(["dagger", "dag"], "†"),
    **dict.fromkeys(["openone", "identity"], " Id "),
    **{name: f" {name}" for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "ln")},
    **{f"arc{name}": f" a{name}" for name in ("sin", "cos", "tan")},
    **dict(zip("{}[]()", "()    ", strict=True)),
    "pi": "π",
    "sigma": "σ",
    "hbar": "ħ",
    "alpha": "a",
    "beta": "b",
    "uparrow": "0",
    "downarrow": "1",
    "imath": "i",
    "sqrt": "√",
    "cdot": "·",
    "times": "×",
    "otimes": "⊗",
    "rangle": ">",
    "langle": "<",
    "\\": " ",
}
_AROUND_ARGUMENTS = {
    **dict.fromkeys(["frac", "tfrac", "dfrac", "nicefrac", "sfrac"], ("((", ")/(", "))")),
    **dict.fromkeys(["ket", "Ket"], ("|", ">")),
    **dict.fromkeys(["bra", "Bra"], ("<", "|")),
    **dict.fromkeys(["ketbra", "dyad"], ("|", "><", "|")),
    **dict.fromkeys(["hat", "widehat", "vec", "bm", "boldsymbol", "operatorname"], (" ", "")),
    **dict.fromkeys(["text", "textbf", "textrm", "textit"], (" ", "")),
    **{f"math{font}": (" ", "") for font in ("rm", "bf", "it", "sf", "cal", "scr")},
}
"""What stands before, between and after the arguments of a command."""
_MATRIX = re.compile(
    r"\\begin\{([pbB]?(?:small)?matrix|array)\*?\}(?:\s*\{[lcr| ]+\})?"
    r"((?:(?!\\begin).)*?)(?:\\\\\s*)?\\end\{\1\*?\}",
    re.DOTALL,
)
_ARGUMENT = re.compile(r"\s*(\\[a-zA-Z]+|\S)")
_SWALLOWED = (
    r"\x07lpha|\x08(?:egin|ra|eta|ig|m\b|oldsymbol)|\x0b(?:ert|ec)|\x0crac"
    r"|\r(?:angle|ight|vert|ho)|\t(?:imes|frac|ext)"
)
"""What becomes of commands in a Python string that is not raw."""


def _matrices(spelling: Spelling) -> Iterator[Edit]:
    """Each entry gets brackets, because spaces mean nothing in LaTeX."""
    for matrix in _MATRIX.finditer(spelling.text):
        start, stop = matrix.span(2)
        if block := re.search(r"(?<![a-zA-Z])I(?![a-zA-Z])", matrix[2]):
            raise spelling.error(
                start + block.start(),
                "The entries must be numbers, with i for the imaginary unit. Write blocks with ⊗.",
            )
        yield from [(matrix.start(), start, "[("), (stop, matrix.end(), ")]")]
        for mark in re.finditer(r"&|\\\\(?:\[[\d.]+ ?[a-z]{2}\])?", matrix[2]):
            yield start + mark.start(), start + mark.end(), "),(" if mark[0] == "&" else ");("


def _arguments(spelling: Spelling, command: re.Match[str]) -> Iterator[Edit]:
    *before, last = _AROUND_ARGUMENTS[command[1]]
    start, cursor = command.span()
    for piece in before:
        argument = _ARGUMENT.match(spelling.text, cursor)
        if argument is None or (argument[1] == "{" and argument.start(1) not in spelling.closers):
            raise spelling.error(command.start(), f"{command[0]} lacks an argument in braces.")
        if argument[1] == "{":
            yield start, argument.end(), piece
            start = spelling.closers[argument.start(1)]
            cursor = start + 1
        else:
            yield start, argument.start(1), piece
            start = cursor = argument.end()
    # The space keeps a command at the end of the argument apart from a letter after it.
    has_command = "\\" in spelling.text[command.end() : cursor]
    yield start, cursor, last or (" " if has_command else "")


def without_commands(spelling: Spelling) -> Spelling:
    """Unknown commands stay, for the tokens to complain about."""
    if swallowed := re.search(_SWALLOWED, spelling.text):
        raise spelling.error(
            swallowed.start(), 'Python has swallowed a backslash here. Write LaTeX as r"...".'
        )
    if "\\" not in spelling.text and "$" not in spelling.text:
        return spelling
    if root := re.search(r"\\sqrt\s*\[", spelling.text):
        raise spelling.error(root.start(), "Write this root as a power, such as 2^{1/3}.")
    spelling = spelling.edited(_matrices(spelling))
    spelling = spelling.sub(r"\^\s*(?:\\circ\b|\{\s*\\circ\s*\})", "°")
    spelling = spelling.sub(r"\\qquad\s*\(\d+(?:\.\d+)?[a-z]?\)(?=[\s$]*\Z)", "")  # Its number.
    spelling = spelling.sub(r"\\math(?:bb|bbm|ds)\s*(?:\{\s*[1I]\s*\}|[1I])|\\mathbf\{1\}", " Id ")
    spelling = spelling.sub(
        r"\\(?:begin|end)\{(?:equation|align|aligned|split|gather|eqnarray|multline)\*?\}"
        r"|\\(?:label|tag|hspace)\{[^{}]*\}|\\(?:left|right)(?![a-zA-Z])\.?|[$&~]",
        " ",
    )
    # One kind at a time, so that the edits for a command and for its argument never meet.
    for name in _AROUND_ARGUMENTS:
        commands = list(re.finditer(rf"\\({name})(?![a-zA-Z])", spelling.text))
        spelling = spelling.edited([e for c in commands for e in _arguments(spelling, c)])

    def symbol(command: re.Match[str]) -> str:
        return " " if re.fullmatch(_IGNORED, command[1]) else _SYMBOLS.get(command[1], command[0])

    return spelling.sub(r"(?s)\\([a-zA-Z]+|.)", symbol)


def _subscript(match: re.Match[str]) -> str:
    inside = re.sub(r"(?<=\D),|,(?=\D)", "", "".join((match[1] or match[2]).split()))
    inside = inside.replace("+", "p").replace("-", "m")
    runs_on = match.string[match.end() : match.end() + 1].isalnum() and inside[-1:].isalpha()
    return f"_{inside} " if runs_on else f"_{inside}"


def _powers_of_functions(spelling: Spelling) -> Iterator[Edit]:
    """Rewrite cos^2(x) as cos(x)^2."""
    for match in re.finditer(r"(?:sin|cos|tan)(\s*\^\s*\{?([2-9])\}?\s*)\(", spelling.text):
        if closer := spelling.closers.get(match.end(1)):
            yield from [(*match.span(1), ""), (closer, closer + 1, f")^{{{match[2]}}}")]


def with_plain_scripts(spelling: Spelling) -> Spelling:
    """Subscripts first and without braces: S^{+}_{1} is S_1^{+}, and I_{1,+} is I_1p."""
    script = r"(?:\{[^{}]{1,16}\}|\(\d+\)|\d+|[\w+-])"
    return (
        spelling.edited(_powers_of_functions(spelling))
        .sub(r"(?<=Id)\s*_\s*(?:2(?!\d)|\{2\})", " ")
        .sub(r"\{\s*([ISFXYZσ])\s*\}(?=\s*[_^])", r"\1")
        .sub(rf"(?<=[ISFXYZσisfa])\s*(\^\s*{script})\s*(_\s*{script})", r"\2\1")
        .sub(r"_\s*(?:\{([\w\s,+-]{1,16})\}|([+-]))", _subscript)
        .sub(r"\^\s*(?:†|\{\s*†\s*\})", "†")
    )
