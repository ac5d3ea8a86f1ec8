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

# %% [markdown] tags=["paper"]
# ## What we find
#
# **For Brazil,** the model has about 720,000 deaths with no measures, and intensive care fills in
# June or July 2020. Of the eight scenarios, only a lockdown keeps the median run within the beds
# that we assume, though one other comes close. But newer estimates of who meets whom nearly double
# those deaths, and change the order of the scenarios.

# %% [markdown]
# **Sections:** The model · The scenarios · Fitting the start · The ensemble · Who dies · Testing,
# and measures that change · Conclusion · What to try

# %% tags=["parameters"]
country = None  # another country, such as "Peru"
data = None  # or a file of your own counts
overrides = {}  # other changes to params/ita.yaml

# %%
from dataclasses import replace

import numpy as np
import pandas as pd

from epilib.engine import Flow, Model, rate, share
from epilib.inference.counting import count_residuals
from epilib.papers.captions import drawer
from epilib.papers.ita import charts, early_fit
from epilib.papers.ita.charts import curves_of, in_words, tabulate, with_dates
from epilib.papers.ita.epidemic_start import Outbreak, calibrate, reportable, weekly_error
from epilib.papers.ita.outcomes import OUTPUTS, limits, outcomes, with_limits
from epilib.papers.ita.scenarios import Experiment, chosen_model, named_plans, people_of
from epilib.report.text import show
from epilib.study import Study

study = Study("08_ita_scenarios", overrides, country, data)
params, draw = study.params, drawer(study, "ita")

# %% [markdown]
# ## The model
#
# The susceptible, $S$, are infected and incubate the disease for some days, $E$. They then become
# infectious, either with symptoms, $I$, or without, $A$. Some of those with symptoms enter a
# hospital, $H$, and a share of the patients need an intensive care unit (ICU). In the end everyone
# recovers for good or dies. A positive test sends a case into quarantine, $Q$, where it infects
# nobody. [Notebook 07](07_ita_stratified_benchmark.ipynb) draws this model and explains its rates.
#
# Each state is split into age bands. If one person of band $k$ meets $C_{kj}$ people of band $j$ a
# day, and band $j$ has $N_j$ people, then the susceptible of band $k$ are infected at the rate
#
# $$\lambda_k = \beta \sum_j C_{kj} \, \frac{I_j + \alpha A_j}{N_j}.$$
#
# In the code that sum is `contacts(…)`. We state the chance of transmission, $\beta$, through the
# *basic reproduction number* $R_0$, to which it is proportional: how many people one case infects
# if nobody is immune and no measures are in force. The next cell is the model that is fitted and
# run, unless the setting `model` names a smaller one. A test holds it equal to the package's copy.

# %% tags=["model"]
SEAHIR_Q = Model(
    "SEAHIR-Q",
    compartments={
        "S": "susceptible",
        "E": "exposed",
        "I": "symptomatic",
        "A": "asymptomatic",
        "Q_I": "quarantined, symptomatic",
        "Q_A": "quarantined, asymptomatic",
        "H": "in hospital",
        "R": "recovered",
        "D": "dead",
    },
    parameters={
        "beta": rate("transmission for each daily contact"),
        "alpha": share("infectiousness of the asymptomatic, relative to the symptomatic"),
        "a": rate("rate of leaving incubation"),
        "rho": share("share who get symptoms"),
        "gamma": rate("recovery rate"),
        "phi": share("share who need a hospital"),
        "icu": share("share of hospital patients in intensive care, the report's η/φ"),
        "gamma_HR": rate("recovery rate in hospital"),
        "T_LC": share("share of hospital patients who die"),
        "x_I": share("chance that a symptomatic case is tested"),
        "x_A": share("chance that an asymptomatic case is tested"),
    },
    flows={
        "infection": Flow("S", "E", "lamda * S"),
        "onset": Flow("E", "I", "rho * a * E"),
        "no_onset": Flow("E", "A", "(1 - rho) * a * E"),
        "recovery_A": Flow("A", "R", "gamma * A"),
        "recovery": Flow("I", "R", "gamma * I"),
        "admission": Flow("I", "H", "gamma_H * I"),
        "discharge": Flow("H", "R", "gamma_HR * H"),
        "death": Flow("H", "D", "mu_cov * H"),
        "testing_I": Flow("I", "Q_I", "gamma_QI * I"),
        "testing_A": Flow("A", "Q_A", "gamma_QA * A"),
        "admission_Q": Flow("Q_I", "H", "gamma_H * Q_I"),
        "release_I": Flow("Q_I", "R", "gamma * Q_I"),
        "release_A": Flow("Q_A", "R", "gamma * Q_A"),
    },
    definitions={
        "N": "S + E + I + A + Q_I + Q_A + H + R",  # the living
        "lamda": "beta * contacts((I + alpha * A) / N)",  # λ; Python keeps `lambda` for itself
        "M": "I + A + Q_I + Q_A + H + R + D",  # all cases so far
        "gamma_H": "gamma * phi / (1 - phi)",
        "mu_cov": "gamma_HR * T_LC / (1 - T_LC)",
        "L": "icu * H",  # patients in intensive care
        "gamma_QI": "(gamma + gamma_H) * x_I / (1 - x_I)",
        "gamma_QA": "gamma * x_A / (1 - x_A)",
    },
    infected=["E", "I", "A"],
    stationary=["Q_I", "Q_A", "H", "D"],  # these do not travel between regions
)
own_values = {}  # of any parameter that you add, such as {"omega": 1 / 180}

