# What Grundmann and Michels (2020) claim, by the notebook that checks it.

05_fit_italy:
  constant_rates:
    {claim: "Error of weekly cases and deaths with constant rates, in percent", where: Section 2, basis: refit, finding: holds, weight: result of a model,
     published: constant rates cannot follow the epidemic, at_least: 40}
  table1:
    {claim: "Largest gap to the 84 entries of Table 1, refitted as run", where: Table 1, basis: refit, finding: holds, weight: result of a model, topic: the published fit,
     published: the table, at_most: 2e-4, note: "By the procedure in the authors' code, which is not that of the text."}
  r0:
    {claim: R0 at the start and at the end, where: Section 3, basis: refit, finding: holds, weight: result of a model, topic: the published fit,
     published: [27.64, 16.53], tolerance: 0.01, note: "The numbers come back, but the data do not fix them."}
  final_state:
    {claim: "S, E, I, R, D and C on 30 December, as shares", where: Fig 12, basis: refit, finding: holds, weight: result of a model, topic: the published fit,
     published: [0.55, 0.40, 0.0115, 0.035, 0.0018, 0.048], tolerance: 3%, note: The published values are read off the figure.}
  replay:
    {claim: "Table 1 with β as run: cases and deaths on 5 December, and their RMSE", where: Fig 5, basis: replay, finding: ours,
     expected: [1660868, 61408, 58781, 16850], tolerance: 0.5%}
  rmse: {claim: "RMSE of cases and deaths, as run", where: Fig 5, basis: refit, finding: ours, expected: [58172, 16836], tolerance: 2%}
  deaths_r2:
    {claim: "R² of deaths, as run", where: Sections 3 and 4, basis: refit, finding: error in the paper, weight: changes a result, topic: the curves compared,
     published: cases and deaths are fitted well, expected: -0.28, tolerance: 0.01,
     differs: "The code compares I with total cases and C with total deaths, so the model's deaths are not fitted.",
     evidence: &fit "The function residual in https://github.com/IgorMichels/MM4/blob/1caeb24c828688051d745c78f6d24658322bd21a/Notebooks/Fit.ipynb"}
  f_unfitted:
    {claim: "f in the first four intervals, from a first guess of 0.1 in place of 0.05", where: Table 1, basis: refit, finding: error in the paper, weight: changes a result, topic: the curves compared,
     published: 0.05, expected: 0.1, tolerance: 0.001, differs: "Nothing in the search depends on f, so it stays at its first guess.", evidence: *fit}
  incubation:
    {claim: "Percent exposed on 5 December, and the longest incubation time in years, as run", where: Fig 6 and Table 1, basis: refit, finding: ours,
     expected: [25.3, 29.8], tolerance: 2%}
  forecast:
    {claim: "Percent by which the forecast of cases and deaths for 30 December is too high", where: Fig 8, basis: refit, finding: ours,
     expected: [40, 51], tolerance: 1, note: A forecast that missed is no error of computation.}
  printed_replay:
    {claim: "Table 1 with β as printed: cases on 5 December, as a multiple of those reported", where: Section 2 and Fig 5, basis: replay, finding: error in the paper, weight: changes a result, topic: the β that was run,
     published: the model follows the cases, expected: 2.447, tolerance: 0.5%,
     differs: "The figures were made with β decaying from a day in January, and not from each interval's first day.", evidence: *fit}
  printed_refit:
    {claim: "RMSE of cases and deaths, refitted as printed", where: Section 4, basis: refit, finding: holds, weight: tests little,
     published: rates that change can fit the data well, at_most: [6500, 180], note: "With the sum of squares scaled up, so that the search does not stall."}
  sawtooth:
    {claim: "Largest rise of R0 from one day to the next, with β as printed", where: Section 4 and Fig 11, basis: replay, finding: error in the paper, weight: misprint,
     published: R0 jumps because of how β is built, at_most: 0.002, needs_data: false,
     differs: "The printed β is continuous and never rises. The figure rises inside each interval.", evidence: "The formula for β in Section 2, against Figure 11."}
  first_guess:
    {claim: "R0 from first guesses of β = 0.5, 1, 2 and 3, as run", where: Section 3, basis: refit, finding: not supported, topic: R0,
     published: R0 was 27.64 at first, expected: [7.0, 14.0, 27.64, 41.8], tolerance: 1%, differs: "R0 is the first guess times 14, and each guess fits as well."}
  first_guess_printed:
    {claim: "Fitted R0 over that of the first guess, for β = 0.5 and 2, as printed", where: Section 3, basis: refit, finding: not supported, topic: R0,
     published: R0 was 27.64 at first, at_least: 0.6, at_most: 1.2, differs: The method of the text also stays near its first guess.}
  measures:
    {claim: "Rt on 5 December in the recommended fit, for infectious periods of 14 and 3.5 days", where: Section 4, basis: refit, finding: not supported,
     published: the measures have not been effective, at_least: 0.5, at_most: 0.9,
     differs: "The paper argues from a β that the data do not fix. With a plausible incubation time, Rt was below 1."}
  overfitting:
    {claim: "Error of cases after the cuts, over the error on the same months when fitted, as run", where: Section 4, basis: refit, finding: ours,
     at_least: 1, at_most: 2, note: "The paper thinks overfitting unlikely, and this does not contradict it."}
  hundred_cases:
    {claim: Days from the first case to more than 100, where: Section 1, basis: derived, finding: unresolved, published: 25, expected: 23,
     differs: "Our series is a later edition. The authors' file of September 2020 does give the 25th day."}
  trace: {claim: The trace of the Jacobian, where: Section 3, basis: derived, finding: holds, weight: result of a model, topic: the Jacobian, published: true, needs_data: false}
  determinant:
    {claim: The determinant of the Jacobian, where: Section 3, basis: derived, finding: holds, weight: result of a model, topic: the Jacobian, published: true, needs_data: false,
     note: "Of the block for S, E and I."}
  stability:
    {claim: "Largest eigenvalue without disease, for the first row of Table 1", where: Section 3, basis: replay, finding: error in the paper, weight: changes a result,
     published: the equilibria are stable, expected: 0.115, tolerance: 0.001, needs_data: false,
     differs: A state without disease is unstable whenever Rt exceeds 1., evidence: "Section 3, which argues from the trace and the determinant alone."}
  sobol_total:
    {claim: "Total Sobol indices of α, β, T_I and f for the peak of I", where: Fig 4, basis: derived, finding: holds, weight: result of a model, topic: the Sobol chart,
     published: α leads and f plays no part, expected: [0.618, 0.455, 0.238, 0], tolerance: 0.02, needs_data: false}
  sobol_second:
    {claim: "Second-order index of β and T_I, less that of α and T_I", where: Section 3, basis: derived, finding: holds, weight: result of a model, topic: the Sobol chart,
     published: the first pair matters more, expected: 0.074, tolerance: 0.03, needs_data: false}
  sobol_output:
    {claim: Total Sobol indices of β and α for total cases, where: Section 3, basis: derived, finding: error in the paper, weight: changes a result,
     published: α leads for total cases, expected: [0.67, 0.49], tolerance: 0.02, needs_data: false,
     differs: "β leads for total cases. The chart was computed for the peak of I.", evidence: "sens.ipynb in https://github.com/IgorMichels/MM4"}
  constrained_rmse:
    {claim: "Recommended fit: error of weekly cases and deaths, in percent", where: beyond the paper, basis: refit, finding: ours, expected: [3.1, 6.4], tolerance: 0.5}
  constrained_hidden:
    {claim: "Recommended fit: the same on weeks hidden from it", where: beyond the paper, basis: refit, finding: ours, expected: [6.8, 13.2], tolerance: 1}
  constrained_rt:
    {claim: "Recommended fit: Rt on 5 April, 15 August and 20 October", where: beyond the paper, basis: refit, finding: ours, expected: [0.85, 2.55, 3.60], tolerance: 3%}
  constrained_start:
    {claim: "Recommended fit: the first Rt, for an infectious period of 3.5 days", where: beyond the paper, basis: refit, finding: ours,
     at_least: 2.38, at_most: 3.60, note: "The bounds are the R0 of Giordano et al. and of Gatto et al. The value rests on the assumed periods."}
  constrained_periods:
    {claim: "Recommended fit: the first Rt and percent who die, for infectious periods of 14 and of 3.5 days", where: beyond the paper, basis: refit, finding: ours,
     expected: [7.83, 24.7, 3.40, 11.1], tolerance: 5%}
  constrained_fatality:
    {claim: "Recommended fit: percent of cases who die, in the first and last intervals", where: beyond the paper, basis: refit, finding: ours, expected: [24.7, 2.6], tolerance: 5%}
  constrained_forecasts:
    {claim: "Recommended fit: new cases forecast from six cuts, as a multiple of those reported", where: beyond the paper, basis: refit, finding: ours,
     expected: [2.40, 0.34, 0.60, 2.73, 2.46, 0.97], tolerance: 3%, note: "This holds the numbers in the text in place, and is no test of skill."}

