# What Bahri (2020) claims, and then the checks of our own numbers. We have the whole paper only as
# a machine translation, and the model is a reconstruction. Triples are cases, deaths and recovered.

10_germany_cohorts:
  fit_0:
    {claim: "sMAPE of values tuned to it from 1 April, only the young transmit", where: second Table 2, basis: refit, published: [5, 5, 7], at_most: [5, 5, 7],
     finding: holds, weight: tests little, topic: the model can fit closely, note: "The first day is our choice, and the values were tuned to this very score, the recovered included. From 16 March the errors are more than twice as large."}
  fit_1:
    {claim: "sMAPE of values tuned to it from 1 April, all transmit", where: second Table 2, basis: refit, published: [5, 5, 7], at_most: [5, 5, 7],
     finding: holds, weight: tests little, topic: the model can fit closely}
  pooled:
    {claim: sMAPE with all days pooled, where: second Table 2, basis: refit, published: [5, 5, 7], at_most: [5, 5, 7],
     finding: holds, weight: tests little, topic: the model can fit closely}
  no_lockdown:
    {claim: "Cases with no lockdown, in the replay and in the refit", where: Conclusions, basis: refit, published: behaviour is not enough, expected: [73400000, 75700000], tolerance: [2%, 5%],
     finding: holds, weight: result of a model, note: "Within the paper's ranges, which let behaviour cut transmission by half at most."}
  no_behaviour: {claim: Factor on cases with no change in behaviour, where: Conclusions, basis: replay, published: behaviour is important, expected: 3.62, tolerance: 3%, needs_data: false, finding: holds, weight: result of a model}
  lifted: {claim: Cases with the lockdown lifted on 6 May, where: Section 3, basis: replay, published: a second wave, expected: 68200000, tolerance: 3%, needs_data: false, finding: holds, weight: result of a model, topic: a second wave}
  second_wave: {claim: The day on which that wave passes the first one's peak, where: Section 3, basis: replay, published: a second wave, expected: 2020-06-01, tolerance: 2, finding: holds, weight: result of a model, topic: a second wave}
  peak:
    {claim: The day on which daily cases peak, where: Section 1, basis: derived, published: "about 6,000 in mid-April", expected: 2020-03-27,
     finding: error in the paper, weight: misprint, differs: "The peak came in late March. It is a remark in the introduction, and no result depends on it.",
     evidence: "Section 1 of https://doi.org/10.1101/2020.12.21.20248605 (the opening of version 2, which is all that we have seen in English, says the same), against Germany's rows in https://github.com/datasets/covid-19/blob/88bbb580f007cf4373781794128d050d01e0125f/data/countries-aggregated.csv"}
  behaviour:
    {claim: "The 90% interval of behaviour's cut, if all transmit", where: Section 3, basis: refit, published: about 10%, expected: [0.11, 0.40], tolerance: 0.03,
     finding: not supported, differs: "The data leave most of the range open, and 10% is its lower end."}
  cuts_0:
    {claim: "Median cuts by the lockdown and by behaviour, only the young transmit", where: Table 2, basis: refit, published: [0.845, 0.10], expected: [0.71, 0.14], tolerance: 0.02,
     finding: unresolved, topic: the size of the cuts, differs: "This reading comes near the paper's behaviour, but not its lockdown."}
  cuts_1:
    {claim: "Median cuts by the lockdown and by behaviour, all transmit", where: Table 2, basis: refit, published: [0.845, 0.10], expected: [0.83, 0.22], tolerance: 0.02,
     finding: unresolved, topic: the size of the cuts, differs: "This reading comes near the paper's lockdown, but not its behaviour. Our likelihood may not be the author's."}
  replay_literal:
    {claim: "Deaths by 31 July with T_r1 = 5, as our copy has it", where: Table 2, basis: replay, published: similar to the data, expected: 2946, tolerance: 0.5%, needs_data: false,
     finding: unresolved, topic: our copy of Table 2, differs: "That is a third of the deaths reported. The translation jumbles this table, so the 5 is unverified."}
  replay_scores:
    {claim: "sMAPE of the published values, from 1 April", where: second Table 2, basis: replay, published: [5, 5, 7], expected: [8.2, 12.3, 20.9], tolerance: 0.2,
     finding: unresolved, topic: our copy of Table 2, differs: "The values as we read them do not give the printed fit in our reconstruction."}
  from_march:
    {claim: Best balanced sMAPE from 16 March, where: second Table 2, basis: refit, published: [5, 5, 7], expected: [12.3, 12.3, 17.2], tolerance: 1,
     finding: unresolved, topic: how the fit was scored, differs: "Out of reach once March is scored. We do not know which days the author scored."}
  from_start:
    {claim: Best sMAPE of cases alone from 27 January, where: second Table 2, basis: refit, published: 5, expected: 25, tolerance: 2,
     finding: unresolved, topic: how the fit was scored, differs: Out of reach as a daily mean over the whole period.}
  recovered:
    {claim: sMAPE of the recovered after tuning to cases and deaths only, where: Section 2, basis: refit, published: 7, at_least: 8, at_most: 16,
     finding: unresolved, topic: how the fit was scored, differs: In our reconstruction the recovered reach 7% only when they are fitted too.}

  length: {claim: "Length of the MCMC's chains in autocorrelation times, under each reading", where: beyond the paper, basis: refit, at_least: 50, finding: ours}
  r_hat: {claim: "Largest R-hat of the MCMC, under each reading", where: beyond the paper, basis: refit, at_most: 1.02, finding: ours}
  coverage_90: {claim: Share of left-out weeks inside their 90% predictive band, where: beyond the paper, basis: refit, expected: 0.9, tolerance: 0.09, finding: ours, note: The tolerance is two standard errors for 42 counts.}
  coverage_50: {claim: Share of left-out weeks inside their 50% predictive band, where: beyond the paper, basis: refit, expected: 0.5, tolerance: 0.15, finding: ours, note: The tolerance is two standard errors for 42 counts.}
  weekly_error: {claim: "Error of the weekly cases, under each reading", where: beyond the paper, basis: refit, expected: [0.28, 0.24], tolerance: 0.02, finding: ours}
  gradual: {claim: Best sMAPE from 1 April with a gradual cut and no lockdown, where: beyond the paper, basis: refit, expected: [5.8, 5.8, 8.2], tolerance: 0.6, finding: ours}
  gradual_weekly: {claim: "Log likelihood of the weekly counts that is lost with a gradual cut and no lockdown, only the young transmit", where: beyond the paper, basis: refit, expected: 17.7, tolerance: 3, finding: ours}
  turning_days: {claim: "First day with Rt below 1: each reading, and the Robert Koch Institute", where: beyond the paper, basis: refit, expected: [2020-04-02, 2020-04-03, 2020-03-22], tolerance: [1, 1, 0], finding: ours}
  april_rt: {claim: "Mean Rt in April: each reading, and the Robert Koch Institute", where: beyond the paper, basis: refit, expected: [0.72, 0.63, 0.83], tolerance: 0.03, finding: ours}
  july_rt: {claim: "Mean Rt in July: each reading, and the Robert Koch Institute", where: beyond the paper, basis: refit, expected: [0.70, 0.57, 1.08], tolerance: 0.03, finding: ours}
  true_r0:
    {claim: "Rt on day 0 with the published values, under each reading", where: Table 2, basis: replay, expected: [2.691, 3.697], tolerance: 0.002, needs_data: false,
     finding: ours, note: "The parameter R0, 3.45, is the number for a young case alone."}
  replay_totals:
    {claim: "Totals on 31 July, with T_r1 read as 15", where: Table 2, basis: replay, expected: [186104, 7724, 178376], tolerance: 0.5%, needs_data: false,
     finding: ours, note: "7 to 16% below the reports, with one value changed and the first count chosen by us."}
  replay_steps: {claim: "The replay's cases with steps of a day, of half a day, and solved exactly", where: Table 2, basis: replay, expected: [84551, 130829, 210521], tolerance: 0.5%, needs_data: false, finding: ours}
  replay_all_transmit: {claim: The replay's totals if all transmit, where: Table 2, basis: replay, expected: [50461846, 2093735, 48361834], tolerance: 0.5%, needs_data: false, finding: ours}
  neither: {claim: Cases with neither cut, where: beyond the paper, basis: replay, expected: 76200000, tolerance: 2%, needs_data: false, finding: ours}
  shifted: {claim: "Factor on cases with the lockdown a week earlier, and a week later", where: beyond the paper, basis: replay, expected: [0.31, 3.26], tolerance: 3%, needs_data: false, finding: ours}
