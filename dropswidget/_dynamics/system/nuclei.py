"""The nuclei of NMR, after Harris et al., Pure Appl. Chem. 73, 1795 (2001).

The value of 207Pb is the corrected one.
"""

import re
import string
import unicodedata
from collections.abc import Sequence

from ..._core import checks
from ..._core.errors import DropsError

# γ in 1e7 rad/(T s), and the number of levels.
_NUCLEI = {
    "1H": (26.7522128, 2),
    "2H": (4.10662791, 3),
    "3H": (28.5349779, 2),
    "3He": (-20.3801587, 2),
    "6Li": (3.9371709, 3),
    "7Li": (10.3977013, 4),
    "9Be": (-3.759666, 4),
    "10B": (2.8746786, 7),
    "11B": (8.5847044, 4),
    "13C": (6.728284, 2),
    "14N": (1.9337792, 3),
    "15N": (-2.71261804, 2),
    "17O": (-3.62808, 6),
    "19F": (25.18148, 2),
    "21Ne": (-2.11308, 4),
    "23Na": (7.0808493, 4),
    "25Mg": (-1.63887, 6),
    "27Al": (6.9762715, 6),
    "29Si": (-5.3190, 2),
    "31P": (10.8394, 2),
    "33S": (2.055685, 4),
    "35Cl": (2.624198, 4),
    "37Cl": (2.184368, 4),
    "39K": (1.2500608, 4),
    "40K": (-1.5542854, 9),
    "41K": (0.68606808, 4),
    "43Ca": (-1.803069, 8),
    "45Sc": (6.5087973, 8),
    "47Ti": (-1.5105, 6),
    "49Ti": (-1.51095, 8),
    "50V": (2.670649, 13),
    "51V": (7.0455117, 8),
    "53Cr": (-1.5152, 4),
    "55Mn": (6.6452546, 6),
    "57Fe": (0.8680624, 2),
    "59Co": (6.332, 8),
    "61Ni": (-2.3948, 4),
    "63Cu": (7.111789, 4),
    "65Cu": (7.60435, 4),
    "67Zn": (1.676688, 6),
    "69Ga": (6.438855, 4),
    "71Ga": (8.181171, 4),
    "73Ge": (-0.9360303, 10),
    "75As": (4.596163, 4),
    "77Se": (5.1253857, 2),
    "79Br": (6.725616, 4),
    "81Br": (7.249776, 4),
    "83Kr": (-1.0331, 10),
    "85Rb": (2.592705, 6),
    "87Rb": (8.7864, 4),
    "87Sr": (-1.1639376, 10),
    "89Y": (-1.3162791, 2),
    "91Zr": (-2.49743, 6),
    "93Nb": (6.5674, 10),
    "95Mo": (-1.751, 6),
    "97Mo": (-1.788, 6),
    "99Tc": (6.046, 10),
    "99Ru": (-1.229, 6),
    "101Ru": (-1.377, 6),
    "103Rh": (-0.8468, 2),
    "105Pd": (-1.23, 6),
    "107Ag": (-1.0889181, 2),
    "109Ag": (-1.2518634, 2),
    "111Cd": (-5.6983131, 2),
    "113Cd": (-5.9609155, 2),
    "113In": (5.8845, 10),
    "115In": (5.8972, 10),
    "115Sn": (-8.8013, 2),
    "117Sn": (-9.58879, 2),
    "119Sn": (-10.0317, 2),
    "121Sb": (6.4435, 6),
    "123Sb": (3.4892, 8),
    "123Te": (-7.059098, 2),
    "125Te": (-8.5108404, 2),
    "127I": (5.389573, 6),
    "129Xe": (-7.452103, 2),
    "131Xe": (2.209076, 4),
    "133Cs": (3.5332539, 8),
    "135Ba": (2.6755, 4),
    "137Ba": (2.99295, 4),
    "138La": (3.557239, 11),
    "139La": (3.8083318, 8),
    "177Hf": (1.086, 8),
    "179Hf": (-0.6821, 10),
    "181Ta": (3.2438, 8),
    "183W": (1.1282403, 2),
    "185Re": (6.1057, 6),
    "187Re": (6.1682, 6),
    "187Os": (0.6192895, 2),
    "189Os": (2.10713, 4),
    "191Ir": (0.4812, 4),
    "193Ir": (0.5227, 4),
    "195Pt": (5.8385, 2),
    "197Au": (0.47306, 4),
    "199Hg": (4.8457916, 2),
    "201Hg": (-1.788769, 4),
    "203Tl": (15.5393338, 2),
    "205Tl": (15.6921808, 2),
    "207Pb": (5.67625, 2),
    "209Bi": (4.375, 10),
}
_WITHOUT_MASS = {"H": "1H", "D": "2H", "C": "13C", "F": "19F", "P": "31P"}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def read_nucleus(name: object) -> str:
    """Read a nucleus that is written as "13C", "¹³C" or "C13"."""
    text = unicodedata.normalize("NFKC", name).strip() if isinstance(name, str) else ""
    if re.fullmatch("[Hh][123]", text):
        raise DropsError(f"{text} could label a proton. For the isotope, write {text[1]}H.")
    if match := re.fullmatch(r"(\d*)([A-Za-z]{1,2})-?(\d*)", text):
        found = match[1] + match[3] + match[2].capitalize()
        if (found := _WITHOUT_MASS.get(found, found)) in _NUCLEI:
            return found
    element = text.strip(string.digits + "-").capitalize()
    isotopes = [nucleus for nucleus in _NUCLEI if nucleus.lstrip(string.digits) == element]
    raise DropsError(
        f"{checks.brief(name)} is no nucleus that we know. "
        f"Use one of: {', '.join(isotopes or _NUCLEI)}."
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
