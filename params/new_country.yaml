# For notebooks 12 and 13, `epilib country` and `epilib.analyse`. See docs/new-country.md.
# The scenarios, and the number of intensive-care beds per head, come from ita.yaml.

country: Portugal
population: null  # null takes it from the file, or from the Johns Hopkins table
data: null        # your own file; null is the final Johns Hopkins release
read: {}          # how to read that file: date_column, date_order, ... (see docs/input-files.md)
patients: null    # your own file of patients by date, with a column `hospital`, `icu` or both
start: null       # null is the day of the first case
end: null
seed: 2020
ages_from: null   # a country whose ages and contacts stand in for those of a region or town

# The disease. Case counts cannot tell these, so they are assumptions. Each is a mean, in days.
disease_name: null     # null assumes COVID-19's values
generation_days: null  # from one infection to those that it causes; null is COVID-19's 4.8
delay_days: null       # from infection to the report of the case; null is 10
death_days: null       # from the report of a case to that of its death; null is COVID-19's 14
                       # or, for another disease, the lag that matches the reports best
generation_spread: 0.48  # the generation time's standard deviation over its mean; 1 is exponential

# Plans by name, each a list of steps. A step multiplies transmission, or brings in a scenario:
#   a month of lockdown: [{start: 2020-11-02, scenario: 8}, {start: 2020-12-02, transmission: 1}]
what_if: {}
cuts: [0.15, 0.3, 0.5]  # the cuts in transmission that are shown where there are no plans
scenario_now: 1         # the scenario that is most like the measures now in force
projection_days: 56
icu_beds: null          # your beds in intensive care; without them no day is given on which they fill
cases_reported: 1/3     # the share of infections that are reported, where deaths cannot tell it

# How deaths are turned into infections and patients. The tables are by age, and per infection.
deaths_reported: 1         # the share of deaths that are reported
vaccines_from: 2021-01-01  # the tables hold only before this day
severity:
  # Brazeau et al. 2020
  fatality_percent: {0: 0.00432, 5: 0.006766, 10: 0.0106, 15: 0.0166, 20: 0.02599, 25: 0.0407,
                     30: 0.06375, 35: 0.09984, 40: 0.1564, 45: 0.2449, 50: 0.3835, 55: 0.6006,
                     60: 0.9406, 65: 1.473, 70: 2.307, 75: 3.613, 80: 8.819}
  # This and hospital_days follow the defaults of the R package squire.
  hospital_percent: {0: 0.08408, 5: 0.1182, 10: 0.1663, 15: 0.2339, 20: 0.3289, 25: 0.4625,
                     30: 0.6505, 35: 0.9148, 40: 1.287, 45: 1.809, 50: 2.545, 55: 3.579,
                     60: 5.033, 65: 7.078, 70: 9.954, 75: 14, 80: 23.35}
  hospital_days: 10     # those in intensive care included; also the stay of your own `patients`
  icu_share: 0.155      # of hospital patients: the median of nine countries in 2020 (Our World in Data)
  admission_days: 11    # from infection to admission; assumed
  death_report_days: 4  # from a death to its report; assumed
  # With 95% probability, the truth is at most this many times more or less.
  fatality_uncertainty: 2
  bed_uncertainty: 2    # of patients per infection, on top of that

# The rates of the Germany paper's model, which draws the curves of cases and fatality and is one
# of the five families. Rt does not depend on them. See params/germany.yaml.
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
