# What Grundmann and Michels (2020) claim, by the notebook that checks it.

05_fit_italy:
  trace: {claim: The trace of the Jacobian, where: Section 3, basis: derived, published: true, needs_data: false}
  determinant: {claim: The determinant of the Jacobian, where: Section 3, basis: derived, published: true, needs_data: false, note: "Of the (S, E, I) block; that of the whole matrix is always 0."}
  stability:
    {claim: "Largest eigenvalue at the disease-free state, first row of Table 1", where: Section 3, basis: replay, published: stable, expected: 0.115, tolerance: 0.001, needs_data: false,
     differs: A disease-free state is unstable whenever Rt exceeds 1.}
  sobol_first: {claim: "First-order Sobol indices of β, α, T_I and f", where: Fig 4, basis: derived, published: α leads, expected: [0.214, 0.452, 0.072, 0], tolerance: 0.05, needs_data: false}
  sobol_total: {claim: "Total Sobol indices of β, α, T_I and f", where: Fig 4, basis: derived, published: α leads; f plays no part, expected: [0.455, 0.618, 0.238, 0], tolerance: 0.03, needs_data: false}
  sobol_second: {claim: "Second-order indices of (β, α), (β, T_I) and (α, T_I)", where: Fig 4, basis: derived, published: the last is the weakest, expected: [0.095, 0.095, 0.021], tolerance: 0.04, needs_data: false}
  sobol_output:
    {claim: Total indices of β and α for the cumulative count, where: Section 3, basis: derived, published: α leads, expected: [0.67, 0.49], tolerance: 0.03, needs_data: false,
     differs: "β leads for the cumulative count; the paper's chart is for the peak of I."}
  table1: {claim: "Largest gap to the 84 entries of Table 1, refitted as run", where: Table 1, basis: refit, published: 0, tolerance: 2e-4}
  r0: {claim: R0 at the start and at the end, where: Section 3, basis: refit, published: [27.64, 16.53], tolerance: 0.01, note: "Reproduced, but no estimate: it is the first guess times 14."}
  recursion: {claim: Largest gap between a β of Table 1 and the end of the row before, where: Table 1, basis: replay, published: 0, tolerance: 1.5e-4, needs_data: false}
  alpha_alone: {claim: "Largest gap between α fitted alone and the refit, days 75 to 330", where: Table 1, basis: refit, published: 0, tolerance: 1e-4}
  totals: {claim: The model's cases and deaths on 5 December, where: Fig 5, basis: refit, published: a figure only, expected: [1669370, 61608], tolerance: 1%}
  rmse: {claim: "RMSE of cases and deaths, as run", where: Fig 5, basis: refit, published: none, expected: [58172, 16836], tolerance: 2%}
  deaths_r2:
    {claim: "R² of deaths, as run", where: Section 4, basis: refit, published: a good fit, expected: -0.28, tolerance: 0.01,
     differs: "Deaths are not in the objective, and fit worse than a constant."}
  final_state: {claim: "S, E, I, R, D and C on day 365, as shares", where: Fig 12, basis: refit, published: [0.55, 0.40, 0.0115, 0.035, 0.0018, 0.048], tolerance: 3%}
  forecast: {claim: Cases and deaths forecast for 30 December, where: Fig 8, basis: refit, published: rising, expected: [2920523, 111286], tolerance: 2%, note: That is 40% and 51% above what happened.}
  replay: {claim: "Table 1 with β as run: cases and deaths on days 340 and 365, and their RMSE", where: Figs 5 and 8, basis: replay, published: figures only, expected: [1660868, 61408, 2886768, 110279, 58781, 16850], tolerance: 0.5%}
  hundred_cases:
    {claim: Days from the first case to more than 100, where: Section 1, basis: derived, published: 25, expected: 23,
     differs: From 31 January to 23 February.}
  printed_replay:
    {claim: "Table 1 with β as printed: cases and deaths on day 340, and their RMSE", where: Section 2, basis: replay, published: gives Fig 5, expected: [4183692, 158832, 695267, 21546], tolerance: 0.5%,
     differs: "The figures were made with β decaying from day 14, not from each interval's start."}
  printed_refit:
    {claim: "RMSE of cases, refitted as printed", where: Section 3, basis: refit, published: gives Table 1 (RMSE 58172), at_most: 10000,
     differs: "Table 1 comes from matching I to cases and C to deaths."}
  sawtooth: {claim: The top of the sawtooth of R0, where: Fig 11, basis: replay, published: 30.68, tolerance: 0.01, needs_data: false, note: Only with a flipped sign; the printed β never rises.}
  effective:
    {claim: The reproduction number on 5 December, where: Section 3, basis: refit, published: 16.53, expected: 11.9, tolerance: 0.1,
     differs: The effective number has a factor S/N.}
  first_guess:
    {claim: "R0 from first guesses of β = 0.5, 1, 2 and 3", where: Section 3, basis: refit, published: R0 is estimated, expected: [7.0, 14.0, 27.64, 41.8], tolerance: 1%,
     differs: "R0 is the first guess times 14, barely moved."}
  f_unfitted:
    {claim: f from a first guess of 0.1, where: Table 1, basis: refit, published: 0.05, expected: 0.1, tolerance: 0.001,
     differs: f never leaves its first guess.}
  constrained_rmse: {claim: "RMSE of cases and deaths, constrained", where: beyond the paper, basis: refit, published: none, at_most: [6000, 600]}
  constrained_december: {claim: "Error of cases and deaths in December, constrained, in percent", where: beyond the paper, basis: refit, published: none, at_most: 3}
  constrained_exposed: {claim: "Largest share exposed, constrained, in percent", where: beyond the paper, basis: refit, published: none, at_most: 0.5}
  overfitting:
    {claim: "Error of cases in percent after six cuts, as run", where: Section 4, basis: refit, published: overfitting is unlikely, expected: [14.0, 8.9, 20.2, 31.1, 8.8, 18.1], tolerance: 0.5,
     differs: "The paper did not test it. Out of sample, a straight line does better at every cut."}

11_italy_reviewed_models:
  sird_peak: {claim: "Calafiore: the peak of active cases", where: Section 1, basis: refit, published: 80000 to 90000, at_least: 78000, at_most: 90000}
  sird_peak_day: {claim: "Calafiore: the day of that peak", where: Section 1, basis: refit, published: early April, at_least: 2020-04-01, at_most: 2020-04-10}
  true_peak: {claim: The reported peak of active cases and its day, where: Section 1, basis: derived, published: "almost 110000, in the second half of April", expected: [108257, 2020-04-19]}
  gatto_betas: {claim: "Gatto: the β of P, I and A that give R0 = 3.60", where: second-hand, basis: derived, published: R0 = 3.60, expected: [3.786, 0.1287, 0.1249], tolerance: 0.1%, needs_data: false, note: R0 is an input. This checks the next-generation matrix against the closed formula.}
  gatto_cut: {claim: "Gatto: the cut in transmission, in percent", where: second-hand, basis: derived, published: 45, at_least: 42, at_most: 49, needs_data: false}
  gatto_lost:
    {claim: "Gatto as printed: percent of the population that vanishes", where: Section 1, basis: replay, published: 0, expected: 6.9, tolerance: 0.1, needs_data: false,
     differs: The equation for R lacks the recoveries from quarantine.}
  gatto_escape:
    {claim: "Gatto: percent never infected, as printed and corrected", where: Section 1, basis: replay, published: the equations are Gatto's, expected: [0, 2.4], tolerance: 0.1, needs_data: false,
     differs: The denominator of the force of infection lacks R.}
  sidarthe_r0: {claim: "SIDARTHE: R0 in its six phases", where: second-hand, basis: replay, published: [2.38, 1.66, 1.80, 1.60, 0.99, 0.85], tolerance: 0.01, needs_data: false}
  sidarthe_peak: {claim: "SIDARTHE: the peak of the infected in percent, and its day", where: second-hand, basis: replay, published: about 0.2 near day 50, expected: [0.191, 52], tolerance: [0.01, 2], needs_data: false}
  sidarthe_unchecked: {claim: "SIDARTHE: the same without measures", where: second-hand, basis: replay, published: about 60 near day 47, expected: [59.6, 47], tolerance: [0.5, 2], needs_data: false}
  sidarthe_end: {claim: "SIDARTHE: percent infected, diagnosed and dead by day 350", where: second-hand, basis: replay, published: none, expected: [0.618, 0.449, 0.060], tolerance: 2%, needs_data: false}
  sidarthe_deaths:
    {claim: "SIDARTHE: deaths on day 46", where: Section 1, basis: replay, published: like the data (15887), expected: 908, tolerance: 2%, needs_data: false,
     differs: "The model follows the diagnosed cases, but not the deaths."}
  fseird_lengths:
    {claim: "Piccolomini and Zama: days in the interval that BIC picks, Lombardia and Emilia-Romagna", where: Section 1, basis: refit, published: [14, 7], at_least: 14, at_most: 21,
     differs: Not confirmed under our protocol; theirs was not available.}
