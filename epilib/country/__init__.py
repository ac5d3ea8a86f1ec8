"""The report on one place: from its counts to Rt, hidden infections, a forecast and projections."""
