# Araujo (2020), for notebooks 01 to 04. Rates are per day, and a number may be a fraction.
# A parameter is a number (held fixed) or {start, low, high} (fitted).

country: Germany
population: 83020000  # null takes it from the Johns Hopkins table
release: 2021-01-02   # of the Johns Hopkins series: the paper's, or `final` (revised, to March 2023)
data: null            # your own file of counts, in place of the Johns Hopkins series
read: {}              # how to read that file: date_column, date_order, ... (see docs/input-files.md)
seed: 2020
starts: 6             # of each fit: the one given below, then seeded ones
holdout_days: 30      # left off the end of a fit, to test it as a forecast
deaths_weight: 0      # 0 fits each wave to cases alone, as the paper does; 1 counts deaths as much,
                      # and then wants `wave2.fit_rising_fatality: false`

measures:  # those with a label are drawn in Figure 1
  - {date: 2020-03-16, label: Schools close, measure: "Schools, nurseries and universities close"}
  - {date: 2020-03-17, measure: Most shops close and travel is restricted}
  - {date: 2020-03-22, label: Contact ban, measure: At most two may meet; restaurants and hairdressers close}
  - {date: 2020-04-20, label: Small shops open, measure: Shops under 800 m² reopen; masks follow within days}
  - {date: 2020-05-06, label: All shops open, measure: Large shops reopen; schools follow step by step}
  - {date: 2020-06-15, label: Borders open, measure: Travel from the EU and some other countries resumes}
  - {date: 2020-08-01, label: Schools open, measure: The school year starts in person}
  - {date: 2020-11-02, label: Partial lockdown, measure: "Bars, restaurants and gyms close"}

wave1:
  start: 2020-01-27
  end: 2020-06-15
  unseen: 0     # people in each of E and I at the start, beside the cases reported by then
  active: null  # how many of those cases are still infectious; null for all who are alive
  parameters:
    p: &p {start: 0.5, low: 0.01, high: 0.8}        # share of infections detected
    q: &q {start: 0.3, low: 0.01, high: 0.5}        # infectiousness of the detected
    beta_0: &beta {start: 0.5, low: 0.01, high: 1}  # transmission, early
    beta_1: *beta                                   # and late
    x_0: {start: 50, low: 45, high: 65}             # day of the wave on which it changes
    gamma_D: {start: 1/14, low: 0.07, high: 1/7}    # recovery of the detected
    delta: {start: 0.049, low: 0.048, high: 0.052}  # share of the detected who die
    k: 0.25                                         # steepness of the change
    gamma: 1/6                                      # recovery of the undetected
    sigma: 1/5                                      # 1 / incubation time
  step_dates: [2020-03-22, 2020-04-20, 2020-05-06]  # the prefit with transmission in steps
  step_level: *beta
  ranges:  # for the Sobol indices
    p: [0, 1]
    q: [0, 1]
    beta_0: [0, 1]
    beta_1: [0, 1]
    k: [0, 1]
    x_0: [30, 80]
    gamma: [0.07, 0.20]
    gamma_D: [0.037, 0.14]
    delta: [0.01, 0.15]
    sigma: [0.14, 0.34]

wave2:  # begins where wave 1 ends
  end: 2020-11-26
  fit_rising_fatality: true  # the paper's slip: fitted with δ rising, drawn with δ falling
  parameters:
    p: *p
    q: *q
    beta_5: *beta                                    # transmission, late
    beta_6: *beta                                    # and early
    x_0: {start: 62, low: 30, high: 100}
    gamma_D: {start: 1/14, low: 0.07, high: 0.143}
    delta_0: {start: 0.02, low: 0.01, high: 0.048}   # fatality, early
    delta_1: {start: 0.01, low: 0.009, high: 0.015}  # and late
    dat: {start: 20, low: 0, high: 30}               # day of the wave on which it changes
    k: 0.25
    mu: 0.25                                         # steepness of that change
    gamma: 1/6
    sigma: 1/5
  step_dates: [2020-08-01, 2020-11-02]
  step_level: *beta
  ranges:
    p: [0, 1]
    q: [0, 1]
    beta_5: [0, 1]
    beta_6: [0, 1]
    k: [0, 2]
    x_0: [30, 100]
    gamma: [0.07, 0.20]
    gamma_D: [0.037, 0.14]
    delta_0: [0.001, 0.07]
    delta_1: [0.001, 0.07]
    mu: [0, 0.6]
    dat: [0, 50]
    sigma: [0.14, 0.34]

