"""Estimates from data: least squares, profiles, Sobol indices, MCMC, forecasts and scores."""
