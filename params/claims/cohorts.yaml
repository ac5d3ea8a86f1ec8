# What Bahri (2020) claims. The model is a reconstruction. Triples are cases, deaths and recovered.

10_germany_cohorts:
  peak:
    {claim: The day on which daily cases peak, where: Section 1, basis: derived, published: mid-April, expected: 2020-03-27,
     differs: The peak came in late March.}
  replay_totals: {claim: "Totals on 31 July, with T_r1 read as 15", where: Table 2, basis: replay, published: like the data, expected: [186104, 7724, 178376], tolerance: 0.5%, needs_data: false, note: "7 to 16% below the reports, with one value changed and the first cases chosen by us."}
  replay_literal:
    {claim: Deaths on 31 July with T_r1 = 5 as printed, where: Table 2, basis: replay, published: like the data (9147), expected: 2946, tolerance: 0.5%, needs_data: false,
     differs: "Five days imply a fatality of 1.6%, against 4.35% reported."}
  replay_steps: {claim: "Cases on 31 July with steps of 1 day, half a day, and solved exactly", where: Table 2, basis: replay, published: none, expected: [84551, 130829, 210521], tolerance: 0.5%, needs_data: false}
  replay_scores:
    {claim: "sMAPE of the published values, from 1 April", where: second Table 2, basis: replay, published: [5, 5, 7], expected: [8.2, 12.3, 20.9], tolerance: 0.2,
     differs: The printed values do not give the printed fit in our reconstruction.}
  true_r0:
    {claim: The reproduction number if only the young transmit, where: Table 2, basis: replay, published: 3.45, expected: 2.69, tolerance: 0.01, needs_data: false,
     differs: The next-generation number is (1 − f) R0.}
  fit_0: {claim: "sMAPE from 1 April, only the young transmit", where: second Table 2, basis: refit, published: [5, 5, 7], at_most: [5, 5, 7.5], note: "The window is ours, and the recovered were fitted too."}
  fit_1: {claim: "sMAPE from 1 April, all transmit", where: second Table 2, basis: refit, published: [5, 5, 7], at_most: [5, 5, 7.5], note: "The window is ours, and the recovered were fitted too."}
  pooled: {claim: sMAPE with all days pooled, where: second Table 2, basis: refit, published: [5, 5, 7], at_most: [5, 5, 7.5]}
  from_march:
    {claim: Best balanced sMAPE from 16 March, where: second Table 2, basis: refit, published: [5, 5, 7], expected: [12.3, 12.3, 17.2], tolerance: 2,
     differs: Out of reach once March is scored.}
  from_start:
    {claim: Best sMAPE of cases alone from 27 January, where: second Table 2, basis: refit, published: 5, at_least: 20, at_most: 30,
     differs: Out of reach as a daily mean over the whole period.}
  recovered:
    {claim: sMAPE of the recovered after fitting cases and deaths only, where: Section 2, basis: refit, published: 7, at_least: 8, at_most: 16,
     differs: The recovered reach 7% only when they are fitted too.}
  lockdown_0:
    {claim: "The lockdown's cut, only the young transmit (posterior median)", where: Section 3, basis: refit, published: 0.845, at_least: 0.68, at_most: 0.80,
     differs: Only the reading in which all transmit comes near 85%. The chain has not converged.}
  lockdown_1: {claim: "The lockdown's cut, all transmit (posterior median)", where: Section 3, basis: refit, published: 0.845, at_least: 0.77, at_most: 0.85, note: "From a chain that has not converged. The range ends at 0.85."}
  behaviour: {claim: "Behaviour's cut, only the young transmit (posterior median)", where: Section 3, basis: refit, published: about 0.10, at_least: 0.10, at_most: 0.22, note: "From a chain that has not converged. The range begins at 0.10."}
  no_lockdown: {claim: "Cases with no lockdown, replay and refit", where: Conclusions, basis: refit, published: behaviour is not enough, expected: [73400000, 75700000], tolerance: 2%}
  no_behaviour: {claim: Factor on cases with no change in behaviour, where: Conclusions, basis: replay, published: behaviour helps, expected: 3.62, tolerance: 3%, needs_data: false}
  neither: {claim: Cases with neither policy, where: beyond the paper, basis: replay, published: none, expected: 76200000, tolerance: 2%, needs_data: false}
  shifted: {claim: "Factor on cases with the lockdown a week earlier, and later", where: beyond the paper, basis: replay, published: none, expected: [0.31, 3.26], tolerance: 3%, needs_data: false}
  lifted: {claim: Cases with the lockdown lifted on 6 May, where: Section 3, basis: replay, published: a second wave, expected: 68200000, tolerance: 3%, needs_data: false}
  second_wave: {claim: The day on which that wave passes the first one's peak, where: Section 3, basis: replay, published: a second wave, expected: 2020-06-01, tolerance: 2}
