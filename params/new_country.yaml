# For notebook 12 and `epilib country`. Its scenarios come from ita.yaml.

country: Portugal
population: null  # null takes it from the file, or from the Johns Hopkins table
data: null        # your own file; null is the final Johns Hopkins release
read: {}          # how to read that file: date_column, date_order, ... (see docs/input-files.md)
start: null       # null is the day of the first case
end: null
seed: 2020

# Assumed for every place and date; case counts cannot tell these. See params/germany.yaml.
disease: {p: 0.4, q: 0.42, gamma: 1/6, gamma_D: 0.1, sigma: 1/5}

waves:
  most: 8
  rise: 1.5          # a wave peaks at least this many times higher than the troughs beside it
  smallest_peak: 20  # cases a week
  step_days: 28      # the intervals of the forced SEIRD model

flexible:
  transmission_knot_days: 14
  fatality_knot_days: 28
  transmission_drift: 0.4  # the usual change of log β from one knot to the next
  fatality_drift: 0.4      # and of logit δ
  relative_noise: 0.12     # of a week's count, beyond Poisson's
  imported: 0.05           # infections a day from abroad, so that an epidemic can start again
  most_days: 1200          # of a longer series, the last ones are fitted

backtest_weeks: 26
