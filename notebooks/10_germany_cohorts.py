# %% [markdown]
# # Lockdown or behaviour? Two cohorts in a first wave
#
# When a wave of an epidemic turns, two things have usually happened. People have grown careful of
# their own accord, and a government has ordered them to stay at home. **Can the reported cases and
# deaths tell us how much each one did?**
#
# We follow a paper that asked this of Germany's first wave of COVID-19:
#
# > Muhammad Khairul Bahri (2020), on the flow of COVID-19 in Germany, with a cohort SEIR model
# > based on system dynamics. medRxiv,
# > [doi:10.1101/2020.12.21.20248605](https://doi.org/10.1101/2020.12.21.20248605). Model files:
# > [osf.io/3k6db](https://osf.io/3k6db).
#
# It found that behaviour cut transmission by about 10% and the lockdown by about 85%. It is a
# preprint, which means that it had not been peer-reviewed. It was written in English, but **we have
# it whole only as a machine translation** into Portuguese, with jumbled tables and no figures. Of
# the English we have seen just the opening of version 2, and we have not seen the model files. Our
# model is therefore a reconstruction, and where our numbers differ the cause may well be ours.

# %% [markdown] tags=["paper"]
# ## What we find
#
# **For Germany**, within the ranges that the paper allows, the lockdown is what turns the wave. It
# cuts transmission by 71% or 83%, depending on whether the old pass on the disease. The data hardly
# fix what behaviour did. The ranges already assume that the lockdown did more. Without a lockdown
# the paper's score, an error on the running totals, is almost as good, but the weekly counts are
# fitted worse. Our model fits as closely as the paper says only with values tuned to its score, and
# only if the days before April count for little.

# %% [markdown]
# The sections are:
#
# 1. **The data:** one wave of cases and deaths.
# 2. **The model:** two age groups, and two cuts in transmission.
# 3. **Which values fit the data?** The likelihood, and drawing from the posterior.
# 4. **What the data say, and what they leave open.**
# 5. **The fit, by the paper's own measure.**
# 6. **What if?** The wave without each cut.
# 7. **Conclusion,** and what to try.
#
# A *replay* is a run with the paper's values, and a *refit* is one with values that we estimate.
# Terms are explained as they come, and again in the [glossary](../docs/glossary.md); sources are in
# the [references](../docs/references.md). The settings are in `params/cohorts.yaml`. To change one,
# name it in the next cell, as in `{"country": "Spain", "lockdown_on": "2020-03-14"}`.

# %% tags=["parameters"]
country = None  # another country, such as "Peru"
data = None  # or a file of your own counts
overrides = {}

# %%
import numpy as np
import pandas as pd
from scipy.optimize import differential_evolution

from epilib import engine
from epilib.data.official_rt import official_reproduction_number
from epilib.engine import Flow, Model, Tracker, duration, number, people, share, simulate
from epilib.inference.measures import pooled_smape, smape
from epilib.inference.predictive import left_out_ranks, replicated
from epilib.papers.captions import drawer
from epilib.papers.cohorts import charts, tables
from epilib.papers.cohorts.charts import READINGS
from epilib.papers.cohorts.posterior import sample_posterior
from epilib.report.charts import corner_plot
from epilib.report.text import day_of, escape, show
from epilib.study import Study
from epilib.study.onset import counted_from

study = Study("10_germany_cohorts", overrides, country, data)
params, draw = study.params, drawer(study, "cohorts")

# %% [markdown]
# ## The data
#
# We use the running totals of cases and of deaths that Johns Hopkins University collected, unless
# the setting `data` names a file of your own. They are counted from the date `start`, which is
# day 0. For Germany we also read the total of people who had recovered, which the paper scores.
# Many countries never reported it, so elsewhere we leave it out.

# %%
N, place = study.population, escape(params.country)
series = ["cases", "deaths", "recovered"] if study.at_home else ["cases", "deaths"]
totals = counted_from(study.counts(end=params.end)[series], params.start, mend=not study.at_home)
dates, last_day = totals.index, len(totals) - 1
draw("fig01_data", charts.reports_figure(totals, params.lockdown_on))