# Figure 6. The paper does not state delta; this value gives its curves.
r0_example: {beta: 0.3, gamma: 1/9, gamma_D: 1/9, p: 0.5, q: 0.3, delta: 0.045}

sobol:
  base: 16384
  days: 300
  infected: 0.001  # share of the population at the start
  paper_base: 1000  # the paper's own sample, which also skips this many points

flexible:  # one fit of both waves, to cases and deaths
  fixed: {p: 0.4, q: 0.42, gamma: 1/6, gamma_D: 0.1, sigma: 1/5}  # assumed: the data cannot tell
  transmission_knot_days: 14
  fatality_knot_days: 28
  offset: 100           # residuals are differences of log(count + offset) ...
  relative_noise: 0.02  # ... in units of this; a smaller value lets the curves bend more
  holdout_dates: [2020-05-16, 2020-06-15, 2020-07-15, 2020-08-14, 2020-09-13, 2020-09-27, 2020-10-12, 2020-10-27]

published:  # replayed beside the refits
  # The author's results at full precision, and as Tables 3 to 6 round them.
  wave1: {p: 0.39896033, q: 0.42174431, beta_0: 0.95492572, beta_1: 0.08314723, x_0: 56.65257076, gamma_D: 0.07, delta: 0.04800001}
  wave2: {p: 0.37541068, q: 0.49999902, beta_5: 0.30001199, beta_6: 0.23888860, x_0: 77.31461345, gamma_D: 0.14299998, delta_0: 0.048, delta_1: 0.009, dat: 21.21379987}
  wave1_printed: {p: 0.40, q: 0.42, beta_0: 0.95, beta_1: 0.08, x_0: 56.65, gamma_D: 0.07, delta: 0.048}
  wave2_printed: {p: 0.38, q: 0.5, beta_5: 0.30, beta_6: 0.24, x_0: 77.31, gamma_D: 0.143, delta_0: 0.048, delta_1: 0.009, dat: 21.21}
  wave1_holdout: {p: 0.21, q: 0.49, beta_0: 0.91, beta_1: 0.08, x_0: 56.07, gamma_D: 0.072, delta: 0.048}
  wave2_holdout: {p: 0.54, q: 0.27, beta_5: 0.46, beta_6: 0.31, x_0: 100, gamma_D: 0.143, delta_0: 0.048, delta_1: 0.009, dat: 30}
  wave1_steps: [0.898, 0.139, 0.011, 0.057]
  wave2_steps: [0.145, 0.268, 0.228]
  # Total Sobol indices, from the bars of Figures 7 and 8.
  wave1_total_indices:
    Peak of detected cases: {p: 0.520, q: 0.316, beta_0: 0.172, beta_1: 0.194, gamma_D: 0.197, delta: 0.003}
    Peak of daily deaths: {p: 0.411, q: 0.271, beta_0: 0.159, beta_1: 0.174, gamma_D: 0.027, delta: 0.386}
  wave2_total_indices:
    Peak of detected cases: {p: 0.532, q: 0.284, beta_5: 0.169, beta_6: 0.174, gamma_D: 0.185, delta_1: 0.000}
    Peak of daily deaths: {p: 0.448, q: 0.253, beta_5: 0.161, beta_6: 0.200, gamma_D: 0.028, delta_1: 0.338}
