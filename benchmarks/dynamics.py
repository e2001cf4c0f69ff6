"""Sequences."""

import itertools

import numpy as np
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
