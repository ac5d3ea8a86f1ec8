# Notebook 05 for Portugal:  epilib run --only 05 --params params/examples/portugal_05.yaml
# Another country gets the constrained fit alone. The rest stays as in params/italy.yaml.

italy:
  country: Portugal
  end: 2020-12-05
  constrained:
    start: 2020-03-13  # the first day with over 100 cases
    interval_days: [10, 14, 21, 28]
    holdout_dates: [2020-08-27, 2020-10-11, 2020-11-10, 2020-12-05]
