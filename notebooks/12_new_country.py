# %% [markdown]
# # A report on any country, or on your own data
#
# Is the epidemic growing? How many cases will the next weeks bring? What would a cut in
# transmission change, and how many hospital beds would be needed? This notebook answers those
# questions for one place, from nothing but its reported cases and deaths, with no tuning by hand.
# Unless you bring a file, those come from [Johns Hopkins
# University](https://github.com/CSSEGISandData/COVID-19), whose counts end in March 2023.
#
# ## What we find
#
# Our example is Portugal on 24 October 2020, early in its second wave. Each infected person was
# infecting clearly more than one other, and perhaps half of all infections so far had been
# reported. A cut in transmission of about a quarter would have been needed to stop the growth.
#
# The report opens with its findings. Then come the forecast, what a change in transmission would
# do, hidden infections and patients, the epidemic so far, the record of past forecasts, and the
# assumptions. After those we write out the one equation that the report rests on.
#
# `epilib.analyse` does the fitting, and offers each result as a table. The command
# `epilib country NAME` makes a web page of this notebook, without the code, this preface or the
# lesson at the end. The text is therefore written for a reader who knows none of our papers.
# [The manual](../docs/new-country.md) gives the methods, and
# [notebook 13](13_outside_checks.ipynb) tests them against the outside world.

# %% tags=["parameters"]
country = None  # another country, such as "Peru"
data = None  # or a file of your own counts
overrides = {}  # other changes to params/new_country.yaml, such as {"end": "2020-12-31"}

# %%
import epilib
from epilib.country import charts, tables
from epilib.country.findings import findings, headline, in_hand, parting, plans, reason
from epilib.country.history import weekly
from epilib.params.loading import shipped_params
from epilib.report.text import day_of, escape, say, show
from epilib.study import Study

study = Study("12_new_country", overrides, country, data)
# With no setting changed, we show the example. Otherwise the data run to `end`, or to the last day.
is_example = not study.overrides and study.params == shipped_params("new_country")
analysis = epilib.analyse(overrides={"end": "2020-10-24"} if is_example else study.overrides)

# %% tags=["findings"]
say(f"## Findings\n\n{findings(analysis)}")
study.headline(**headline(analysis))

# %%
study.figure(
    charts.overview(analysis),
    "forecast",
    """Weekly cases, with any backlog or correction spread out, and the forecast for four weeks.
    Below is the reproduction number Rt with its 95% interval.
    Cases grow while Rt is above 1. Rt is dated by the day of infection, so it turns
    before the reports do, and its last days cannot be known yet.""",
    alt="Recent months in two charts: weekly cases with a forecast fan, and Rt around 1.",
)
show(tables.reported(analysis))

# %% [markdown]
# ## The next four weeks
#
# The forecast is our best guess at what will be reported. It carries on the recent growth of cases
# but lets it fade, as growth usually does when people and governments react. Deaths follow earlier
# cases. The ranges in brackets are 95% intervals, as wide as past errors here and elsewhere.
# Its weeks end on Saturdays. A small rise or fall within such ranges says little about a peak.

# %%
if doubt := analysis.trend.doubt:
    say(f"The last reports are **{doubt} to tell a trend**, so new reports are forecast as level.")
show(tables.forecast(analysis), in_hand(analysis))
if analysis.current_patients:
    study.figure(
        charts.patients(analysis),
        "patients",
        """Your counts of patients, and their forecast. It follows their own recent change and the
        forecast of cases. Its weights were fitted to COVID-19 in whole countries.""",
        alt="Recent counts of patients as points, followed by a forecast fan.",
    )
    show(tables.patients(analysis))
study.save(analysis.forecast, "forecast", "The forecast's quantiles, in the forecast hubs' format.")

# %% [markdown]
# ## What if transmission changed?
#
# A projection is a conditional statement, and not a forecast. The one called *as now* shows what
# would follow if people kept meeting just as they do at the end of the data, so that only growing
# immunity slowed the spread. That rarely lasts for long, which is why it can differ greatly from
# the forecast after the first week. Its use is as a yardstick for the other plans. They multiply
# transmission from a given day: a cut of 30% means 30% fewer infections from each infected person.
# Cases respond only after the reporting delay, and deaths later still.

