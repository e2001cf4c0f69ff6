"""The exercises of nmr.ipynb. Their targets are here, so reading on spoils them."""

import math

import dropswidget as dw


def _pair(coupling=10, offset=0):
    return dw.SpinSystem([offset, 0], couplings={(1, 2): coupling})


exercise_1 = dw.Exercise(
    "-I1y + I2z", name="q1", hints=["Each red lobe points along its spin's magnetisation."]
)
exercise_2 = dw.Exercise(
    "2 I1y I2z",
    choices=["2 I1z I2y", "I1y + I2z", "2 I1y I2z", "-2 I1y I2z"],
    name="q2",
    hints=["The red bean lies along a + b, and is displaced towards a × b, with a on spin 1."],
)
exercise_3 = dw.Exercise(
    "2 I1x I2z",
    choices=["I1x", "2 I1x I2z", "2 I1y I2z", "2 I1z I2x"],
    shown_as="spectra",
    name="q3",
    hints=["The transverse factor says whose lines appear, and in which phase."],
)
exercise_4 = dw.Exercise(
    "I1y + I2z",
    start="I1z + I2x",
    name="q4",
    hints=["The sliders act in the order x, y, z.", "First put spin 1 in its place."],
)
exercise_5 = dw.Exercise(
    lambda θ: dw.SpinSystem([0]).run("Iz", [dw.Pulse(math.degrees(θ), "x")]),
    parameters={"θ": (0, 2 * math.pi)},
    name="q5",
    hints=["Where is it at θ = 0, and where at θ = π/2?"],
)
exercise_6 = dw.Exercise(
    lambda J, τ: _pair(J).run("I1x", [dw.Delay(τ)]),
    parameters={"J": (5, 20), "τ": (0, 0.1)},
    name="q6",
    hints=["The coupling turns in-phase into antiphase coherence. Half a turn takes 1/J."],
)
exercise_7 = dw.Exercise(
    number="1/(4τ)",
    unit="Hz",
    parameters={"τ": (0.001, 0.1)},
    prompt="A spin starts along z, and gets 90°x, a delay τ and 90°y. Which is the least "
    "positive offset that leaves it without a signal?",
    name="q7",
    hints=["The second pulse takes x to −z, and leaves y alone."],
)
exercise_8 = dw.Exercise(
    "I1x",
    start="I1x",
    system=lambda Ω: dw.SpinSystem([Ω]),
    parameters={"Ω": (-50, 50), "τ": (0.01, 0.1)},
    min_duration="2τ",
    prompt="Keep the spin along x, although you do not know its offset.",
    name="q8",
    hints=["Let it run, and then make it run back."],
)
exercise_9 = dw.Exercise(
    "2 I1z I2x",
    start="I1z",
    system=lambda J: _pair(J),
    parameters={"J": (5, 20)},
    max_pulses=2,
    prompt="Transfer the polarisation of spin 1 into antiphase coherence of spin 2.",
    name="q9",
    hints=["Excite, wait for antiphase coherence, and let one pulse exchange x and z."],
)
exercise_10 = dw.Exercise(
    "2 I1x I2y",
    number=[0, 2, -2],
    prompt="Which coherence orders does this operator hold?",
    name="q10",
    hints=["Write each factor with I+ and I−, and multiply out."],
)
