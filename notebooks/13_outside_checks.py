# %% [markdown]
# # Is the country report true? Five checks against the outside world
#
# [Notebook 12](12_new_country.ipynb) turns a country's reported cases and deaths into numbers that
# someone might act on: how fast the epidemic grows, how many people were really infected, how many
# hospital beds they need, and what a cut in transmission would change. Its curves follow the
# reports closely, but that proves nothing. A flexible model can follow any reports, and still be
# wrong by a factor of four about what lies behind them.
#
# ## What we find
#
# The reproduction number agrees with Germany's official one, though no better than a ratio of
# weekly sums does, and in synthetic epidemics it turns on time. Infections and patients are good to
# about a factor of two where deaths are counted, which plain arithmetic matches. A projection
# holds only as long as its condition does.
#
# We compare each number with something that was not among the fit's data:
#
# 1. the reproduction number with Germany's official one,
# 2. the same number with synthetic epidemics, where the truth is known,
# 3. infections with antibody surveys,
# 4. patients with Italy's hospital counts, and
# 5. projections from October 2020 with what then happened.
#
# Not all of these are independent of our assumptions, and we say where they are not.
#
# Unlike notebooks 01 to 11, it rebuilds no paper: the methods are ours, and every result is
# refitted in this run. The cases and deaths are those of [Johns Hopkins University's final
# release](https://github.com/CSSEGISandData/COVID-19). We show the failures as carefully as the
# successes, since they mark where the report should not be trusted.

# %% tags=["parameters"]
overrides = {}  # assumptions to vary, such as {"generation_days": 5.5}; places and dates are fixed

# %%
from functools import cache

import numpy as np
import pandas as pd

import epilib
from epilib import settings
from epilib.data.official_rt import official_reproduction_number
from epilib.data.outbreaks import outbreak
from epilib.data.sources import fetch
from epilib.inference.renewal import Timing, fit_renewal
from epilib.params.files import read_yaml
from epilib.report.style import (
    COLOURS,
    PALETTE,
    band,
    curve,
    legend_above,
    panels,
    points,
)
from epilib.report.text import day_of, say
from epilib.study import Study

study = Study("13_outside_checks", overrides)
BLUE, RED, GREEN = PALETTE[:3]


def analyse(country, end, **changes):
    """The analysis behind a country's report, from the data that were known by a day."""
    fixed = {"start": None, "end": end, "population": None, "what_if": {}}
    return epilib.analyse(country, overrides, **(fixed | changes))


# %% [markdown]
# ## 1. The reproduction number, beside Germany's official one
#
# The reproduction number $R_t$ is the mean number of people whom each infected person infects,
# under the conditions of day $t$. Above 1 the epidemic grows. Nobody observes $R_t$. What one
# observes is how fast cases grow, and the two are linked by the *generation time*, the wait between
# one infection and those that it causes. If $w_s$ is the share of such waits that last $s$ days,
# then the new infections $I_t$ of each day follow the *renewal equation*
#
# $$I_t = R_t \sum_s w_s \, I_{t-s}.$$
#
# Infections are reported late. If $d_s$ is the share that is reported after $s$ days, the expected
# cases are $C_t = \sum_s d_s I_{t-s}$. (The share that is never reported drops out of $R_t$, as
# long as it changes slowly.) We look for the $R_t$ that changes as gently as possible while its
# $C_t$ matches the reports, summed over seven days. For COVID-19 we assume a mean generation time
# of 4.8 days and a mean delay of 10.
#
# Germany's Robert Koch Institute (RKI) published [its own
# $R_t$](https://github.com/robert-koch-institut/SARS-CoV-2-Nowcasting_und_-R-Schaetzung), from case
# records that we do not have. It dates each value by the day on which symptoms began, whereas we
# date it by the day of infection, about five days earlier. We therefore move our curve five days
# later to compare them.

# %%
DAYS_TO_SYMPTOMS = 5
official = official_reproduction_number()["2020-04-01":"2021-12-31"]

germany = analyse("Germany", "2022-03-01")
ours = germany.rt.shift(DAYS_TO_SYMPTOMS).loc[official.index]

