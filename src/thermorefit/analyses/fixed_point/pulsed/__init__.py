"""The record of a pulsed melt, reduced to one equilibrium temperature and melted fraction a pulse.

Times are in s, temperatures in K and heat in J. See docs/experiments.md for the method.
"""
