"""The common nuclei, after Harris et al., Pure Appl. Chem. 73, 1795 (2001).

The value of 207Pb is the corrected one.
"""

import re
import string
import unicodedata
from collections.abc import Sequence

from .._core import checks
from .._core.errors import DropsError

# γ in 1e7 rad/(T s), and the number of levels.
_NUCLEI = {
    "1H": (26.7522128, 2),
    "2H": (4.10662791, 3),
    "3H": (28.5349779, 2),
    "3He": (-20.3801587, 2),
    "6Li": (3.9371709, 3),
    "7Li": (10.3977013, 4),
    "10B": (2.8746786, 7),
    "11B": (8.5847044, 4),
    "13C": (6.728284, 2),
    "14N": (1.9337792, 3),
    "15N": (-2.71261804, 2),
    "17O": (-3.62808, 6),
    "19F": (25.18148, 2),
    "23Na": (7.0808493, 4),
    "27Al": (6.9762715, 6),
    "29Si": (-5.3190, 2),
    "31P": (10.8394, 2),
    "35Cl": (2.624198, 4),
    "77Se": (5.1253857, 2),
    "113Cd": (-5.9609155, 2),
    "119Sn": (-10.0317, 2),
    "129Xe": (-7.452103, 2),
    "133Cs": (3.5332539, 8),
    "195Pt": (5.8385, 2),
    "199Hg": (4.8457916, 2),
    "207Pb": (5.67625, 2),
}
_WITHOUT_MASS = {"H": "1H", "D": "2H", "C": "13C", "F": "19F", "P": "31P"}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def read_nucleus(name: object) -> str:
    """From "13C", "¹³C" or "C13"."""
    text = unicodedata.normalize("NFKC", name).strip() if isinstance(name, str) else ""
    if re.fullmatch("[Hh][123]", text):
        raise DropsError(f"{text} could label a proton. For the isotope, write {text[1]}H.")
    if match := re.fullmatch(r"(\d*)([A-Za-z]{1,2})-?(\d*)", text):
        found = match[1] + match[3] + match[2].capitalize()
        if (found := _WITHOUT_MASS.get(found, found)) in _NUCLEI:
            return found
    raise DropsError(
        f"{checks.brief(name)} is no nucleus that we know. Use one of: {', '.join(_NUCLEI)}."
    )


def gamma_of(nucleus: str) -> float:
    """Over that of a proton, with its sign."""
    return _NUCLEI[nucleus][0] / _NUCLEI["1H"][0]


def levels_of(nucleus: str) -> int:
    return _NUCLEI[nucleus][1]


def typeset(nucleus: str) -> str:
    return nucleus.translate(_RAISED)


def names_of(nuclei: Sequence[str]) -> tuple[str, ...]:
    """Like spins get letters: ¹Ha, ¹Hb."""
    return tuple(
        typeset(nucleus)
        + (
            string.ascii_lowercase[nuclei[:place].count(nucleus)]
            if nuclei.count(nucleus) > 1
            else ""
        )
        for place, nucleus in enumerate(nuclei)
    )
