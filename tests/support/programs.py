"""Pulse programs of our own in Bruker's language, and data sets made of them."""

import numpy as np

import dropswidget as dw

SETTINGS = {"nuc1": "1H", "nuc2": "13C", "p1": "10u", "p3": "12u", "d1": 1}
DEPT = """#include <Avance.incl>
define delay antiphase
"antiphase = 1s/(2*cnst2)"
1 ze
2 d1 do:f2 pl2:f2
  (p3 ph0):f2
  antiphase
  (center (p3*2 ph0):f2 (p1 ph0):f1)
  antiphase
  (center (p3*cnst0 ph1):f2 (p1*2 ph0):f1)
  antiphase pl12:f2
  go=2 ph31 cpd2:f2
  30m do:f2 mc #0 to 2 F0(zd)
exit
ph0 = 0
ph1 = 1 3
ph31 = 0 2
"""
HSQC = """#include <Grad.incl>
#include <Delay.incl>
"d4 = 1s/(4*cnst2)"  ; half of the transfer
"in0 = inf1/2"
"d0 = 2u"
"TAU = d4 - p16"
#ifdef EDIT
"DELTA = 2*d4 - p16"
"DELTA1 = 2*d4"
#else
"DELTA = 0"
"DELTA1 = p16 + 2*d0 + 2*p1"
#endif
1 ze
2 d1 do:f2
  p1 ph0
  d4
  (center (p1*2 ph0) (p3*2 ph0):f2)
  d4
  (center (p1 ph1) (p3 ph2):f2)
  d0
  p1*2 ph0
  d0
  p16:gp1*EA
  DELTA
#ifdef EDIT
  (center (p1*2 ph0) (p3*2 ph0):f2)
#else
  (p3*2 ph0):f2
#endif
  DELTA1
  (center (p1 ph0) (p3 ph0):f2)
  d4
  (center (p1*2 ph0) (p3*2 ph0):f2)
  p16:gp2
  TAU
  go=2 ph31 cpd2:f2
  d1 do:f2 mc #0 to 2
     F1EA(calgrad(EA), caldel(d0, +in0))
exit
ph0 = 0
ph1 = 1
ph2 = 0 2
ph31 = 0 2
"""
HSQC_SETTINGS = SETTINGS | {"cnst2": 145, "p16": "1m", "gpz1": 80, "gpz2": 20.1, "inf1": "50u"}
HSQC_SETTINGS |= {"gpnam1": "SINE.100", "gpnam2": "SINE.100"}
SCULPTING = """"spw1 = plw1 * pow(2*p1/p12, 2)"
#define SELECT(g, a, b) p16:g \\n (p12:sp1 a):f1 \\n p1*2 b \\n p16:g
1 ze
2 d1
  p1 ph0
  SELECT(gp1, ph2, ph0)
  SELECT(gp2, ph2, ph0)
  go=2 ph0
exit
ph0 = 0
ph2 = 2
"""


def program(body, phases="ph1 = 0\nph31 = 0", header=""):
    return f"{header}\n1 ze\n2 d1\n{body}\ngo=2 ph31\nexit\n{phases}\n"


def molecule(protons, shift=3.0, carbon="13C"):
    """CHn, a little off both carriers."""
    return dw.SpinSystem(
        nuclei=[*["1H"] * protons, carbon],
        shifts=[*[shift] * protons, 50],
        field=500,
        carriers={"1H": 2.9, carbon: 49},
        couplings={(k, protons + 1): 145 for k in range(1, protons + 1)},
    )


def write_data_set(folder, text, **records):
    """A dict stands for an array, by index. Times are in the units of acqus."""
    records = {"NUC1": "<1H>", "NUC2": "<off>", "BF1": 400.13, "O1": 1880.611} | records
    records = {"P": {1: 10}, "D": {1: 2}, "PLW": {1: 16}, "NS": 8, "DE": 0} | records
    lines = ["##TITLE= Parameter file", "$$ a comment with ##$NS= 1"]
    for name, value in records.items():
        if isinstance(value, dict):
            empty = "<>" if name.endswith("NAM") else 0
            rows = np.reshape([str(value.get(index, empty)) for index in range(32)], (4, 8))
            value = "\r\n".join(["(0..31)", *map(" ".join, rows)])
        lines.append(f"##${name}= {value}")
    folder.mkdir(exist_ok=True)
    (folder / "acqus").write_bytes("\r\n".join([*lines, "##END="]).encode())
    (folder / "pulseprogram").write_bytes(f'; 90\xb0 "pulse\n{text}'.encode("latin-1"))
    return folder