figure, axes = panels()
points(axes, official, "Robert Koch Institute", markersize=2.5, color="black")
curve(axes, ours.rt, "Ours", color=RED)
band(axes, ours.index, ours.rt_low, ours.rt_high, RED, label="Our 95% interval")
axes.axhline(1, color="black", lw=0.7)
axes.set_ylabel("Reproduction number")
legend_above(figure)
study.figure(
    figure,
    "rt_germany",
    """Germany's reproduction number by the day on which symptoms began: ours, from national totals
    alone, and that of the Robert Koch Institute (CC BY 4.0).""",
    alt="Two curves from April 2020 to December 2021 that rise and fall around 1 together.",
)

# %% [markdown]
# The two curves rise and fall together. Ours is smoother, and misses short outbreaks such as the
# sharp spike of June 2020, because a delay that varies from person to person blurs anything
# briefer than about two weeks.
#
# How much of this agreement rests on the generation time? The table repeats the fit with other
# values. The last, 12.3 days, is what the durations in the Germany paper of notebook 04 imply. The
# *mean gap* is the absolute difference between the two curves, averaged over the days.


# %%
def against_rki(generation_days):
    """Our mean gap to the official series, and our value as the second wave took off."""
    timing = Timing(generation_days, germany.timing.delay_days)
    rt = fit_renewal(germany.counts.cases, timing).table().rt.shift(DAYS_TO_SYMPTOMS)
    return {"mean gap": (rt - official).abs().mean(), "Rt on 15 October 2020": rt["2020-10-15"]}


gaps = pd.DataFrame({days: against_rki(days) for days in (4, 4.8, 6, 12.3)}).T
caption = f"""Our Rt under four generation times. The official value for 15 October 2020 is
    {official["2020-10-15"]:.2f}."""
study.table(gaps.rename_axis("generation time (days)").round(3), "rt_generation_times", caption)

# %% [markdown]
# The same growth, spread over longer generations, needs more infections in each, so $R_t$ moves
# away from 1. Four or five days agree well, six less so, and the paper's durations badly. That is
# why the report states its generation time and lets you set it. Whether $R_t$ is above or below 1
# hardly depends on the choice.
#
# Does the agreement need a model at all? A naive rival divides a week's cases by those of the week
# before, and scales that growth down from seven days to one generation. We move its curve back by a
# week, the shift that suits it best.


# %%
def naive_gap(generation_days):
    """The mean gap to the official series of a plain ratio of weekly sums."""
    weeks = germany.counts.cases.diff(7)
    rt = (weeks / weeks.shift(7)) ** (generation_days / 7)
    return (rt.shift(-7) - official).abs().mean()


table = gaps.loc[[4, 4.8], ["mean gap"]].set_axis(["renewal equation"], axis=1)
table["ratio of weekly sums"] = table.index.map(naive_gap)
caption = "The mean gap to the official series, of our Rt and of a naive one."
study.table(table.rename_axis("generation time (days)").round(3), "rt_naive", caption)

# %% [markdown]
# **The naive ratio does as well as we do**, and with the RKI's own generation time of four days it
# does better. That is no great surprise, since the RKI's number is itself a ratio of weekly sums.
# So this check shows that our Rt has the right size, and not that it is the better estimate. What
# the renewal equation adds is an interval, the day of infection, and a way to project.
#
# ## 2. Epidemics whose truth we know
#
# Agreement with an agency is not proof, since both could be late or biased in the same way. So we
# make **synthetic** epidemics, in which we choose $R_t$ ourselves. In them, people infect one
# another at random. Only 40% are reported, after a random delay, with fewer reports at weekends and
# a further 20% of noise on each day. The generator shares no code with the fit, and its waits have
# a somewhat different spread from the one that the fit assumes. The fit is told only their means.
#
# The true $R_t$ changes in sudden steps, which is the hardest case for a method that prefers gentle
# change. We try three diseases, and five random epidemics of each.

# %%
DISEASES = {
    "Like COVID-19": Timing(generation_days=4.8, delay_days=10),
    "Like influenza": Timing(generation_days=2.8, delay_days=5),
    "Like Ebola": Timing(generation_days=15, delay_days=12),
}
dates = pd.date_range("2020-03-01", periods=220)
true_rt = pd.Series(np.repeat([1.45, 0.75, 1.25, 0.85], [45, 60, 60, 55]), dates)


