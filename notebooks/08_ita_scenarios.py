# %% [markdown]
# # Which measures keep the hospitals from filling?
#
# A month into an epidemic, a government has a short run of reported cases and a choice to make.
# Should it close schools, ask the old to stay at home, or lock everything down? In March 2020 a
# task force at Brazil's Instituto Tecnológico de Aeronáutica (ITA) described how to answer that:
# fit a model with age bands to the counts, then run eight scenarios that change who meets whom.
# **How many would die under each, and on what date would intensive care be full?**
#
# > Força tarefa do ITA para simulação avançada do COVID-19 (2020). *Modelagem Epidemiológica do
# > COVID-19: modelos de compartimento estratificado e espacial*, version 6.0. Instituto Tecnológico
# > de Aeronáutica, Departamento de Física.
# > [The report](https://github.com/mridenti/COVID-19-ITA-WIN/blob/916d4a9828e35e24dfcf1d9382cb9eb0de47838b/COVID-19-ITA-WIN/docs/modelo_2D_V6_0.pdf)
# > and [its authors' program](https://github.com/mridenti/COVID-19-ITA-WIN).
#
# It is a working report in Portuguese, and was not peer-reviewed. It gives the method but prints no
# result for any scenario, so the numbers below are ours. The start of the epidemic is **fitted** to
# reported cases. What follows is **simulated**: it says what the model does if one set of measures
# holds throughout, and is no forecast. See also the [glossary](../docs/glossary.md), the
# [references](../docs/references.md) and [the page on this model's settings](../docs/ita.md).

# %% tags=["parameters"]
overrides = {}  # changes to params/ita.yaml, such as {"country": "Kenya"}

# %%
from dataclasses import replace

import numpy as np
import pandas as pd

from epilib.data.demography import SETTINGS
from epilib.papers.ita.charts import contact_panels, fit_panel, in_words, plan_panels, with_dates
from epilib.papers.ita.early_fit import cases_to_fit, judge
from epilib.papers.ita.ensemble import Ensemble
from epilib.papers.ita.epidemic_start import (
    Outbreak,
    calibrate,
    growth_rate,
    reportable,
    weekly_error,
)
from epilib.papers.ita.scenarios import Experiment, chosen_model, label_of, people_of, plans_of
from epilib.report.style import legend_above, panels
from epilib.report.text import day_of, escape, say, short, show
from epilib.study import Study

study = Study("08_ita_scenarios", overrides)
params = study.params
country = escape(params.country)

# %% [markdown]
# ## The model
#
# The model sorts people by their state of health, and follows them from state to state. The
# susceptible, $S$, are infected and incubate the disease for some days, $E$. They then become
# infectious, either with symptoms, $I$, or without, $A$. Some of those with symptoms enter a
# hospital, $H$, and a share of the patients need an intensive care unit (ICU). In the end everyone
# recovers for good or dies. A positive test sends a case into quarantine, $Q$, where it infects
# nobody. This is the report's largest model, SEAHIR-Q. The key `model` in `overrides` chooses a
# smaller one, and [notebook 07](07_ita_stratified_benchmark.ipynb) writes out the equations.
#
# Each state is split into age bands. If one person of band $k$ meets $C_{kj}$ people of band $j$ a
# day, and band $j$ has $N_j$ people, then the susceptible of band $k$ are infected at the rate
#
# $$\lambda_k = \beta \sum_j C_{kj} \, \frac{I_j + \alpha A_j}{N_j}.$$
#
# Here $\beta$ is the chance that a contact with a case passes the disease on, and $\alpha$ is the
# infectiousness of people without symptoms, relative to those with them. We state $\beta$ through
# the *basic reproduction number* $R_0$: how many people one case infects if nobody is immune and no
# measures are in force. The two are proportional, so either gives the other.
#
# We fit $\beta$ below. The values in this table are held fixed. All but the beds come from the
# report or lie within its ranges.

# %%
people, disease = people_of(params), params.disease
experiment = Experiment(chosen_model(params), disease, people)
size = people.population.sum()
beds = params.icu_beds_per_100k * size / 100_000


