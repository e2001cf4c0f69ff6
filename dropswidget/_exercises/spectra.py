"""The spectra of several operators, on one axis and one scale."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from .._core.arrays import Array, peak
from .._core.errors import DropsError
from .._drops.drops import Drops
from .._dynamics.results.playback import Experiment, Playback, Start
from .._dynamics.results.run import Run
from .._dynamics.system.model import Model
from .._dynamics.system.spin_system import SpinSystem, model_of
from .._inputs.reading import PLAIN
from .statement import system_in_words

_POINTS, _HALF_WIDTH = 600, 1 / 250
"""A line's half width is a share of the axis."""
_COUPLINGS = (10.0, 4.0, 7.0)


def _usual_system(dims: Sequence[int]) -> Model:
    if set(dims) != {2} or len(dims) > 3:
        raise DropsError("Spectra of so many or such large spins need system=.")
    pairs = itertools.combinations(range(1, len(dims) + 1), 2)
    offsets = [25.0 * (2 * k - len(dims) + 1) for k in range(len(dims))]
    return model_of(SpinSystem(offsets, dict(zip(pairs, _COUPLINGS, strict=False))))


def spectra_of(operators: Sequence[Drops], system: Model | None) -> tuple[Array, Array, str]:
    """The frequencies, a row from -1 to 1 for each operator, and how to read them."""
    model = system or _usual_system(operators[0].dims)
    lines = [
        Run(Playback(Experiment(model, Start(drops.to_matrix(), PLAIN), ()))).lines()
        for drops in operators
    ]
    places = np.concatenate([model.offsets, *(own for own, _ in lines)])
    margin = max(np.ptp(places) / 5, 5.0)
    x = np.linspace(places.min() - margin, places.max() + margin, _POINTS)
    width = _HALF_WIDTH * np.ptp(x)
    rows = np.array(
        [(heights / (width + 1j * (x[:, None] - at))).sum(axis=1).real for at, heights in lines]
    )
    words = f"{system_in_words(model)} Ix gives a positive absorption line."
    return x, rows / (peak(rows) or 1), words


def faults_of_spectrum(mine: Array, theirs: Array) -> Iterator[str]:
    if peak(mine) < 0.03 or peak(theirs) < 0.03:
        yield "Only terms with one transverse spin give a signal."
    elif peak(mine + theirs) < 0.03:
        yield "It is upside down."
    elif np.abs(mine * theirs).sum() < 0.15 * np.linalg.norm(mine) * np.linalg.norm(theirs):
        yield "Its lines are at another spin's offset."
    else:
        yield (
            "Its lines are in the right place. But x gives absorption and y dispersion, and a "
            "factor Iz puts a doublet in antiphase."
        )
