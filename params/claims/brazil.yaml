# What Pereira (2020) claims.

06_sir_brazil:
  closed_form: {claim: Equation 5 solves the SI equation, where: Section 1, basis: derived, published: true, needs_data: false}
  solver: {claim: Largest relative gap between equation 5 and the solver, where: Section 1, basis: derived, published: 0, tolerance: 1e-8, needs_data: false}
  identity: {claim: The earlier logistic curve is SI with i0 = 1, where: Section 1, basis: derived, published: true, needs_data: false}
  si_fixed: {claim: "N, β and RMSE of SI with i0 = 1", where: Section 1, basis: refit, published: a poor fit, expected: [637515, 0.1589, 35003], tolerance: 1%}
  si_free: {claim: "N, β, i0 and RMSE of SI with i0 free", where: Section 1, basis: refit, published: a better fit, expected: [1477682, 0.0709, 947, 4524], tolerance: 1%}
  replay_fit: {claim: "RMSE, R² and last value of the printed parameters", where: Fig 1, basis: replay, published: very close, expected: [10601, 0.9968, 733296], tolerance: 0.5%}
  plateau: {claim: Cases on day 300 and in the limit, where: Fig 2, basis: replay, published: about 25 million, expected: [25190000, 25220000], tolerance: 0.5%, needs_data: false}
  levels_off: {claim: Days on which 95% and 99% of the plateau are reached, where: Fig 2, basis: replay, published: near October 2020, expected: [2020-10-07, 2020-11-08], tolerance: 2, needs_data: false}
  daily_peak: {claim: The day on which daily cases peak, where: Fig 2, basis: replay, published: a figure only, expected: 2020-08-12, tolerance: 2, needs_data: false}
  growth: {claim: The growth rate γ − α, where: Section 2, basis: refit, published: 0.05393, tolerance: 1%}
  incidence: {claim: The first incidence γ i0, where: Section 2, basis: refit, published: 167.0, tolerance: 3%}
  refit:
    {claim: "The fitted α, γ and i0", where: Section 2, basis: refit, published: [0.8261, 0.8801, 189.79], expected: [1, 1.05413, 156.68], tolerance: 0.5%,
     differs: The printed values are an early stop in a flat valley; the optimum has α on its bound.}
  refit_rmse: {claim: RMSE of the best refit, where: Section 2, basis: refit, published: 10601, at_most: 10700}
  refit_plateau:
    {claim: The plateau of the converged refit, where: Fig 2, basis: refit, published: 25000000, expected: 21210000, tolerance: 0.5%,
     differs: The plateau moves along the valley.}
  early_days:
    {claim: The model's cases on the tenth day, where: Section 2, basis: replay, published: like the data (13), expected: 1935, tolerance: 0.5%, needs_data: false,
     differs: Least squares on cumulative counts heeds only the late days.}
  plateau_range:
    {claim: Lowest and highest plateau for infectious periods of 1 to 14 days, where: Section 2, basis: refit, published: about 25 million, expected: [21200000, 149500000], tolerance: 0.5%,
     differs: The data do not fix the plateau.}
  happened:
    {claim: Cases reported by 21 December 2020, where: Fig 2, basis: derived, published: 25000000, expected: 7260000, tolerance: 0.5%,
     differs: The forecast did not come true.}