# %% [markdown]
# The model's values come from `params/ita.yaml`, and lie within the report's ranges: 6.4 days of
# incubation, 7 of being infectious and 8 in hospital, with risks that rise with age. The number of
# ICU beds is our assumption, 20 for 100,000 people unless you change it.
#
# The *contact matrix* $C$ is the sum of four, for home, work, school and all other places. Unless
# you give your own, the ages are the United Nations' for 2020, and the matrices are estimates by
# Prem and colleagues, who carried surveys from a few countries over to the rest. We use the edition
# of [2017](https://journals.plos.org/ploscompbiol/article?id=10.1371/journal.pcbi.1005697) for
# Brazil, as the report did, and that of
# [2021](https://journals.plos.org/ploscompbiol/article?id=10.1371/journal.pcbi.1009098) elsewhere.
# We make each matrix *reciprocal*, so that the young meet the old as often in all as the old meet
# the young. A dark diagonal means that people meet others of their own age, and stripes beside it
# are parents and children.

# %%
model, people = chosen_model(params, SEAHIR_Q), people_of(params)
size, day_zero = people.population.sum(), pd.Timestamp(params.calibration.end)
beds = params.icu_beds_per_100k * size / 100_000
show(pd.DataFrame([{"model": model.name, "people": size, "ICU beds, assumed": beds}]))
settings = {name.capitalize(): matrix for name, matrix in people.reciprocal().items()}
draw("extra_contacts", charts.contact_panels(settings, people.bands))

# %% [markdown]
# ## The scenarios
#
# A scenario multiplies each setting's contacts by a factor, which may depend on the age of the
# person who has them. In the report, closing schools removes their contacts. *Distancing* also
# halves the contacts of those under 20 in the setting "other", and adds contacts at home: 50% for
# them, and 10% for the rest. *Isolating the elderly* leaves people from age 55 only their contacts
# at home. The *lockdown* does all of this, halves everyone's "other" contacts again, and cuts work
# to a quarter. (The report's text says *by* a quarter; we follow its equation.) The factors are in
# `params/ita.yaml`, where `{0: 1.5, 20: 1.1}` means 1.5 from birth and 1.1 from age 20. This
# function applies them, and an `Experiment` joins it to the model and the people.


# %%
def contacts_under(people, scenario):
    """A scenario's contact matrix: the four settings' matrices, each scaled, and added up."""
    age = scenario.isolate_from_age
    goes_out = people.by_band({0: 1, age: 0} if age else {0: 1})
    total = 0
    for setting, matrix in people.reciprocal().items():
        if setting != "home":
            matrix = matrix * np.outer(goes_out, goes_out)  # a meeting needs both people there
        factor = people.by_band(getattr(scenario, setting))
        total = total + factor[:, None] * matrix
    return total


experiment = Experiment(model, params.disease, people, own_values=own_values, mixing=contacts_under)
scenarios = named_plans(params, params.scenarios)
matrices = {name: contacts_under(people, s) for name, s in scenarios.items()}
usual = sum(settings.values())
draw("extra_scenario_contacts", charts.contact_panels(matrices, people.bands, usual))
left = {name: float(experiment.reproduction_number(1, s)) for name, s in scenarios.items()}
show(pd.Series(left).rename_axis("scenario").to_frame("R over R0").round(2))