# %% [markdown]
# Fewer reports are filed on some days of the week than on others. That rhythm has nothing to do
# with the disease, so we shall fit weekly sums. The model must explain the shape of the line: how
# fast it rises, when it turns, and how the deaths follow the cases.
#
# ## The model
#
# A *compartmental model* sorts people into groups and says how fast they move between them. Here a
# *susceptible* person ($S$) who is infected first becomes *exposed* ($E$), which means infected but
# not yet ill. On falling ill, the person joins one of two *cohorts*, or age groups: $I_1$ for the
# share $f$ who are aged 60 or over, and $I_2$ for the rest. The young all recover ($R$). The old
# recover at the rate $1/T_{r1}$ or die ($D$) at the rate $1/T_{dur}$, so a share
# $T_{r1}/(T_{r1} + T_{dur})$ of them die. The initials give such models their name, SEIR. The split
# by age is the paper's novelty. The rate at which a susceptible person is infected, in a population
# of $N$, is
#
# $$\lambda = \frac{R_0}{T_{r2}}\,(1 - B)\,(1 - K)\,\frac{I_2 + w I_1}{N} .$$
#
# The weight $w$ says how infectious an old case is, compared with a young one. Before any
# precautions, a young case infects $R_0$ others in the $T_{r2}$ days of the illness. Two *cuts*
# then reduce that, each by a share between 0 and 1:
#
# - **The early cut** $B$ builds up gradually from day 0, over about $T_b$ days, to its full size
#   $b$. The paper calls it *behaviour*: washing hands and keeping apart, by choice.
# - **The late cut** $K$ begins on day $T_L$, and builds up over about $T_d$ days to its full size
#   $L$. The paper calls it the *lockdown*.
#
# Those two names are an interpretation: the equations know only of an early cut and a late one.
# Each builds up by a *third-order delay*: three stages in a row, each chasing the one before, turn
# a sudden step into a smooth rise that is $T$ days late on average.
#
# Here is the whole model. Each group changes by what flows in less what flows out, and a flow such
# as `E / T_inc` means that people stay in $E$ for $T_{inc}$ days on average. A `Tracker` is a
# quantity that is not a group of people, with the formula for its rate of change. Every run below
# uses this declaration, and a test holds it equal to the copy in `epilib.models`.


# %% tags=["model"]
def third_order_delay(name, meaning, target, time):
    """Three stages, each of which chases the one before. The last is called `name`."""
    first, second = f"{name}_1", f"{name}_2"
    chased = {first: target, second: first, name: second}
    return {
        stage: Tracker(meaning, f"3 * ({before} - {stage}) / {time}", unit="1", initial=0)
        for stage, before in chased.items()
    }


COHORTS = Model(
    "two-cohort SEIR",
    compartments={
        "S": "susceptible",
        "E": "exposed",
        "I_1": "infected, 60 or over",
        "I_2": "infected, under 60",
        "R": "recovered",
        "D": "dead",
    },
    parameters={
        "N": people("population"),
        "R_0": number("reproduction number, as the paper defines it"),
        "T_inc": duration("incubation time"),
        "T_dur": duration("1 / death rate of the old"),
        "T_r1": duration("recovery time of the old"),
        "T_r2": duration("recovery time of the young"),
        "f": share("the old's share of cases"),
        "T_b": duration("time that behaviour takes to change"),
        "b": share("cut in transmission by behaviour"),
        "T_L": duration("day of the lockdown"),
        "L": share("cut in transmission by the lockdown"),
        "T_d": duration("time that the lockdown takes to bite"),
        "w": share("infectiousness of the old, relative to the young"),
        "h": duration("time step"),
    },
    definitions={
        "lamda": "R_0 / T_r2 * (1 - B) * (1 - K) * (I_2 + w * I_1) / N",
        # A step on day T_L, in proportion within the time step that holds it.
        "u": "L * min(1, max(0, (t + h - T_L) / h))",
        "C": "I_1 + I_2 + R + D",  # all who are ill, recovered or dead
    },
    flows={
        "infection": Flow("S", "E", "lamda * S"),
        "onset_old": Flow("E", "I_1", "f * E / T_inc"),
        "onset_young": Flow("E", "I_2", "(1 - f) * E / T_inc"),
        "recovery_old": Flow("I_1", "R", "I_1 / T_r1"),
        "recovery_young": Flow("I_2", "R", "I_2 / T_r2"),
        "death": Flow("I_1", "D", "I_1 / T_dur"),
    },
    trackers=third_order_delay("B", "effect of behaviour", "b", "T_b")
    | third_order_delay("K", "effect of the lockdown", "u", "T_d"),
    infected=["E", "I_1", "I_2"],
)

# %%
draw("fig02_model", charts.model_figure(COHORTS))

# %% [markdown]
# ### What we had to assume
#
# The paper states the flows out of $E$ and the cohorts, the factor $R_0 (1 - B)/T_{r2}$, and the
# lockdown's step and delay. The rest is ours. We assume that the two cuts multiply, that behaviour
# builds up as described, and that the equations are solved by *Euler's method*, which moves along
# the present slope in fixed steps, here of $h = 1/8$ of a day. We start with $n_0$ cases on day 0,
# and this *first count* may be a fraction. Our copy also leaves open whether the old pass on the
# disease. So we do everything under two *readings*: with $w = 0$ only the young transmit, and with
# $w = 1$ all do.
#
# The other parameters are estimated, each within a range. For Germany the ranges are the paper's.
# For another place several are widened, and a note at the top of the notebook then lists them.

# %%
held = {"N": N, "n_0": params.first_cases}  # if you add a parameter, give its value here
ranges = params.ranges | {}  # to estimate it, give its (low, high) here as well

limits = pd.DataFrame.from_dict(ranges, orient="index", columns=["low", "high"])
limits.insert(0, "meaning", [COHORTS.parameters[name].meaning for name in ranges])
caption = "The cohort model's parameters, and the range allowed for each. Times are in days."
study.table(limits.rename_axis("parameter"), "table1_ranges", caption, needs_data=False)

# %% [markdown]
# To run the model we give it `theta`, a dictionary of parameter values, in which arrays make many
# runs at once. Among the outputs, a flow's name counts everyone who has passed through it. So the
# total of cases is the first count plus the two flows of people who fall ill.

