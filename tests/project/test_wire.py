import runpy
from pathlib import Path

import dropswidget as dw
from dropswidget._view import wire


def test_the_browsers_types_are_pythons():
    writer = runpy.run_path(Path(__file__).parents[2] / "js" / "write_types.py")
    assert writer["TARGET"].read_text(encoding="utf-8") == writer["source"](), "run `make types`"


def test_what_is_declared_is_sent():
    state = dw.Exercise("I1z").widget.get_state()
    assert wire.Given.__annotations__.keys() <= state.keys()
    for shape, sent in [
        (wire.Style, state["_style"]),
        (wire.Lighting, state["_style"]["lighting"]),
        (wire.WireScene, state["_scene"]),
        (wire.Segment, dw.DropsWidget(dw.examples.inept())._scene["timeline"]["segments"][0]),
    ]:
        assert shape.__annotations__.keys() == sent.keys()
