"""Past the limits, the refusal comes before any large allocation."""

import json
import subprocess
import sys

import pytest

REFUSALS = {
    'dw.decompose("I999999x")': "256 spins",
    'dw.decompose("I" + "9" * 10**5 + "x")': "256 spins",
    'dw.decompose("(" * 10**4 + "I1z" + ")" * 10**4)': "nest",
    'dw.decompose("2^" * 10**4 + "2")': "nest",
    'dw.decompose("9^9^9")': "limit",
    'dw.decompose("I1z^999999999")': "powers",
    'dw.decompose("I1z+" * 10**6)': "characters",
    'dw.decompose("(Fx + I99z)^9", max_linearity=2)': "terms",
    'dw.decompose("I11z")': "max_linearity",
    'dw.decompose("|" + "0" * 200 + ">")': "max_linearity",
    'dw.decompose("I100z", max_linearity=5)': "max_linearity",
    'dw.operator("I1z", n_spins=40)': "max_linearity",
    "dw.decompose(np.ones(2**20))": "max_linearity",
    "dw.decompose(np.broadcast_to(1.0, (2**13, 2**13)))": "max_linearity",
    "dw.decompose(np.broadcast_to(1.0, (2**16, 2**16)))": "max_linearity",
    "dw.decompose([[0] * 2**15] * 2**15)": "max_linearity",
    "dw.decompose(np.ones((10**4, 2**10, 1), bool))": "fewer frames",
    "dw.decompose(sparse.dia_array((ones, [0]), shape=(2**26, 2**26)))": "max_linearity",
    "dw.decompose(huge_identity)": "max_linearity",
    "dw.DropsWidget(huge_identity, max_linearity=2)": "text",
    "dw.decompose(sparse.coo_array((2**30, 2**30)))": "max_linearity",
    "dw.decompose(itertools.repeat(np.eye(2)))": "100,000 frames",
    "dw.decompose(np.eye(67))": "64 levels",
    'dw.evolve("I10z", "I1x", np.arange(1000))': "fewer frames",
    'dw.evolve("I1z", "I1x", range(10**10))': "100,000 frames",
    "dw.SpinSystem([0] * 30)": "1 to 10",
    "dw.SpinSystem([0]).run('I1z', itertools.repeat(dw.Delay(1)))": "steps",
    "dw.examples.inept().signal(duration=1e9)": "points",
}

SCRIPT = """
import itertools, json, resource, sys
import numpy as np
from scipy import sparse
import dropswidget as dw

ones = np.broadcast_to(np.int8(1), (1, 2**30))
huge_identity = sparse.dia_array((ones, [0]), shape=(2**30, 2**30))
with open("/proc/self/statm") as sizes:
    cap = int(sizes.read().split()[0]) * resource.getpagesize() + 700 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
messages = []
{cases}
print(json.dumps(messages))
"""
CASE = """
try:
    {call}
    messages.append("accepted")
except (dw.DropsError, MemoryError) as error:
    messages.append(repr(error))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")
def test_refusals_under_a_memory_cap():
    script = SCRIPT.format(cases="".join(CASE.format(call=call) for call in REFUSALS))
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stderr
    messages = dict(zip(REFUSALS, json.loads(done.stdout), strict=True))
    assert {call: text for call, text in messages.items() if REFUSALS[call] not in text} == {}