# %%
CASES, DEATHS, RECOVERED = "onset_old + onset_young", "D", "recovery_old + recovery_young"


def run(theta, outputs, days=last_day, step=params.step):
    """The model's outputs, as an array (..., output, day). With no step it is solved exactly."""
    values = held | theta | {"h": step or 1e-9}
    n_0 = values.pop("n_0")
    initial = {"I_1": values["f"] * n_0, "I_2": (1 - values["f"]) * n_0}
    solved = simulate(COHORTS, values, initial, days, outputs, step=step, flag_failures=True)
    return np.stack([solved[name] for name in outputs], axis=-2)


def modelled(theta, **options):
    """The model's running totals of cases, deaths and recovered."""
    counts = run(theta, [CASES, DEATHS, RECOVERED], **options)
    counts[..., 0, :] += np.expand_dims((held | theta)["n_0"], -1)
    return counts


middle = {name: np.mean(ends) for name, ends in ranges.items()} | {"w": 1}
table = pd.DataFrame({"modelled": modelled(middle)[: len(series), -1], "reported": totals.iloc[-1]})
show(table.round().rename_axis("total"), "If all transmit, with each range's middle value.")

# %% [markdown]
# Plausible values can miss the reports by far, since a small change in growth compounds for weeks.
#
# ## Which values fit the data?
#
# With a dozen unknowns and two curves, many sets of values will fit about equally well, and a
# single best set would hide that. So we ask for the *posterior*: the probability of each set, given
# the data. By Bayes' rule it is proportional to the *prior*, which is what we believed beforehand,
# times the *likelihood*, which is how probable those values make the data. Our prior is flat over
# each range. For $\log n_0$ it is normal around the logarithm of the setting `first_cases`, with a
# standard deviation of 1.
#
# The likelihood is our own choice, as the paper states none. It scores the *new* cases and deaths
# of each week, because running totals would count an early miss again on every later day. It
# compares square roots, because large counts scatter more than small ones and the root evens that
# out. We assume that the gaps between the roots are independent and normal, with an unknown spread.
# Averaging over that spread leaves, for $n$ weeks of reports $y_k$ and model values $m_k$,
#
# $$\log \text{likelihood} = -\frac{n}{2}\,\log \sum_k \left(\sqrt{y_k} - \sqrt{m_k}\right)^2 ,$$
#
# with one such term for the cases and one for the deaths, and a constant left out. The weeks begin
# on the date `likelihood_from`, after the first scattered cases, which no smooth curve can follow.

# %%
week_ends = np.arange((params.likelihood_from - params.start).days, len(dates), 7)
weekly = totals[["cases", "deaths"]].iloc[week_ends].diff().dropna().clip(lower=0)
observed = weekly.to_numpy().T
scale, unscale = np.sqrt, np.square  # the scale on which we compare counts, and the way back


def expected(theta):
    """The model's new cases and deaths in each week, as an array (..., series, week)."""
    running_totals = run(theta, [CASES, DEATHS], days=[0, *week_ends])[..., 1:]
    return np.diff(running_totals).clip(0)


def log_likelihood(theta):
    """How probable these values make the weekly reports, as a logarithm."""
    squares = ((scale(observed) - scale(expected(theta))) ** 2).sum(axis=-1)
    return -len(weekly) / 2 * np.log(squares).sum(axis=-1)


def log_posterior(theta):
    """The log likelihood, plus the log prior of the first count. The other priors are flat."""
    return log_likelihood(theta) - np.log(theta["n_0"] / params.first_cases) ** 2 / 2


trials = middle | {"R_0": np.linspace(*ranges["R_0"], 8)}
table = pd.DataFrame({"R0": trials["R_0"], "log likelihood": log_likelihood(trials)})
show(table.round(1), "The same values as above, but for $R_0$.")

# %% [markdown]
# Higher is better, and only differences matter: a score that is 3 lower makes the reports 20 times
# less probable. This table moves one parameter, though, and the posterior must weigh all at once.
#
# ### Drawing from the posterior
#
# No formula gives this posterior, so we draw from it by *Markov chain Monte Carlo* (MCMC), as the
# paper did. A *chain* is a walk among the sets of values. At each step it proposes a new set. It
# moves there if `log_posterior` is higher, and otherwise only by a chance that falls with the loss.
# In the long run it then visits each set in proportion to its posterior probability.
#
# The sets that fit lie on a thin, curved ridge: a higher $R_0$ is fine only if a longer incubation
# or a larger cut makes up for it exactly. So `sample_posterior` first scouts the ranges with two
# separate *pilot* searches, proposes steps along the ridge that they find, and corrects the rule
# above for that guidance. Half of the chains start from each pilot, and the first tenth of each,
# its *burn-in*, is dropped. The details are in `epilib/inference/ridge_mcmc.py`.

# %%
posteriors = {
    w: sample_posterior(log_posterior, expected, observed, {"N": N, "w": w}, ranges, params)
    for w in READINGS
}

