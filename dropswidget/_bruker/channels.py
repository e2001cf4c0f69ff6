"""Which spins each channel drives, and the spin system as the spectrometer sees it."""

from dataclasses import dataclass, replace

from .._core import checks
from .._core.errors import DropsError
from .._dynamics.system.model import Model
from .._dynamics.system.nuclei import gamma_of, read_nucleus
from .._dynamics.system.spectrometer import hertz_per_ppm
from .parameters import Parameters
from .values import MissingError, Values

CHANNELS = range(1, 9)


def nuclei_of(parameters: Parameters) -> dict[int, str]:
    """By channel; empty where it is off. A nucleus that no system can have keeps its text."""
    found = {}
    for channel in CHANNELS:
        if (name := parameters.get(f"nuc{channel}")) is not None:
            try:
                found[channel] = read_nucleus(name)
            except DropsError:
                found[channel] = "" if str(name).lower() in ("off", "") else str(name)
    return found


def check_nuclei(stored: Parameters, given: Parameters) -> None:
    """A data set's frequencies belong to the nuclei that it was recorded with."""
    recorded = nuclei_of(stored)
    for channel, nucleus in nuclei_of(given).items():
        is_new = nucleus not in ("", recorded.get(channel, nucleus))
        if is_new and f"bf{channel}" not in given:
            raise DropsError(
                f"The data set's bf{channel} is not that of {nucleus}. With nuc{channel}, also "
                f"give bf{channel} in MHz and o{channel} in Hz."
            )


def assumed(parameters: Parameters, model: Model) -> Parameters:
    """What a source program's parameters leave open is taken from the spin system."""
    if not model.nuclei:
        raise DropsError(
            'A channel drives a nucleus, so give the system nuclei=["1H", "13C"], say.'
        )
    found: Parameters = {"nuc1": model.nuclei[0]} if len(set(model.nuclei)) == 1 else {}
    present = {k: n for k, n in nuclei_of(found | parameters).items() if n in model.nuclei}
    stated = (parameters.get(f"bf{k}", 0) / abs(gamma_of(n)) for k, n in present.items())
    field = next(filter(None, stated), model.megahertz)
    for channel, nucleus in present.items():
        found[f"o{channel}"] = 0.0
        if field:
            found[f"bf{channel}"] = base = abs(gamma_of(nucleus)) * field
            found[f"o{channel}"] = model.carriers[nucleus] * parameters.get(f"bf{channel}", base)
    return found


@dataclass(frozen=True)
class Channels:
    nuclei: dict[int, str]
    model: Model

    def nucleus(self, channel: int) -> str:
        """Empty if the system has no spin on it."""
        if channel not in self.nuclei:
            raise MissingError(
                f'f{channel} has no nucleus. In parameters, set "nuc{channel}": "13C", or "off".'
            )
        return self.nuclei[channel] if self.nuclei[channel] in self.model.nuclei else ""

    def twin(self, channel: int) -> int:
        """The first channel with its nucleus, which sets the carrier."""
        return next(k for k, nucleus in self.nuclei.items() if nucleus == self.nuclei[channel])

    def tuned(self, values: Values) -> Model:
        """The system at the spectrometer's field and carriers."""
        model, field = self.model, None
        carriers, scales = dict(model.carriers), {}
        for channel, nucleus in self.nuclei.items():
            is_first = nucleus in model.nuclei and nucleus not in scales
            if is_first and (base := values.maybe(f"bf{channel}")) is not None:
                checks.real(f"bf{channel}", base, positive=True)
                carriers[nucleus] = values.number(f"o{channel}") / base
                scales[nucleus] = base if gamma_of(nucleus) > 0 else -base
                field = field or base / abs(gamma_of(nucleus))
        if field is None:
            return model
        offsets = [
            (shift - carriers[nucleus]) * scales.get(nucleus, hertz_per_ppm(nucleus, field))
            for shift, nucleus in zip(model.shifts, model.nuclei, strict=False)
        ]
        return replace(
            model, offsets=tuple(offsets) or model.offsets, megahertz=field, carriers=carriers
        )
