"""Every size limit. docs/limits.md lists them, and a test keeps the two equal."""

from .errors import DropsError

DIMENSION = 1024
"""Rows of a matrix that is decomposed in full: ten spins 1/2."""
SPIN_LEVELS = 64
"""Levels 2s + 1 of one spin among others."""
LONE_SPIN_LEVELS = 201
OSCILLATOR_LEVELS = 200
SPINS = 256
"""Spins in text, with max_linearity or keep."""
LINEARITY = 6
"""max_linearity of a system too large to decompose in full."""
COEFFICIENTS = 2**23
"""One truncated frame may have this many coefficients."""
ENTRIES = 2**26
"""Complex numbers in an input or a result, all frames together (1 GiB)."""
RESULT_ENTRIES = 2**27
"""The same in the states of a solver's result, which are in memory already."""
FRAMES = 100_000
MAGNITUDE = 1e150
"""Largest entry: its square must still be a float."""

TEXT_LENGTH = 1_000_000
FILE_BYTES = 2**27
"""The largest text file that is read."""
TEXT_NESTING = 64
TEXT_POWER = 1024
"""An operator's exponent may be this large."""
TEXT_TERMS = 100_000
"""Product terms of text that is too large for a matrix."""
TEXT_WORK = 3_000_000
"""Work of multiplying text out, in products of two single-spin factors."""

SENT_BYTES = 8_000_000
"""Coefficients and curves in one message to the browser."""
SHOWN_DROPLETS = 2000
PANELS = 36
OBSERVABLES = 256
PARAMETERS = 128

SIMULATED_SPINS = 10
RELAXING_SPINS = 6
EDITED_QUBITS = 6
STEPS = 2000
STEP_FRAMES = 2000
REPEATED_STEPS = 10**6
SLICES = 10**5
PATHWAY_ENTRIES = 2**21
MEMBERS = 2000
SCANS = 256
CONTROL_ENTRIES = 2**22
PROGRAM_LINES = 20_000
PROGRAM_STEPS = 200_000
SOLVER_RADIANS = 10_000_000
"""The fastest rate times the duration, where QuTiP has to integrate."""
SIGNAL_POINTS = 2**20


def spin_levels(subsystems: int) -> int:
    """The most levels of a spin, among so many subsystems."""
    return LONE_SPIN_LEVELS if subsystems == 1 else SPIN_LEVELS


def check_series_size(frames: int, entries: int, most: int = ENTRIES) -> None:
    """Refuse `frames` frames of `entries` numbers each, before they are allocated."""
    if frames > FRAMES:
        raise DropsError(
            f"A series may have {FRAMES:,} frames, and this one has more. "
            "Pass fewer times, or every tenth state: states[::10]."
        )
    if frames * entries > most:
        raise DropsError(
            f"{frames:,} frame(s) of {entries:,} numbers exceed the limit of {most:,} numbers. "
            "Pass fewer frames, or ask for less with max_linearity= or keep=."
        )