# %% [markdown]
# A factor that depends on age scales only that age's row, as in the report, which is why some
# panels are not symmetric. $R$ is how many people one case infects under the measures, and the
# epidemic shrinks only if it is below 1. We turn $R_0$ into $\beta$ with the usual contacts, and
# keep that $\beta$ in every scenario, since a scenario's own $\beta$ would undo its measures.
#
# ## Fitting the start
#
# Early counts cannot fix many values, so the report fits only two (its sections 3.5.2 and 5.1):
# $\beta$, and the number of people who are infectious at the start. We fit at most eighteen days
# from the hundredth case, and begin the model two weeks earlier, so that it has settled into steady
# growth. `calibrate` compares its new cases with symptoms with each day's reported cases, and
# searches for the smallest sum of squared `misses`. Their scale is close to logarithmic, so that
# the last and largest days do not decide the fit alone.
#
# Many cases are never reported. The report therefore asks for two *starts*: one from the reported,
# or *notified*, cases, and one from ten times as many. The last fitted day is **day 0**, on which
# every scenario begins. If there are no counts to fit, the run says so and assumes a start.


# %%
def misses(modelled, reported):
    """Each day's miss, in standard deviations of a count that also varies by 30% of itself."""
    return count_residuals(modelled, reported, relative_noise=0.3)


def starts_of(experiment):
    """The epidemic up to day 0, from the notified cases and from several times as many."""
    factors = {"notified": 1, f"{params.under_reporting:g} times as many": params.under_reporting}
    if cases is None:
        return {name: Outbreak(day_zero, params.notified * k) for name, k in factors.items()}
    fits = {name: calibrate(experiment, cases, k, misses) for name, k in factors.items()}
    return {name: Outbreak.fitted(fit) for name, fit in fits.items()}


cases = early_fit.cases_to_fit(study, size) if params.fits_country else None
starts = starts_of(experiment)
fit = None if cases is None else calibrate(experiment, cases, misses=misses)
early_fit.present(study, fit)

# %% [markdown]
# The interval of $R_0$ comes from a normal approximation around the best fit. The *error in weekly
# cases* adds up the misses in each week's total, as a share of all the cases that were fitted.

# %% [markdown] tags=["paper"]
# **For Brazil,** we fit the sum of the states' own reports, from the file of notebook 06. The
# better-known series of Johns Hopkins University is uneven in the first week, with 99 new cases on
# 13 March and none the next day. That costs much: it doubles the error, and raises $R_0$ from 4.3
# to 5.8. Both series stay level from 22 to 30 March and then jump, which no steady growth follows.

# %% tags=["paper"]
if fit and params.fits_states:
    hopkins = study.counts(params.calibration.start, params.calibration.end).cases
    fits = {"the states": fit, "Johns Hopkins": calibrate(experiment, hopkins, misses=misses)}
    rows = {name: [each.r0, 100 * weekly_error(each)] for name, each in fits.items()}
    by_series = pd.DataFrame(rows, ["R0", "error in weekly cases (%)"]).T.rename_axis("series")
    show(by_series)

# %% [markdown]
# ### What the fit did not see
#
# Growth in the first weeks is rarely kept up. People grow careful, and testing stops catching up
# with cases that were there all along. For the time after the first surge, the report therefore
# sets the fitted $\beta$ aside, and suggests an $R_0$ between 1.6 and 3.0 (its section 5.2). We can
# test both on the next four weeks of cases, and on deaths, none of which the fit has seen.