# %%
days = analysis.projections.date
say(
    plans(analysis)
    or f"The cuts begin on {day_of(days.min())}. The setting `what_if` takes plans of your own."
)
if days.min() <= analysis.today:
    say("A plan that starts in the past shows what would have happened, and *as now* what did.")
if doubt:
    say(f"The last reports are **{doubt} to tell a trend**, so *as now* starts out level.")
study.figure(
    charts.projections(analysis),
    "projections",
    """Projections under each plan. Only *as now* is drawn with its interval, which may run off the
    chart; the other plans are about as uncertain.""",
    alt="Charts of the weeks ahead, in which a line for each plan fans out from the last reports.",
)
say(parting(analysis))
period = f"from {day_of(days.min())} to {day_of(days.max())}"
show(tables.outlook(analysis), f"**If** transmission kept to each plan {period}:")
study.save(analysis.projections, "projections", "Each plan by day, with 95% intervals.")
study.save(analysis.outlook, "outlook", "Each plan's totals and peaks, and when your beds fill.")

# %% [markdown] tags=["covid"]
# ## Hidden infections and hospital patients
#
# Reported cases are only a part of all infections, and that part changes with testing. Deaths are
# counted more steadily. So we fit a model of the epidemic in age groups to the reported deaths, and
# use published risks of death and of hospital admission at each age to work back to infections and
# patients. Over the last weeks, whose infections have caused few deaths yet, the curves follow
# cases. In rich countries in 2020 such estimates were usually within a factor of two of antibody
# surveys and hospital counts. Where deaths go unreported they are far too low. If you have counts
# of patients, give them with `--patients`: the forecast and the plans then start from those.

# %% tags=["covid"]
if analysis.calibrated:
    study.figure(
        charts.burden(analysis),
        "burden",
        """Infections and patients, estimated from deaths. The intervals include the uncertainty of
        the published risks, but not unreported deaths. The estimates stop when vaccines arrive.""",
        alt="Three curves with wide bands: people infected, in hospital and in intensive care.",
    )
else:
    say(f"Here they are left out, because {reason(analysis.why_no_burden)}.")
study.save(analysis.burden, "burden", "Infections and patients by day; blank where not estimated.")

# %% [markdown]
# ## The epidemic so far
#
# A smooth curve is fitted through the weekly reports. Weekly sums are used throughout, because
# weekends and weekly reporting do not disturb them.

# %%
weeks, converged = analysis.weeks, analysis.flexible_fit[0].converged
misses = (weekly(analysis.fit[weeks.columns]) - weeks).abs().sum() / weeks.sum().clip(lower=1)
missed = " and ".join(f"{miss:.0%} of {name}" for name, miss in misses.items())
rough = "" if converged and misses.max() < 0.3 else " **It follows these reports only roughly.**"
study.figure(
    charts.fitted_weeks(analysis),
    "fit",
    f"The mended weekly reports and the fitted curve, whose errors add up to {missed}.{rough}",
    alt="Weekly reports over the whole period as points, with a fitted line through them.",
)
study.figure(
    charts.rates(analysis),
    "rates",
    """Rt over the whole period and, where deaths are reported, the share of reported cases who
    die, with 95% intervals. Both depend on testing: more tests look like more transmission and
    lower fatality, above all at the very start. Weeks with fewer than ten cases are left blank.""",
    alt="Rt over the whole period, rising above and falling below a line at 1, and fatality.",
)
study.save(analysis.fit, "fit", "By day: fitted totals, Rt and fatality, with 95% intervals.")
study.save(analysis.rt, "rt", "Rt by day, with its doubling time in days (negative: halving).")