# %% [markdown]
# A chain can be trusted only once it has *converged*, that is, run long enough to forget its start
# and tour the whole posterior many times. The chains run until every parameter passes two standard
# tests with room to spare, or until the limit `steps`. The table gives the worst parameter.
#
# - The *autocorrelation time* is the number of steps that a chain needs to forget where it was.
#   Each chain must be at least 50 of these long. All the steps together, divided by that time, give
#   the *effective sample size*: how many independent draws they are worth.
# - *R-hat* compares the spread of all the chains with the spread within half of one. It is 1 if
#   they all tell the same story, and we allow at most 1.02.

# %%
diagnostics = tables.convergence(posteriors)
caption = f"Convergence of the MCMC, with {params.walkers} chains for each reading."
study.table(diagnostics, "extra_convergence", caption)
if not diagnostics.converged.all():
    advice = "Raise `steps`, or narrow `ranges.T_L` to the weeks in which the wave turned."
    study.warn("The MCMC has not converged, so do not quote its intervals.", advice)
draw("extra_traces", charts.traces_figure(posteriors, ["R_0", "T_r1", "b", "L"]))

# %% [markdown]
# ### Does the model fit?
#
# Convergence says that we have found the model's answer, and not that the model is any good. So for
# each draw we run the model, and add the scatter that the likelihood assumes. If both are right, a
# band that holds 90% of these *predictions* should hold about 90% of the real reports.

# %%
draws = {w: {**posterior.draws(4000, params.seed), "w": w} for w, posterior in posteriors.items()}
curves = {w: expected(draws[w]) for w in READINGS}
predicted = {w: replicated(curves[w], observed, params.seed, scale, unscale) for w in READINGS}
draw("extra_posterior_bands", charts.predictions_figure(predicted, weekly))

# %% [markdown]
# The bands were fitted to these same points, which flatters them. So the next table also scores
# each week against a prediction made without it, by reweighting the draws to undo that week's pull.
# Its `error` is the sum of the weekly gaps to the model's median, as a share of all the reports.
# Its last column is the correlation of each week's gap with the next, which we assumed to be zero.


# %%
def fit_scores(w):
    """How well the predictions under one reading match the weekly cases and deaths."""
    low, high = np.quantile(predicted[w], [0.05, 0.95], axis=0)
    ranks = left_out_ranks(curves[w], observed, scale)
    median = np.median(curves[w], axis=0)
    gaps = scale(observed) - scale(median)
    scores = {
        "error": abs(median - observed).sum(axis=1) / observed.sum(axis=1),
        "in the 90% band": ((low <= observed) & (observed <= high)).mean(axis=1),
        "in it, if left out": (abs(ranks - 0.5) <= 0.45).mean(axis=1),
        "in the 50% band, if left out": (abs(ranks - 0.5) <= 0.25).mean(axis=1),
        "correlation of gaps": [pd.Series(row).autocorr() for row in gaps],
    }
    return pd.DataFrame(scores, weekly.columns)


quality = pd.concat({w: fit_scores(w) for w in READINGS}, names=["w", "series"])
caption = f"The error of the predictions, and the share of the {len(weekly)} weeks in their bands."
study.table(quality.round(2), "extra_coverage", caption)

# %% [markdown]
# A correlation well above zero means that the model misses in runs, too high for some weeks and
# then too low. The weeks then carry less information than the likelihood credits them with, and the
# intervals below are somewhat too narrow.

# %% [markdown] tags=["paper"]
# **For Germany** both readings converge, and the bands cover the reports about as often as they
# should. But they need to be wide, for the weekly cases are missed by about a quarter, and in runs.
# The model's cases peak a week late and its deaths a week early. In summer its cases die out while
# the real ones did not, because the model's lockdown is never lifted.

# %% [markdown]
# ## What the data say, and what they leave open
#
# The next table gives each parameter's *median* and its 90% *interval*, from the 5% to the 95%
# point. The column `left open` is the interval's width as a share of the prior's. Near 1, the data
# have taught us nothing, and the estimate merely repeats the range that we assumed.

# %%
summary = pd.concat({w: posterior.summary for w, posterior in posteriors.items()}, names=["w"])
prior_widths = 0.9 * (limits.high - limits.low)
summary["left open"] = (summary["95%"] - summary["5%"]).div(prior_widths, level="parameter")
caption = f"""The posterior of the cohort model for {place}: each parameter's median and 90%
    interval under each reading $w$, with its tests of convergence. Times are in days."""
study.table(summary.round(3), "extra_posterior", caption)

# %% [markdown]
# A parameter can be loose on its own and yet tightly tied to another. In a *corner plot*, a narrow,
# slanting outline means that a pair trade off. The diagonal shows each parameter alone, and where
# it piles up against an edge, the range and not the data sets that end of the interval.

# %%
paired = {name: ranges[name] for name in ["R_0", "T_inc", "T_r2", "T_r1", "T_dur", "b", "L"]}
samples = {READINGS[w]: posterior.draws(20_000) for w, posterior in posteriors.items()}
draw("extra_corner", corner_plot(samples, paired))

# %% [markdown]
# ### The two cuts over time
#
# Now to the question that we began with. The next figure shows the two cuts, and their joint effect
# on the *reproduction number* $R_t$: how many people a case would infect under the conditions of
# day $t$. The epidemic grows while $R_t$ is above 1. It is derived from the declaration, and
# averages over young and old cases. So even on day 0 it differs from the parameter $R_0$, which is
# the number for a young case alone. The fit never sees the date of a lockdown, or whether there was
# one: it finds the day on which transmission fell, within the range allowed for $T_L$.

