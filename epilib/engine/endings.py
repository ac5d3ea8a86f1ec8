"""How a run ended, as the compiled solvers report it."""

# To NEGATIVE the integrator adds ENDINGS times the place of the fault, counted from 1.
# STOPPED is written from outside while a solver runs, to make it give up.
ENDINGS = 5
DONE, STALLED, NEGATIVE, BAD_RATE, STOPPED = range(ENDINGS)