def average(by_age):
    """A value that is given by age, averaged over the population."""
    return np.average(people.by_band(by_age), weights=people.population)


fixed = {
    "people": size,
    "days of incubation": disease.incubation_days,
    "days infectious": disease.infectious_days,
    "days in hospital": disease.hospital_days,
    "α, the infectiousness of those without symptoms": disease.alpha,
    "share who get symptoms, over all ages": average(disease.symptomatic),
    "percent with symptoms who need a hospital, over all ages": average(disease.hospital_percent),
    "percent with symptoms who die, over all ages": average(disease.fatality_percent),
    "share of patients who need intensive care": disease.icu_share,
    f"ICU beds, assumed to be {params.icu_beds_per_100k:g} for 100,000 people": beds,
}
show(pd.Series(fixed).rename_axis("quantity").to_frame("value"), f"**{country}, {params.model}.**")

# %% [markdown]
# ### Who meets whom
#
# The table $C$ is a *contact matrix*. It is the sum of four, for home, work, school and all other
# places, and a measure acts by shrinking some of them. Unless you give your own, the ages are the
# United Nations' for 2020, and the matrices are estimates by Prem and colleagues, who carried
# surveys from a few countries over to the rest. There is an edition of
# [2017](https://journals.plos.org/ploscompbiol/article?id=10.1371/journal.pcbi.1005697), which the
# report used and which we use for Brazil, and one of
# [2021](https://journals.plos.org/ploscompbiol/article?id=10.1371/journal.pcbi.1009098), which we
# use elsewhere. We make each matrix *reciprocal*, so that the young meet the old as often in all as
# the old meet the young.

# %%
settings = {name.capitalize(): matrix for name, matrix in people.reciprocal().items()}
study.figure(
    contact_panels(settings, people.bands),
    "extra_contacts",
    f"""Daily contacts in {country}, by setting. A row is one person's age, and its colours say how
    many people of each age that person meets.""",
    alt="Four heat maps of age against age, for home, work, school and other places.",
)

# %% [markdown]
# A dark diagonal means that people meet others of their own age, as pupils do. Stripes beside the
# diagonal are parents and children, a generation apart.
#
# ## Fitting the start
#
# Early counts cannot fix many values, so the report fits only two (its sections 3.5.2 and 5.1):
# $\beta$, and the number of people who are infectious at the start. We begin the model two weeks
# before the first fitted day, so that it has settled into steady growth. We then search for the two
# values that bring its new cases with symptoms closest to each day's reported cases. The search is
# by least squares, on a scale that is close to logarithmic for all but small counts, so that the
# last and largest days do not decide the fit alone. We leave out the days before the hundredth
# case, when cases are mostly travellers, and fit at most eighteen days from there unless you choose
# others.
#
# Many cases are never reported. The report therefore asks for two *starts*: one from the reported,
# or *notified*, cases, and one from ten times as many. We fit each. The last fitted day is **day
# 0**, and every scenario begins from the state of the model on that day. If there are no counts to
# fit, the run says so below and starts from an assumed number of cases.
#
# The interval of a fitted $R_0$ comes from a normal approximation around the best fit. The *error
# in weekly cases* adds up the misses in each week's total, as a share of all the cases that were
# fitted.

# %%
cases_per_report = {
    "notified": 1,
    f"{params.under_reporting:g} times as many": params.under_reporting,
}
cases = cases_to_fit(study, size) if params.fits_country else None
is_fitted = cases is not None
day_zero = pd.Timestamp(params.calibration.end)


def outbreak_of(experiment, factor):
    """The epidemic up to day 0, if there are `factor` cases for each one that is reported."""
    if is_fitted:
        return Outbreak.fitted(calibrate(experiment, cases, factor))
    return Outbreak(day_zero, seeds=params.notified * factor)


outbreaks = {start: outbreak_of(experiment, factor) for start, factor in cases_per_report.items()}

