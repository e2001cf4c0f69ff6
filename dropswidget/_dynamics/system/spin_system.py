"""Coupled spins, as an NMR spectroscopist states them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..._core import checks
from ..._core.arrays import Array, frozen
from ..._core.checks import suggests_keywords
from ..._core.errors import DropsError, warn
from ..._inputs.operands import Operand, matrix_of
from ..._inputs.spin_arrays import with_dims
from ..._inputs.text.tokens import SYMBOL_CURE
from ..results.playback import Experiment, Playback, read_start
from ..results.run import Run
from ..steps.basic import Step
from ..steps.notation import read_steps
from ..steps.phases import Phase, read_phases
from .model import Model, Pair, dims_of, read_couplings, read_kinds, read_offsets, read_rates
from .nuclei import names_of
from .spectrometer import hertz_per_ppm, read_carriers, read_field, read_nuclei, read_shifts

_RUN_TAKES_NUMBERS = (
    "A run takes no symbols. Give the view or the exercise a function that returns the run, "
    "and its ranges in parameters=."
)


def _frequencies(
    offsets: Any, nuclei: tuple[str, ...], shifts: Any, field: float | None, carriers: Any
) -> tuple[tuple[float, ...], dict[str, float], tuple[float, ...]]:
    """The offsets in Hz, and the carriers and any shifts in ppm."""
    if not nuclei:
        if offsets is None or any(given is not None for given in (shifts, field, carriers)):
            raise DropsError(
                'Give offsets in Hz, or nuclei=["1H", "13C"], say. Shifts and field need nuclei.'
            )
        return read_offsets(offsets), {}, ()
    if shifts is None:
        hertz = read_offsets([0] * len(nuclei) if offsets is None else offsets)
        if len(hertz) != len(nuclei):
            raise DropsError(f"offsets lists one frequency for each of the {len(nuclei)} nuclei.")
        return hertz, read_carriers(carriers, nuclei, [0.0] * len(nuclei)), ()
    if offsets is not None:
        raise DropsError("Give offsets in Hz or shifts in ppm, not both.")
    if field is None:
        raise DropsError("shifts need the field, in MHz of 1H: pass field=600, say.")
    ppm = read_shifts(shifts, nuclei)
    centres = read_carriers(carriers, nuclei, ppm)
    pairs = zip(ppm, nuclei, strict=True)
    hertz = tuple((shift - centres[n]) * hertz_per_ppm(n, field) + 0.0 for shift, n in pairs)
    return hertz, centres, tuple(ppm)


class SpinSystem:
    """Spins with H = 2π Σ ν Iz + 2π Σ J (a (IxIx + IyIy) + b IzIz).

    >>> pair = dw.SpinSystem([0, 50], couplings={(1, 2): 10})

    Args:
        offsets: ν of each spin, in Hz.
        couplings: J in Hz by pair of spins, such as {(1, 2): 10.0}.
        coupling: "weak" (a, b = 0, 1), "isotropic" (1, 1), "planar" (1, 0) or "dipolar" (1, -2).
            A dict gives one for each pair. By default weak, but isotropic between like nuclei.
        t1: In seconds, for all spins or for each.
        t2: Likewise; at most 2·t1.
        equilibrium: What T1 relaxes to. By default the sum of all γ/γ(1H) Iz if a run starts
            from a traceless operator, and the fully mixed state otherwise.
        names: What the view calls the spins. By default, after their nuclei.
        nuclei: Such as ["1H", "13C"]. Without them, all spins are 1/2 and have the same γ.
        shifts: In ppm, instead of offsets: ν = (shift - carrier) · field · γ/γ(1H), with γ's sign.
        field: In MHz of 1H.
        carriers: In ppm by nucleus. By default, the middle of each nucleus's shifts.
    """

    @suggests_keywords
    def __init__(
        self,
        offsets: Sequence[float] | None = None,
        couplings: Mapping[Pair, float] | None = None,
        *,
        coupling: str | Mapping[Pair, str] | None = None,
        t1: float | Sequence[float | None] | None = None,
        t2: float | Sequence[float | None] | None = None,
        equilibrium: Any = None,
        names: Sequence[str] | None = None,
        nuclei: Sequence[str] | None = None,
        shifts: Sequence[float] | None = None,
        field: float | None = None,
        carriers: Mapping[str, float] | None = None,
    ) -> None:
        kinds, megahertz = () if nuclei is None else read_nuclei(nuclei), read_field(field)
        hertz, centres, ppm = _frequencies(offsets, kinds, shifts, megahertz, carriers)
        n, dims = len(hertz), dims_of(kinds, len(hertz))
        called = names_of(kinds) if names is None else checks.ordered("names", names)
        if isinstance(names, str) or len(called) not in (0, n):
            raise DropsError(f"names lists one name for each of the {n} spins.")
        if equilibrium is not None:
            reading = Operand("equilibrium", equilibrium).single(dims)
            warn(reading.origin.doubts)
            equilibrium = frozen(matrix_of(reading))
        self._model = Model(
            hertz,
            read_couplings(couplings, n),
            read_kinds(coupling, n, kinds),
            read_rates(t1, t2, dims),
            equilibrium,
            tuple(map(str, called)),
            kinds,
            megahertz,
            centres,
            ppm,
        )

    @property
    def nuclei(self) -> tuple[str, ...]:
        return self._model.nuclei

    @property
    def field(self) -> float | None:
        return self._model.megahertz

    @property
    def carriers(self) -> dict[str, float]:
        return dict(self._model.carriers)

    @property
    def equilibrium(self) -> Array:
        """The sum of all γ/γ(1H) Iz, unless another was given."""
        model = self._model
        return with_dims(
            model.thermal if model.equilibrium is None else model.equilibrium, model.dims
        )

    @property
    def offsets(self) -> tuple[float, ...]:
        return self._model.offsets

    @property
    def couplings(self) -> dict[Pair, float]:
        return dict(self._model.couplings)

    @property
    def hamiltonian(self) -> Array:
        """The Hamiltonian of free evolution, in rad/s."""
        return with_dims(self._model.hamiltonian, self._model.dims)

    @suggests_keywords
    def run(
        self, state: Any, steps: Iterable[Step] | str, *, receiver: Phase | Sequence[Phase] = "x"
    ) -> Run:
        """Apply the steps to a state.

        >>> run = dw.SpinSystem([0, 0], {(1, 2): 10}).run("I1z", "90y, 1/(2J)")
        >>> dw.decompose(run.final_state).to_text()
        '2*I1y*I2z'

        Args:
            state: A ket or any operator.
            steps: A list of Pulse, Delay and the like, or text such as "90x, 1/(2J), 90y[2]".
            receiver: The receiver's phase, or its cycle. Shorter cycles repeat.
        """
        start = read_start(state, self._model)
        try:
            sequence = read_steps(steps, self._model)
        except DropsError as error:
            error.args = (str(error).replace(SYMBOL_CURE, _RUN_TAKES_NUMBERS),)
            raise
        phases = read_phases("receiver", receiver)
        playback = Playback(Experiment(self._model, start, sequence, phases))
        warn(playback.origin.doubts)
        return Run(playback)

    def __repr__(self) -> str:
        nuclei = f", nuclei={list(self.nuclei)}" if self.nuclei else ""
        return f"SpinSystem(offsets={list(self.offsets)}, couplings={self.couplings}{nuclei})"


def model_of(system: SpinSystem) -> Model:
    return system._model  # noqa: SLF001
