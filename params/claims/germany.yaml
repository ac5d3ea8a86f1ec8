# What Araujo (2020) claims, by the notebook that checks it. docs/architecture.md explains the keys.

01_data:
  first_death: {claim: The day of the first reported death, where: Section 1, basis: derived, finding: holds, weight: tests little, published: 2020-03-09, topic: the reported series}
  hundred_cases: {claim: The first day with more than 100 cases, where: Section 1, basis: derived, finding: holds, weight: tests little, published: 2020-03-01, topic: the reported series}
  totals: {claim: Cases and deaths on 26 November, where: Fig 18, basis: derived, finding: holds, weight: tests little, published: [1017830, 15640], note: Read from the points of the figure., topic: the reported series}
  daily: {claim: "Peak of daily cases, and daily deaths at the end", where: Fig 2, basis: derived, finding: holds, weight: tests little, published: [19794.6, 282.6], tolerance: 0.1, note: Read from the points of the figure., topic: the reported series}
  crude_fatality:
    {claim: Deaths per 100 cases in each wave, where: Section 4, basis: derived, finding: holds, weight: result of a model, published: [5, 1], expected: [4.69, 0.82], tolerance: 0.01,
     note: "The paper says about 5% and about 1%. This ratio is read off the data, and has its weight from the fit of notebook 04.", topic: the fall in fatality}
  later_fatality: {claim: "Deaths per 100 cases in wave 2, counted to 28 February 2021", where: Section 4, basis: derived, finding: ours, expected: 2.7, tolerance: 0.05, note: "From the final release. The paper's data end on 26 November 2020."}
  points: {claim: "Days in wave 1, wave 2 and both", where: Figs 9 and 13, basis: derived, finding: ours, expected: [141, 165, 305], note: "These are the days of the author's fits. The text's 15/01 is a misprint for 15 June."}
  peaks: {claim: "The second wave's peak over the first's, for daily cases and deaths", where: Fig 2, basis: derived, finding: ours, at_least: [3, 0.8], at_most: [4, 1.2]}

02_sensitivity_wave1:
  dimensionless: {claim: The seven equations without units, where: Section 2.6, basis: derived, finding: holds, weight: result of a model, published: true}
  jacobian_sign:
    {claim: "Jacobian entry (2,1) over entry (1,1)", where: Section 2.5, basis: derived, finding: error in the paper, weight: misprint, published: 1, expected: -1,
     differs: "Those who leave S enter E, so the entry is positive. It is zero at the equilibrium, so nothing follows from the slip.",
     evidence: "the equation for E in Section 2.2, differentiated by S, against the first matrix of Section 2.5"}
  zero_eigenvalue: {claim: The Jacobian at the equilibrium has a zero eigenvalue, where: Section 2.5, basis: derived, finding: holds, weight: result of a model, published: true}
  r0_formula: {claim: The formula for R0 is that of the next-generation matrix, where: Section 2.7, basis: derived, finding: holds, weight: result of a model, published: true}
  r0_against_p: {claim: R0 at p = 0 and 0.99, where: Fig 6, basis: replay, finding: holds, weight: tests little, published: [2.7, 0.7928], tolerance: 0.001, note: "Read from the curve. The paper does not state δ, and we deduced 0.045 from the curves.", topic: R0 against p and q}
  r0_against_q: {claim: R0 at q = 0 and 0.99, where: Fig 6, basis: replay, finding: holds, weight: tests little, published: [1.35, 2.6264], tolerance: 0.001, note: Read from the curve., topic: R0 against p and q}
  detection_needed: {claim: The share of infections to detect for R0 = 1, where: Fig 6, basis: derived, finding: ours, expected: 0.88, tolerance: 0.005}
  same_design: {claim: "Largest gap to 12 total Sobol indices of wave 1, with the paper's sample", where: Fig 7, basis: replay, finding: holds, weight: result of a model, published: the bars of the figure, at_most: 0.002}
  large_design: {claim: "Largest gap to those indices, with our larger sample", where: Fig 7, basis: derived, finding: ours, at_most: 0.04}
  plain_index: {claim: "The total index of p by the notebook's plain function, less SALib's", where: Fig 7, basis: derived, finding: ours, expected: 0, tolerance: 0.06, note: The tolerance is the chance in a sample of 2048.}
  peak_of_d:
    {claim: Largest gap to those indices if the output is the peak of D, where: Section 2.8, basis: replay, finding: error in the paper, weight: misprint, published: the output is the peak of D, expected: 0.09, tolerance: 0.005,
     differs: "The bars are those of the peak of daily deaths, so the text misnames the output.",
     evidence: "the differences of D in the author's code, https://github.com/eduardocorrearaujo/Avaliacoes-MM4-/blob/f1fab72ccad431fde8789075c82eeb4a157d67fa/Avalia%C3%A7%C3%A3o%20A2/Analise_de_sensibilidade_1onda.ipynb"}
  negligible: {claim: "Largest total index of γ, k, x0 and σ", where: Section 2.8.1, basis: derived, finding: holds, weight: result of a model, published: the least influential, at_most: 0.025}

