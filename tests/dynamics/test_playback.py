"""A playback that takes over an earlier one's work equals a fresh one."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dropswidget as dw
from dropswidget._dynamics.propagation.actions import Steady
from dropswidget._dynamics.results.run import playback_of

POOL = "90x, 180y[2], 90(x -x), 7ms, 31ms, grad 10, grad -10, grad 40 for 1ms, filter(1 -1), H[1]"
PICKS = st.lists(st.integers(0, POOL.count(",")), max_size=6)


@pytest.mark.parametrize("t2", [None, 0.05])
@pytest.mark.parametrize("is_ensemble", [False, True])
@settings(max_examples=15)
@given(st.lists(PICKS, min_size=2, max_size=3), PICKS)
def test_any_chain_of_edits(t2, is_ensemble, tails, head):
    system = dw.SpinSystem([30, -12], {(1, 2): 9}, t2=t2)
    pool, playback = system.run("I1z", POOL).steps, None
    for tail in tails:
        steps = tuple(pool[index] for index in head + tail)
        fresh = system.run("I1x + 2 I2z", steps)
        fresh = playback_of(fresh.ensemble(offset=[0, 70], b1=[0.9]) if is_ensemble else fresh)
        playback = playback.of(replace(playback.experiment, steps=steps)) if playback else fresh
        assert np.allclose(playback.states, fresh.states, atol=1e-12)
        assert np.array_equal(playback.times, fresh.times)


def test_the_steps_before_a_change_are_not_played_again(monkeypatch):
    playback = playback_of(dw.SpinSystem([30]).run("I1z", "90x, 1ms, 2ms, 3ms, 4ms"))
    assert len(playback.states) == 1 + 5 * 24
    played, states = [], Steady.states
    monkeypatch.setattr(Steady, "states", lambda *a: played.append(a[0].duration) or states(*a))
    steps = (*playback.steps[:3], dw.Delay(0.5), playback.steps[4])
    assert len(playback.of(replace(playback.experiment, steps=steps)).states) > 5 * 24
    assert played == [0.5, 0.004]
