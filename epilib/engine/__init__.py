"""Declare a model once; solve it and derive things from it. Knows no paper and no input file."""

from epilib.engine.analysis import dimensionless, equations, equilibria, jacobian
from epilib.engine.model import Flow, Model, Tracker
from epilib.engine.parameters import Parameter, duration, number, people, rate, share
from epilib.engine.reproduction import (
    basic_reproduction_number,
    effective_reproduction_number,
    next_generation,
    reproduction_number,
)
from epilib.engine.schedules import Schedule, interpolated, logistic, piecewise, spline, steps
from epilib.engine.solver import Run, SolverError, simulate
from epilib.engine.stages import erlang
from epilib.engine.strata import Strata

__all__ = [
    "Flow",
    "Model",
    "Parameter",
    "Run",
    "Schedule",
    "SolverError",
    "Strata",
    "Tracker",
    "basic_reproduction_number",
    "dimensionless",
    "duration",
    "effective_reproduction_number",
    "equations",
    "equilibria",
    "erlang",
    "interpolated",
    "jacobian",
    "logistic",
    "next_generation",
    "number",
    "people",
    "piecewise",
    "rate",
    "reproduction_number",
    "share",
    "simulate",
    "spline",
    "steps",
]
