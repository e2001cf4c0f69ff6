"""How a state moves under a step or a Hamiltonian."""