# %% [markdown]
# ## How good have the forecasts been?
#
# We made the forecast again from each recent Saturday, with only the data up to that day. The
# weighted interval score (WIS) measures how far a forecast and its intervals were from what came.
# The relative WIS divides it by the score of the plain guess "the same as last week", so a value
# below 1 beats that guess. Honest 50% and 95% intervals hold about that share of the outcomes.

# %%
if len(analysis.scores):
    show(tables.track_record(analysis))
    study.figure(
        charts.backtest(analysis),
        "backtest",
        "Past forecasts, each made two weeks ahead, and what was then reported.",
        alt="Reported weekly counts as points, over the bands of the forecasts made for them.",
    )
else:
    say("The series is too short for any past forecast, so this one is untested.")
study.save(analysis.backtest, "backtest_forecasts", "The forecasts from past Saturdays.")
study.save(analysis.scores, "backtest_scores", "Their scores, and those of the plain guess.")

# %% [markdown]
# ## Assumptions
#
# Case counts cannot tell these values, so the results rest on them. A longer generation time would
# put Rt further from 1, and a longer delay would move it earlier. The last column names the option
# or the setting that changes each one.

# %%
show(tables.assumptions(analysis))

# %% [markdown]
# ## The data

# %%
own_file = analysis.params.data
source = escape(own_file.name) if own_file else "Johns Hopkins University CSSE (CC BY 4.0)"
notes = [f"- {escape(note.found)} *{escape(note.done)}*" for note in analysis.series.notes]
if analysis.params.patients:
    source += f", and for the patients {escape(analysis.params.patients.name)}"
say(f"Source: {source}. What was found in the series, and *what was done about it*:")
say("\n".join(notes) or "Nothing needed mending.")

# %% [markdown] tags=["lesson"]
# ## The equation behind the report
#
# Rt and the projections both come from the *renewal equation*. Of all the people whom somebody
# infects, a share $w_s$ is infected $s$ days after that person was. The new infections of day $t$
# are then
#
# $$I_t = R_t \sum_s w_s \, I_{t-s}.$$
#
# The package looks for the daily infections which, after the delay of reporting, match the weekly
# cases while $R_t$ changes as gently as it can. Once we have those, $R_t$ is a plain division.
# They count only the infections that will be reported. Below, `timing.generation` holds $w_s$ from
# $s = 0$, and `timing.delay` the shares reported after $s$ days. Editing these cells changes only
# their own results. To change the report, use `overrides`, as in the exercises.

# %% tags=["lesson"]
import numpy as np
import pandas as pd


def weighted_past(daily, shares):
    """The sum of `shares[s]` times the number of `s` days before the last."""
    return sum(share * number for share, number in zip(shares, reversed(daily), strict=False))


def reproduction_number(infections, generation):
    """The last day's infections, for each of the earlier ones that could have caused them."""
    return infections[-1] / weighted_past(infections, generation)


timing, known = analysis.timing, analysis.trend.day
infections = list(analysis.renewal.infections[0, analysis.renewal.dates <= known])
rt = reproduction_number(infections, timing.generation)
say(f"On {day_of(known)} this gives an Rt of {rt:.3f}, and the package {analysis.trend.rt:.3f}.")

# %% [markdown] tags=["lesson"]
# Read forwards, the same equation is a projection. We hold $R_t$ where it was, make one day's
# infections after another, and let each day's infections be reported over the days that follow.
# We start after the last day whose Rt is known, and tabulate the four weeks after the data end.


# %% tags=["lesson"]
def cases_ahead(infections, rt, days):
    """The cases reported on each of the next days, if Rt stays as it is and nobody is immune."""
    infections, cases = list(infections), []
    for _ in range(days):
        from_earlier = rt * weighted_past(infections, timing.generation[1:])
        infections.append(from_earlier / (1 - rt * timing.generation[0]))  # a few infect at once
        cases.append(weighted_past(infections, timing.delay))
    return cases