if is_fitted:
    fit = calibrate(experiment, cases)
    draws = np.exp(fit.draws(2000, seed=0)["log_beta"]) * fit.setup.r0_per_beta
    r0_low, r0_high = np.quantile(draws, [0.025, 0.975])
    found = {
        "R0": fit.r0,
        "R0, lower end of its 95% interval": r0_low,
        "R0, upper end": r0_high,
        "β": fit.beta,
        f"people in I on {day_of(fit.start)}": fit.seeds,
        "growth a day (%)": 100 * np.expm1(growth_rate(fit)),
        "error in weekly cases (%)": 100 * weekly_error(fit),
    }
    study.table(
        pd.Series(found).rename_axis("quantity").to_frame("value"),
        "extra_calibration",
        f"The fit to the cases in {country} from {day_of(cases.index[0])} to {day_of(day_zero)}.",
    )
    judge(study, fit, min(params.r0_range), "r0_range")
else:
    say(f"""**Nothing is fitted in this run.** It **assumes** {params.notified:,.0f} notified cases
        on day 0, and its dates count from {day_of(day_zero)} only as a label.""")

# %% [markdown]
# ### What the fit did not see
#
# Growth in the first weeks is rarely kept up. People grow careful, and testing stops catching up
# with cases that were there all along. The report knows this. For the time after the first surge it
# sets the fitted $\beta$ aside, and suggests an $R_0$ between 1.6 and 3.0 (its section 5.2). We can
# test the fitted value and this range on the next four weeks of cases, and on deaths, none of which
# the fit has seen.

