"""What help() and Shift-Tab show."""

import doctest
import inspect
import runpy
from pathlib import Path

import anywidget
import numpy as np
import pytest
from matplotlib import pyplot

import dropswidget as dw


def documented():
    for module in (dw, dw.examples):
        for name in module.__all__:
            if callable(value := getattr(module, name)):
                yield name, value
            for member, _ in inspect.getmembers_static(value) if inspect.isclass(value) else ():
                if member[0] == "_" or member in dir(anywidget.AnyWidget) or member in dir(str):
                    continue
                method = getattr(value, member)
                is_ours = str(getattr(method, "__module__", "")).startswith("dropswidget")
                if (
                    is_ours
                    and (inspect.isfunction(method) or inspect.ismethod(method))
                    and method.__doc__
                ):
                    yield method.__qualname__, method


DOCUMENTED = dict(documented())


@pytest.mark.parametrize("name", DOCUMENTED)
def test_a_docstring_opens_with_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(DOCUMENTED[name])
    assert text.split("\n\n")[1].startswith(">>> ")
    test = doctest.DocTestParser().get_doctest(text, {"dw": dw, "np": np}, name, None, 0)
    assert doctest.DocTestRunner().run(test).failed == 0
    pyplot.close("all")


@pytest.mark.parametrize("function", [dw.DropsWidget, dw.plot, dw.Exercise])
def test_every_keyword_is_typed_and_explained(function):
    for name, parameter in inspect.signature(function).parameters.items():
        assert parameter.kind is not parameter.VAR_KEYWORD
        assert parameter.annotation is not parameter.empty
        assert f"\n    {name}: " in inspect.getdoc(function)


def test_the_stated_defaults_are_the_real_ones():
    _, *keywords = inspect.signature(dw.DropsWidget).parameters.values()
    run = dw.examples.spin_echo()
    stated = dw.DropsWidget(run, **{keyword.name: keyword.default for keyword in keywords})
    assert stated.to_python() == dw.DropsWidget(run).to_python()


def test_the_typed_keywords_are_up_to_date():
    writer = runpy.run_path(str(Path(__file__).parents[2] / "write_keywords.py"))
    assert writer["TARGET"].read_text(encoding="utf-8") == writer["source"](), "Run `make types`."
