# The captions of the figures of notebooks 01 to 04. ../captions.py explains the keys.
# Notebook 04 passes the words that depend on its settings, from `charts.caption_words`.

fig01_measures:
  caption: Cumulative reported cases in {place}, coloured by the two periods that notebook 04 fits. They meet on
    {params.wave1.end}. Any vertical line marks a measure that was taken or lifted.
fig02_cases_and_deaths:
  caption: "Reported cases (above) and deaths (below) in {place}: totals on the left, and on the right new reports a day,
    as means of the last seven days."

fig03_seiard:
  caption: The SEIARD model. Each arrow is labelled with the people who move along it in a day. Infections are missed
    (upper path) or detected (lower path), and only the detected can die.
  alt: "A flow diagram: S leads to E, which branches into the undetected and the detected."
fig06_r0:
  caption: "The basic reproduction number of the SEIARD model as more infections are detected (left) and as the isolation
    of detected cases gets leakier (right). Whatever is not varied keeps its example value: {values:markup}."
  alt: R0 against p and against q, with a line at 1.
fig07_sobol_wave1: &sobol
  caption: "How much each parameter of the {wave} wave's model matters to each output: Sobol indices with 95% intervals,
    from {runs:,} runs. The first-order index is a parameter's effect alone, and the total adds its effect together with
    others. A total near zero means that the parameter hardly changes that output."
  alt: A bar chart for each output, with a first-order and a total index for each parameter.
  wave: first
fig08_sobol_wave2: {<<: *sobol, wave: second}

fig09_wave1:
  caption: Reported cumulative cases and deaths in the first wave in {place} (points), and the SEIARD model, fitted one
    wave at a time to {fitted_to} (solid line). {replay}
fig10_rt_wave1:
  caption: The reproduction number in the first wave in {place}, from a fit to {fitted_to}. The epidemic grows while it is
    above the line at 1. {replay}
fig11_beta_wave1: &transmission
  caption: The transmission rate in the {wave} wave in {place}, from a fit to {fitted_to}. The model allows it one smooth
    step. {replay}
  wave: first
fig12_holdout_wave1:
  caption: Cumulative cases in the first wave in {place}, fitted without the last {params.holdout_days} days (left) and
    then forecast through them (right of the dotted line).
fig13_wave2: &totals
  caption: Reported cumulative cases and deaths in {period} in {place} (points), and the SEIARD model, fitted one wave at
    a time to {fitted_to} (solid line). {slip} {replay}
  period: the second wave
fig14_beta_wave2: {<<: *transmission, wave: second}
fig15_fatality_wave2:
  caption: The share of detected cases who die in the second wave in {place}, from a fit to {fitted_to}. The model allows
    it one smooth step. {slip} {replay}
fig16_rt_wave2:
  caption: The reproduction number in the second wave in {place}, from a fit to {fitted_to}. The epidemic grows while it
    is above the line at 1. {slip} {replay}
fig17_holdout_wave2:
  caption: Cumulative cases in the second wave in {place}, fitted without the last {params.holdout_days} days (left) and
    then forecast through them (right of the dotted line). {slip}
fig18_both_waves: {<<: *totals, period: both waves}
extra_fatality_erratum:
  caption: The paper's second wave was fitted with fatality rising and drawn with it falling. Each line is a model's total
    less the reported total, so zero is a perfect fit. The curve that was fitted has far too many deaths, and the one that
    was drawn has too many cases. The two solid lines nearly coincide for cases.
fig04_steps_wave1: &steps
  caption: The transmission rate in the {wave} wave in {place}, fitted as one smooth step and as levels that jump on given dates.
  wave: first
fig05_steps_wave2: {<<: *steps, wave: second}
extra_profiles_wave1: &profiles
  caption: Which parameters of wave {wave} in {place} the data fix. Each panel holds one parameter at a series of values
    and refits the others. The shaded values fit about as well as the best, so a flat profile means that the data say nothing.
  wave: 1
extra_profiles_wave2: {<<: *profiles, wave: 2}
extra_whole_period:
  caption: Reported cumulative cases and deaths in {place} (points), with the two logistic fits and with one flexible fit,
    in which transmission and fatality are free to rise and fall. {slip}
extra_whole_period_rates:
  caption: The reproduction number (above) and fatality (below) in {place}, under the two logistic fits and the flexible
    fit, whose curves are least certain at their ends. {slip}