# %%
r0 = np.linspace(*params.r0_range, params.runs)
middle_r0, counted = r0[(len(r0) - 1) // 2], reportable(model)


def carried_on(start, output):
    """An output by date with no measures, under the fitted R0 and under three from the range."""
    values = {f"Fitted R0 = {fit.r0:.1f} stays": fit.r0}
    values |= {f"R0 = {value:.1f} from day 0": value for value in (r0[-1], middle_r0, r0[0])}
    run = start.run(experiment, [*values.values()], 28, [output])
    return pd.DataFrame(run[output].T, day_zero + pd.to_timedelta(run.days, "D"), [*values])


if fit:
    reports, totals = early_fit.reports(study, 28), carried_on(starts["notified"], counted)
    draw("extra_calibration", charts.fit_panel(reports.cases.diff()[1:], totals.diff(), day_zero))
    deaths = {name: carried_on(start, "D") for name, start in starts.items()}
    ahead = early_fit.against_later_reports(study, reports, totals, deaths)

# %% [markdown] tags=["paper"]
# **For Brazil,** the fitted $R_0$ gives the next four weeks 5.6 times the cases that were reported,
# while the reports lie near the middle of the report's range. The task force was right to set the
# early $\beta$ aside. But these runs have no measures, while the counts reflect whatever Brazilians
# were already doing. A scenario on top of this range may thus count some of that caution twice.
#
# Deaths carry a second lesson. Brazil had reported 201 by day 0. The model has 8 from the notified
# cases, and 80 from ten times as many. So either the larger start is still too small, or people
# died sooner and more often than the model has it. The dates below may well be too late.

# %% [markdown]
# A fitted $R_0$ is no measurement of the virus. Counts show how fast an epidemic grows, and the
# slower its generations of cases, the more people each case must infect to keep up. Here is the
# same fit at the ends of the report's own ranges for the two durations.


# %%
def r0_needed(incubation_days, infectious_days):
    """The fitted R0, if the disease had these durations."""
    durations = {"incubation_days": incubation_days, "infectious_days": infectious_days}
    other = replace(experiment, disease=params.disease.model_copy(update=durations))
    return calibrate(other, cases, misses=misses).r0


if fit:
    incubations = sorted({4.6, params.disease.incubation_days, 9})
    needed = pd.DataFrame(index=pd.Index(incubations, name="days of incubation"))
    for days in sorted({3, params.disease.infectious_days, 7}):
        needed[f"{days:g} days infectious"] = [r0_needed(each, days) for each in incubations]
    caption = "The R0 that matches the early growth of reported cases, for several durations."
    study.table(needed.round(2), "extra_r0_needed", caption)

# %% [markdown]
# ## The ensemble
#
# We follow the report's section 5.2. The fit supplies the state on day 0, but its $\beta$ is not
# used after that day. Each scenario is run from each start, by default for two years and at 200
# values of $R_0$ that are spread evenly over the range. Such a set of runs is an *ensemble*. Of
# each number we give the median and the *limits*, its lowest and highest value, over the runs of
# both starts together. The limits show what our assumptions allow, and are no confidence interval.


# %%
def ensemble(plan, r0=r0, experiment=experiment, starts=starts):
    """The runs of one plan, by start. An output has a row for each R0, and a column a day."""
    outputs = sorted({*OUTPUTS, counted})
    return {k: start.run(experiment, r0, params.days, outputs, plan) for k, start in starts.items()}


def numbers_of(runs):
    """A row for each run of an ensemble: its totals, its peaks, and the day when the ICU fills."""
    tables = {start: pd.DataFrame(outcomes(run, beds, run.days)) for start, run in runs.items()}
    return pd.concat(tables, names=["start", "run"])


def summary(numbers):
    """A row for each plan: every number's median over the runs, and its limits."""
    rows = {
        name: with_limits(table.quantile(0.5, interpolation="lower"), table)
        for name, table in numbers.items()
    }
    return pd.DataFrame(rows).T.rename_axis("plan")


example = numbers_of(ensemble(next(iter(scenarios.values())), r0=[r0[0], middle_r0, r0[-1]]))
show(example[["infections", "deaths", "peak ICU", "ICU full on day"]].round())

# %% [markdown]
# Runs 0, 1 and 2 are the first scenario at the lowest, the middle and the highest $R_0$. A higher
# $R_0$ raises the peak, while a larger start only brings the same wave forward. Now for all the
# scenarios. The report would draw the median of the runs on each day, but the runs peak on
# different days, so that curve peaks too low. We draw the run at the median $R_0$. The top of the
# grey area joins the peaks of many runs. It has a tip for each start, and these are not two waves.

# %%
numbers, curves = {}, {}
for name, scenario in scenarios.items():
    runs = ensemble(scenario)
    numbers[name], curves[name] = numbers_of(runs), curves_of(runs, counted, day_zero)
results = summary(numbers)

draw("extra_daily_cases", charts.plan_panels(curves, "cases"))
draw("extra_hospital", charts.plan_panels(curves, "H"))
draw("extra_scenarios", charts.plan_panels(curves, "L", beds=beds))
show(in_words(results, ["infections", "deaths", "peak hospital", "peak ICU"], day_zero))
show(in_words(results, ["peak ICU day", "ICU full on day"], day_zero))

# %% jupyter={"source_hidden": true}
by_start = pd.concat(numbers, names=["scenario"]).groupby(level=["scenario", "start"], sort=False)
caption = "Each scenario's simulated totals, peaks and days: median, lowest and highest, by start."
study.save(with_dates(by_start.apply(limits), day_zero), "extra_scenarios", caption)

# %% [markdown]
# A measure that lowers $R$ makes the wave later and flatter. The curves are *demand*: the model
# admits everyone, and nobody dies for want of a bed. Limits are in brackets, k and M stand for
# thousands and millions, and totals stop on the run's last day. "Not in the run" means that the
# beds had not filled by then, or that demand was still rising.

# %% [markdown] tags=["paper"]
# **For Brazil,** the lockdown stays within the assumed beds in every run, and each of the other
# seven scenarios overfills them in its median run, though scenario 7 does so by only 7%. The
# lockdown's limits are very wide, because it leaves $R$ close to 1: at the low end of the range the
# epidemic dies out, and at the high end it does not. Distancing (3) causes more deaths than closing
# schools alone (2), because the report assumes that it adds contacts at home, also for the old.

# %% [markdown]
# What if nothing but the listed measures slowed the early growth? The next table keeps the fitted
# $R_0$, with limits from its 95% interval. If that lies far above the range, even a lockdown leaves
# $R$ well above 1. The weeks after the fit are the best guide to which table is nearer the truth.

# %%
shown = ["deaths", "peak hospital", "peak ICU", "ICU full on day"]
if fit:
    low, high = early_fit.r0_interval(fit)
    rows = {name: numbers_of(ensemble(s, [low, fit.r0, high])) for name, s in scenarios.items()}
    caption = f"The scenarios at the fitted R0 of {fit.r0:.1f}, with their limits."
    tabulate(study, summary(rows), "extra_scenarios_fitted_r0", shown, caption)

# %% [markdown]
# ## Who dies
#
# The risk of death rises steeply with age. A measure can therefore save many lives without lowering
# $R$ much, if it moves infections away from the old.

# %%
by_age = pd.DataFrame(index=people.labels)
for name, scenario in scenarios.items():
    run = starts["notified"].run(experiment, middle_r0, params.days, ["D"], scenario, sum_over=())
    by_age[name] = run["D"][:, -1]
isolating = [name for name, scenario in scenarios.items() if scenario.isolate_from_age]
draw("extra_deaths_by_age", charts.deaths_by_age(by_age, params.days, dashed=isolating))

# %% [markdown]
# To see what isolating the elderly achieves, compare a dashed line with the solid one that has the
# same other measures: among the report's scenarios, 5 with 1, 6 with 3, and 7 with 4. Isolation
# does not protect them fully, because they still meet younger people at home. The zigzag is an
# artefact: the report gives the risk of death by decade, so it jumps at every second band.
#
# ## Testing, and measures that change
#
# Testing leaves contacts alone, and shortens the infectious period of the cases that it finds. Its
# effect is large, but so is the assumption: quarantine is perfect, and the tests keep finding the
# same share of cases when there are many. (The smaller models have no quarantine, and leave these
# plans out.) And since no measure lasts for two years, a *chain* switches from one scenario to the
# next on given days. We call a scenario or a chain a *plan*.


# %%
def compare(plans, name, caption):
    """Draw and tabulate some plans beside the first scenario."""
    first = next(iter(scenarios))
    rows, lines = {first: numbers[first]}, {first: curves[first]}
    for label, plan in plans.items():
        runs = ensemble(plan)
        rows[label], lines[label] = numbers_of(runs), curves_of(runs, counted, day_zero)
    draw(name, charts.plan_panels(lines, "L", beds=beds))
    tabulate(study, summary(rows), name, shown, f"{caption}: medians and limits.")
    return summary(rows)


testing = compare(named_plans(params, params.testing), "extra_testing", "Testing and quarantine")
chains = compare(named_plans(params, params.chains), "extra_chains", "Chained scenarios")

# %% [markdown] tags=["paper"]
# **For Brazil,** a lockdown that ends with nothing in its place mostly moves the wave, because
# nearly everyone is still susceptible when it is lifted. If tests then find half of the cases with
# symptoms, deaths fall to 223,000. That gain is the testing's: the same testing from day 0, with no
# lockdown, gives 224,000. What the lockdown buys is time to set the testing up.
#
# ### How much do Brazil's matrices matter?
#
# We repeat the fit and every scenario with the other edition of the contact matrices.

# %% tags=["paper"]
by_edition = {params.contacts_edition: results}
for edition in {"2017", "2021"} - {params.contacts_edition}:
    other = replace(experiment, people=people_of(params, edition))
    its_starts = starts_of(other)
    rows = {name: numbers_of(ensemble(s, r0, other, its_starts)) for name, s in scenarios.items()}
    by_edition[edition] = summary(rows)

words = {f"deaths, {k}": in_words(v, ["deaths"], day_zero).deaths for k, v in by_edition.items()}
caption = "Brazil's scenarios on the contact matrices of 2017 and of 2021: medians and limits."
show(pd.DataFrame(words), caption)
study.save(pd.concat(by_edition, names=["edition"]), "extra_editions", caption)

# %% [markdown] tags=["paper"]
# **For Brazil,** the edition matters as much as most of the measures do. At the same $R_0$, the
# matrices of 2021 give 1.3 million deaths with no measures, against 720,000. Closing schools then
# does little, and distancing does worse than nothing. The lockdown's median goes from 35,000 deaths
# to 630,000.

# %% [markdown]
# ## Conclusion
#
# Here are the scenarios in the order of their median deaths, the fewest first.

# %%
show(in_words(results.sort_values("deaths"), ["deaths", "ICU full on day"], day_zero))

# %% [markdown] tags=["paper"]
# **For Brazil,** the report's method works as described, and its advice to use a lower $R_0$ after
# the first surge held well against April's cases. Even with ten cases for each one reported, the
# model has too few early deaths. Of the eight scenarios, only the lockdown keeps the median run
# within the beds. Finding and quarantining half of the cases with symptoms does so too.

# %% [markdown]
# **This order rests on the contact matrices,** which for most countries are estimates and not
# surveys. Where we could try both editions, they changed the deaths and the order, and the limits
# above do not include that. Distancing can even come out worse than nothing, because the report
# assumes that it adds contacts at home, where the young meet the old. That is no evidence that it
# does harm. Trust only large differences between scenarios.
#
# The model also leaves out much that shaped real epidemics. People change their behaviour unasked,
# immunity fades, and new variants and vaccines arrive. The report's rates of illness come from
# China in early 2020. It gives them per infection but applies them only to people with symptoms, as
# we do too, which makes deaths somewhat lower than its own tables imply.
#
# ## What to try
#
# - Set `overrides` to `{"icu_beds_per_100k": 7}`, or to a true local figure, and see how much
#   sooner the beds fill. Or set `country`.
# - Let no measure add contacts at home: in `contacts_under`, use `np.minimum(factor, 1)` in place
#   of `factor` in the sum. How do scenarios 3 and 7 fare now? After this or any
#   other edit, run the cells again, or `epilib run --only 08 --edited`, which skips our checks.
# - Let immunity wane. In the model, add the parameter `"omega": rate("loss of immunity")` and the
#   flow `"waning": Flow("R", "S", "omega * R")`, and set `own_values = {"omega": 1 / 180}`. Then
#   look for second waves.
# - Let `misses` return `modelled - reported`, so that the largest days decide the fit.
# - Open [notebook 09](09_ita_spatial.ipynb), which asks the same questions region by region.

# %% [markdown] tags=["paper", "ledger"]
# ## The ledger for Brazil
#
# The ledger is the list of numbers that a run checks. The report prints none for its scenarios, so
# these rows hold our own, which the text above relies on. A test also holds the scenarios to an
# independent implementation.

# %% jupyter={"source_hidden": true} tags=["paper", "ledger"]
if study.is_papers_own:
    packaged = Experiment(model, params.disease, people)
    gaps = [contacts_under(people, s) - packaged.contacts(s) for s in scenarios.values()]
    new_cases, by_day_zero = ahead["new cases"], ahead.filter(like="deaths by day 0")
    checks = {
        "fitted_r0": by_series.stack(),
        "shortest_durations": needed.min(axis=None),
        "april": new_cases.drop("Reported") / new_cases["Reported"],
        "early_deaths": [*by_day_zero.iloc[0], by_day_zero.loc["Reported"].max()],
        "same_matrices": np.abs(gaps).max(),
        "deaths": results.deaths,
        "peak_icu": results["peak ICU"] / beds,
        "deaths_2021": by_edition["2021"].deaths,
        "testing_and_chains": [*testing.deaths.iloc[1:], *chains.deaths.iloc[1:]],
    }
    for key, value in checks.items():
        study.check(key, value)
    study.verdicts()
