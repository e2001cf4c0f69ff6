"""Decomposition and simulation."""

import itertools
import subprocess
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
import qutip

import dropswidget as dw

from .timing import medians, ms, row, table

_FIRST_CALL = """
import time, numpy as np, dropswidget as dw
x = np.random.default_rng(0).normal(size={shape}) + 0j
start = time.perf_counter()
dw.decompose(x, max_linearity={linearity})
taken = time.perf_counter() - start
peak = open("/proc/self/status").read().split("VmHWM:")[1].split()[0]
print(taken, int(peak) / 2**20)
"""


def random_stack(n_spins: int, frames: int) -> np.ndarray:
    parts = np.random.default_rng(0).normal(size=(frames, 2**n_spins, 2**n_spins, 2))
    return parts.view(complex)[..., 0]


def _basis_matrix(n_spins: int) -> np.ndarray:
    units = np.eye(4**n_spins).reshape(-1, 2**n_spins, 2**n_spins)
    return np.array(dw.decompose(units).coefficients)


def _qutip_traces(stack: np.ndarray) -> float:
    adjoints = [qutip.Qobj(column.reshape(8, 8).T) for column in _basis_matrix(3).T]
    states = [qutip.Qobj(matrix) for matrix in stack]
    return medians(lambda: [[(t @ s).tr() for t in adjoints] for s in states], rounds=1)[0]


def series() -> None:
    table("Series", "decompose", "÷ fft2", "Target", "Dense basis matrix", "QuTiP traces")
    for n_spins, frames, target in [(3, 1000, 1.0), (6, 200, 1.3), (8, 20, 1.3)]:
        stack = random_stack(n_spins, frames)
        ours, fft = medians(partial(dw.decompose, stack), partial(np.fft.fft2, stack), rounds=31)
        dense = "69 GB, not run"
        if n_spins < 8:
            product = partial(np.matmul, stack.reshape(frames, -1), _basis_matrix(n_spins))
            dense = ms(medians(product, rounds=5)[0])
        traces = ms(_qutip_traces(stack)) if n_spins == 3 else "–"
        row(f"{n_spins} spins × {frames:,}", ms(ours), f"{ours / fft:.2f}", target, dense, traces)


def first_call() -> None:
    table("First call, in a new process", "Time", "Target", "Peak memory of the process")
    cases = {f"{n} spins": ((2**n, 2**n), None, goal) for n, goal in [(6, 0.5), (8, 3), (10, 60)]}
    cases["Pairs of a 20-qubit ket"] = ((2**20,), 2, 5)
    for name, (shape, linearity, target) in cases.items():
        script = _FIRST_CALL.format(shape=shape, linearity=linearity)
        output = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
        taken, gigabytes = map(float, output.stdout.split())
        row(name, ms(taken), f"{target} s", f"{gigabytes:.2f} GB")


def pairs() -> None:
    table("Pairs of a 20-qubit ket", "decompose", "A loop of ptrace", "Ratio", "Target")
    ket = qutip.Qobj(random_stack(10, 1).ravel(), dims=[[2] * 20, [1] * 20]).unit()
    ours, peer = medians(
        lambda: dw.decompose(ket, max_linearity=2),
        lambda: [ket.ptrace(pair) for pair in itertools.combinations(range(20), 2)],
        rounds=3,
    )
    row("Time", ms(ours), ms(peer), f"{peer / ours:.1f}", 8)


def growth() -> None:
    table("Widget of 3 spins", "1,000 frames", "10,000 frames", "Ratio (the job: 10)")
    stacks = [random_stack(3, frames) for frames in (1000, 10_000)]
    makers = [lambda stack=stack: dw.DropsWidget(stack).close() for stack in stacks]
    small, large = medians(*makers, rounds=7)
    row("Time", ms(small), ms(large), f"{large / small:.1f}")
    peaks = []
    for make in makers:
        tracemalloc.start()
        make()
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    row("Peak memory", *(f"{peak:.0f} MB" for peak in peaks), f"{peaks[1] / peaks[0]:.1f}")


def sliders() -> None:
    table("Recomputing the paper's 3-spin run", "Frames", "Time in Python (target 50 ms)")
    widget = dw.DropsWidget(dw.examples.triple_quantum_sequence())
    for name, offsets in [("Offset near 10 Hz", (10, 11)), ("Offset near 500 Hz", (500, 501))]:
        messages = itertools.cycle({"offsets": [offset, 0, 0]} for offset in offsets)
        (taken,) = medians(lambda messages=messages: widget.set_state(next(messages)))
        row(name, len(widget.series.times), ms(taken))


def _ket(n_spins: int, seed: int) -> qutip.Qobj:
    amplitudes = np.random.default_rng(seed).normal(size=(2**n_spins, 2)) @ [1, 1j]
    return qutip.Qobj(amplitudes, dims=[[2] * n_spins, [1] * n_spins]).unit()


def _traces(states: list[qutip.Qobj], sizes: tuple[int, ...]) -> Callable[[], object]:
    spins = range(len(states[0].dims[0]))
    chosen = [kept for size in sizes for kept in itertools.combinations(spins, size)]
    return lambda: [state.ptrace(kept) for state in states for kept in chosen]


def reductions() -> None:
    table("Reduced states", "Ours", "A loop of ptrace", "Ratio", "Target", "Ratio, at once again")
    kets = [_ket(10, seed) for seed in range(20)]
    mixed = [0.9 * ket.proj().to("dense") + 0.1 * qutip.qeye([2] * 10) / 1024 for ket in kets]
    long = [_ket(16, seed) for seed in range(5)]
    cases = {
        "Opening 20 density matrices of 10 qubits": (
            lambda: dw.DropsWidget(mixed).close(),
            _traces(mixed, (1, 2)),
            15,
        ),
        "Triples of 5 kets of 16 qubits": (
            lambda: dw.decompose(long, max_linearity=3),
            _traces(long, (3,)),
            8,
        ),
    }
    for name, (action, loop, target) in cases.items():
        # A virtual machine may take freed memory away during the peer's turn, but not between ours.
        ours, again, peer = medians(action, action, loop, rounds=3)
        row(name, ms(ours), ms(peer), f"{peer / ours:.1f}", target, f"{peer / again:.1f}")
