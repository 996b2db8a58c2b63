"""Nonlinear analysis of steel, concrete and composite members.

>>> stanchion.run(kind="cfst", D=200, t=5, fy=350, fc=40, L="3 m")["Pu_kN"]

Plain numbers are in N, mm and MPa. A result's name ends in its unit.
"""

from ._commands import batch, describe, export, run, sweep, version
from ._errors import ConvergenceError, InputError, StanchionError, StanchionWarning
from ._results import Result, Study, load

__all__ = [
    "ConvergenceError",
    "InputError",
    "Result",
    "StanchionError",
    "StanchionWarning",
    "Study",
    "batch",
    "describe",
    "export",
    "load",
    "run",
    "sweep",
    "version",
]
