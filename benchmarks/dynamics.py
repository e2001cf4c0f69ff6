"""Sequences."""

import itertools

import numpy as np
import qutip
from qutip_qtrl import pulseoptim
from scipy.linalg import expm

import dropswidget as dw

from .timing import medians, ms, row, table


def _system(**relaxation: float) -> dw.SpinSystem:
    return dw.SpinSystem(
        [1800, -700, 2400], {(1, 2): 7, (2, 3): 12}, coupling="isotropic", **relaxation
    )


def relaxation() -> None:
    table("A relaxing delay of 2 s", "final_state", "One dense expm", "Ratio", "Target")
    hamiltonian, one = _system().hamiltonian, np.eye(8)
    generator = -2j * (np.kron(hamiltonian, one) - np.kron(one, hamiltonian.T)) - np.eye(64)
    ours, peer = medians(
        lambda: _system(t1=2, t2=1).run("Fx", [dw.Delay(2)]).final_state, lambda: expm(generator)
    )
    row("3 spins", ms(ours), ms(peer), f"{ours / peer:.1f}", "at most 30")


def echoes() -> None:
    table("5,000 echoes on 3 spins", "All frames", "Target")
    for name, times in (("Coherent", {}), ("Relaxing", {"t1": 2, "t2": 1})):
        text = "repeat 5000 (0.5ms, 180x, 0.5ms)"
        (ours,) = medians(lambda t=times, s=text: _system(**t).run("Fx", s).states, rounds=3)
        row(name, ms(ours), "1 s")


def edits() -> None:
    table("An edit of 10 steps on 3 spins", "In Python", "A new widget", "Ratio", "Target")
    system = dw.SpinSystem([30, -12, 5], {(1, 2): 10, (2, 3): 7}, coupling="isotropic")
    text = ", ".join(["90x, 25ms"] * 5)
    widget, ids = dw.DropsWidget(system.run("Fz", text)), itertools.count()

    def send(action: str, value: object, name: str = "") -> None:
        edit = {"id": str(next(ids)), "action": action, "name": name, "value": str(value)}
        widget.set_state({"_edits": [edit | {"gesture": ""}]})

    for name, index in (("The first step", 0), ("The ninth", 8)):
        send("choose", index)
        ours, peer = medians(
            lambda: send("number", next(ids), "angle"),
            lambda: dw.DropsWidget(system.run("Fz", text)).close(),
        )
        row(name, ms(ours), ms(peer), f"{ours / peer:.2f}", "50 ms")


def grape() -> None:
    table("To a fidelity of 0.999", "optimize", "qutip-qtrl", "Ratio", "Target")
    system = dw.SpinSystem([0, 0], {(1, 2): 10})
    drift, seeds = qutip.Qobj(system.hamiltonian), itertools.count()
    controls = [qutip.Qobj(dw.operator(f"I{k}{axis}", 2)) for k in (1, 2) for axis in "xy"]
    options = {"num_tslots": 50, "fid_err_targ": 1e-3, "max_iter": 5000, "min_grad": 1e-12}
    options |= {"init_pulse_type": "RND", "pulse_scaling": 100}

    def transfer() -> float:
        # Operators as unit vectors under commutators, which is how qutip-qtrl takes them.
        ends = [qutip.Qobj(dw.operator(text, 2).reshape(-1, 1)) for text in ("I1x", "I2x")]
        lifted = [qutip.Qobj(1j * qutip.liouvillian(h).full()) for h in (drift, *controls)]
        return pulseoptim.optimize_pulse_unitary(
            lifted[0], lifted[1:], *ends, evo_time=0.12, **options
        ).fid_err

    def gate() -> float:
        ends = qutip.qeye(4), qutip.Qobj(np.eye(4)[[0, 1, 3, 2]])
        return pulseoptim.optimize_pulse_unitary(
            drift, controls, *ends, evo_time=0.07, **options
        ).fid_err

    for name, task, peer in [
        ("I1x to I2x in 0.12 s", ("I1x", "I2x", 0.12), transfer),
        ("CNOT in 0.07 s", (None, "CNOT", 0.07), gate),
    ]:
        errors = []
        ours, theirs = medians(
            lambda t=task, e=errors: e.append(
                1 - system.optimize(*t, slices=50, seed=next(seeds)).fidelity
            ),
            lambda p=peer, e=errors: e.append(p()),
            rounds=9,
        )
        assert max(errors) <= 1e-3, errors
        row(name, ms(ours), ms(theirs), f"{theirs / ours:.0f}", "at least 10")