# %%
r0 = np.linspace(*params.r0_range, params.runs)
middle_r0 = r0[(len(r0) - 1) // 2]
counted = reportable(experiment.model)


def carried_on(start, output, days):
    """An output by date with no measures, under the fitted R0 and under three from the range."""
    values = {f"Fitted R0 = {fit.r0:.1f} stays": fit.r0}
    values |= {f"R0 = {value:.1f} from day 0": value for value in (r0[-1], middle_r0, r0[0])}
    run = outbreaks[start].run(experiment, [*values.values()], days, [output])
    return pd.DataFrame(run[output].T, day_zero + pd.to_timedelta(run.days, "D"), [*values])


if is_fitted:
    reports = study.counts(params.calibration.start)[: day_zero + pd.Timedelta(days=28)]
    totals = carried_on("notified", counted, 28)
    study.figure(
        fit_panel(reports.cases.diff().iloc[1:], totals.diff(), day_zero),
        "extra_calibration",
        f"""The ITA model fitted to the first reports from {country}, and carried on for four weeks
        with no measures. Hollow points were not fitted. The scale is logarithmic, so steady growth
        is a straight line, and days without a report are left out.""",
        alt="Daily cases as points around a rising line, which fans out into four after day 0.",
    )

# %%
if is_fitted and (last := reports.index[-1]) > day_zero:
    ahead = pd.DataFrame({"new cases": totals.loc[last] - totals.loc[day_zero]})
    ahead.loc["Reported"] = reports.cases[last] - reports.cases[day_zero]
    for start in outbreaks if "deaths" in reports else ():
        deaths = carried_on(start, "D", 28).assign(Reported=reports.deaths)
        ahead[f"deaths by day 0, start: {start}"] = deaths.loc[day_zero]
        ahead[f"deaths by the end, start: {start}"] = deaths.loc[last]
    study.table(
        ahead.round().rename_axis("run"),
        "extra_after_the_fit",
        f"The fitted model against what {country} reported from day 0 to {day_of(last)}.",
    )

# %% [markdown] tags=["paper"]
# **For Brazil,** the fitted cases double every 3.5 days, and the model needs an $R_0$ of 5.8 to
# keep up. The warning is deserved: the counts rise steeply, stall for a week and jump again, and no
# straight line follows that. It is also why the interval for $R_0$ is so wide. Carried on, the
# fitted $R_0$ gives the next four weeks 21 times the cases that were reported. The report's range
# does far better: the four weeks' total falls inside it, though some single days do not. The task
# force was right to set the early $\beta$ aside. But these runs have no measures, while the counts
# reflect whatever Brazilians were already doing. A scenario on top of this range may thus count
# some of that caution twice.
#
# Deaths carry a second lesson. Brazil had reported 201 by day 0. The model has 5 from the notified
# cases, and 55 from ten times as many. So either the larger start is still too small, or people
# died sooner and more often than the model has it. The dates below may well be too late.

# %% [markdown]
# ### What $R_0$ do the report's durations need?
#
# Case counts show how fast an epidemic grows, and not how many people each case infects. To get
# from one to the other we need to know how long a generation of cases takes. If people leave
# incubation at the rate $a$ and recover at the rate $\gamma$, then growth at the rate $r$ needs
# about
#
# $$R_0 = \left(1 + \frac{r}{a}\right)\left(1 + \frac{r}{\gamma}\right).$$
#
# The slower the generations, the more each case must do. The table refits the model at the ends of
# the report's own ranges, which are 4.6 to 9 days of incubation and 3 to 7 days of being
# infectious.


# %%
def r0_needed(incubation_days, infectious_days):
    """The fitted R0, if the disease had these durations."""
    durations = {"incubation_days": incubation_days, "infectious_days": infectious_days}
    other = replace(experiment, disease=disease.model_copy(update=durations))
    return calibrate(other, cases).r0


if is_fitted:
    incubations = sorted({4.6, disease.incubation_days, 9})
    needed = pd.DataFrame(
        {
            f"{days:g} days infectious": [r0_needed(incubation, days) for incubation in incubations]
            for days in sorted({3, disease.infectious_days, 7})
        },
        pd.Index(incubations, name="days of incubation"),
    )
    caption = f"The R0 that matches the early growth in {country}, for several durations."
    study.table(needed.round(2), "extra_r0_needed", caption)

# %% [markdown] tags=["paper"]
# **For Brazil,** even the shortest durations need an $R_0$ above 3. The fitted value is thus no
# measurement of the virus. It comes from slow generations, and probably from counts that grew
# faster than infections did. The task force seems to have met the same thing, since the example in
# its program's instructions runs Brazil with an $R_0$ of 8.

# %% [markdown]
# ## The scenarios
#
# A scenario multiplies each setting's contacts by a factor, which may depend on the age of the
# person who has them. In the report, closing schools removes their contacts. *Distancing* also
# halves the contacts of the young in the setting "other", and adds contacts at home, where people
# now spend more time. *Isolating the elderly* leaves people from age 55 only their contacts at
# home. The *lockdown* does all of this, and also cuts work and "other" contacts at every age. The
# report's text cuts work *by* 25%, and its equation *to* 25%. We follow the equation.
#
# In the table, 1 means no change, and "1.5, 1.1 from age 20" means a factor of 1.5 for people under
# 20 and of 1.1 for the rest.

# %%
plans = plans_of(params)
scenarios = {label_of(params, key): plans[key] for key in params.scenarios if key in plans}


def by_age(factors):
    """{0: 1.5, 20: 1.1} in words: "1.5, 1.1 from age 20"."""
    parts = [
        f"{factor:g} from age {age}" if age else f"{factor:g}" for age, factor in factors.items()
    ]
    return ", ".join(parts)


rows = {
    name: {setting: by_age(getattr(scenario, setting)) for setting in SETTINGS}
    | {"only at home from age": scenario.isolate_from_age}
    | {"R": round(float(experiment.reproduction_number(middle_r0, scenario)), 2)}
    for name, scenario in scenarios.items()
}
factors = pd.DataFrame.from_dict(rows, "index").rename_axis("scenario")
show(factors, f"Each scenario's factors, and the R to which it brings an R0 of {middle_r0:.1f}.")

matrices = {name: experiment.contacts(scenario) for name, scenario in scenarios.items()}
study.figure(
    contact_panels(matrices, people.bands, usual=experiment.contacts()),
    "extra_scenario_contacts",
    f"""Contacts in {country} under each scenario, as a multiple of the usual ones. Blue marks
    contacts that the measures remove, and red those that they add.""",
    alt="A heat map of age against age for each scenario, bluer where the measures are stricter.",
)

# %% [markdown]
# A factor that depends on age scales only that age's row, as in the report. The matrix is then no
# longer reciprocal, which is why such a panel is not symmetric.
#
# The table's last column, $R$, is how many people one case infects under the measures. The epidemic
# shrinks only if it is below 1. We turn $R_0$ into $\beta$ with the usual contacts, and keep that
# $\beta$ in every scenario. Doing so with a scenario's own contacts would bring $R$ back up to
# $R_0$, and undo the measures.
#
# ### Running them
#
# We follow the report's section 5.2. The fit supplies the state on day 0, but its $\beta$ is not
# used after that day. Each scenario is run many times, for two years by default, with $R_0$ spread
# evenly over the range, from each of the two starts. Such a set of runs is an *ensemble*. The
# *limits* of a number are its lowest and highest value in any run. They show what the assumed range
# allows, and are no confidence interval.
#
# The report would draw the median of the runs on each day. But the runs peak on different days, so
# that median is a curve that no run follows, and it peaks too low. We draw the run at the median
# $R_0$. The top of the grey area joins the peaks of many runs, and is no single epidemic either.
# Where it has two tips, there is one for each start.


# %%
def ensemble(plan, r0=r0, experiment=experiment, outbreaks=outbreaks):
    """All the runs of one scenario or chain."""
    return Ensemble.run(experiment, outbreaks, plan, r0, params.days, beds)


def draw(ensembles, output, name, what):
    """One output of several ensembles, in a panel for each. "L" is the need for intensive care."""
    study.figure(
        plan_panels(ensembles, output, what, beds if output == "L" else None),
        name,
        f"""{what} in {country}, simulated with measures from {day_of(day_zero)}. Lines are the runs
        at R0 = {middle_r0:.1f} from two starts. Grey spans all runs, with R0 from {r0[0]:g} to
        {r0[-1]:g}.""",
        alt=f"{what} by date, in a panel for each plan, as two curves in a grey band.",
    )


def overall(ensembles):
    """A row for each ensemble: the median of each number over all its runs, and its limits."""
    rows = {name: runs.overall() for name, runs in ensembles.items()}
    return pd.DataFrame(rows).T.rename_axis("plan")


ensembles = {name: ensemble(scenario) for name, scenario in scenarios.items()}
draw(ensembles, "cases", "extra_daily_cases", "New cases with symptoms a day")
draw(ensembles, "H", "extra_hospital", "People who need a hospital bed")
draw(ensembles, "L", "extra_scenarios", "People who need intensive care")

# %% [markdown]
# The three figures have one shape, since patients follow cases by a few days. A measure that lowers
# $R$ makes the wave later and flatter. Starting from more cases only brings the same wave forward.
# These curves are *demand*: the model admits everyone, and nobody dies for want of a bed.

# %%
results = overall(ensembles)
totals_shown = ["infections", "deaths", "peak hospital", "peak ICU"]
days_shown = ["peak ICU day", "ICU full on day"]
medians = f"in {country}: the median of all runs, with the lowest and highest in brackets."
show(in_words(results, totals_shown, day_zero), f"Simulated totals and peaks {medians}")
show(in_words(results, days_shown, day_zero), f"When intensive care peaks and fills {medians}")

by_start = pd.concat(
    {name: runs.by_start() for name, runs in ensembles.items()}, names=["scenario"]
)
study.save(
    with_dates(by_start, day_zero),
    "extra_scenarios",
    f"Each scenario's totals, peaks and days in {country}: median, lowest and highest, by start.",
)

# %% [markdown]
# Infections include those without symptoms, and totals stop on the run's last day. "Not in the run"
# means that the beds had not filled by then, or that demand was still rising.

# %% [markdown] tags=["paper"]
# **For Brazil,** the lockdown stays within the assumed beds in every run, and each of the other
# seven scenarios overfills them in its median run. The lockdown's limits are very wide, because it
# leaves $R$ close to 1: at the low end of the range the epidemic dies out, and at the high end it
# does not. Distancing (3) causes more deaths than closing schools alone (2). The report assumes
# that it adds contacts at home, and that is where the young meet the old.

# %% [markdown]
# ### If the fitted $\beta$ stayed
#
# The fit gives its own $R_0$, so we also run the scenarios with that one, and take the limits from
# its 95% interval. This is the answer if nothing but the listed measures slowed the early growth.

# %%
if is_fitted:
    fitted_r0 = [r0_low, fit.r0, r0_high]
    unslowed = overall({name: ensemble(plan, fitted_r0) for name, plan in scenarios.items()})
    caption = f"The scenarios in {country} at the fitted R0 of {fit.r0:.1f}, with their limits."
    show(in_words(unslowed, ["deaths", "peak ICU", "ICU full on day"], day_zero), caption)
    study.save(with_dates(unslowed, day_zero), "extra_scenarios_fitted_r0", caption)

# %% [markdown]
# If the fitted $R_0$ lies far above the range, even a lockdown leaves $R$ above 1, and the
# scenarios differ much less. The weeks after the fit are the best guide to which table is nearer
# the truth.
#
# ## Who dies
#
# The risk of death rises steeply with age. A measure can therefore save many lives without lowering
# $R$ much, if it moves infections away from the old.

# %%
figure, axes = panels(height=4.2)
for name, scenario in scenarios.items():
    run = outbreaks["notified"].run(
        experiment, middle_r0, params.days, ["D"], scenario, sum_over=()
    )
    style = "o--" if scenario.isolate_from_age else ".-"
    axes.plot(people.labels, run["D"][:, -1], style, markersize=4, label=name.replace("$", r"\$"))
axes.set(xlabel="Age", ylabel=f"Deaths by day {params.days}")
axes.tick_params("x", labelrotation=45)
legend_above(figure, 3)
study.figure(
    figure,
    "extra_deaths_by_age",
    f"""Simulated deaths in {country} by age, at R0 = {middle_r0:.1f} from the notified cases. The
    dashed scenarios isolate the elderly.""",
    alt="A line of deaths against age for each scenario.",
)

# %% [markdown]
# To see what isolating the elderly achieves, compare a dashed line with the solid one that has the
# same other measures: among the report's scenarios, 5 with 1, 6 with 3, and 7 with 4. Isolation
# does not protect them fully, because they still meet younger people at home. The zigzag is an
# artefact: the report gives the risk of death by decade, so it jumps at every second band.
#
# ## Testing and quarantine
#
# Testing works in another way. It leaves contacts alone, and finds a share of the cases before they
# recover. A case that is found stops infecting others, so testing shortens the infectious period.


# %%
def compare(keys, name, what):
    """Draw and tabulate some plans beside the first scenario, and return the table."""
    first = next(iter(ensembles))
    chosen = {first: ensembles[first]}
    chosen |= {label_of(params, key): ensemble(plans[key]) for key in keys if key in plans}
    if left_out := [escape(key) for key in keys if key not in plans]:
        say(f"{params.model} has no quarantine, so these are left out: {'; '.join(left_out)}.")
    draw(chosen, "L", name, "People who need intensive care")
    table = overall(chosen)
    caption = f"{what} in {country}: the median of all runs, and its limits."
    show(
        in_words(table, ["deaths", "peak hospital", "peak ICU", "ICU full on day"], day_zero),
        caption,
    )
    study.save(with_dates(table, day_zero), name, caption)
    return table


testing = compare(params.testing, "extra_testing", "Testing and quarantine")

# %% [markdown]
# The effect is large, but so is the assumption: quarantine is perfect, and the tests keep finding
# the same share of cases when there are many of them.
#
# ## Measures that change
#
# No measure lasts for two years. A *chain* switches from one scenario to the next on given days,
# counted from day 0.

# %%
chains = compare(params.chains, "extra_chains", "Chained scenarios")

# %% [markdown] tags=["paper"]
# **For Brazil,** a lockdown that ends with nothing in its place mostly moves the wave, because
# nearly everyone is still susceptible when it is lifted. If tests then find half of the cases with
# symptoms, deaths fall to 222,000. That gain is the testing's: the same testing from day 0, with no
# lockdown, gives 224,000. What the lockdown buys is time to set the testing up.
#
# ## How much do Brazil's matrices matter?
#
# Contact matrices are estimates, and their authors revised them in 2021. We repeat the fit and
# every scenario with the other edition, and change nothing else.

# %% tags=["paper"]
by_edition = {params.contacts_edition: results}
for edition in {"2017", "2021"} - {params.contacts_edition}:
    other = replace(experiment, people=people_of(params, edition))
    starts = {start: outbreak_of(other, factor) for start, factor in cases_per_report.items()}
    runs = {name: ensemble(plan, r0, other, starts) for name, plan in scenarios.items()}
    by_edition[edition] = overall(runs)

words = [
    in_words(table, ["deaths", "peak ICU"], day_zero).add_suffix(f", {edition}")
    for edition, table in sorted(by_edition.items())
]
caption = "Brazil's scenarios on the contact matrices of 2017 and of 2021: medians and limits."
show(pd.concat(words, axis=1).sort_index(axis=1), caption)
study.save(pd.concat(by_edition, names=["edition"]), "extra_editions", caption)

# %% [markdown] tags=["paper"]
# **For Brazil,** the edition matters as much as most of the measures do. At the same $R_0$, the
# matrices of 2021 give 1.3 million deaths with no measures, against 720,000. Closing schools then
# does little, and distancing does worse than nothing. The lockdown's median goes from 39,000 deaths
# to 630,000. The limits of one ensemble do not include this gap, so the true uncertainty is wider
# than they are.
#
# ## The ledger for Brazil
#
# The ledger is the list of numbers that a run checks. The report prints none for its scenarios, so
# the column "published" is empty, and these rows hold our own, which the text above relies on. A
# test also holds the scenarios to an independent implementation.

# %% tags=["paper"]
if study.is_papers_own:
    deaths, deaths_2021 = results.deaths, by_edition["2021"].deaths
    study.check("fitted_r0", [fit.r0, np.log(2) / growth_rate(fit)])
    study.check("shortest_durations", needed.min(axis=None))
    new_cases = ahead["new cases"]
    study.check("april", new_cases.drop("Reported") / new_cases["Reported"])
    by_day_zero = ahead.filter(like="deaths by day 0")
    study.check("early_deaths", [*by_day_zero.iloc[0], by_day_zero.loc["Reported"].max()])
    study.check("deaths", deaths)
    study.check("peak_icu", results["peak ICU"] / beds)
    study.check("deaths_2021", deaths_2021)
    study.check("testing_and_chains", [*testing.deaths.iloc[1:], *chains.deaths.iloc[1:]])
    study.verdicts()

# %% [markdown]
# ## Conclusion

# %%
fewest, most = results.deaths.idxmin(), results.deaths.idxmax()
overflowing = np.isfinite(results["ICU full on day"]).sum()
say(f"""In {country}, the median run has the fewest deaths under "{escape(fewest)}"
    ({short(results.deaths[fewest])}) and the most under "{escape(most)}"
    ({short(results.deaths[most])}). It needs more than the assumed ICU beds in {overflowing} of the
    {len(results)} scenarios.""")

# %% [markdown] tags=["paper"]
# **For Brazil,** the report's method works as described, though there are no published results to
# compare with ours. Its advice to use a lower $R_0$ after the first surge held well against April's
# cases. Even with ten cases for each one reported, the model has too few early deaths. Of the eight
# scenarios, only the lockdown keeps the median run within the beds, and how many lives it saves
# depends greatly on the matrices. Finding and quarantining half of the cases with symptoms also
# keeps the median run within them.

# %% [markdown]
# Trust large differences between scenarios more than any one number, and read each with its limits.
# The model leaves out much that shaped real epidemics. People change their behaviour unasked,
# immunity fades, and new variants and vaccines arrive. The report's rates of illness also come from
# China in early 2020. It gives them per infection but applies them only to people with symptoms, as
# we do too, which makes deaths somewhat lower than its own tables imply.
#
# **What to try next.** Set `icu_beds_per_100k` to a true local figure. Move `calibration.end` a
# week and see how far the dates move. Write a chain of your own, or set `country`. Then open
# [notebook 09](09_ita_spatial.ipynb), which asks the same questions region by region.
