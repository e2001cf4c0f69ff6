"""The public API. Run this file as a script to print the lines of api.txt."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import anywidget

import dropswidget as dw

HERE = Path(__file__).parent


def arguments(function):
    signature = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    text = str(signature.replace(parameters=bare, return_annotation=signature.empty))
    return re.sub(r"<object .*?>", "...", text)


def members(sample):
    name = type(sample).__name__
    inherited = {*dir(anywidget.AnyWidget), "keys"} if isinstance(sample, dw.DropsWidget) else set()
    inherited |= set(dir(str)) if isinstance(sample, str) else set()
    for member in sorted(set(dir(sample)) - inherited - {"mro"}):
        if not member.startswith("_"):
            value = getattr(sample, member)
            if inspect.ismethod(value):
                yield f"{name}.{member}{arguments(value)}"
            elif isinstance(sample, dw.DropsWidget) and sample.has_trait(member):
                yield f"{name}.{member} = {value!r}"
            else:
                yield f"{name}.{member}"


def public_api():
    made_by_us = (dw.Drops, dw.Droplet, dw.Label, dw.Run, dw.Series, dw.Verdict)
    made_by_us += (dw.DropsError, dw.DropsWarning, dw.BrukerProgram, dw.OptimizedRun)
    for prefix, module in (("", dw), ("examples.", dw.examples)):
        for name in module.__all__:
            value = getattr(module, name)
            yield (
                prefix
                + name
                + (arguments(value) if callable(value) and value not in made_by_us else "")
            )
    drops, exercise = dw.decompose("I1z"), dw.Exercise("I1z")
    samples = [
        drops,
        drops["1"],
        drops.labels[0],
        dw.DropsWidget("I1z"),
        exercise,
        exercise.check("0"),
    ]
    samples += [dw.SpinSystem([0]), dw.examples.spin_echo(), dw.evolve("I1z", "0", [0])]
    samples += [dw.Pulse(90), dw.Delay(1), dw.Filter(0), dw.Evolve("0", 1), dw.Gate("Id")]
    samples += [dw.Gradient(1), dw.Repeat([dw.Delay(1)], 2), dw.Together([dw.Delay(1)])]
    samples += [dw.read_bruker("go=1\n1 exit"), dw.SpinSystem([0]).optimize("Iz", "Ix", 1)]
    assert {name for name in dir(exercise.widget) if name[0] != "_"} - set(dir(samples[3])) == {
        "answer",
        "hints_shown",
    }
    for sample in samples:
        yield from members(sample)


def test_the_public_api_is_pinned():
    assert list(public_api()) == (HERE / "api.txt").read_text().splitlines()
    assert {name for name in vars(dw) if not name.startswith("_")} <= set(dw.__all__)


def test_the_manual_names_all_of_it():
    manual = (HERE.parents[1] / "docs" / "api.md").read_text(encoding="utf-8")
    names = {re.match(r"[\w.]+", line)[0].split(".")[-1] for line in public_api()} - {"__version__"}
    assert [name for name in names if not re.search(rf"\b{name}\b", manual)] == []


def test_importing_loads_no_optional_or_plotting_library():
    heavy = "{'qutip', 'matplotlib', 'pythreejs', 'qiskit'}"
    code = (
        f"import sys, dropswidget as dw; dw.DropsWidget('I1z'); print({heavy} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


if __name__ == "__main__":
    print(*public_api(), sep="\n")
