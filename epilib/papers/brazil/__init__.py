"""Pereira (2020): SI and SIR fits for Brazil. Notebook 06."""
