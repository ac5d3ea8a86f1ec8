# Bahri (2020), for notebook 10. Times are in days; the notebook explains the symbols.

country: Germany
population: 83155031  # assumed; null takes it from the Johns Hopkins table
release: 2021-01-02   # of the Johns Hopkins series: this one, or `final` (revised, to March 2023)
data: null            # your own file of counts, in place of the Johns Hopkins series
read: {}              # how to read that file: date_column, date_order, ... (see docs/input-files.md)
start: 2020-01-27
end: 2020-07-31
seed: 2020
step: 0.125     # of Euler's method; assumed
first_cases: 1  # assumed; the MCMC lets it be a few times more or less

ranges:  # Table 1, and our flat priors
  R_0: [2.4, 3.8]
  T_inc: [2, 7]
  T_dur: [45, 91]
  T_r1: [3, 35]
  T_r2: [3, 7]
  f: [0.19, 0.22]
  T_b: [19, 25]
  b: [0.10, 0.50]
  T_L: [56, 62]
  L: [0.60, 0.85]
  T_d: [1, 5]

# Table 2, as we read it in a machine translation. T_r1 and T_b are unverified.
published: {R_0: 3.45, T_inc: 3, T_dur: 64.5, T_r1: 5, T_r2: 3.5, f: 0.22, T_b: 15, b: 0.10, T_L: 61, L: 0.845, T_d: 4.5}
replay:  # what we add to those
  T_r1: 15    # our reading of the printed 5
  n_0: 0.644  # the first cases, chosen so that the replay follows the cases from mid-March

targets: [5, 5, 7]  # the paper's sMAPE for cases, deaths and recovered, in percent
score_from: 2020-04-01  # assumed: the paper names no window
harder_score_from: 2020-03-16

likelihood_from: 2020-03-02  # the MCMC scores weekly new cases and deaths from this day on
walkers: 16  # independent chains
steps: 23000  # of each chain at most: they stop once they have converged

# The day on which a lockdown was ordered, or null. The fit never sees it: the notebook marks it,
# and compares it with the fitted day of the cut. To fix that day, narrow ranges.T_L.
lockdown_on: 2020-03-22

shift_days: 7  # the counterfactuals: lockdown this much earlier or later, or lifted on this day
lift_on: 2020-05-06