def synthetic_cases(timing, seed):
    """The running total of reported cases in one random epidemic."""
    return outbreak(true_rt, timing.generation_days, timing.delay_days, seed).cases.cumsum()


def known_rt(cases, timing):
    """The estimate, without the first two weeks and without the days that are not known yet."""
    rt = fit_renewal(cases, timing).table()[dates[14] :]
    return rt[~rt.rt_extrapolated]


estimates = {
    name: [known_rt(synthetic_cases(timing, seed), timing) for seed in range(5)]
    for name, timing in DISEASES.items()
}

figure, axes = panels(3, height=5.8, sharex=True, sharey=True)
for panel, (name, [first, *_]) in zip(axes, estimates.items(), strict=True):
    curve(panel, true_rt, "True", color="black", lw=1.2)
    curve(panel, first.rt, "Estimated", color=RED)
    band(panel, first.index, first.rt_low, first.rt_high, RED, label="95% interval")
    panel.set(title=name, ylabel="Rt")
legend_above(figure)
study.figure(
    figure,
    "rt_synthetic",
    "The true and the estimated reproduction number in one synthetic epidemic of each kind.",
    alt="Three charts in which a smooth estimate with a band follows a line that moves in steps.",
)

# %% [markdown]
# The estimate rounds off each step, but it is nearly centred on it. The table puts numbers on that:
# the mean error, the share of days on which the interval holds the truth, and the days by which the
# estimate crosses 1 too early or too late, on average and at worst.


# %%
def accuracy(estimate):
    """How one estimate compares with the truth."""
    truth = true_rt[estimate.index]
    crossed, found = (np.flatnonzero(np.diff(rt > 1)) for rt in (truth, estimate.rt))
    days_off = [abs(found - day).min() for day in crossed]
    return {
        "mean error": (estimate.rt - truth).abs().mean(),
        "days covered": truth.between(estimate.rt_low, estimate.rt_high).mean(),
        "mean crossing (days)": np.mean(days_off),
        "worst crossing (days)": max(days_off),
    }


over_seeds = dict.fromkeys(["mean error", "days covered", "mean crossing (days)"], "mean")
over_seeds["worst crossing (days)"] = "max"
synthetic = pd.DataFrame(
    {name: pd.DataFrame(map(accuracy, runs)).agg(over_seeds) for name, runs in estimates.items()}
).T.rename_axis("disease")
study.table(synthetic.round(3), "rt_accuracy", "The accuracy of Rt in synthetic epidemics.")

# %% [markdown]
# Short generations are the easiest, because a change in $R_t$ soon shows in the cases. With long
# ones it shows faintly, the epidemic stays small, and the errors are about twice as large. A
# crossing is off by about a day on average, but for Ebola by three days, and at worst by ten.
#
# All of that is hindsight, though. A ministry reads the report *now*, when the latest infections
# have not been reported. The next table cuts one COVID-like epidemic off at several times after the
# truth fell from 1.45 to 0.75, and shows the latest $R_t$ that the report would give.

# %%
covid, step = DISEASES["Like COVID-19"], dates[45]
cases = synthetic_cases(covid, seed=0)
latest = {
    days: known_rt(cases[: step + pd.Timedelta(days=days)], covid).iloc[-1]
    for days in (7, 11, 14, 21, 28)
}
table = pd.DataFrame(latest).T[["rt", "rt_low", "rt_high"]].astype(float).round(2)
table = table.set_axis(["latest Rt", "low", "high"], axis=1).rename_axis("days since the step")
study.table(table, "rt_in_real_time", "How soon a sudden fall of Rt from 1.45 to 0.75 shows.")

