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
    "dw.decompose(np.eye(211))": "201 levels",
    'dw.evolve("I10z", "I1x", np.arange(1000))': "fewer frames",
    'dw.evolve("I1z", "I1x", range(10**10))': "100,000 frames",
    "dw.SpinSystem([0] * 30)": "1 to 10",
    "dw.SpinSystem([0]).run('I1z', itertools.repeat(dw.Delay(1)))": "steps",
    "dw.examples.inept().signal(duration=1e9)": "points",
    'dw.decompose("Z" * 10**5)': "256",
    'dw.tomography({"Z" * 40: {"0" * 40: 1}})': "1 to 10",
    "dw.decompose(huge_table)": "bytes",
    "dw.decompose(huge_header)": "npy",
    "dw.SpinSystem(nuclei=['133Cs'] * 10)": "levels",
    "dw.SpinSystem([0] * 10, t2=1)": "6 spins",
    "dw.Repeat([dw.Repeat([dw.Delay(1)], 10**5)], 10**5)": "1,000,000",
    'one.run("Iz", "(" * 10**4 + "90x" + ")2" * 10**4)': "too deep",
    'one.run("Iz", "90x, " * 10**5)': "steps",
    "dw.Pulse(90, duration=1, shape=np.broadcast_to(1.0, 10**9))": "100,000",
    "dw.Pulse(90, duration=1, shape=long_shape)": "100,000",
    'dw.Pulse(180, duration=1, shape="chirp", sweep=1e12)': "100,000",
    "dw.Pulse(90, duration=1, shape=huge_shape)": "slices",
    'one.run("Iz", "90x").ensemble(offset=range(10**9))': "entries",
    'one.run("Iz", "90x").ensemble(offset=range(2000), b1=range(2000))': "members",
    'one.run("Iz", [dw.Pulse(90, range(n)) for n in (7, 11, 13, 17, 19, 23)])': "scans",
    'five.run("Fz", ",".join(f"50x,9ms,grad {3**k}" for k in range(12))).final_state': "pathways",
    'one.optimize("Iz", "Ix", 1, slices=10**9)': "slices",
    'dw.SpinSystem([0] * 10).optimize("I1z", "I1x", 1, slices=1000)': "slices",
    'play("d1\\n" * 10**5)': "lines",
    'play("3 d1\\ngoto 3")': "endless",
    'play("3 d1\\nlo to 3 times 1000000000")': "1,000,000",
    'play("3 d1 ipp1\\n4 p1 ph1^\\nlo to 4 times 999999\\nlo to 3 times 999999")': "1,000,000",
    'play("M40", "".join(f"#define M{k + 1} M{k} M{k}\\n" for k in range(40)))': "macros",
    "dw.read_bruker(huge_table)": "bytes",
}

SCRIPT = """
import itertools, json, resource, time
from pathlib import Path
import numpy as np
from scipy import sparse
import dropswidget as dw

ones = np.broadcast_to(np.int8(1), (1, 2**30))
huge_identity = sparse.dia_array((ones, [0]), shape=(2**30, 2**30))
one = dw.SpinSystem(nuclei=["1H"])
five = dw.SpinSystem([0, 20, 50, 90, 170], dict.fromkeys(itertools.combinations(range(1, 6), 2), 9))
names = ["table.csv", "header.npy", "huge.RF", "long.RF"]
huge_table, huge_header, huge_shape, long_shape = map(Path, names)
with huge_table.open("wb") as file:
    file.write(b"1,0\\n" * 10**4)
    file.truncate(2**31)
with huge_header.open("wb") as file:
    header = dict(descr="<c16", fortran_order=False, shape=(2**16, 2**16))
    np.lib.format.write_array_header_1_0(file, header)
huge_shape.write_text("0 1 1\\n90 1 1000000000\\n")
long_shape.write_text("0 1 1\\n" * 10**7)

def play(body, header=""):
    text = "\\n".join([header, "1 ze", "2 d1", body, "go=2 ph1", "exit", "ph1 = 0 1"])
    dw.read_bruker(text, parameters=dict(nuc1="1H", d1=1, p1="10u")).run(one)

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
def test_refusals_under_a_memory_cap(tmp_path):
    script = SCRIPT.format(cases="".join(CASE.format(call=call) for call in REFUSALS))
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stderr
    messages = dict(zip(REFUSALS, json.loads(done.stdout), strict=True))
    assert {call: text for call, text in messages.items() if REFUSALS[call] not in text} == {}