# %%
EARLY, LATE = ("change in behaviour", "lockdown") if study.at_home else ("early cut", "late cut")
some_draws = {w: {**posteriors[w].draws(400, params.seed), "w": w} for w in READINGS}
cuts = {w: run(some_draws[w], ["B", "K", "Rt"]) for w in READINGS}
draw("extra_cuts", charts.cuts_figure(cuts, dates, [EARLY, LATE], params.lockdown_on))

# %% [markdown]
# The data see growth before the late cut and growth after it, so they speak most clearly about that
# cut. An early cut that is complete while cases are still few is nearly invisible: the data then
# fix only the product $R_0 (1 - b)$, and cannot tell a milder virus from a more careful public.
# The model counts a case on the day of falling ill, so its dates are late by the delay in reports.

# %% [markdown] tags=["paper"]
# **For Germany** the lockdown cuts transmission by 71% if only the young transmit, and by 83% if
# all do, which presses against the top of its range. Behaviour cuts it by about 14% or 23%, with
# intervals that reach almost to 10%, the bottom of its range. The first of these is the narrower
# partly because $R_0$ then presses against the top of its own range. Neither reading gives both the
# paper's 85% and its 10%. For a check that the fit never saw, we turn to the Robert Koch Institute,
# Germany's public health agency, which estimated $R_t$ from the dates on which patients fell ill.

# %% tags=["paper"]
estimates = {READINGS[w]: pd.Series(np.median(cuts[w][:, 2], axis=0), dates) for w in READINGS}
estimates["Robert Koch Institute"] = official_reproduction_number()
rt = pd.DataFrame(estimates).rename_axis(columns="estimate")
outside = rt[rt < 1].apply(pd.Series.first_valid_index).to_frame("first day below 1")
outside["mean in April"] = rt.loc["2020-04"].mean()
outside["mean in July"] = rt.loc["2020-07"].mean()
caption = "Germany's reproduction number in the cohort model, against the official estimate."
study.table(outside, "extra_official_rt", caption)

# %% [markdown] tags=["paper"]
# **In Germany's official estimate** the number falls below 1 on 22 March, about ten days before
# the model's does. The delay in reporting may explain much of that gap, and also why the paper's
# range for the lockdown, 23 to 29 March, lies after the measures of 16 and 22 March. In July the
# official number is above 1 again, which a model with a permanent lockdown cannot follow.

# %% [markdown]
# ### The two cohorts
#
# The paper offers its model for planning hospital beds, which depend on who is ill at one time.

# %%
ill = {w: run(some_draws[w], ["I_1", "I_2"]) for w in READINGS}
draw("extra_cohorts", charts.cohorts_figure(ill, dates))

# %% [markdown]
# If the old stay ill several times as long as the young, they can be a minority of the cases and
# still be half of the people who are ill as the wave recedes. Their peak also comes later. That is
# the model's lesson for hospitals. To count beds takes a model that has them, as in
# [notebook 08](08_ita_scenarios.ipynb).
#
# ## The fit, by the paper's own measure
#
# The paper judges its fit on running totals, by the *symmetric mean absolute percentage error*. For
# $n$ days of reports $y$ and model values $m$, we take that to be
#
# $$\text{sMAPE} = \frac{100}{n} \sum_{\text{days}} \frac{|m - y|}{(m + y)/2} .$$
#
# Every day weighs the same, so saying 20 when 10 were reported costs far more than being out by a
# thousand in a hundred thousand. The score thus depends greatly on its first day, the setting
# `score_from`. As a single refit we take the most probable of the posterior's draws. We call it
# poor if it scores above 10% on cases or on deaths, which is the paper's own yardstick.


# %%
def scores(theta, since=params.score_from):
    """The sMAPE of each series of totals, from a date to the end."""
    first = (since - params.start).days
    days = np.union1d(0, np.arange(first, len(dates)))
    counts = modelled(theta, days=days)[..., : len(series), days >= first]
    return smape(counts, totals.to_numpy().T[:, first:])


refits = {w: dict(pd.DataFrame(draws[w]).iloc[log_posterior(draws[w]).argmax()]) for w in READINGS}
since = f"from {day_of(params.score_from)}"
smapes = {f"Refit, w = {w}, {since}": scores(refits[w]) for w in READINGS}
values = {f"best fit, w = {w}": refits[w] for w in READINGS}
replays = {}

errors, POOR = pd.DataFrame(smapes, series).loc[["cases", "deaths"]].max(axis=1) / 100, 0.1
advice = "Set `start` and `end` around one wave, in which testing did not change much."
study.judge_fit(errors.to_dict(), advice, limit=POOR)

# %% [markdown] tags=["paper"]
# **The paper reports** errors below 5% for cases and for deaths, and of 7% for the recovered. Our
# copy does not say over which days. We try to reach those figures in two ways.
#
# The first is to replay its values. As we read its jumbled table, the old recover in $T_{r1} = 5$
# days and behaviour takes $T_b = 15$, although the range for $T_b$ is 19 to 25. With 5 days the
# model gives a third of the reported deaths, so we suspect that the 15 belongs to $T_{r1}$, and
# replay with both set to 15. **Both numbers are unverified.** The replay lets only the young
# transmit, and starts from a first count chosen to follow the cases from mid-March.

