# The captions of the figures of notebooks 07 to 09. ../captions.py explains the keys.

fig01_seahir_q:
  caption: The ITA report's largest model, SEAHIR-Q, with the misprints in its equations corrected. People flow from
    susceptible (S) through exposed (E) to symptomatic (I) or asymptomatic (A), perhaps into quarantine (Q) or hospital (H),
    and end recovered (R) or dead (D). Each arrow is labelled with the number of people who take it in a day.
  alt: A flow diagram of boxes, joined by arrows that are labelled with their rates.
  without_data: true
extra_global_models:
  caption: Four of the ITA report's models without ages, simulated at R0 = 2.5 from 100 cases in a million people.
    Incubation (SEIR) delays and lowers the peak. Asymptomatic cases (SEAIR) lower it again, since they are not in I, and
    the hospital (SEAHIR) barely changes it.
  alt: Four bell-shaped curves over 250 days. SIR peaks first and highest.
  without_data: true
extra_printed_equations:
  caption: The ITA report's recipe for Wuhan beside Prem's model, with the longer infectious period and the smaller seed.
    As printed, it divides by the whole population N and gives no epidemic. Dividing by an age band's size, or multiplying
    by 16, restores one, which rises earlier than Prem's.
  alt: S-shaped curves that level off at 60 to 65%, and one flat line at zero.
fig02_wuhan:
  caption: The Wuhan benchmark, replayed. Under the settings that the ITA report states, the median run levels off near
    60%; the band spans all values of R0. The report's own curves (two points, read from its figure) end near 67%. So do a
    model of Prem's without asymptomatic cases, and two readings of the benchmark in the authors' program.
  alt: S-shaped curves in a wide band. One ends at 60%, and three near a point at 67%.

extra_contacts:
  caption: Daily contacts in {place}, by setting. A row is one person's age, and its colours say how many people of each
    age that person meets.
  alt: Four heat maps of age against age, for home, work, school and other places.
extra_scenario_contacts:
  caption: Contacts in {place} under each scenario, as a multiple of the usual ones. Blue marks contacts that the measures
    remove, and red those that they add.
  alt: A heat map of age against age for each scenario, bluer where it is stricter.
extra_calibration:
  caption: The ITA model fitted to the first reports from {place}, and carried on with no measures. Hollow points were not
    fitted. The scale is logarithmic, so steady growth is a straight line, and days without a report are left out.
  alt: Daily cases as points around a rising line, which fans out after day 0.
extra_scenarios: &plans
  caption: "{what} in {place}, simulated with measures from {params.calibration.end}. Grey spans all runs, with R0 from
    {params.r0_range[0]:g} to {params.r0_range[1]:g}. Lines are the runs at the median R0, from two starts."
  alt: "{what} by date, in a panel for each plan, as two curves in a grey band."
  what: People who need intensive care
extra_daily_cases: {<<: *plans, what: New cases with symptoms a day}
extra_hospital: {<<: *plans, what: People who need a hospital bed}
extra_testing: *plans
extra_chains: *plans
extra_deaths_by_age:
  caption: Simulated deaths in {place} by age, at the median R0 and from the notified cases. The dashed scenarios isolate
    the elderly.
  alt: A line of deaths against age for each scenario.

extra_travel:
  caption: Travel between the regions of {place}. Within each map, a wider line carries more people. The star marks
    {first_region}, where the first cases are put.
  alt: "Two maps with lines between regions: short for commuters, long for distant trips."
extra_arrival:
  caption: "Simulated dates on which the regions of {place} reach {params.spatial.arrival_per_100k:g} reported cases in
    100,000, with and without distant trips: medians of stochastic runs. The star marks the first cases, and both maps have
    the same imports. Grey is not reached by day {params.spatial.arrival_days}."
  alt: Two maps of regions coloured by date, dark for early and light for late.
extra_maps:
  caption: A simulated epidemic in {place} under "{plan}", at R0 = {params.spatial.r0:g} and with assumed beds. It is no
    account of what happened. The star marks the first cases. Grey regions do not fill their beds in the run.
  alt: Three maps of regions, coloured by when beds fill, by peak demand and by deaths.
extra_national:
  caption: 'Simulated demand for intensive care in {place} and in {first_region}, at R0 = {params.spatial.r0:g} under
    "{plan}": with all travel, without distant trips, and with "{strictest}" in {first_region} alone.'
  alt: Two panels, each with three curves of patients by date and a line for the beds.
extra_arrival_by_state:
  caption: When each Brazilian state passed two thresholds, as reported and in a model that was fitted to national cases
    only. Points are medians of stochastic runs, and bars hold nine runs in ten. Points above the diagonal are late.
  alt: Two scatter plots of modelled against reported dates, a point for each state.