# %% [markdown]
# **A lockdown takes two weeks to show clearly, and three to bring the estimate below 1.** The
# whole interval is below 1 only in the last row, after four weeks.
# Until then the report shows too much of the earlier growth. Most of that wait cannot be avoided,
# because the people concerned have not been reported yet.
#
# ## 3. Infections, beside antibody surveys
#
# To estimate how many were really infected, the report fits the hospital model of the ITA report
# (notebook 08) to deaths, in 16 age groups, with a transmission rate that is free to change. What
# links deaths to infections is the *infection fatality ratio*, the share of infected people who
# die. We take it by age from Brazeau and colleagues (2020), and assume that all ages are infected
# alike. Nothing is tuned by country. But those rates were themselves estimated from antibody
# surveys, Italy's and Spain's among them, so this check is partly circular and flatters us. The
# intervals combine the fit's uncertainty with an assumed factor of 2 in those rates.
#
# An antibody survey tests the blood of a sample of people for traces of past infection. Antibodies
# take about two weeks to appear, so we compare each survey with the infections up to 14 days before
# it. [The list of surveys](../params/surveys.yaml) gives the source of each. We take five of them
# from the review by O'Driscoll and colleagues (2021), and the others from the surveys of Spain,
# [Germany](https://doi.org/10.1101/2021.11.22.21266711) and
# [India](https://doi.org/10.1016/S2214-109X%2820%2930544-1).
#
# A model should also earn its keep against plain arithmetic. Our rival takes the deaths reported by
# 25 days after those infections, and multiplies them by 100, as if 1% died everywhere.

# %%
surveys = pd.DataFrame(read_yaml(settings.workspace() / "params" / "surveys.yaml")["surveys"])
surveys = surveys.astype({"day": "datetime64[s]", "percent": float})

ANTIBODY_DAYS = 14
FACTOR = 2  # an estimate counts as close if it is within this factor of the survey


@cache
def in_2020(country):
    return analyse(country, "2020-12-31")


def percent_infected(survey):
    """The model's estimate with its interval, and the rival's, for one survey."""
    analysis, day = in_2020(survey.country), survey.day - pd.Timedelta(days=ANTIBODY_DAYS)
    model = analysis.burden.loc[day, ["infections", "infections_low", "infections_high"]]
    arithmetic = 100 * analysis.counts.deaths[day + pd.Timedelta(days=25)]
    people = pd.Series([*model, arithmetic], ["model", "low", "high", "arithmetic"])
    return 100 * people / analysis.population


estimated = surveys.apply(percent_infected, axis=1)
ratios = estimated.div(surveys.percent, axis=0)
labels = surveys.country + surveys.day.dt.strftime(", %b")

figure, axes = panels(height=3.9)
within = f"Within a factor of {FACTOR}"
axes.axvspan(1 / FACTOR, FACTOR, color=COLOURS["data"], alpha=0.15, lw=0, label=within)
axes.hlines(labels, ratios.low, ratios.high, color=BLUE, alpha=0.4, lw=5, label="95% interval")
axes.plot(ratios.model, labels, "o", color=BLUE, label="Model")
axes.plot(ratios.arithmetic, labels, "x", color=RED, label="Deaths × 100")
axes.axvline(1, color="black", lw=0.7)
axes.set(xscale="log", xlabel="Estimated infections ÷ the survey's (logarithmic scale)")
axes.invert_yaxis()
legend_above(figure)
study.figure(
    figure,
    "surveys",
    """Infections estimated from deaths, as a multiple of what antibody surveys found in 2020. Rich
    countries lie near 1. India and Kenya come out far too low.""",
    alt="A row for each survey. Seven estimates lie near 1, India at a quarter, Kenya near 0.01.",
)

# %%
table = surveys[["country", "day", "percent"]].rename(columns={"percent": "survey"})
table = table.join(estimated.round(2))
study.table(table, "surveys", "The percentage infected, by each survey and by our estimates.")

rich = ratios[~surveys.country.isin(["India", "Kenya"])]
close = ((rich >= 1 / FACTOR) & (rich <= FACTOR)).sum()
india, kenya = (1 / ratios.model[surveys.country == name].item() for name in ("India", "Kenya"))
say(f"""In the rich countries, the model is within a factor of {FACTOR} of {close.model} of the
    {len(rich)} surveys, with a median ratio of {rich.model.median():.2f}. Arithmetic manages
    {close.arithmetic}, with a median of {rich.arithmetic.median():.2f}. For India the model is
    {india:.0f} times too low, and for Kenya {kenya:.0f} times.""")

