"""Whatever is typed, the answer is a run or a DropsError."""

import contextlib
import random
import re
import warnings

import numpy as np
import pytest
from support.programs import DEPT, HSQC, HSQC_SETTINGS, SCULPTING, molecule

import dropswidget as dw

SETTINGS = HSQC_SETTINGS | {"cnst0": 1, "plw1": 9, "p12": "1m", "spnam1": "Squa100"}
SEQUENCE = (
    "90x[1H] for 10us offset=3kHz, 1/(2J) decouple[13C] saturate, grad 80 for 1ms, CNOT[1,2], "
    'repeat 3 (1ms, 180(x -y)), together starts=(0s 1us) (90y[1], 2us), evolve "I1z" for 1s, '
    'filter(1 -1), gate "2 I1x"[2] label="a", 180x for 1ms shape=(1 2j), 9x for 1ms spread=0.1'
)
ODD = [*'(){}[]<>"*^:;,=#-/.\n\\é\0', "0", "1e999", "9" * 30, "1e-320", "nan", "/*", "f9", "ph1"]
ODD += ["lo to 2 times", "goto 2", "if", "else", "ip1", "cw:f1", "gron1", "vd", "define", "EA.inc"]


def mutated(text, dice):
    tokens = re.findall(r"[A-Za-z_]+|[\d.]+|\s+|.", text)
    for _ in range(dice.randint(1, 3)):
        at, new = dice.randrange(len(tokens)), dice.choice(dice.choice([ODD, tokens]))
        tokens[at : at + dice.randint(0, 2)] = dice.choice([[], [new], [" ", new, " "]])
    return "".join(tokens)


@contextlib.contextmanager
def tolerating(text):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", dw.DropsWarning)
            yield
    except dw.DropsError:
        pass
    except Exception as error:
        error.add_note(text)
        raise


@pytest.mark.parametrize("seed", range(3))
def test_programs(seed):
    dice, played = random.Random(seed), 0
    for _ in range(300):
        with tolerating(text := mutated([DEPT, HSQC, SCULPTING][seed % 3], dice)):
            program = dw.read_bruker(text, parameters=SETTINGS)
            run = program.run(molecule(1), increment=dice.choice([0, 0, 3]), ideal=seed % 2)
            assert np.isfinite(run.final_state).all()
            played += 1
    assert played > 10


@pytest.mark.parametrize("seed", range(2))
def test_sequence_text(seed):
    dice, played = random.Random(seed), 0
    for _ in range(300):
        with tolerating(text := mutated(SEQUENCE, dice)):
            run = molecule(1).run("I1z", text)
            assert np.isfinite(run.final_state).all()
            played += 1
    assert played > 10