# %% tags=["paper"]
replay = params.published | params.replay | {"w": 0}
variants = {
    "The replay": modelled(replay),
    "With T_r1 as in our copy": modelled(replay | {"T_r1": params.published["T_r1"]}),
    "With steps of a day": modelled(replay, step=1),
    "With steps of half a day": modelled(replay, step=0.5),
    "Solved exactly": modelled(replay, step=None),
    "If all transmit": modelled(replay | {"w": 1}),
    "Reported": totals.to_numpy().T,
}
final = pd.DataFrame({name: days[:, -1] for name, days in variants.items()}, series).T
caption = "The totals of the replay, and how they change with each detail that we had to guess."
show(final.round().rename_axis(f"totals on {day_of(params.end)}"), caption)

replays["Replay"] = variants["The replay"]
values = {"paper": params.published} | values
smapes = {"Paper": params.targets, f"Replay, {since}": scores(replay)} | smapes

# %% [markdown] tags=["paper"]
# **The replay of the paper's values** lands near the reports, but it hangs on details that we do
# not know. Steps of a day more than halve its cases, and letting the old transmit multiplies them
# by about 270. So it can neither confirm nor refute the paper.
#
# The second way is to ask whether *any* values in the ranges reach the paper's figures. We make the
# worst of the scores, each divided by the paper's, as small as we can, by *differential evolution*:
# a search that improves a population of guesses by mixing them. We call its values *tuned*, to tell
# them from the refits. We also try other series, and other first days with the first count free.


# %% tags=["paper"]
def search(cost, w=0, **changed_ranges):
    """The values within the ranges that have the lowest cost, under one reading."""
    bounds = ranges | changed_ranges

    def named(point):
        return dict(zip(bounds, point, strict=True)) | {"w": w}

    effort = {"maxiter": 300, "popsize": 10, "recombination": 0.9, "tol": 1e-3, "polish": False}
    effort |= {"vectorized": True, "updating": "deferred", "rng": params.seed}
    return named(differential_evolution(lambda x: cost(named(x)), [*bounds.values()], **effort).x)


def tuned(w=0, since=params.score_from, to=series, **changed_ranges):
    """The values whose worst sMAPE, of the series named and against the paper's, is smallest."""

    def worst(theta):
        return (scores(theta, since) / params.targets)[:, np.isin(series, to)].max(axis=1)

    return search(worst, w, **changed_ranges)


march, any_first_count = params.harder_score_from, (0.01, 100)
to_all = {w: tuned(w) for w in READINGS}
pooled = pooled_smape(modelled(to_all[0]), totals.to_numpy().T)
to_two = scores(tuned(to=["cases", "deaths"]))
from_march = scores(tuned(since=march, n_0=any_first_count), march)
from_start = scores(tuned(since=params.start, to=["cases"], n_0=any_first_count), params.start)[0]
smapes |= {
    f"Tuned, w = 0, {since}": scores(to_all[0]),
    f"Tuned, w = 1, {since}": scores(to_all[1]),
    "Tuned, w = 0, all days pooled": pooled,
    f"Tuned to cases and deaths only, {since}": to_two,
    f"Tuned, from {day_of(march)}": from_march,
    f"Tuned to cases only, from {day_of(params.start)}": [from_start, np.nan, np.nan],
}

# %% [markdown]
# Here are the refits' curves, their values, and the errors of every fit in this section. Where the
# data leave a parameter loose, another seed would pick another refit, so quote the intervals.

# %% jupyter={"source_hidden": true}
refitted = {f"Refit: {READINGS[w].lower()}": modelled(refits[w]) for w in READINGS}
draw("extra_fit", charts.totals_figure(totals, refitted, replays))

medians = summary["median"].unstack("w").add_prefix("median, w = ")
table = pd.DataFrame(values).drop("w").join(medians).rename_axis("parameter")
caption = f"""The refit (the most probable draw, headed "best fit") and the posterior median of each
    parameter, for {place}."""
study.table(table.round(3), "table2_best_values", caption)

table = pd.DataFrame.from_dict(smapes, orient="index", columns=series).rename_axis("fit")
caption = f"The cohort model's error on the running totals of {place}, as sMAPE in percent."
study.table(table.round(1), "table3_smape", caption)

# %% [markdown] tags=["paper"]
# **The paper's figures can be reached, but only on terms that we chose.** Values tuned to its
# measure reach them under both readings if scoring starts on 1 April. They also do so over all the
# days if these are *pooled*, that is, if the gaps and the counts are each summed before dividing.
# From 16 March, even tuned values have more than twice the paper's errors. The refits, which were
# not tuned to this score and never saw the recovered, miss those by 16% and 18% where the paper has
# 7%. Since we do not know how the author scored, none of this shows a fault in the paper.
#
# ### Is the lockdown's lead found, or assumed?
#
# The paper's ranges give behaviour at most 50% and the lockdown at least 60%, so the lockdown had
# to come out ahead. They also make behaviour do most of its changing by the end of February. To see
# what the data alone demand, we take the lockdown away, allow behaviour any size and up to four
# months to build up, let $R_0$ go up to 10, and search again: once by the paper's score, and once
# by our likelihood.

