"""Spins, their nuclei and their Hamiltonian."""