# %% [markdown]
# There are two lessons. First, **the model does not beat arithmetic** in rich countries: its lead
# of one survey is slender, with Portugal on the very edge of the factor of 2 and Italy near it.
# What it adds is an allowance for a country's ages, and infections, patients and scenarios that are
# consistent with one another. Second, **it fails where deaths go uncounted**, which is the
# likeliest cause in India and Kenya (though Kenya's blood donors were no random sample). The fit to
# the reported deaths looks just as good there, and the intervals give no warning. This is why the
# report says "at least", and why the share of deaths that are reported is a setting,
# `deaths_reported`.
#
# ## 4. Patients, beside Italy's hospital counts
#
# The same fit says how many people were in hospital, from published risks of admission by age and a
# mean stay of ten days. It takes 15.5% of them to be in intensive care, which is the median of nine
# countries in 2020. Italy is one of the nine, so that share is not quite unseen here. Italy's Civil
# Protection Department [counted its patients](https://github.com/pcm-dpc/COVID-19) every day.
#
# The rival is arithmetic again: the deaths reported around four days later, times the model's own
# days in hospital for each death. The two therefore have the same total, and differ only in shape.
# We score each by the sum of its absolute daily errors, as a share of the sum of the counts.

# %%
counted = pd.read_csv(fetch("dpc-covid19-ita-andamento-nazionale.csv"))
counted.index = pd.DatetimeIndex(counted.data.str[:10])
patients = pd.DataFrame(
    {"hospital": counted.totale_ospedalizzati, "icu": counted.terapia_intensiva}
)
TITLES = {"hospital": "Patients in hospital", "icu": "Patients in intensive care"}

italy = in_2020("Italy")
truth = patients["2020-03-01":"2020-12-20"]
model = italy.burden.loc[truth.index]
daily_deaths = italy.counts.deaths.diff().rolling(7, center=True).mean().shift(-4)[truth.index]
days_per_death = model[list(TITLES)].sum() / daily_deaths.sum()
arithmetic = pd.DataFrame({name: days * daily_deaths for name, days in days_per_death.items()})

figure, axes = panels(1, 2)
for panel, (name, title) in zip(axes, TITLES.items(), strict=True):
    points(panel, truth[name][::3], "Counted", color="black")
    curve(panel, model[name], "Model", color=BLUE)
    band(
        panel, model.index, model[f"{name}_low"], model[f"{name}_high"], BLUE, label="95% interval"
    )
    curve(panel, arithmetic[name], "Deaths × a constant", color=RED, lw=1, ls="--")
    panel.set(title=title, ylim=(0, 1.7 * truth[name].max()))
legend_above(figure)
study.figure(
    figure,
    "italy_patients",
    """Italy's patients in 2020, estimated from deaths alone, and as counted by the Dipartimento
    della Protezione Civile (CC BY 4.0). At the peaks the interval runs off the chart.""",
    alt="Two charts with a spring and an autumn peak. The estimates have the shape of the counts.",
)


# %%
def error(estimate, counts):
    """The sum of the absolute errors, as a share of the sum of the counts."""
    return (estimate[counts.columns] - counts).abs().sum() / counts.sum()


bed_errors = pd.DataFrame({"model": error(model, truth), "arithmetic": error(arithmetic, truth)})
table = (100 * bed_errors).round().rename(TITLES).rename_axis("error (%)")
study.table(table, "italy_errors", "The errors of Italy's estimated patients in 2020.")

# %% [markdown]
# The model has the two waves at about the right time and size, and once more arithmetic does as
# well. The model has too few patients in hospital, above all between the waves, when there were
# many for each death. A fixed table of risks cannot follow such a change. The small error for
# intensive care is partly luck: too few patients in hospital are multiplied by a share that is too
# high for Italy, and the two errors cancel. If you have hospital counts, give them to the report
# with `--patients`, and it will forecast from those.
#
# ## 5. Projections from October 2020, beside what happened
#
# Now we give the report Italy's data up to 24 October 2020, when the second wave was growing fast,
# and look eight weeks ahead. The projection *as now* keeps transmission as it was. But transmission
# did not stay as it was, since Italy tightened its measures in the following weeks. So *as now*
# should overshoot, and that would not show it to be wrong.
#
# The fair test of a conditional statement is to supply the condition. With hindsight we know how
# $R_t$ moved after that day. We write its next five weeks as a plan, in multiples of the $R_t$
# that was estimated on 24 October, and project again. That plan is made from later cases, so the
# cases are no independent test. The deaths and the patients are, since no later count of either
# goes into the projection.

