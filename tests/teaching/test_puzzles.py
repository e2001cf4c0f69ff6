import pytest

import dropswidget as dw
from dropswidget import examples


@pytest.mark.parametrize("title", examples.puzzle_titles())
def test_each_puzzle_has_hints_and_a_solution_that_plays(title):
    puzzle, solution = examples.puzzle(title), examples.puzzle_solution(title)
    widget = puzzle.widget
    assert widget._exercise["hintsLeft"] >= 1
    assert not puzzle.check([])
    widget.steps = solution
    assert len(widget._scene["timeline"]["segments"]) == len(widget.steps)
    puzzle.require()
    assert not puzzle.check(widget.steps[:-1])


def test_puzzles_go_by_number_too():
    assert "INEPT" in repr(examples.puzzle(examples.puzzle_titles().index("INEPT") + 1))
    for which, words in [(0, "from 1 to 21"), ("inpet", "Did you mean 'inept'")]:
        with pytest.raises(dw.DropsError, match=words):
            examples.puzzle(which)