plain = cases_ahead(infections, rt, timing.unknown_days + 28)[-28:]
as_now = analysis.projections.query("scenario == 'as now' and date > @analysis.today").cases[:28]
weekly_cases = np.reshape([plain, as_now], (2, 4, 7)).sum(axis=2).T.round(-1)
show(pd.DataFrame(weekly_cases, pd.RangeIndex(1, 5, name="Week"), ["Plain function", "As now"]))

# %% [markdown] tags=["lesson"]
# In the example the two start together, and the plain function then pulls ahead. The gap is
# immunity: the package also takes each infected person out of those who can still be infected. In
# other runs they can differ from the start, since the package keeps its first week within the
# forecast's range, and holds it level where the reports show no trend.
#
# ## Conclusion
#
# Reported cases tell how fast an epidemic grew about ten days ago, and that is enough to say how
# large a cut in transmission would stop it. They do not tell what people will do next. So the
# report quotes the forecast, whose record can be scored, for what is likely, and keeps the
# projections for comparing one plan with another.
#
# ## What to try
#
# - Print `cases_ahead(infections, 0.7 * rt, 21)`, a cut from 15 October. Cases rise until the
#   twelfth day, because earlier infections are still being reported. Only then do they fall.
# - Set `overrides = {"end": "2020-10-24", "generation_spread": 1}`. The generation time's standard
#   deviation now equals its mean. Much the same growth needs a smaller Rt, because the quickest
#   infections do more of the work. Without `end`, the data would run to March 2023.
# - Set `overrides = {"country": "Switzerland", "end": "2020-10-10"}` to see a sudden take-off.

# %% [markdown] tags=["covid"]
# ## Appendix: an imagined new epidemic
#
# These are the distancing scenarios of a 2020 report from Brazil's Instituto Tecnológico de
# Aeronáutica (ITA). **They do not use the reports above, and are not a projection.** Each simulates
# a new epidemic like that of early 2020, with this place's ages and contacts, no immunity and no
# vaccine. They show how measures compare if they are in force from day 0 and are never lifted.
# *Distancing* here halves the outings of people under 20 but adds contacts at home, so it can come
# out worse than no measures. *Elderly* means 55 or older.

# %% tags=["covid"]
ita = analysis.ita
kept = "two years" if ita.days == 730 else f"{ita.days} days"
meaning = f"An imagined new epidemic, with measures from day 0 that are kept for {kept}"
if analysis.why_no_scenarios:
    say(f"There are no scenarios, because {reason(analysis.why_no_scenarios)}.")
else:
    study.figure(
        charts.scenarios(analysis),
        "scenarios",
        f"""{meaning}. Points are medians, and bars the range over starting values of Rt from
        {ita.r0_range[0]:g} to {ita.r0_range[1]:g}. Ages: United Nations; contacts: Prem et al.""",
        alt="A bar for each scenario, spanning the range of its simulated deaths.",
    )
    show(tables.scenarios(analysis), "The median, and in brackets the lowest and the highest run:")
study.save(analysis.scenarios, "scenarios", f"{meaning}: the median, lowest and highest run.")

# %% [markdown] tags=["covid"]
# ## Appendix: five model families, wave by wave
#
# This part is for modellers, and nothing above depends on it. A wave runs from one trough of cases
# to the next. To each wave we fit the models of the five papers that epilib rebuilds. In the
# logistic curve (SI) and in SIR, a wave ends when a pool of susceptible people is used up. In
# SEIARD and the cohort model, transmission changes once. In the forced SEIRD model it changes every
# few weeks. The preferred family is the one with the lowest Bayesian information criterion, which
# weighs a close fit against the number of unknowns.

# %% tags=["covid"]
families = analysis.families
if len(families):
    study.figure(
        charts.waves(analysis),
        "waves",
        "Weekly cases, and each family refitted to each wave. Dotted lines divide the waves.",
        alt="Weekly cases as points, with five fitted curves through each wave.",
    )
    caption = f"""Each family's error, in percent of the wave's cases. {families.converged.sum()} of
        {len(families)} fits converged. A family is left out of a wave with too few weeks for it."""
    show(tables.families(analysis), caption)
study.save(families, "families", "Each model family's error in each wave.")