# %%
TODAY = pd.Timestamp("2020-10-24")
then = analyse("Italy", TODAY.date())
week_starts = pd.date_range(TODAY + pd.Timedelta(days=1), periods=5, freq="7D")
later_rt = [italy.rt.rt[day : day + pd.Timedelta(days=6)].mean() for day in week_starts]
as_it_went = [
    {"start": day.date(), "transmission": rt / then.trend.rt}
    for day, rt in zip(week_starts, later_rt, strict=True)
]
projected = analyse("Italy", TODAY.date(), what_if={"as it went": as_it_went}).projections
plans = dict(list(projected.set_index("date").groupby("scenario", sort=False)))

happened = (italy.counts.diff(7) / 7).shift(-3).join(patients)["2020-10-01":"2020-12-19"]
titles = {"cases": "New cases a day", "deaths": "New deaths a day", **TITLES}
figure, axes = panels(2, 2, sharex=True)
for panel, (name, title) in zip(axes, titles.items(), strict=True):
    points(panel, happened[name][::2], "What happened", color="black")
    for (plan, days), colour in zip(plans.items(), (RED, BLUE), strict=True):
        curve(panel, days[name], f"Projected, {plan}", color=colour)
        band(panel, days.index, days[f"{name}_low"], days[f"{name}_high"], colour, alpha=0.12)
    panel.axvline(TODAY, color=COLOURS["data"], lw=0.8, ls=":", label="Last day of data")
    panel.set(title=f"{title} (logarithmic scale)", yscale="log")
legend_above(figure)
study.figure(
    figure,
    "italy_projections",
    """Projections from Italy's data up to 24 October 2020, with 95% intervals: with transmission
    unchanged, and with transmission as it later went. Cases and deaths are 7-day means.""",
    alt="Four charts. As now soars above what happened; the real course stays near it.",
)

# %%
four_weeks_on = TODAY + pd.Timedelta(days=28)
table = pd.DataFrame({plan: days.loc[four_weeks_on, list(titles)] for plan, days in plans.items()})
table["what happened"] = happened.loc[four_weeks_on]
table = table.astype(float).round(-1).rename(titles).rename_axis(day_of(four_weeks_on))
study.table(table, "italy_four_weeks_on", "Italy's projections after four weeks, and the outcome.")

# %% [markdown]
# *As now* is two to eight times too high after four weeks, in a country that changed course. Given
# the real course of transmission, the projection follows deaths and intensive care closely until
# December, and then falls too fast. It has too few patients in hospital, as in section 4, but the
# counts lie inside its interval. So the step from transmission to deaths and beds holds here. What
# no model can supply is the condition itself: how much a given measure will cut transmission.
#
# ## Conclusion
#
# - **The reproduction number is sound**, if its generation time is. It agrees with Germany's
#   official series, as a ratio of weekly sums does too. In synthetic epidemics it turns on time and
#   its interval mostly holds the truth.
#   It describes infections of ten days ago, and takes two to three weeks to show a sudden change.
# - **Infections and patients are good to about a factor of two**, in countries that count their
#   deaths, before vaccines. They are no better than deaths times a constant. Where deaths go
#   uncounted they can be wrong many times over, with no sign of it in the fit.
# - **A projection is not a forecast.** *As now* shows what is at stake if nothing changes, and
#   something usually does. For what will probably be reported, use the report's forecast, whose own
#   record is in [the page on forecasts](../docs/forecasts.md).
#
# ## What to try
#
# Set `generation_days` or `deaths_reported` in `overrides` and see which checks notice. Change
# `ANTIBODY_DAYS` or `FACTOR` in section 3, or add a survey from 2020 to `params/surveys.yaml`.
# After an edit, add `--edited` to `python -m epilib run`, or the ledger below may fail the run.

# %% [markdown] tags=["ledger"]
# ## Ledger
#
# The checks below go into the project's ledger, so that a change which spoils any of these results
# fails the run.

# %% jupyter={"source_hidden": true} tags=["paper", "ledger"]
targeted = synthetic.loc[["Like COVID-19", "Like influenza"]]
study.check("rki", (ours.rt - official).abs().mean())
study.check("synthetic_error", list(targeted["mean error"]))
study.check("synthetic_coverage", list(targeted["days covered"]))
study.check("synthetic_timing", list(targeted["mean crossing (days)"]))
study.check("surveys_close", close.model)
study.check("surveys_median", rich.model.median())
study.check("italy_beds", list(bed_errors.model))
study.verdicts()