11_italy_reviewed_models:
  sird_peak:
    {claim: "Calafiore: the peak of active cases", where: Section 1, basis: refit, finding: holds, weight: result of a model, topic: Calafiore's peak,
     published: 80000 to 90000, at_least: 80000, at_most: 90000, note: "Refitted by our own protocol, and near the lower end."}
  sird_peak_day:
    {claim: "Calafiore: the day of that peak", where: Section 1, basis: refit, finding: holds, weight: result of a model, topic: Calafiore's peak,
     published: early April, at_least: 2020-04-01, at_most: 2020-04-10}
  sird_rates:
    {claim: "Calafiore: the fitted pool, β, γ and αν", where: beyond the paper, basis: refit, finding: ours, expected: [130000, 0.206, 0.0169, 0.0129], tolerance: 1%}
  true_peak:
    {claim: The reported peak of active cases and its day, where: Section 1, basis: derived, finding: holds, weight: tests little,
     published: "almost 110000, in the second half of April", expected: [108257, 2020-04-19]}
  gatto_betas:
    {claim: "Gatto: the β of P, I and A that give R0 = 3.60", where: beyond the paper, basis: derived, finding: ours, expected: [3.786, 0.1287, 0.1249], tolerance: 0.1%,
     needs_data: false, note: R0 is an input. This checks the next-generation matrix against the closed formula.}
  gatto_lost:
    {claim: "Gatto as printed: percent of the population that vanishes", where: Section 1, basis: replay, finding: error in the paper, weight: misprint,
     published: the nine equations, expected: 6.9, tolerance: 0.1, needs_data: false,
     differs: "Those who recover in quarantine leave Q and never reach R.", note: We could not tell whether the slip is the review's or the original's.,
     evidence: "The equations of SEPIAHQRD in Section 1, whose sum is not zero."}
  gatto_escape:
    {claim: "Gatto: percent never infected, as printed and with R in the denominator", where: Section 1, basis: replay, finding: unresolved,
     published: a denominator without R, expected: [0, 2.4], tolerance: 0.1, needs_data: false,
     differs: "Without R the recovered shield nobody. The same group's later code has R there, but we did not have the original's equations."}
  sidarthe_cases:
    {claim: "SIDARTHE: diagnosed cases on 5 April, as a multiple of those reported", where: Section 1, basis: replay, finding: holds, weight: result of a model,
     published: curves like the data, expected: 0.96, tolerance: 0.01}
  sidarthe_r0:
    {claim: "SIDARTHE: R0 in its six phases", where: "Giordano et al., at second hand", basis: replay, finding: holds, weight: result of a model, topic: SIDARTHE's own results,
     published: [2.38, 1.66, 1.80, 1.60, 0.99, 0.85], tolerance: 0.005, needs_data: false, note: We could check only the first two against a source that we can name.}
  sidarthe_peak:
    {claim: "SIDARTHE: the peak of the infected in percent, and its day", where: "Giordano et al., at second hand", basis: replay, finding: holds, weight: result of a model, topic: SIDARTHE's own results,
     published: about 0.2 near day 50, expected: [0.191, 52], tolerance: [0.005, 1], needs_data: false}
  sidarthe_unchecked:
    {claim: "SIDARTHE without measures: the peak of the infected in percent, and the days until it", where: "Giordano et al., at second hand", basis: replay, finding: holds, weight: result of a model, topic: SIDARTHE's own results,
     published: about 60 near day 47, expected: [59.6, 47], tolerance: [0.5, 1], needs_data: false}
  sidarthe_end:
    {claim: "SIDARTHE: percent infected, diagnosed and dead by day 350", where: beyond the paper, basis: replay, finding: ours,
     expected: [0.618, 0.449, 0.060], tolerance: 2%, needs_data: false}
  sidarthe_deaths:
    {claim: "SIDARTHE: deaths by 5 April", where: beyond the paper, basis: replay, finding: ours, expected: 908, tolerance: 2%, needs_data: false,
     note: "15,887 were reported. The authors' script says that deaths were left out of their fit."}
  fseird_fit:
    {claim: "Piccolomini and Zama: error of active cases in the four fits, in percent", where: Section 1, basis: refit, finding: holds, weight: tests little,
     published: the model follows the data very well, at_most: 8}
  fseird_lengths:
    {claim: "Piccolomini and Zama: days in the interval that BIC picks, Lombardia and Emilia-Romagna", where: Section 1, basis: refit, finding: unresolved,
     published: [14, 7], expected: [28, 45], differs: "The protocol is our own, and its choice moves with the lengths on offer."}
  fseird_r0:
    {claim: "Piccolomini and Zama: the least and greatest R0 of the four fits", where: beyond the paper, basis: refit, finding: ours,
     expected: [0, 63], tolerance: [0.5, 3], note: The data do not fix R0.}
  fseird_rates:
    {claim: "Piccolomini and Zama: the least and greatest infectious period of the four fits", where: beyond the paper, basis: refit, finding: ours,
     expected: [31, 32], tolerance: 5%}
  fseird_forecast:
    {claim: "Piccolomini and Zama: active cases forecast two weeks past the first 30 days, as a multiple of those reported", where: Section 1, basis: refit, finding: unresolved,
     published: close to the reports, expected: [1.28, 0.93, 1.87, 1.40], tolerance: 0.05,
     differs: "By our own protocol only one of the four forecasts is close."}