# %% tags=["paper"]
alone = {"L": (0, 1e-9), "b": (0, 1), "T_b": (19, 120), "R_0": (2.4, 10), "n_0": any_first_count}
gradual = tuned(**alone)
gradual_weekly = search(lambda theta: -log_likelihood(theta), **alone)
rows = {
    "Tuned, with a lockdown": to_all[0],
    "Tuned, behaviour alone": gradual,
    "Fitted to the weeks, with a lockdown": refits[0],
    "Fitted to the weeks, behaviour alone": gradual_weekly,
}
table = pd.DataFrame(rows).T[["R_0", "b", "T_b", "L"]]
table[[f"sMAPE of {name}" for name in series]] = [scores(theta) for theta in rows.values()]
table["log likelihood"] = [log_likelihood(theta) for theta in rows.values()]
show(table.round(2).rename_axis("fit"), "Fits with and without a lockdown, with w = 0.")

# %% [markdown] tags=["paper"]
# **For Germany, it depends on the score.** By the paper's, taken from 1 April, behaviour alone fits
# nearly as well, with errors of about 6, 6 and 8%. It needs a higher $R_0$ than the paper allows,
# and a very large cut that builds up through February and March. Our likelihood also sees March,
# and the log likelihood of behaviour alone is lower by about 18. So the weekly counts favour a
# sudden cut over this gradual one. That number overstates the case, since the model misses in runs,
# and it shrinks if the first count may be far below 0.01. Nor can counts say that the cut was the
# lockdown's doing.

# %% [markdown]
# ## What if?
#
# A *counterfactual* changes one thing in a fitted model and runs the epidemic again. Below we
# remove each cut, move the late one, and end it early. Real people would react to millions of
# cases, and the model's never do. So these runs show how the model works, and not what would have
# happened.


# %%
def what_if(theta):
    """Total cases by day in worlds that each differ from this one in a single way."""
    shift, late = params.shift_days, LATE.capitalize()
    lifted = engine.steps([(params.lift_on - params.start).days], [theta["L"], 0])
    changes = {
        "As fitted": {},
        f"No {LATE}": {"L": 0},
        f"No {EARLY}": {"b": 0},
        "Neither": {"L": 0, "b": 0},
        f"{late} {shift} days earlier": {"T_L": np.maximum(theta["T_L"] - shift, 0)},
        f"{late} {shift} days later": {"T_L": theta["T_L"] + shift},
        f"Lifted on {day_of(params.lift_on)}": {"L": lifted},
    }
    return {name: modelled(theta | change)[..., 0, :] for name, change in changes.items()}


worlds = {f"refit, w = {w}": pd.DataFrame(what_if(refits[w]), dates) for w in READINGS}

# %% tags=["paper"]
worlds = {"replay": pd.DataFrame(what_if(replay), dates)} | worlds

# %%
draw("extra_counterfactuals", charts.worlds_figure(worlds["refit, w = 0"], totals.cases))

outcomes = pd.DataFrame({name: world.iloc[-1] for name, world in worlds.items()})
caption = f"The model's total cases in {place} by {day_of(params.end)}, if one thing is changed."
study.table(outcomes.round().rename_axis("what if"), "extra_counterfactuals", caption)

# %% [markdown]
# Each column there rests on one set of values. So we repeat the runs for many draws from the
# posterior, and give the factor by which each change multiplies the cases, with its 90% interval.


# %%
def factors(w):
    """The factor on total cases of each change, over the posterior under one reading."""
    ends = pd.DataFrame({name: cases[:, -1] for name, cases in what_if(some_draws[w]).items()})
    ratios = ends.div(ends.pop("As fitted"), axis=0)
    return ratios.quantile([0.5, 0.05, 0.95]).set_axis(["median", "5%", "95%"]).T


effects = pd.concat({w: factors(w) for w in READINGS}, names=["w", "what if"])
caption = f"The factor by which each change multiplies the model's total cases in {place}."
study.table(effects.round(2), "extra_counterfactual_factors", caption)

# %% [markdown]
# A cut acts on every generation of infections, so its effect compounds. That is why a single week
# can change the total severalfold, and why a loosely known cut gives a very wide interval.
#
# ## Conclusion
#
# We asked whether cases and deaths can tell how much each cut did. This run's 90% intervals are:

# %%
show(tables.answers(posteriors, errors.max() <= POOR, params))

# %% [markdown]
# **If either of the first two rows says no, this run gives no answer.** The first row tests only
# the refits' running totals from `score_from`, and single weeks may be missed by far more. The cuts
# of a model that misses the reports do not describe the epidemic, and chains that have not
# converged have not yet found what the model says. If they *nearly* have, with an R-hat of at most
# 1.1, the answer is provisional. Otherwise the counts tell us about when transmission fell, and how
# far. Which cut is the larger is a finding only if the ranges of $b$ and $L$ allow either order.
#
# The counts never tell why it fell. With no date in `lockdown_on`, the run says nothing about a
# lockdown. With one, a late cut that begins up to three weeks after that date is in step with it,
# since reports come late. Even then the model credits that cut with all else that changed then.

