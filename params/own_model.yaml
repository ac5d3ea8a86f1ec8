# The settings of notebook 14. A study of your own needs no more than a file like this one.

# Influenza in an English boarding school: Anonymous (1978), British Medical Journal 1, 578. The
# counts were read from its figure by de Vries et al. (2006), A Course in Mathematical Biology,
# chapter 9, and we have them from the R package `outbreaks`. Other readings differ a little.
first_count: 1978-01-22
in_bed: [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]  # one count a day
ill_in_all: 512  # from the same report; the fit does not see it

start: 1978-01-21  # day 0
initial: {I: 1}  # an assumption
parameters:  # a number is fixed, and anything with a start and bounds is fitted
  N: 763
  beta: {start: 1, low: 0, high: 10}
  gamma: {start: 0.5, low: 0, high: 5}
noise: negative binomial  # or normal, or poisson

days_seen: 10  # by the second fit, which has to foretell the rest
sobol: {spread: 0.2, base: 512}  # each fitted parameter varies by this share of its estimate
what_if: {day: 4, transmission: 0.5}  # from this day on, this share of transmission is left
seed: 1
