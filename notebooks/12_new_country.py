# %% [markdown]
# # A report on any country, or on your own data
#
# Is the epidemic growing? How many cases will the next weeks bring? What would a cut in
# transmission change, and how many hospital beds would be needed? This notebook answers those
# questions for one place, from nothing but its reported cases and deaths, with no tuning by hand.
# Unless you bring a file, those come from [Johns Hopkins
# University](https://github.com/CSSEGISandData/COVID-19), whose counts end in March 2023.
#
# All the work is done by `epilib.analyse`, which takes a country's name, a file or a DataFrame and
# offers each result as a table. The command `epilib country NAME` runs this notebook and makes a
# web page of it, without this preface or the code. The text below is therefore written for a reader
# who knows none of our papers. [The manual](../docs/new-country.md) gives the methods, and
# [notebook 13](13_outside_checks.ipynb) tests them against the outside world.

# %% tags=["parameters"]
overrides = {}  # changes to params/new_country.yaml, such as {"country": "Chile"}

# %%
import epilib
from epilib.country import charts, tables
from epilib.country.findings import findings, headline, plans, reason
from epilib.country.history import weekly
from epilib.report.text import day_of, escape, say, show
from epilib.study import Study

study = Study("12_new_country", overrides)
analysis = epilib.analyse(overrides=overrides)

# %% tags=["findings"]
say(f"## Findings\n\n{findings(analysis)}")
study.headline(**headline(analysis))

# %%
study.figure(
    charts.overview(analysis),
    "forecast",
    """Weekly cases with the forecast for four weeks, and the reproduction number Rt with its 95%
    interval. Cases grow while Rt is above 1. Rt is dated by the day of infection, so it turns
    before the reports do, and its last days cannot be known yet.""",
    alt="Recent months in two charts: weekly cases with a forecast fan, and Rt around 1.",
)
show(tables.reported(analysis))

# %% [markdown]
# ## The next four weeks
#
# The forecast is our best guess at what will be reported. It carries on the recent growth of cases
# but lets it fade, as growth usually does when people and governments react. Deaths follow earlier
# cases. The ranges in brackets are 95% intervals, made as wide as the forecast's own past errors.
# Its weeks end on Saturdays, so some days of the first may have been reported already.

# %%
if doubt := analysis.trend.doubt:
    say(f"The last reports are **{doubt} to tell a trend**, so this forecast is held level.")
show(tables.forecast(analysis))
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
    say(f"The last reports are **{doubt} to tell a trend**, so *as now* keeps cases level.")
study.figure(
    charts.projections(analysis),
    "projections",
    """Projections under each plan. Only *as now* is drawn with its interval, which may run off the
    chart; the other plans are about as uncertain.""",
    alt="Charts of the weeks ahead, in which a line for each plan fans out from the last reports.",
)
show(tables.outlook(analysis), f"From {day_of(days.min())} to {day_of(days.max())}:")
study.save(analysis.projections, "projections", "Each plan by day, with 95% intervals.")
study.save(analysis.outlook, "outlook", "Each plan's totals and peaks, and when ICU beds fill.")

# %% [markdown] tags=["covid"]
# ## Hidden infections and hospital patients
#
# Reported cases are only a part of all infections, and that part changes with testing. Deaths are
# counted more steadily. So we fit a model of the epidemic in age groups to the reported deaths, and
# use published risks of death and of hospital admission at each age to work back to infections and
# patients. Over the last weeks, whose infections have caused few deaths yet, the curves follow
# cases. In rich countries in 2020 such estimates were usually within a factor of two of antibody
# surveys and hospital counts. Where deaths go unreported they are far too low.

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
    f"The weekly reports and the fitted curve, whose errors add up to {missed}.{rough}",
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
say(f"Source: {source}. What was found in the series, and *what was done about it*:")
say("\n".join(notes) or "Nothing needed mending.")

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
