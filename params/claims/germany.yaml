# What Araujo (2020) claims, by the notebook that checks it. docs/architecture.md explains the keys.

01_data:
  points: {claim: "Days in wave 1, wave 2 and both", where: Figs 9 and 13, basis: derived, published: [141, 165, 305], note: "The text's dates (28 January to 15 January) are slips."}
  totals: {claim: Cases and deaths on 26 November, where: Fig 18, basis: derived, published: [1017830, 15640]}
  daily: {claim: "Peak of daily cases, and daily deaths at the end", where: Fig 2, basis: derived, published: [19794.6, 282.6], tolerance: 0.1}

02_sensitivity_wave1:
  r0_formula: {claim: The formula for R0 is that of the next-generation matrix, where: Section 2.7, basis: derived, published: true}
  dimensionless: {claim: The dimensionless equation for S, where: Section 2.6, basis: derived, published: true}
  jacobian_sign:
    {claim: "Jacobian entry (2,1) over entry (1,1)", where: Section 2.5, basis: derived, published: 1, expected: -1,
     differs: "Those who leave S enter E, so the entry is positive."}
  zero_eigenvalue: {claim: The disease-free Jacobian has a zero eigenvalue, where: Section 2.5, basis: derived, published: true}
  r0_against_p: {claim: R0 at p = 0 and 0.99, where: Fig 6, basis: replay, published: [2.7, 0.7928], tolerance: 0.001, note: δ = 0.045 is deduced from the curves.}
  r0_against_q: {claim: R0 at q = 0 and 0.99, where: Fig 6, basis: replay, published: [1.35, 2.6264], tolerance: 0.001}
  same_design: {claim: "Largest gap to 12 total Sobol indices, wave 1, the paper's sample", where: Fig 7, basis: replay, published: 0, tolerance: 0.002}
  large_design: {claim: "Largest gap to 12 total Sobol indices, wave 1, base 16,384", where: Fig 7, basis: derived, published: 0, tolerance: 0.06}
  peak_of_d:
    {claim: Largest gap to the Sobol bars if the output is the peak of D, where: Section 2.8, basis: replay, published: 0, at_least: 0.06,
     differs: The bars are those of the peak of daily deaths.}
  negligible: {claim: "Largest total index of γ, k, x0 and σ", where: Section 2.8.1, basis: derived, published: negligible, at_most: 0.05}

03_sensitivity_wave2:
  same_design: {claim: "Largest gap to 12 total Sobol indices, wave 2, the paper's sample", where: Fig 8, basis: replay, published: 0, tolerance: 0.002}
  large_design: {claim: "Largest gap to 12 total Sobol indices, wave 2, base 16,384", where: Fig 8, basis: derived, published: 0, tolerance: 0.06}
  negligible: {claim: "Largest total index of γ, k, x0, σ, μ and dat", where: Section 2.8.2, basis: derived, published: negligible, at_most: 0.06}

