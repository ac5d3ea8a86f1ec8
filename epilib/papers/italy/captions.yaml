# The captions of the figures of notebooks 05 and 11. ../captions.py explains the keys.

extra_weekly_reports:
  caption: Cases and deaths reported each week in {place}. Weeks after the dotted line are not fitted.
  alt: Two charts of weekly counts as points against the date, one of cases and one of deaths.
fig03_seird:
  caption: The SEIRD model. Each arrow carries the number of people who move along it in a day.
  alt: "Boxes joined by arrows: susceptible, exposed, infectious, and then recovered or dead."
  without_data: true
extra_constant_rates:
  caption: The best SEIRD model with constant rates, against the weekly reports of {place}.
  alt: Weekly cases and deaths as points, each with one smooth line from the model.
fig05_fit:
  caption: The paper's fit to Italy, refitted as run. It passes near the cases, but not the deaths.
  alt: Total cases and deaths in 2020. The line for deaths is far too low until autumn.
fig06_compartments:
  caption: The compartments of the paper's fit, refitted as run. A quarter of Italy ends up exposed.
  alt: Six curves over 2020. The susceptible fall to about 72%, and the exposed rise to 25%.
fig07_without_s_and_e:
  caption: The smaller compartments of the paper's fit, refitted as run. The infectious have a kink where each interval begins.
  alt: "Infectious, recovered, dead and total cases: level in summer, and steep from October."
extra_incubation:
  caption: The incubation time 1/α in the paper's fit, refitted as run. It runs to years, far above a plausible value (level line).
  alt: A staircase that climbs from weeks in spring to about 10,000 days in summer, then falls.
fig08_forecast:
  caption: The paper's forecast for Italy, refitted as run. It speeds up while the reports slow down.
  alt: Total cases and deaths. After the last day fitted, both lines climb far above the points.
fig09_forecast_compartments:
  caption: The compartments in the paper's forecast, refitted as run. The exposed reach 40% of Italy.
  alt: Six curves. After the last day fitted, the susceptible plunge and the exposed soar.
fig10_forecast_without_s_and_e:
  caption: The smaller compartments in the paper's forecast, refitted as run. All of them keep rising.
  alt: Infectious, recovered, dead and total cases, all rising after the last day fitted.
fig12_each_compartment:
  caption: Each compartment of the paper's fit and forecast, refitted as run. The exposed far outnumber the infectious.
  alt: Six small charts over 2020. The susceptible fall, and the other five rise.
extra_as_printed:
  caption: The method of the paper's text. Refitted, it follows cases and deaths. The published rates, replayed, end far too high.
  alt: Total cases and deaths. A solid line follows the points, and a dashed one ends far above.
fig11_r0:
  caption: The paper's R0 as drawn, as printed and as run. All three stay far above 1 (level line), even while cases were falling.
  alt: "Three lines between 12 and 31 over 2020: saw teeth, a smooth fall, and uneven steps."
extra_constrained:
  caption: The recommended fit for {place} (β {design}), as running totals. Past the dotted line it is a forecast.
  alt: Total cases and total deaths as points against the date, each with the model's line.
extra_constrained_weekly:
  caption: The recommended fit for {place} by week, which shows misses that totals hide. Past the dotted line it is a forecast.
  alt: Weekly cases and weekly deaths as points against the date, each with the model's line.
extra_constrained_rates:
  caption: The recommended fit for {place}. Above is Rt, whose height rests on the assumed infectious period, so read mainly
    whether it exceeds 1. Below is the share of reported cases who die, for the longer period.
  alt: Two stepped lines of Rt against the date with a level line at 1, above one of fatality.
extra_weekly_rhythm:
  caption: A trap. Fitted to Italy's daily counts with intervals of a week, Rt swings in most weeks. Fitted to weekly sums, it does not.
  alt: A thin line of Rt with a sharp tooth in most weeks, around a calm stepped line.
extra_forecasts:
  caption: Forecasts for {place} by the recommended fit, each from the data up to its ring. They miss wherever the trend then changes.
  alt: Weekly cases and deaths as points on a log scale, with short lines branching off.
fig04_sobol:
  caption: Sobol indices of the SEIRD model for the peak of the infectious in a short outbreak. A ring's area is
    the total index, a disc's the first-order one, and a link's width the second-order one.
  alt: The parameters on a circle, each a black disc in a ring, with links between them.
  without_data: true

extra_first_wave:
  caption: Italy's first wave as its Civil Protection Department reported it. Active cases peaked six weeks after the lockdown of 9 March.
  alt: Three series of points from February to June 2020. Active cases rise and fall.
extra_sird:
  caption: The SIRD model of Calafiore et al. Each arrow carries the people who move along it in a day.
  alt: "Boxes joined by arrows: susceptible, active cases, and then recovered or dead."
  without_data: true
extra_sird_forecast:
  caption: Italy's active cases, and the SIRD model refitted to the reports up to {params.calafiore.end}. Its forecast turns too early and too low.
  alt: Points rise to 108,000 in late April. The line turns at about 80,000 in early April.
fig01_sepiahqrd:
  caption: The SEPIAHQRD model of Gatto et al. for one community, with the flow from Q to R that the review's equations leave out.
  alt: Nine boxes. Infection passes through E and P, then splits by symptoms and by isolation.
  without_data: true
extra_sepiahqrd_errata:
  caption: SEPIAHQRD without restrictions. As the review prints it, nobody escapes infection (left), and some people vanish (right).
  alt: Left, the susceptible fall to almost none. Right, the printed total drops to about 93%.
  without_data: true
fig02_sidarthe:
  caption: The SIDARTHE model of Giordano et al. The infected move up when they are diagnosed, and to the right as they get worse.
  alt: Eight boxes. Four groups of the infected lead on to threatened, healed or dead.
  without_data: true
extra_sidarthe_replay:
  caption: SIDARTHE, replayed, against Italy's reports. It follows the cases into April, but not the deaths, to which it was not fitted.
  alt: Total cases and deaths to May 2020. The line is near the cases, and far below the deaths.
extra_fseird_fits:
  caption: The forced SEIRD model (lines) refitted to two regions' reports (points). It follows the active cases closely, and the deaths less well.
  alt: Four panels, by region and form. Lines for active, recovered and dead follow the points.
extra_fseird_forecast:
  caption: Active cases forecast by our refit of the forced SEIRD model to the first {params.forced.early_days} days. The two forms agree on
    those days, and then part widely. A forecast that runs away leaves by the top.
  alt: A panel for each region. Two lines follow the points to late March, and then diverge.
