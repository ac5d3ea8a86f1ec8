# The four models that Grundmann and Michels (2020) review, for notebook 11. Rates are per day.
# The notebook reads Italy's Civil Protection files, so it cannot be pointed at another country.

country: Italy
population: 60000000

calafiore:  # refitted here: the published parameters were not to be had
  end: 2020-03-30
  forgetting: 0.9  # a day's squared error counts this much of the next day's
  under_reporting: [1, 10, 63]  # values of alpha; the first is drawn
  parameters:
    S_0: {start: 200000, low: 105000, high: 5000000}  # the susceptible pool, in reported people
    beta: {start: 0.2, low: 0, high: 2}
    gamma: {start: 0.02, low: 0, high: 1}
    alpha_nu: {start: 0.01, low: 0, high: 1}

# Second-hand, from parameters.m and beta_equations.m in a reimplementation by others:
# https://github.com/SeriestPier/covid_19_spreading_control at commit 6e425db
gatto:
  R_0: 3.60  # from the abstract; it sets the scale of the three betas
  exposed: 100  # assumed
  days: 200
  restrictions: [0.82, 0.66]  # what each of the two rounds leaves of transmission
  values:
    beta_P: 1  # the betas are relative to this one
    beta_A: 0.033
    beta_I: 0.03399
    delta_E: 1/3.32
    delta_P: 1/0.75
    eta: 1/4.05
    gamma_I: &recovery 1/14.32
    gamma_H: *recovery
    gamma_Q: *recovery
    gamma_A: 2/14.32
    alpha_I: &death 1/24.23
    alpha_H: *death
    sigma: 0.25
    zeta: 0.4

# Second-hand, from a copy of its authors' Sidarthe_Simulation.m:
# https://github.com/dungltr/sidarthe at commit 27087cc
sidarthe:
  day_one: 2020-02-20
  days: 350
  initial: {I: 200, D: 20, A: 1, R: 2}
  phases:  # by first day, the values that change
    1: {alpha: 0.57, beta: 0.0114, gamma: 0.456, delta: 0.0114, epsilon: 0.171, theta: 0.3705,
        zeta: 0.1254, eta: 0.1254, mu: 0.0171, nu: 0.0274, tau: 0.01, lamda: 0.0342, rho: 0.0342,
        kappa: 0.0171, xi: 0.0171, sigma: 0.0171}
    5: {alpha: 0.4218, beta: 0.0057, gamma: 0.285, delta: 0.0057}
    13: {epsilon: 0.1425}
    23: {alpha: 0.36, beta: 0.005, gamma: 0.2, delta: 0.005, zeta: 0.034, eta: 0.034, mu: 0.008,
         nu: 0.015, lamda: 0.08, rho: 0.0171}
    29: {alpha: 0.21, gamma: 0.11}
    39: {epsilon: 0.2, zeta: 0.025, eta: 0.025, rho: 0.02, kappa: 0.02, xi: 0.02, sigma: 0.01}

forced:  # Piccolomini and Zama, refitted here by a protocol of our own
  end: 2020-05-24
  regions: {Lombardia: 10060000, Emilia-Romagna: 4460000}  # populations, rounded
  interval_days: [3, 7, 14, 21, 28, 45]
  early_days: 30  # the forecast is made from this many first days
  starts: 5  # first guesses of a thorough search: the quick search's answer, and seeded random ones
  parameters:
    beta: {start: 0.3, low: 0, high: 3}     # on the first day
    T_I: {start: 30, low: 2, high: 60}
    E_0: {start: 500, low: 0, high: 50000}
    alpha: {start: 0.2, low: 0, high: 1}    # these three once for each interval
    rho: {start: 0.05, low: 0, high: 1}
    f: {start: 0.3, low: 0, high: 1}
