"""Semidefinite programs: their solvers, moment relaxations, and extraction of points."""
