# What Pereira (2020) claims, and then the checks of our own numbers.

06_sir_brazil:
  closed_form: {claim: Equation 5 solves the SI equation, where: Section 1, basis: derived, published: true, finding: holds, weight: result of a model, needs_data: false}
  identity: {claim: The earlier logistic curve is SI with i0 = 1, where: Section 1, basis: derived, published: true, finding: holds, weight: tests little, needs_data: false}
  si_fixed:
    {claim: "N, β and RMSE of SI with i0 = 1", where: Section 1, basis: refit, expected: [637515, 0.1589, 35003], tolerance: 1%,
     finding: ours, note: "The paper prints no SI fit. It says that this one is not very close to the real curve."}
  si_free:
    {claim: "N, β, i0 and RMSE of SI with i0 free", where: Section 1, basis: refit, expected: [1477682, 0.0709, 947, 4524], tolerance: 1%,
     finding: ours, note: "The paper says that fixing i0 did much to spoil the fit."}
  replay_fit:
    {claim: "RMSE, R² and last value of the printed parameters", where: Fig 1, basis: replay, published: very close to the real curve, expected: [10601, 0.9968, 733296], tolerance: [0.5%, 0.0001, 0.5%],
     finding: holds, weight: result of a model, note: R² is the share of the data's variance that the curve accounts for.}
  plateau:
    {claim: The printed parameters' cases on day 300 and in the limit, where: Fig 2, basis: replay, published: about 25 million, expected: [25190000, 25220000], tolerance: 0.5%, needs_data: false,
     finding: holds, weight: result of a model, topic: the curve of Figure 2}
  levels_off:
    {claim: Days on which 95% and 99% of the plateau are reached, where: Fig 2, basis: replay, published: near October 2020, expected: [2020-10-07, 2020-11-08], tolerance: 2, needs_data: false,
     finding: holds, weight: result of a model, topic: the curve of Figure 2}
  wide_alpha: {claim: α when the starting numbers have wide bounds, where: Section 2, basis: refit, published: 0.9999, tolerance: 0.001, finding: holds, weight: result of a model}
  wide_removed:
    {claim: r0 when the starting numbers have wide bounds, where: Section 2, basis: refit, published: about 3 million, expected: 70049042, tolerance: 1%,
     finding: unresolved, topic: where the search stopped,
     differs: "Our search goes on to its bound, a third of the population. The author's point, that the value is unreasonable, stands."}
  refit:
    {claim: "The fitted α, γ and i0", where: Section 2, basis: refit, published: [0.8261, 0.8801, 189.79], expected: [1, 1.05413, 156.68], tolerance: 0.5%,
     finding: unresolved, topic: where the search stopped,
     differs: "The error hardly changes between the two sets of values. Our search goes on until α is on its bound, and gains 1%."}
  plateau_range:
    {claim: Lowest and highest plateau for infectious periods of 1 to 14 days, where: Section 2, basis: refit, published: about 25 million, expected: [21200000, 149500000], tolerance: 0.5%,
     finding: not supported, differs: "All of these fit about equally well, so the data do not fix the plateau."}

  solver: {claim: Largest relative gap between equation 5 and the solver, where: Section 1, basis: derived, expected: 0, tolerance: 1e-8, finding: ours, needs_data: false}
  refit_rmse: {claim: RMSE of the best refit, where: Section 2, basis: refit, expected: 10513, tolerance: 0.2%, finding: ours}
  profile_errors: {claim: Lowest and highest RMSE for infectious periods of 1 to 14 days, where: beyond the paper, basis: refit, expected: [10513, 10978], tolerance: 0.2%, finding: ours}
  refit_plateau: {claim: The plateau of the best refit, where: Fig 2, basis: refit, expected: 21210000, tolerance: 0.5%, finding: ours}
  growth: {claim: The refit's growth rate γ − α, where: Section 2, basis: refit, expected: 0.05413, tolerance: 0.2%, finding: ours, note: The printed values give 0.05393.}
  incidence: {claim: The refit's first new cases γ i0, where: Section 2, basis: refit, expected: 165.2, tolerance: 0.5%, finding: ours, note: The printed values give 167.0.}
  early_days:
    {claim: "Cases on the tenth day, replayed and reported", where: Fig 1, basis: replay, expected: [1935, 13], tolerance: 0.5%,
     finding: ours, note: "Least squares on totals heeds the late days, in our refit as in the paper's fit."}
  happened: {claim: Cases reported by 21 December 2020, where: beyond the paper, basis: derived, expected: 7260000, tolerance: 0.5%, finding: ours, note: The paper was written in June.}
