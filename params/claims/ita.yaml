# What the ITA task force's report (2020) claims, by the notebook that checks it.
# The report prints no result for Brazil, so most rows of notebooks 08 and 09 are ours.

07_ita_stratified_benchmark:
  r0_formulas:
    {claim: "R0 of SIR, SEIR, SEAIR and SEAHIR, where the report's formulas give 2.5", where: Equations 114 and 116, basis: derived, published: the formulas, expected: [2.5, 2.5, 2.5, 2.5], tolerance: 1e-9, needs_data: false, finding: holds, weight: result of a model}
  weighted_tables:
    {claim: "Percent of cases who die, and who need a hospital", where: Tables 1 to 4, basis: derived, published: [3.7, 15], expected: [1.18, 4.26], tolerance: 1%, needs_data: false, finding: unresolved,
     differs: "Tables 2 and 4, averaged over the ages of Table 3, give about a third of Table 1's values. They are corrected for unreported cases, which may be the reason. The report does not say which to use."}
  hospital_fatality:
    {claim: "Percent of patients who die, with Table 1's hospital share and with Table 4's", where: Table 1, basis: derived, published: about 8, expected: [7.87, 27.7], tolerance: 1%, needs_data: false, finding: holds, weight: tests little,
     note: The first follows the report's own formula. We run with the second.}
  natural_deaths: {claim: "Natural deaths per person and day, from the table by age", where: Tables 1 and 5, basis: derived, published: 1.6e-5, tolerance: 5%, needs_data: false, finding: holds, weight: tests little, note: Table 5 gives no unit of time; it is per year.}
  prem: {claim: "Median final size of Prem's model in the four cases, in percent", where: Section 6, basis: replay, expected: [60.7480, 60.9518, 60.6410, 60.8445], tolerance: 0.001, finding: ours, note: Held to the output of Prem's own program.}
  solver: {claim: "Error of the differential equations against daily steps, on Prem's settings, in percent", where: Section 6, basis: replay, expected: [-0.62, -0.63, -0.45, -0.45], tolerance: 0.01, finding: ours}
  attack_rates: {claim: "Share infected in Prem's model at R0 = 1.6, 2, 2.3, 2.5 and 3, in percent", where: Section 6, basis: replay, expected: [21.938, 50.290, 60.641, 65.822, 75.015], tolerance: 0.001, finding: ours}
  prem_r0: {claim: "The true R0 of the run that Prem labels 2.3", where: Section 6, basis: derived, expected: 1.787, tolerance: 0.001, finding: ours}
  true_r:
    {claim: "The true reproduction number over R0, as printed", where: "Equations 68 and 120", basis: derived, published: "the matrix is scaled so that β gives R0", expected: 0.0637, tolerance: 0.001, finding: error in the paper, weight: changes a result, topic: &denominator the denominator of the force of infection,
     differs: "The matrix is scaled to a spectral radius of 1, and the force of infection is then divided by the whole population, not by a band's.",
     evidence: &version7 "Equations 68, 76 and 120. The program divides in the same way: https://github.com/mridenti/COVID-19-ITA-WIN/blob/32d75d656070b97b61a176f428c98f967733efb3/src/models.cpp#L15 . Version 7.0 adds a factor of 16 to equation 76: https://github.com/mridenti/COVID-19-ITA-WIN/blob/d03a6ac5c1e554bf76a342b49b1b530d2d2598d2/docs/modelo_2D_V7_0.pdf"}
  as_printed:
    {claim: "Final size as printed, in percent", where: Section 6 and Fig 2, basis: replay, published: 67.3, expected: 0.025, tolerance: 0.002, finding: error in the paper, weight: changes a result, topic: *denominator,
     differs: "The printed equations give no epidemic at the stated R0, although the report's figure shows one.", evidence: *version7}
  final_size:
    {claim: "Error in final size against Prem under three repairs (N_k, N_j, times 16), in percent", where: Section 6, basis: replay, published: under 1, expected: [0.71, -1.45, 7.56], tolerance: 0.02, finding: unresolved, topic: &agreement the agreement with Prem,
     differs: "One repair is within 1% and two are not. The text does not say what the authors ran."}
  rise:
    {claim: "Shift of the peak against Prem under the same repairs, in days", where: Section 6, basis: replay, published: good agreement, expected: [-12, -19, -47], tolerance: 1, finding: unresolved, topic: *agreement,
     differs: Every repair rises earlier than Prem's model.}
  plateau:
    {claim: "The plateau under the stated settings, in percent", where: Fig 2, basis: replay, published: 67.3, expected: 60.37, tolerance: 0.05, finding: unresolved, topic: &figure2 the plateau of Figure 2,
     differs: "We could not reach the figure from the settings in the text, and do not have its inputs."}
  prem_plateau:
    {claim: "The plateau of the curve labelled Prem, in percent", where: Fig 2, basis: replay, published: 67.52, tolerance: 0.1, finding: unresolved, topic: *figure2,
     note: "Read from the figure. The number agrees, but only with Prem's plain SEIR at the median of Prem's draws of R0. That the curve is this model is our inference."}
  program:
    {claim: "The plateau in percent and the day of half height, from the benchmark in the authors' program, with matrix products and then element by element", where: Fig 2, basis: replay, published: "67.3, near day 145", expected: [66.36, 212, 67.05, 141], tolerance: [0.1, 1, 0.1, 1], finding: unresolved, topic: *figure2,
     differs: "The program raises R0 to a median of 36, which offsets its division by the whole population. The second reading is the nearest of sixteen that we tried with the figure in view.",
     evidence: "run_trial and run_benchmark in https://github.com/mridenti/COVID-19-ITA-WIN/blob/3c4829d1282d24794404ab33dbe01b1e40966ba6/src/scenario.cpp"}

08_ita_scenarios:
  fitted_r0: {claim: "R0 fitted to Brazil's cases from 13 to 31 March 2020 and its error in percent, on the states' reports and on Johns Hopkins's", where: Sections 3.5.2 and 5.1, basis: refit, expected: [4.28, 15.8, 5.85, 30.4], tolerance: 0.8%, finding: ours}
  shortest_durations: {claim: "The R0 that March needs with the shortest durations of Table 1", where: Table 1, basis: refit, expected: 2.68, tolerance: 1%, finding: ours}
  april: {claim: "Modelled over reported cases in the next four weeks, at the fitted R0 and at 3.0, 2.3 and 1.6", where: Section 5.2, basis: refit, expected: [5.59, 1.92, 1.01, 0.516], tolerance: 2%, finding: ours}
  early_deaths: {claim: "Deaths by 31 March from the notified cases, from ten times as many, and as reported", where: Section 5.2, basis: refit, expected: [8, 80, 201], tolerance: 1, finding: ours}
  same_matrices: {claim: "Largest gap between the notebook's scenario matrices and the package's, which notebook 09 uses", where: Section 3.6, basis: derived, expected: 0, tolerance: 1e-12, needs_data: false, finding: ours}
  deaths: {claim: "Median deaths under the eight scenarios", where: Section 3.6, basis: refit, expected: [723400, 663300, 689000, 559900, 473000, 458100, 369500, 34790], tolerance: 0.5%, finding: ours}
  peak_icu: {claim: "Median peak of ICU patients over the assumed beds, under the eight scenarios", where: Section 3.8, basis: refit, expected: [3.05, 2.38, 2.42, 1.40, 2.43, 1.90, 1.07, 0.0272], tolerance: 1%, finding: ours}
  deaths_2021: {claim: "Median deaths under the eight scenarios, on the contact matrices of 2021", where: Section 3.6, basis: refit, expected: [1302000, 1276000, 1329000, 1251000, 908900, 949600, 887300, 631600], tolerance: 0.5%, finding: ours}
  testing_and_chains: {claim: "Median deaths under two plans of testing and two chains", where: Section 4, basis: refit, expected: [444500, 224200, 711800, 222500], tolerance: 0.5%, finding: ours}

09_ita_spatial:
  size: {claim: "Microregions in Brazil", where: Section 3.5, basis: derived, published: 558, finding: holds, weight: tests little}
  census: {claim: People and borders in those microregions, where: Section 3.5, basis: derived, expected: [190755799, 1541], finding: ours}
  same_travel: {claim: "Largest gap, in people, between the notebook's commuters and the package's, and between its formula for travel and the solver", where: Section 3.7, basis: derived, expected: [0, 0], tolerance: 1e-4, needs_data: false, finding: ours}
  conserved: {claim: Largest relative change in the living and the dead together, where: Section 3.7, basis: derived, expected: 0, tolerance: 1e-9, finding: ours}
  arrivals:
    {claim: "Commuters who arrive, for each one who sets out", where: Equations 37 and 87, basis: derived, published: 1, expected: 2.25, tolerance: 0.01, finding: error in the paper, weight: changes a result,
     differs: "Equation 87 weights a region's commuters by its own people over those next to the destination. For all who leave to arrive, as equation 37 asks, we weight them by the destination's people over those next to the origin.",
     evidence: "Equation 87. Take three equal regions in a row, and let only the middle one send out 100 commuters. Each end then receives 100."}
  demand: {claim: "Deaths and peak of ICU patients in the central run", where: Section 4.1, basis: refit, expected: [621200, 97670], tolerance: 0.5%, finding: ours}
  arrival_error:
    {claim: "Median error in days, over the states, in reaching 10 cases in 100,000 and 100 cases", where: Section 3.7, basis: refit, expected: [7, 5], tolerance: 2, finding: ours,
     note: "The aim was ten days at most. This is a second try: a fit from 1 March came two weeks late. The tolerance allows for other random numbers."}
  arrival_order: {claim: "Rank correlation with the states' reported order, on the same two measures", where: Section 3.7, basis: refit, expected: [0.34, 0.88], tolerance: [0.12, 0.04], finding: ours, note: The first is poor.}
  seeded_order: {claim: "The same, when the start is shared out like the states' reports of day 0", where: Section 3.7, basis: refit, expected: [0.64, 0.93], tolerance: [0.1, 0.04], finding: ours, note: Those reports alone do as well.}
  arrival_limits: {claim: "States, of 27, whose reported day of 10 cases in 100,000 lies within the limits", where: Section 3.7, basis: refit, expected: 7, tolerance: 4, finding: ours, note: Limits that were wide enough would hold about 24.}
  rivals: {claim: "On each measure: the error of one day for all, and the rank correlations of population, of air passengers and of the reports of day 0", where: Section 3.7, basis: derived, expected: [8, 0.06, 0.57, 0.65, 9, 0.76, 0.88, 0.95], tolerance: 0.01, finding: ours}
