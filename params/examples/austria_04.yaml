# Notebook 04 for Austria:  epilib run --only 04 --params params/examples/austria_04.yaml
# A new country drops Germany's population, its measures and every cell about the paper.
# What is not named here stays as in params/germany.yaml.

germany:
  country: Austria
  wave1:
    start: 2020-02-25  # the first cases
    end: 2020-06-15    # the trough between the waves
    unseen: 60         # assumed: the virus was spreading before it was found
    step_dates: [2020-03-16, 2020-04-14, 2020-05-15]
    step_level: {high: 2}
    parameters:
      p: 0.4  # assumed, since the data do not fix these two
      q: 0.42
      x_0: {start: 25, low: 10, high: 45}  # days from the start to the turn
      beta_0: {start: 1, high: 3}
      # Cases cannot tell fatality, so these are assumed, from Austria's deaths over its cases.
      delta: 0.04
  wave2:
    end: 2020-11-10  # near the peak: this wave's transmission can change only once
    step_dates: [2020-08-01, 2020-10-01]
    parameters:
      p: 0.4
      q: 0.42
      x_0: {start: 100, low: 30, high: 145}
      delta_0: 0.008
      delta_1: 0.008
      dat: 0
  flexible:
    holdout_dates: [2020-05-16, 2020-07-15, 2020-09-13, 2020-10-11]