04_fit_germany:
  steps1:
    {claim: Step levels of wave 1, where: Fig 4, basis: refit, published: [0.898, 0.139, 0.011, 0.057], expected: [0.959, 0.160, 0.026, 0.112], tolerance: 5%,
     differs: The paper does not give the other parameters of this fit; ours are those of the logistic refit.}
  steps1_shape: {claim: "Steps of wave 1 from lowest to highest, counted from 0", where: Fig 4, basis: refit, published: [2, 3, 1, 0]}
  steps2:
    {claim: Step levels of wave 2, where: Fig 5, basis: refit, published: [0.145, 0.268, 0.228], expected: [0.201, 0.303, 0.255], tolerance: 5%,
     differs: The paper does not give the other parameters of this fit; ours are those of the logistic refit.}
  steps2_shape: {claim: "Steps of wave 2 from lowest to highest, counted from 0", where: Fig 5, basis: refit, published: [0, 2, 1]}
  steps_against_logistic:
    {claim: "SSE of the steps over that of the logistic curve, wave 2", where: Section 2.3, basis: refit, published: above 1, at_least: 0.8, at_most: 1,
     differs: In wave 2 the steps have the lower sum of squares.}
  r0_refit: {claim: "R0, refitted", where: Section 3, basis: refit, published: 5.63, tolerance: 0.01}
  r0_replay: {claim: "R0, replayed", where: Section 3, basis: replay, published: 5.63, tolerance: 0.01}
  sse1: {claim: Sum of squares of wave 1, where: Table 3, basis: refit, published: 6.331e7, at_most: 6.34e7, note: "The published value is that of the author's parameters. p, q and β0 lie on a ridge, so they are not tested one by one."}
  midpoint1: {claim: x0 of wave 1, where: Table 3, basis: refit, published: 56.65, tolerance: 0.05}
  errors1_refit: {claim: "Errors of wave 1 for cases and deaths, refitted", where: Fig 9, basis: refit, published: [0.007, 0.03], expected: [0.00731, 0.03117], tolerance: 0.001}
  errors1: {claim: "Errors of wave 1 for cases and deaths, replayed", where: Fig 9, basis: replay, published: [0.007, 0.03], expected: [0.00731, 0.03117], tolerance: 0.001, note: Held to the author's unrounded output.}
  turn1: {claim: "First day with Rt below 1, wave 1", where: Fig 10, basis: replay, published: near day 70, expected: 2020-04-02, tolerance: 1, note: That is day 66.}
  holdout1_parameters:
    {claim: γ_D and δ of the shortened wave 1, where: Table 4, basis: refit, published: [0.072, 0.048], expected: [0.143, 0.052], tolerance: 0.001,
     differs: Table 4 is not the optimum; its curve has an SSE of 5.51e7.}
  holdout1_sse: {claim: Sum of squares of the shortened wave 1, where: Table 4, basis: refit, published: 5.51e7, at_most: 5.51e7, note: "The test is that we fit at least as well. The gap shows that Table 4 is not the optimum."}
  holdout1_midpoint: {claim: x0 of the shortened wave 1, where: Table 4, basis: refit, published: 56.07, tolerance: 0.1}
  holdout1_errors: {claim: Errors on the days fitted and on the whole of wave 1, where: Fig 12, basis: refit, published: [0.03, 0.01], tolerance: 0.01, note: "Ours are those of the true optimum, so they are near the paper's and not equal."}
  sse2: {claim: "Sum of squares of wave 2, with rising δ", where: Table 5, basis: refit, published: 4.73e10, at_most: 4.76e10}
  errors2: {claim: Error of wave 2 for cases, where: Fig 13, basis: replay, published: 0.02, expected: 0.02142, tolerance: 0.001}
  death_error2:
    {claim: Error of wave 2 for deaths, where: Fig 13, basis: replay, published: 0.04, expected: 0.02622, tolerance: 0.001,
     differs: The text misquotes the author's own output of 0.026.}
  totals2: {claim: The model's cases and deaths on 26 November, where: Fig 13, basis: replay, published: [1139773, 15964], tolerance: 0.1%}
  turn2: {claim: "First day with Rt below 1, wave 2, replayed", where: Section 3, basis: replay, published: 2021-02-10, tolerance: 1}
  turn2_refit: {claim: "First day with Rt below 1, wave 2, refitted", where: Section 3, basis: refit, published: 2021-02-10, at_least: 2021-02-08, at_most: 2021-02-20, note: "The date moves with p, which the data do not fix."}
  holdout2_sse: {claim: Sum of squares of the shortened wave 2, where: Table 6, basis: refit, published: none, at_most: 8.4e8}
  holdout2_midpoint: {claim: x0 of the shortened wave 2, where: Table 6, basis: refit, published: 100, tolerance: 0.1, note: This is its upper bound.}
  holdout2_error: {claim: "Error on the days fitted, shortened wave 2", where: Fig 17, basis: refit, published: 0.01, tolerance: 0.003}
  holdout2_total: {claim: Cases forecast for 26 November, where: Fig 17, basis: refit, published: 1441472, tolerance: 2%}
  errors_joined: {claim: Errors of both waves for cases and deaths, where: Fig 18, basis: replay, published: [0.02, 0.03], expected: [0.01844, 0.02958], tolerance: 0.001}
  rounded:
    {claim: Errors of wave 1 from Table 3 as printed, where: Table 3, basis: replay, published: [0.007, 0.03], expected: [0.099, 0.117], tolerance: 0.002,
     differs: Two decimals are too few to give the paper's figures.}
  rising_deaths:
    {claim: Deaths on 26 November with δ as printed, where: Section 2.4, basis: replay, published: 15964, expected: 42833, tolerance: 0.1%,
     differs: "The printed δ rises. It was used for the fit, and a falling one for the figures."}
  overshoot:
    {claim: "Overshoot of cases as published, and with one form of δ", where: Fig 18, basis: refit, published: all due to β, expected: [0.120, 0.057], tolerance: 0.002,
     differs: About half of the overshoot comes from the two forms of δ.}
  fatality_free:
    {claim: "Least share of its bounds that the data allow δ, δ0 or δ1", where: Section 4, basis: refit, published: fatality fell from 5% to 1%, at_least: 0.99,
     differs: "Those values are the chosen bounds, not estimates."}
  recovery_free:
    {claim: Share of its bounds that the data allow γ_D in wave 2, where: Section 3, basis: refit, published: recovery sped up from 14 days to 7, at_least: 0.99,
     differs: Wave 2 fits as well with 14 days.}
  whole_period: {claim: Errors of one flexible fit for cases and deaths, where: Section 4 (future work), basis: refit, published: none, at_most: 0.006}
  whole_period_holdout: {claim: Its error for cases over the 30 days after 27 October, where: Section 4 (future work), basis: refit, published: none, at_least: 0.06, at_most: 0.15, note: "No better than the paper's model: the November measures come after the cut."}