03_sensitivity_wave2:
  same_design: {claim: "Largest gap to 12 total Sobol indices of wave 2, with the paper's sample", where: Fig 8, basis: replay, finding: holds, weight: result of a model, published: the bars of the figure, at_most: 0.002}
  large_design: {claim: "Largest gap to those indices of wave 2, with our larger sample", where: Fig 8, basis: derived, finding: ours, at_most: 0.03}
  negligible: {claim: "Largest total index of γ, k, x0, σ, μ and dat", where: Section 2.8.2, basis: derived, finding: holds, weight: result of a model, published: the least influential, at_most: 0.05}
  fatality_and_cases: {claim: "Largest total index of δ0, δ1, μ and dat for the peak of cases", where: Fig 8, basis: derived, finding: ours, at_most: 0.001}

04_fit_germany:
  table3: {claim: "x0, γ_D and δ of wave 1", where: Table 3, basis: refit, finding: holds, weight: result of a model, published: [56.65, 0.07, 0.048], tolerance: [0.05, 0.001, 0.0005], note: γ_D and δ are on their lower bounds., topic: the fit of wave 1}
  table3_ridge:
    {claim: "p, q, β0 and β1 of wave 1", where: Table 3, basis: refit, finding: holds, weight: result of a model, published: [0.40, 0.42, 0.95, 0.08], tolerance: [0.04, 0.08, 0.05, 0.008], topic: the fit of wave 1,
     note: "These four can change together with no change in the curve, and the tolerance is how far they can go."}
  optimum1: {claim: "Sum of squares of the author's values over that of our refit, wave 1", where: Table 3, basis: refit, finding: holds, weight: result of a model, published: a least-squares estimate, expected: 1, tolerance: 0.001, topic: the fit of wave 1}
  errors1_refit: {claim: "Errors of wave 1 for cases and deaths, refitted", where: Fig 9, basis: refit, finding: holds, weight: result of a model, published: [0.007, 0.03], expected: [0.00731, 0.03117], tolerance: 0.001, note: Held to the author's unrounded output., topic: the errors of wave 1}
  errors1: {claim: "Errors of wave 1 for cases and deaths, replayed", where: Fig 9, basis: replay, finding: holds, weight: result of a model, published: [0.007, 0.03], expected: [0.00731, 0.03117], tolerance: 0.001, topic: the errors of wave 1}
  rounded:
    {claim: Errors of wave 1 from the rounded values of Table 3, where: Table 3, basis: replay, finding: ours, expected: [0.099, 0.117], tolerance: 0.002,
     note: "Growth magnifies the rounding, which is why the replays use the values in the author's code."}
  r0_refit: {claim: "R0, refitted", where: Section 3, basis: refit, finding: holds, weight: result of a model, published: 5.63, tolerance: 0.01, topic: R0}
  r0_replay: {claim: "R0, replayed", where: Section 3, basis: replay, finding: holds, weight: result of a model, published: 5.63, tolerance: 0.01, topic: R0}
  turn1: {claim: "First day with Rt below 1, wave 1", where: Fig 10, basis: replay, finding: holds, weight: result of a model, published: near day 70, expected: 2020-04-02, note: That is day 66.}
  transmission_cut:
    {claim: The share by which transmission falls in wave 1, where: Section 4, basis: refit, finding: holds, weight: result of a model, published: the measures reduced transmission, expected: 0.913, tolerance: 0.002,
     note: "The fall comes with the measures. The fit cannot tell them from people's own caution."}
  holdout1_errors: {claim: "Errors on the days fitted and on the days held out, wave 1", where: Fig 12, basis: refit, finding: holds, weight: result of a model, published: [0.03, 0.01], tolerance: 0.005, topic: the forecast of wave 1}
  holdout1_new_cases: {claim: "New cases forecast over those reported, on the days held out of wave 1", where: Fig 12, basis: refit, finding: ours, expected: 0.66, tolerance: 0.04}
  holdout1_midpoint: {claim: x0 of the shortened wave 1, where: Table 4, basis: refit, finding: holds, weight: result of a model, published: 56.07, tolerance: 0.1, topic: the forecast of wave 1}
  holdout1_parameters:
    {claim: γ_D and δ of the shortened wave 1, where: Table 4, basis: refit, finding: unresolved, published: [0.072, 0.048], expected: [0.143, 0.052], tolerance: 0.001,
     differs: "Our search ends on the opposite bounds, with nearly the same curve. The code of this fit was not published."}
  holdout1_optimum: {claim: Sum of squares and R0 of the shortened wave 1, where: Table 4, basis: refit, finding: ours, expected: [4.99e7, 4.95], tolerance: 0.3%}
  table5:
    {claim: "p, q, β5, β6, x0, γ_D, δ0 and δ1 of wave 2", where: Table 5, basis: refit, finding: holds, weight: result of a model, topic: the fit of wave 2,
     published: [0.38, 0.5, 0.30, 0.24, 77.31, 0.143, 0.048, 0.009], tolerance: [0.04, 0.02, 0.01, 0.01, 1, 0.001, 0.001, 0.0005],
     note: "Fitted with δ rising, as in the author's code. We do not test dat, which hardly changes the sum of squares."}
  optimum2: {claim: "Sum of squares of the author's values over that of our refit, wave 2", where: Table 5, basis: refit, finding: holds, weight: result of a model, published: a least-squares estimate, expected: 1, tolerance: 0.005, topic: the fit of wave 2}
  errors2: {claim: Error of wave 2 for cases, where: Fig 13, basis: replay, finding: holds, weight: result of a model, published: 0.02, expected: 0.02142, tolerance: 0.001, topic: the curves of wave 2}
  death_error2:
    {claim: Error of wave 2 for deaths, where: Fig 13, basis: replay, finding: error in the paper, weight: misprint, published: 0.04, expected: 0.02622, tolerance: 0.001,
     differs: "The author's own output is 0.026, so the fit is better than the text says.",
     evidence: &code "https://github.com/eduardocorrearaujo/Avaliacoes-MM4-/blob/9d1ba06/Avalia%C3%A7%C3%A3o%20A2/Modelo_SEIR_Extendido.ipynb"}
  totals2: {claim: The model's cases and deaths on 26 November, where: Fig 13, basis: replay, finding: holds, weight: result of a model, published: [1139773, 15964], tolerance: 0.1%, note: Read from the curves., topic: the curves of wave 2}
  jump: {claim: β at the end of wave 1 and at the start of wave 2, where: Section 3, basis: replay, finding: holds, weight: result of a model, published: [0.08, 0.24], tolerance: 0.005, topic: the curves of wave 2}
  turn2: {claim: "First day with Rt below 1 in wave 2, replayed", where: Section 3, basis: replay, finding: holds, weight: result of a model, published: 2021-02-10, tolerance: 1, topic: the turn of wave 2}
  turn2_refit: {claim: "First day with Rt below 1 in wave 2, refitted", where: Section 3, basis: refit, finding: holds, weight: result of a model, published: 2021-02-10, at_least: 2021-02-08, at_most: 2021-02-20, note: "The date moves with p, which the data do not fix.", topic: the turn of wave 2}
  cases_by_turn2: {claim: The replay's cases by that day, where: Section 3, basis: replay, finding: ours, expected: 9.8e6, tolerance: 1%}
  holdout2_sse: {claim: Sum of squares of the shortened wave 2, where: Table 6, basis: refit, finding: ours, expected: 8.24e8, tolerance: 2%}
  holdout2_midpoint: {claim: x0 of the shortened wave 2, where: Table 6, basis: refit, finding: holds, weight: result of a model, published: 100, tolerance: 0.1, note: This is its upper bound., topic: the forecast of wave 2}
  holdout2_error: {claim: "Error on the days fitted, shortened wave 2", where: Fig 17, basis: refit, finding: holds, weight: result of a model, published: 0.01, tolerance: 0.003, topic: the forecast of wave 2}
  holdout2_total: {claim: Cases forecast for 26 November, where: Fig 17, basis: refit, finding: holds, weight: result of a model, published: 1441472, tolerance: 2%, note: Read from the curve., topic: the forecast of wave 2}
  errors_joined: {claim: Errors of both waves for cases and deaths, where: Fig 18, basis: replay, finding: holds, weight: result of a model, published: [0.02, 0.03], expected: [0.01844, 0.02958], tolerance: 0.001}
  rising_deaths:
    {claim: Deaths on 26 November with δ as its formula is printed, where: Section 2.4 and Fig 13, basis: replay, finding: error in the paper, weight: changes a result, published: 15964, expected: 42833, tolerance: 0.1%,
     differs: "The printed δ rises, where the text says that it falls. The code fits with the rising form and draws with the falling one.",
     evidence: *code}
  overshoot:
    {claim: "Overshoot of cases as published, and with one form of δ", where: Fig 18, basis: refit, finding: ours, expected: [0.120, 0.057], tolerance: 0.002,
     note: "The paper puts the overshoot down to a β that cannot fall, which explains about half of it."}
  consistent_deaths: {claim: Deaths on 26 November with one form of δ, where: Fig 13, basis: refit, finding: ours, expected: 19300, tolerance: 1%}
  steps1:
    {claim: Step levels of wave 1, where: Fig 4, basis: refit, finding: unresolved, published: [0.898, 0.139, 0.011, 0.057], expected: [0.959, 0.160, 0.026, 0.112], tolerance: 5%, topic: the levels of the steps,
     differs: &steps "The paper does not give the other parameters of this fit, and we assume those of the logistic one."}
  steps1_shape: {claim: "Steps of wave 1 from lowest to highest, counted from 0", where: Fig 4, basis: refit, finding: holds, weight: result of a model, published: [2, 3, 1, 0], topic: the shape of the steps}
  steps2:
    {claim: Step levels of wave 2, where: Fig 5, basis: refit, finding: unresolved, published: [0.145, 0.268, 0.228], expected: [0.201, 0.303, 0.255], tolerance: 5%, topic: the levels of the steps,
     differs: *steps}
  steps2_shape: {claim: "Steps of wave 2 from lowest to highest, counted from 0", where: Fig 5, basis: refit, finding: holds, weight: result of a model, published: [0, 2, 1], topic: the shape of the steps}
  logistic_is_better: {claim: "Error of the logistic curve over that of the steps, in each wave", where: Section 2.3, basis: refit, finding: holds, weight: result of a model, published: the logistic curves do better, at_most: 1}
  steps_against_logistic: {claim: "Sum of squares of the steps over that of the logistic curve, wave 2", where: Section 2.3, basis: refit, finding: ours, expected: 0.91, tolerance: 0.01}
  late_transmission_range: {claim: The values of β1 that the data allow, where: Table 3, basis: refit, finding: ours, expected: [0.0748, 0.0904], tolerance: 0.0005}
  midpoint_range: {claim: The values of x0 that the data allow in wave 1, where: Table 3, basis: refit, finding: ours, expected: [56.24, 57.08], tolerance: 0.05}
  fatality_free: {claim: "Share of their bounds that cases allow δ, δ0 and δ1", where: Section 3, basis: refit, finding: ours, at_least: 0.99, note: The paper says that it chose these bounds to suit the deaths.}
  recovery_free:
    {claim: Share of its bounds that the data allow γ_D in wave 2, where: Sections 3 and 4, basis: refit, finding: not supported, published: "recovery took 14 days in wave 1, and 7 in wave 2", at_least: 0.99,
     differs: "Those are the two bounds, and wave 2 fits about as well with 14 days."}
  isolation_free:
    {claim: Share of its bounds that the data allow q in wave 2, where: Sections 3 and 4, basis: refit, finding: not supported, published: isolated cases are over half as infectious as others, at_least: 0.99,
     differs: "Wave 2 fits about as well with q = 0.01. The paper offers its reading as one to be tested."}
  fatality_fell:
    {claim: "Fatality in each wave, from one fit to cases and deaths", where: Section 4, basis: refit, finding: holds, weight: result of a model, published: [0.05, 0.01], tolerance: 0.005, topic: the fall in fatality,
     note: "The paper tuned these values by hand, and our estimate confirms them."}
  whole_period: {claim: Errors of the flexible fit for cases and deaths, where: Section 4 (future work), basis: refit, finding: ours, at_most: [0.004, 0.002]}
  whole_period_turn: {claim: Its first day with Rt below 1, where: Section 4 (future work), basis: refit, finding: ours, expected: 2020-04-01, tolerance: 1}
  whole_period_holdout: {claim: Its largest error for cases over the 30 days after a cut, where: Section 4 (future work), basis: refit, finding: ours, at_most: 0.07}