# %% [markdown] tags=["paper"]
# **For Germany, the paper's broad findings hold** in our reconstruction. Within its ranges, the
# lockdown is what turns the wave, behaviour helps but is not enough, and cases return once the
# lockdown ends. Those ranges assume the lockdown's lead, and the paper's score can hardly test it,
# but the weekly counts do favour a sudden cut over a gradual one. The model can fit as closely as
# the paper says, but only with values tuned to that score, taken from 1 April or with the days
# pooled. From 16 March its errors are over twice as large.
#
# **The figure of 10% for behaviour is not supported** by the data, nor is it ruled out. It is the
# bottom of the range allowed, and the data hardly tell this cut apart from a lower $R_0$. We could
# not settle the size of the lockdown's cut, which is 71% or 83% where the paper has 85%, nor match
# the printed values to the printed errors. For those we would need the author's model files. The
# one slip that we can verify is a passing remark in the introduction, on which no result depends:
# daily cases peaked in late March, and not in mid-April.

# %% [markdown]
# ## What to try
#
# - **Loosen a range.** With `{"ranges.R_0": [2, 6]}` as the `overrides`, see Germany's two cuts
#   grow with $R_0$ if only the young transmit.
# - **Score the weeks in another way.** Set `scale, unscale = np.log1p, np.expm1`, so that a miss by
#   a factor of two costs as much in a quiet week as at the peak. Compare how far the cuts move with
#   how far the totals do. If you rewrite `log_likelihood` altogether, the chains will follow it,
#   but the predictive bands and their table will still assume normal gaps on `scale`. To estimate a
#   parameter of your likelihood, declare it among the model's `parameters`, and add it to `held`
#   and `ranges`. It arrives in `theta` as an array, with one value for each run.
# - **Let immunity wane.** Give the model the parameter `"T_w": duration("time of immunity")` and
#   the flow `"waning": Flow("R", "S", "R / T_w")`, and put `"T_w": 90` in `held`. Where few people
#   were infected the fit hardly notices, but the world with neither cut does.
# - **Go elsewhere.** Run Spain, as at the top of this page, and see whether the late cut finds its
#   lockdown. With wider ranges the chains take a few minutes.
#
# After editing a cell, run the notebook again in Jupyter, or with `epilib run --only 10 --edited`.
# Add `-p steps 300` for a quicker trial, whose chains will not have converged.

# %% [markdown] tags=["paper", "ledger"]
# ## The paper's claims, checked
#
# Each row compares a number from this run with the paper, by a test in
# `params/claims/cohorts.yaml`. [Notebook 00](00_overview.ipynb) explains the words, and tuned
# values count as refits. Our copy has two tables numbered 2: first the values, and second the
# errors. Unless a row says otherwise, three numbers are for cases, deaths and recovered, and two
# for the readings $w = 0$ and $w = 1$.

# %% jupyter={"source_hidden": true} tags=["paper", "ledger"]
no_lockdown, lifted = "No lockdown", f"Lifted on {day_of(params.lift_on)}"
shifted = [f"Lockdown {params.shift_days} days {way}" for way in ("earlier", "later")]
replayed = outcomes.replay / outcomes.replay["As fitted"]
daily_cases = totals.cases.diff()
rebound = worlds["replay"][lifted].diff()[str(params.lift_on) :] > daily_cases.max()
checks = {
    "fit_0": scores(to_all[0]),
    "fit_1": scores(to_all[1]),
    "pooled": pooled,
    "no_lockdown": outcomes.loc[no_lockdown, ["replay", "refit, w = 0"]],
    "no_behaviour": replayed["No change in behaviour"],
    "lifted": outcomes.replay[lifted],
    "second_wave": rebound.idxmax(),
    "peak": daily_cases.idxmax(),
    "behaviour": summary.loc[(1, "b"), ["5%", "95%"]],
    "cuts_0": summary["median"][0][["L", "b"]],
    "cuts_1": summary["median"][1][["L", "b"]],
    "replay_literal": final.deaths["With T_r1 as in our copy"],
    "replay_scores": scores(replay),
    "from_march": from_march,
    "from_start": from_start,
    "recovered": to_two[2],
    "length": diagnostics["length in autocorrelation times"],
    "r_hat": diagnostics["R-hat"],
    "coverage_90": quality["in it, if left out"].mean(),
    "coverage_50": quality["in the 50% band, if left out"].mean(),
    "weekly_error": quality.error.xs("cases", level="series"),
    "gradual": scores(gradual),
    "gradual_weekly": log_likelihood(refits[0]) - log_likelihood(gradual_weekly),
    "turning_days": outside["first day below 1"].dropna(),
    "april_rt": outside["mean in April"],
    "july_rt": outside["mean in July"],
    "true_r0": [engine.reproduction_number(COHORTS, params.published | {"w": w}) for w in READINGS],
    "replay_totals": final.loc["The replay"],
    "replay_steps": final.cases[
        ["With steps of a day", "With steps of half a day", "Solved exactly"]
    ],
    "replay_all_transmit": final.loc["If all transmit"],
    "neither": outcomes.replay["Neither"],
    "shifted": replayed[shifted],
}
for key, value in checks.items():
    study.check(key, value)
study.verdicts()
