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
# it whole only as a machine translation** into Portuguese, with jumbled tables and no figures. We
# give its title in our own words. Of the English we have seen just the abstract and the opening
# paragraphs of version 2, and we have not seen the model files. Our model is therefore a
# reconstruction, and where our numbers differ from the paper's the cause may well be ours.
#
# We rebuild the model, estimate its parameters together with their uncertainty, and then ask which
# conclusions come from the data and which from the assumptions. A *replay* is a run with the
# paper's values, and a *refit* is one with values that we estimate. Terms are explained as they
# come, and again in the [glossary](../docs/glossary.md); sources are in the
# [references](../docs/references.md).
#
# The settings are in `params/cohorts.yaml`. To change one, name it in the next cell, as in
# `{"country": "Spain", "lockdown_on": "2020-03-14"}`.

# %% tags=["parameters"]
overrides = {}

# %%
import numpy as np
import pandas as pd
from scipy.optimize import differential_evolution

from epilib import engine
from epilib.data.official_rt import official_reproduction_number
from epilib.inference.measures import pooled_smape, smape
from epilib.inference.predictive import left_out_ranks, replicated
from epilib.models.cohorts import COHORTS
from epilib.papers.cohorts import charts as draw
from epilib.papers.cohorts.charts import READINGS
from epilib.papers.cohorts.posterior import sample_posterior, solve
from epilib.report.charts import corner_plot, fit_panels
from epilib.report.diagram import diagram
from epilib.report.text import day_of, escape, say, short, show
from epilib.study import Study
from epilib.study.onset import counted_from

study = Study("10_germany_cohorts", overrides)
params = study.params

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
dates, last_day, daily_cases = totals.index, len(totals) - 1, totals.cases.diff()

caption = f"""New cases and deaths reported each day in {place} ({short(N)} people), from
    {day_of(dates[0])} to {day_of(dates[-1])}. The most cases in a day were
    {daily_cases.max():,.0f}, on {day_of(daily_cases.idxmax())}."""
alt = "Two charts by date, of daily cases and daily deaths, each with its 7-day mean as a line."
study.figure(draw.reports_figure(totals, params.lockdown_on), "fig01_data", caption, alt=alt)

# %% [markdown]
# The points scatter around their weekly mean, largely because fewer reports are filed on some days
# of the week than on others. That rhythm has nothing to do with the disease, so we shall fit weekly
# sums. A point below zero, if there is one, is a day on which the total was revised downwards. What
# the model must explain is the shape of the line: how fast it rises, when it turns, and how the
# deaths follow the cases.
#
# ## The model
#
# A *compartmental model* sorts people into groups and says how fast they move between them. Here a
# *susceptible* person ($S$) who is infected first becomes *exposed* ($E$), which means infected but
# not yet ill. On falling ill, the person joins one of two *cohorts*, or age groups: $I_1$ for those
# aged 60 or over, and $I_2$ for the rest. The young all recover ($R$), and the old either recover
# or die ($D$). The initials give such models their name, SEIR. The split by age is the paper's
# novelty.

# %%
boxes = {"S": (0, 0), "E": (1, 0), "I_1": (2, 0.6), "I_2": (2, -0.6), "D": (3, 0.6), "R": (3, -0.6)}
caption = """The two-cohort model, as we reconstruct it. Each arrow is a flow of people per day.
    Behaviour $B$ and the lockdown $K$ both act on the first arrow, by cutting the rate of infection
    $\\lambda$."""
alt = """Boxes for the susceptible, exposed, old and young infected, recovered and dead, joined by
    arrows. Two more boxes, for behaviour and the lockdown, point at the arrow of infection."""
figure = draw.with_cuts(diagram(COHORTS, boxes))
study.figure(figure, "fig02_model", caption, needs_data=False, alt=alt)

# %% [markdown]
# Each group changes by what flows in less what flows out. A flow such as $E/T_{inc}$ means that
# people stay in $E$ for $T_{inc}$ days on average, the *incubation time*. A share $f$ of the cases
# are old. The young recover at the rate $1/T_{r2}$, while the old recover at the rate $1/T_{r1}$
# and die at the rate $1/T_{dur}$:
#
# $$\begin{aligned}
# dS/dt &= -\lambda S & dI_1/dt &= f E/T_{inc} - I_1/T_{r1} - I_1/T_{dur} &
# dR/dt &= I_1/T_{r1} + I_2/T_{r2} \\
# dE/dt &= \lambda S - E/T_{inc} \quad & dI_2/dt &= (1 - f) E/T_{inc} - I_2/T_{r2} \quad &
# dD/dt &= I_1/T_{dur}
# \end{aligned}$$
#
# The total of cases, $C$, counts everyone who has fallen ill: $C = I_1 + I_2 + R + D$. The rate at
# which a susceptible person is infected, in a population of $N$, is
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
# Each builds up by a *third-order delay*. In one stage of it, a quantity $x$ chases a target $u$ by
# $dx/dt = 3(u - x)/T$. Three stages in a row, each chasing the one before, turn a sudden step into
# a smooth rise that is $T$ days late on average.
#
# The names *behaviour* and *lockdown* are an interpretation. The equations know only of one cut
# that starts on day 0 and another that starts later.
#
# ### What we had to assume
#
# The paper states the flows out of $E$ and the cohorts, the factor $R_0 (1 - B)/T_{r2}$, and the
# lockdown's step and delay. The rest is ours. We assume that the two cuts multiply, that behaviour
# builds up as described, and that the equations are solved by *Euler's method*, which moves along
# the present slope in fixed steps, here of an eighth of a day. We start with $n_0$ cases on day 0.
# The model's counts are continuous, so this *first count* may be a fraction.
#
# Our copy also leaves open whether the old pass on the disease. So we do everything twice, under
# two *readings*: with $w = 0$ only the young transmit, and with $w = 1$ all do.
#
# Each parameter may lie anywhere in a range. For Germany the ranges are the paper's, which took
# most of them from other studies. For another place several are widened, and a note at the top of
# the notebook then lists them.

# %%
ranges = pd.DataFrame.from_dict(params.ranges, orient="index", columns=["low", "high"])
ranges.insert(0, "meaning", [COHORTS.parameters[name].meaning for name in ranges.index])
caption = "The cohort model's parameters, and the range allowed for each. Times are in days."
study.table(ranges.rename_axis("parameter"), "table1_ranges", caption, needs_data=False)


# %%
def day(date):
    """The number of a date, counted from day 0."""
    return (date - params.start).days


def run(theta, outputs=("C", "D", "R"), days=last_day, step=params.step):
    """The model's outputs by day, for a dictionary of values. Arrays of values give many runs."""
    return solve({"N": N, "n_0": params.first_cases, **theta}, days, outputs, step)


def by_date(theta):
    """One run's totals of cases, deaths and recovered, as a table."""
    return pd.DataFrame(run(theta).T, dates, ["C", "D", "R"])


# %% [markdown]
# ## Which values fit the data?
#
# With twelve unknowns (these eleven and $n_0$) and two curves, many sets of values will fit about
# equally well, and a single best set would hide that. So we ask for the *posterior*: the
# probability of each set of values, given the data. By Bayes' rule it is proportional to the
# *prior*, which is what we believed before seeing the data, times the *likelihood*, which is how
# probable those values make the data.
#
# Our prior is flat over each range. The first count $n_0$ is uncertain too: we let its logarithm be
# normal around that of the setting `first_cases`, with a standard deviation of 1.
#
# The likelihood is our own choice, as the paper states none. It scores the *new* cases and deaths
# of each week, because running totals would count an early miss again on every later day. It
# compares square roots, because large counts scatter more than small ones and the root evens that
# out. We assume that the gaps between the roots are independent and normal, with a spread that we
# do not know. Averaging over that spread leaves, for $n$ weeks of reports $y_k$ and model values
# $m_k$,
#
# $$\log \text{likelihood} = -\frac{n}{2}\,\log \sum_k \left(\sqrt{y_k} - \sqrt{m_k}\right)^2 ,$$
#
# with one such term for the cases and one for the deaths. The weeks begin on the date
# `likelihood_from`, after the first scattered cases, which no smooth curve can follow.

# %%
week_ends = np.arange(day(params.likelihood_from), len(dates), 7)
weekly = totals[["cases", "deaths"]].iloc[week_ends].diff().dropna().clip(lower=0)
observed = weekly.to_numpy().T


def expected(theta):
    """The model's new cases and deaths in each week, as an array (..., series, week)."""
    running_totals = run(theta, ["C", "D"], days=[0, *week_ends])[..., 1:]
    return np.diff(running_totals).clip(0)


def log_posterior(theta):
    """The log likelihood of the weekly reports, plus the log prior of the first count."""
    squares = ((np.sqrt(observed) - np.sqrt(expected(theta))) ** 2).sum(axis=-1)
    log_likelihood = -len(weekly) / 2 * np.log(squares).sum(axis=-1)
    return log_likelihood - np.log(theta["n_0"] / params.first_cases) ** 2 / 2


# %% [markdown]
# ### Drawing from the posterior
#
# No formula gives this posterior, so we draw from it by *Markov chain Monte Carlo* (MCMC), the
# method that the paper also used. A *chain* is a walk among the sets of values. At each step it
# proposes a new set, and moves there or stays by a rule which ensures that, in the long run, it
# visits each set in proportion to its posterior probability.
#
# That is hard here, because the sets that fit lie on a thin, curved ridge: a higher $R_0$ is fine
# only if a longer incubation or a larger cut makes up for it exactly. So we first scout the whole
# of the ranges with two separate *pilot* searches, learn the ridge's shape from them, and propose
# steps along it. Half of the chains start from each pilot. The first tenth of each chain, its
# *burn-in*, is dropped. The details are in `epilib/inference/ridge_mcmc.py` and
# `epilib/papers/cohorts/posterior.py`.

# %%
cases_scored = totals.cases.reset_index(drop=True).iloc[week_ends[[0, -1]]]
posteriors = {
    w: sample_posterior(log_posterior, {"N": N, "w": w}, cases_scored, params) for w in READINGS
}

# %% [markdown]
# A chain's draws can be trusted only once it has *converged*, that is, run long enough to forget
# its start and tour the whole posterior many times. We apply two standard tests to every parameter,
# and report the worst.
#
# - The *autocorrelation time* is the number of steps that a chain needs to forget where it was.
#   Each chain must be at least 50 of these long. All the steps together, divided by that time, give
#   the *effective sample size*: how many independent draws they are worth.
# - *R-hat* compares the spread of all the chains with the spread within half of one. It is 1 if
#   they all tell the same story, and we allow at most 1.02.
#
# The chains run until they pass both tests with room to spare, or reach the limit `steps`.

# %%
diagnostics = pd.DataFrame(
    {
        "reading": READINGS[w],
        "steps": len(posterior.chain),
        "length in autocorrelation times": posterior.length_in_times,
        "R-hat": posterior.r_hat,
        "effective sample size": posterior.summary["effective sample size"].min(),
        "converged": posterior.converged,
    }
    for w, posterior in posteriors.items()
)
caption = f"""Convergence of the MCMC, with {params.walkers} chains for
    each reading. It needs a length of at least 50 and an R-hat of at most 1.02."""
study.table(diagnostics, "extra_convergence", caption)
if not (converged := diagnostics.converged.all()):
    advice = "Raise `steps`, or narrow `ranges.T_L` to the weeks in which the wave turned."
    study.warn("The MCMC has not converged, so do not quote its intervals.", advice)

caption = """Two of the MCMC's chains under each reading, for four of the parameters. Chains that
    have converged look like noise, with no drift, and cover the same values wherever they began."""
alt = "Eight charts of a parameter's value against the step, each with two overlapping chains."
figure = draw.traces_figure(posteriors, ["R_0", "T_r1", "b", "L"])
study.figure(figure, "extra_traces", caption, alt=alt)

# %% [markdown]
# ### Does the model fit?
#
# Convergence says that we have found the model's answer, and not that the model is any good. For
# that we turn to its *predictions*: for each draw from the posterior we run the model, and add the
# scatter that the likelihood assumes. If the model and its scatter are right, a band that holds 90%
# of these made-up reports should hold about 90% of the real ones. That share is its *coverage*.

# %%
draws = {w: {**posterior.draws(4000, params.seed), "w": w} for w, posterior in posteriors.items()}
curves = {w: expected(draws[w]) for w in READINGS}
predicted = {w: replicated(curves[w], observed, params.seed) for w in READINGS}

caption = f"""Weekly cases and deaths in {place}, against the cohort model's predictions under each
    reading. Lines are medians. The 90% bands allow both for the uncertain parameters and for the
    scatter of the reports, so about one point in ten should lie outside them."""
alt = "Four charts of weekly reports as points, with the model's median line inside a shaded band."
study.figure(draw.predictions_figure(predicted, weekly), "extra_posterior_bands", caption, alt=alt)


# %% [markdown]
# The bands were fitted to these same points, which flatters them. So the next table also scores
# each week against a prediction made without that week, which we get by reweighting the draws to
# undo the week's pull on them. It does so for the 90% band and for a narrower one that should hold
# 50%. The column `error` is the sum of the weekly gaps between the model's median and the reports,
# as a share of all the reports. The last column is the correlation of each week's gap with the next
# week's, which the likelihood assumes to be zero.


# %%
def fit_scores(w):
    """How well the predictions under one reading match the weekly cases and deaths."""
    low, high = np.quantile(predicted[w], [0.05, 0.95], axis=0)
    ranks = left_out_ranks(curves[w], observed)
    median = np.median(curves[w], axis=0)
    gaps = np.sqrt(observed) - np.sqrt(median)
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
# should. But they need to be wide, for the weekly cases are missed by about a quarter. The model's
# cases peak a week late, and in summer they die out while the real ones did not, because the
# model's lockdown is never lifted.

# %% [markdown]
# ## What the data say, and what they leave open
#
# For each parameter the next table gives the *median* of the posterior and its 90% *interval*, from
# the 5% to the 95% point. The column `left open` is the interval's width as a share of the prior's.
# Near 1, the data have taught us nothing, and the estimate merely repeats the range that we
# assumed.

# %%
summary = pd.concat({w: posterior.summary for w, posterior in posteriors.items()}, names=["w"])
prior_widths = 0.9 * (ranges.high - ranges.low)
summary["left open"] = (summary["95%"] - summary["5%"]).div(prior_widths, level="parameter")
caption = f"""The posterior of the cohort model for {place}: each parameter's median and 90%
    interval under each reading $w$, with its tests of convergence. Times are in days."""
study.table(summary.round(3), "extra_posterior", caption)

# %% [markdown]
# A parameter can be loose on its own and yet tightly tied to another. A *corner plot* shows this:
# each panel off the diagonal is the posterior of one pair, and a narrow, slanting outline means
# that the two trade off. The diagonal shows each parameter alone. A histogram that piles up against
# an edge means that the range, and not the data, sets that end of the interval.

# %%
paired = {name: params.ranges[name] for name in ["R_0", "T_inc", "T_r2", "T_r1", "T_dur", "b", "L"]}
samples = {READINGS[w]: posterior.draws(20_000) for w, posterior in posteriors.items()}
caption = f"""The posterior for {place}, by pairs of parameters. The outlines hold 50% and 90% of
    the draws, and each axis spans the parameter's whole range. Times $T$ are in days."""
alt = "A triangle of small charts, with outlines for pairs of parameters and histograms on top."
study.figure(corner_plot(samples, paired), "extra_corner", caption, alt=alt)

# %% [markdown]
# ### The two cuts over time
#
# Now to the question that we began with. The next figure shows the two cuts, and their joint effect
# on the *reproduction number* $R_t$: how many people a case would infect under the conditions of
# day $t$. The epidemic grows while $R_t$ is above 1. In this model
#
# $$R_t = R_0\,(1 - B)\,(1 - K)\,\frac{S}{N}
# \left[(1 - f) + \frac{w f}{T_{r2}\,(1/T_{r1} + 1/T_{dur})}\right],$$
#
# where the bracket averages over young and old cases, by how long each stays infectious. So even on
# day 0 it differs from the parameter $R_0$, which is the number for a young case alone.
#
# Outside Germany we label the cuts only *early* and *late*. The fit never sees the date of a
# lockdown, or whether there was one. It finds the day on which transmission fell, within the range
# allowed for $T_L$, and counts of cases cannot say why it did.

# %%
EARLY, LATE = ("behaviour", "lockdown") if study.at_home else ("early cut", "late cut")
some_draws = {
    w: {**posterior.draws(400, params.seed), "w": w} for w, posterior in posteriors.items()
}
cuts = {w: run(some_draws[w], ["B", "K", "Rt"]) for w in READINGS}

caption = f"""The two cuts in transmission that the model finds for {place} (top), and the
    reproduction number that results (bottom). Lines are posterior medians, and bands hold 90% of
    the draws. The epidemic shrinks where $R_t$ is below the level line at 1."""
alt = "For each reading, the two cuts rising from zero by date, and below them Rt falling in steps."
figure = draw.cuts_figure(cuts, dates, [EARLY, LATE], params.lockdown_on)
study.figure(figure, "extra_cuts", caption, alt=alt)

# %% [markdown]
# The data see growth before the late cut and growth after it, so they speak most clearly about that
# cut. An early cut that is complete while cases are still few is nearly invisible: the data then
# fix only the product $R_0 (1 - b)$, and cannot tell a milder virus from a more careful public.
#
# The model also counts a case on the day of falling ill, while real reports come days later. Its
# dates are therefore late by about the delay in reporting.

# %% [markdown] tags=["paper"]
# **For Germany** the lockdown cuts transmission by 71% if only the young transmit, and by 83% if
# all do. The second figure presses against the top of its range, 85%. Behaviour cuts transmission
# by about 14% or 23%, with intervals that reach almost to the bottom of its range, 10%. The paper's
# 85% for the lockdown is near our result if all transmit, and its 10% for behaviour is near our
# result if only the young do. Neither reading gives both.
#
# We can hold these results against something that the fit never saw. The Robert Koch Institute,
# Germany's public health agency, estimated the reproduction number by its own method, from the
# dates on which patients fell ill.

# %% tags=["paper"]
estimates = {READINGS[w]: pd.Series(np.median(cuts[w][:, 2], axis=0), dates) for w in READINGS}
estimates["Robert Koch Institute"] = official_reproduction_number()
outside = pd.DataFrame(
    {
        "estimate": name,
        "first day below 1": rt.index[rt < 1].min(),
        "mean in April": rt["2020-04-01":"2020-04-30"].mean(),
        "mean in July": rt["2020-07-01":"2020-07-31"].mean(),
    }
    for name, rt in estimates.items()
)
caption = "Germany's reproduction number in the cohort model, against the official estimate."
study.table(outside, "extra_official_rt", caption)

# %% [markdown] tags=["paper"]
# **In Germany's official estimate** the number falls below 1 on 22 March, about ten days before
# the model's does. The official series goes by the day of falling ill and ours by the day of the
# report, so the delay between them may explain much of the gap. It may also be why the paper's
# range for the lockdown, 23 to 29 March, lies after the measures of 16 and 22 March that it
# describes. In April the model's number is the lower. In July the official one is above 1 again,
# which a model with a permanent lockdown cannot follow.

# %% [markdown]
# ### The two cohorts
#
# The paper closes by suggesting that its model could be a basis for planning hospital beds and
# staff. What matters for beds is how many people are ill at the same time, and how old they are.

# %%
ill = {w: run(some_draws[w], ["I_1", "I_2"]) for w in READINGS}
caption = f"""The people who are ill on each day in the model for {place}, by cohort: posterior
    medians and 90% bands. The data hold no ages, so the split rests on the assumed share $f$."""
alt = "For each reading, the numbers of old and of young people who are ill, as two curves by date."
study.figure(draw.cohorts_figure(ill, dates), "extra_cohorts", caption, alt=alt)

# %% [markdown]
# The size of a cohort is the flow into it times the length of a stay. If the old stay ill several
# times as long as the young, they can be a minority of the cases and still be half of the people
# who are ill, and their peak comes later. That is the model's real lesson for hospitals.
#
# It is only a basis, though. The model has no compartment for hospitals, so a count of beds needs
# the share of each cohort that is admitted, and for how long.
# [Notebook 08](08_ita_scenarios.ipynb) uses a model that has both.
#
# ## The fit, by the paper's own measure
#
# The paper judges its fit on running totals, by the *symmetric mean absolute percentage error*. For
# $n$ days of reports $y$ and model values $m$, we take that to be
#
# $$\text{sMAPE} = \frac{100}{n} \sum_{\text{days}} \frac{|m - y|}{(m + y)/2} .$$
#
# Every day weighs the same, so a model that says 20 when 10 were reported is punished far more than
# one that is out by a thousand in a hundred thousand. The score thus depends greatly on the day
# from which it is taken, the setting `score_from`. Where we need a single refit, as here, we take
# the most probable of the posterior's draws, which a table below calls the *best fit*. We call the
# fit poor if it scores above 10% on cases or on deaths, which is the paper's own yardstick.


# %%
def most_probable(w):
    """The draw with the highest posterior density, under one reading."""
    best = np.argmax(log_posterior(draws[w]))
    return dict(pd.DataFrame(draws[w]).iloc[best])


def scores(theta, since=params.score_from):
    """The sMAPE of each series of totals, from a date to the end."""
    days = np.arange(day(since), len(dates))
    modelled = run(theta, days=np.union1d(0, days))[..., : len(series), -len(days) :]
    return smape(modelled, totals.to_numpy().T[:, days])


refits = {w: most_probable(w) for w in READINGS}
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
# The first is to replay its values. Here the translation matters. As we read its jumbled table, the
# old recover in $T_{r1} = 5$ days and behaviour takes $T_b = 15$ days, although the range for $T_b$
# is 19 to 25. With 5 days the model gives a third of the reported deaths, so we suspect that the 15
# belongs to $T_{r1}$. We replay with both times set to 15 days. **Both numbers are unverified.**
# The replay lets only the young transmit, and starts from a first count chosen to follow the cases
# from mid-March. It also depends on the size of Euler's step, which we had to guess:

# %% tags=["paper"]
replay = params.published | params.replay | {"w": 0}
variants = {
    "The replay": run(replay),
    "With T_r1 as in our copy": run(replay | {"T_r1": params.published["T_r1"]}),
    "With steps of a day": run(replay, step=1),
    "With steps of half a day": run(replay, step=0.5),
    "Solved exactly": run(replay, step=None),
    "If all transmit": run(replay | {"w": 1}),
    "Reported": totals.to_numpy().T,
}
final = pd.DataFrame({name: days[:, -1] for name, days in variants.items()}, series).T
caption = "The totals of the replay, and how they change with each detail that we had to guess."
show(final.round().rename_axis(f"totals on {day_of(params.end)}"), caption)

replays["Replay"] = by_date(replay)
values = {"paper": params.published} | values
smapes = {"Paper": params.targets, f"Replay, {since}": scores(replay)} | smapes

# %% [markdown] tags=["paper"]
# **The replay of the paper's values** lands near the reports, but it hangs on details that we do
# not know. Steps of a day more than halve its cases, and letting the old transmit multiplies them
# by about 270. So it can neither confirm nor refute the paper.
#
# The second way is to ask whether *any* values in the ranges reach the paper's figures. We search
# for the values that make the worst of the scores, each divided by the paper's, as small as it can
# be. The search is *differential evolution*, which improves a population of guesses by mixing them.
# We call the values that it finds *tuned*, to tell them from the refits. We also try other first
# days, with the first count left free, and other choices of series. In the table of errors below,
# the row `Paper` holds the limits to be met.


# %% tags=["paper"]
def tuned(w=0, since=params.score_from, to=series, **changed_ranges):
    """The values whose worst sMAPE, of the series named and against the paper's, is smallest."""
    bounds = params.ranges | changed_ranges

    def named(point):
        return dict(zip(bounds, point, strict=True)) | {"w": w}

    def worst(points):
        ratios = scores(named(points), since) / params.targets
        return ratios[:, np.isin(series, to)].max(axis=1)

    effort = {"maxiter": 300, "popsize": 10, "recombination": 0.9, "tol": 1e-3, "polish": False}
    batched = {"vectorized": True, "updating": "deferred", "rng": params.seed}
    return named(differential_evolution(worst, [*bounds.values()], **effort, **batched).x)


march, any_first_count = params.harder_score_from, (0.01, 100)
to_all = {w: tuned(w) for w in READINGS}
pooled = pooled_smape(run(to_all[0]), totals.to_numpy().T)
to_two = scores(tuned(to=["cases", "deaths"]))
from_march = scores(tuned(since=march, n_0=any_first_count), march)
from_start = scores(tuned(since=params.start, to=["cases"], n_0=any_first_count), params.start)
smapes |= {
    f"Tuned, w = 0, {since}": scores(to_all[0]),
    f"Tuned, w = 1, {since}": scores(to_all[1]),
    "Tuned, w = 0, all days pooled": pooled,
    f"Tuned to cases and deaths only, {since}": to_two,
    f"Tuned, from {day_of(march)}": from_march,
    f"Tuned to cases only, from {day_of(params.start)}": from_start,
}

# %%
lines = {f"Refit: {READINGS[w].lower()}": by_date(refits[w]) for w in READINGS}
caption = f"""Running totals in {place}, against the cohort model. Each refit is the most probable
    draw of a posterior that was fitted to weekly cases and deaths alone."""
alt = (
    "A chart by date for each series of reported totals, with the model's curves along the points."
)
study.figure(fit_panels(totals, lines, replays), "extra_fit", caption, alt=alt)

medians = summary["median"].unstack("w").add_prefix("median, w = ")
table = pd.DataFrame(values).drop("w").join(medians).rename_axis("parameter")
caption = f"""The refit (the most probable draw, headed "best fit") and the posterior median of each
    parameter, for {place}."""
study.table(table.round(3), "table2_best_values", caption)

# %% [markdown]
# Where the most probable draw is far from the median, the data leave that parameter loose, and
# another seed would pick another draw. Quote the intervals above, and not this single set.

# %%
table = pd.DataFrame.from_dict(smapes, orient="index", columns=series).rename_axis("fit")
caption = f"The cohort model's error on the running totals of {place}, as sMAPE in percent."
study.table(table.round(1), "table3_smape", caption)

# %% [markdown] tags=["paper"]
# **The paper's figures can be reached**, under both readings, by values tuned to its measure and
# scored from 1 April. They are also reached over all the days if these are *pooled*, that is, if
# the gaps and the counts are each summed before dividing. They are not reached as a daily mean that
# includes March, and the recovered come within 7% only when they are fitted too. Since we do not
# know how the author scored, none of this shows a fault in the paper.
#
# ### Is the lockdown's lead found, or assumed?
#
# The paper's ranges give behaviour at most 50% and the lockdown at least 60%, so the lockdown had
# to come out ahead. They also make behaviour finish changing by about the end of February. To see
# what the data alone demand, we take the lockdown away, allow behaviour any size and up to four
# months to build up, let $R_0$ go up to 10, and tune again.

# %% tags=["paper"]
freedom = {"b": (0, 1), "T_b": (19, 120), "R_0": (2.4, 10), "n_0": any_first_count}
gradual = tuned(L=(0, 1e-9), **freedom)
rows = {"With the paper's ranges": to_all[0], "With behaviour alone": gradual}
table = pd.DataFrame(rows).T[["R_0", "b", "T_b", "L"]]
table[[f"sMAPE of {name}" for name in series]] = [scores(theta) for theta in rows.values()]
caption = "Values tuned with and without a lockdown, and their errors as sMAPE in percent."
show(table.round(2).rename_axis("fit"), caption)

# %% [markdown] tags=["paper"]
# **For Germany, behaviour alone fits nearly as well**, with errors of about 6, 6 and 8%. It needs a
# higher $R_0$ than the paper allows, and a very large cut that builds up through February and
# March. So the counts do show that transmission fell steeply by April. That a sudden lockdown did
# most of it rests on the paper's ranges, which are reasonable, but are knowledge from outside the
# counts.

# %% [markdown]
# ## What if?
#
# A fitted model lets us change one thing and run the epidemic again. Such a run is called a
# *counterfactual*. Below we remove each cut, move the late one, and end it early. The people in
# this model never react to what they see, while real people facing millions of cases certainly
# would. So these runs show how the model works, and are no estimate of what would have happened.


# %%
def what_if(theta):
    """Total cases by day in worlds that each differ from this one in a single way."""
    shift, late = params.shift_days, LATE.capitalize()
    lifted = engine.steps([day(params.lift_on)], [theta["L"], 0])
    changes = {
        "As fitted": {},
        f"No {LATE}": {"L": 0},
        "No change in behaviour" if study.at_home else f"No {EARLY}": {"b": 0},
        "Neither": {"L": 0, "b": 0},
        f"{late} {shift} days earlier": {"T_L": np.maximum(theta["T_L"] - shift, 0)},
        f"{late} {shift} days later": {"T_L": theta["T_L"] + shift},
        f"Lifted on {day_of(params.lift_on)}": {"L": lifted},
    }
    return {name: run(theta | change, ["C"])[..., 0, :] for name, change in changes.items()}


worlds = {f"refit, w = {w}": pd.DataFrame(what_if(refits[w]), dates) for w in READINGS}

# %% tags=["paper"]
worlds = {"replay": pd.DataFrame(what_if(replay), dates)} | worlds

# %%
caption = f"""Total cases in {place} if one thing is changed in the refit in which only the young
    transmit. Nobody in the model reacts to the change, so these are not forecasts. The scale is
    logarithmic, and curves share a path until their change takes effect."""
alt = (
    "Seven curves of total cases by date on a logarithmic scale, which branch from the fitted one."
)
figure = draw.worlds_figure(worlds["refit, w = 0"], totals.cases)
study.figure(figure, "extra_counterfactuals", caption, alt=alt)

outcomes = pd.DataFrame({name: world.iloc[-1] for name, world in worlds.items()})
caption = f"The model's total cases in {place} by {day_of(params.end)}, if one thing is changed."
study.table(outcomes.round().rename_axis("what if"), "extra_counterfactuals", caption)

# %% [markdown]
# Each column there rests on one set of values. Repeating the runs for many draws from the posterior
# shows how far the data fix the outcomes. The next table gives the factor by which each change
# multiplies the cases, with its 90% interval. Where that is wide, the single refit above can lie
# far from the median.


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
# A cut acts on every generation of infections, so its effect compounds. That is why a small cut, or
# a single week, can change the total severalfold, and why a loosely known cut gives a very wide
# interval. The largest factors are capped only by the size of the population.

# %% [markdown] tags=["paper"]
# ## The paper's claims, checked
#
# Each row of this ledger compares a number from this run with the paper, by a test that is kept in
# `params/claims/cohorts.yaml`. A claim *holds*, is *not supported* when the data do not fix it, or
# is *unresolved* when we get something else and the cause may be ours. An *error in the paper* is
# one that a reader can verify from the sources given. Rows marked *ours* guard the numbers of this
# notebook, and test no claim of the paper. Likewise, *ours is pinned* means that the test only
# checks that our own number has not moved. The *basis* says where our number comes from: a
# *replay*, a *refit* (which here includes tuned values), or *derived* from the data alone.
#
# Our copy has two tables numbered 2: the first holds the values and the second the errors. Three
# numbers in a row are for cases, deaths and recovered, and two are for the readings $w = 0$ and
# $w = 1$, unless the row says otherwise.

# %% tags=["paper"]
no_lockdown, lifted = "No lockdown", f"Lifted on {day_of(params.lift_on)}"
shifted = [f"Lockdown {params.shift_days} days {way}" for way in ("earlier", "later")]
replayed = outcomes.replay / outcomes.replay["As fitted"]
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
    "from_start": from_start[0],
    "recovered": to_two[2],
    "length": diagnostics["length in autocorrelation times"],
    "r_hat": diagnostics["R-hat"],
    "coverage_90": quality["in it, if left out"].mean(),
    "coverage_50": quality["in the 50% band, if left out"].mean(),
    "weekly_error": quality.error.xs("cases", level="series"),
    "gradual": scores(gradual),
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

# %% [markdown]
# ## Conclusion
#
# We asked whether cases and deaths can tell how much each cut did. The next cell answers from the
# numbers of this run, with intervals that span both readings. It gives no answer if the fit is poor
# or if R-hat is above 1.1, and only a provisional one if the chains missed our stricter tests.
#
# If the setting `lockdown_on` gives the date of a lockdown, the cell compares it with the fitted
# day of the late cut. Because reports come late, a cut that begins up to three weeks after that
# date is in step with it.


# %%
def interval(name):
    """The ends of a parameter's 90% intervals, taken over both readings."""
    rows = summary.xs(name, level="parameter")
    return rows["5%"].min(), rows["95%"].max()


def size_of_cuts():
    """What the posterior says of the two cuts, and of which is the larger."""
    early, late = ("{:.0%} to {:.0%}".format(*interval(name)) for name in ("b", "L"))
    chances = [np.mean(draws[w]["L"] > draws[w]["b"]) for w in READINGS]
    if ranges.low["L"] >= ranges.high["b"]:
        order = "The ranges allow no other order, so the late cut's lead is assumed."
    elif min(chances) > 0.95 or max(chances) < 0.05:
        order = f"The {'late' if min(chances) > 0.95 else 'early'} cut is very probably the larger."
    else:
        order = "The data do not say which is the larger."
    return f"**In {place}, the early cut is {early} and the late cut {late}.** {order}"


def cause_of_late_cut():
    """When the late cut began, and whether a lockdown could explain it."""
    first, last = (dates[0] + pd.Timedelta(days=round(end)) for end in interval("T_L"))
    when = f"The late cut begins between {day_of(first)} and {day_of(last)}."
    if not params.lockdown_on:
        return f"""{when} No date of a lockdown was given, so **this run says nothing about a
            lockdown**. If there was one, set `lockdown_on`."""
    lockdown = pd.Timestamp(params.lockdown_on)
    if last < lockdown or first > lockdown + pd.Timedelta(weeks=3):
        return f"{when} That is not in step with the lockdown of {day_of(lockdown)}."
    return f"""{when} That allows it to be the lockdown of {day_of(lockdown)}, but the model credits
        this cut with everything else that changed in those days too."""


if errors.max() > POOR:
    say(f"""**For {place}, this run gives no answer.** The model misses the total {errors.idxmax()}
        by {errors.max():.0%}, so its cuts do not describe this epidemic.""")
elif not diagnostics["R-hat"].to_numpy().max() <= 1.1:
    say(f"""**For {place}, this run gives no answer yet.** The model can follow the reports, but the
        chains disagree on the values with which it does so. Raise `steps`, or narrow `ranges`.""")
else:
    caution = "" if converged else "**Provisional, since the chains have not quite converged.**"
    say(f"""{caution} {size_of_cuts()} {cause_of_late_cut()} All this rests on a model that misses
        the weekly counts by up to {quality.error.max():.0%}.""")

# %% [markdown] tags=["paper"]
# **The paper found** that a model with two cohorts follows Germany's first wave closely, that the
# lockdown cut transmission by about 85% and behaviour by about 10%, and that lifting the lockdown
# would bring a second wave.
#
# **Its broad findings held** in our reconstruction. The model can fit as closely as the paper says,
# if it is scored from 1 April or with the days pooled. Within the paper's ranges, the lockdown is
# what turns the wave, behaviour helps but is not enough, and cases return once the lockdown ends.
# The ranges matter, though: outside them, a gradual change with no lockdown fits almost as well.
#
# **The figure for behaviour is not supported** by the data, which hardly tell it apart from $R_0$.
# We could not settle the exact size of the lockdown's cut, which is 71% or 83% depending on whether
# the old transmit, nor match the printed values to the printed errors. For those we would need the
# author's model files. The one slip that we can verify is a passing remark in the introduction, on
# which no result depends: daily cases peaked in late March, and not in mid-April.

# %% [markdown]
# **What to try next.** Widen the range of $R_0$, with `{"ranges.R_0": [2, 6]}` in the first cell,
# and watch the early cut follow it. Run a country whose measures came on other dates, give the date
# as `lockdown_on`, and see whether the late cut finds it. To tell choice from compulsion, though,
# counts of cases are not enough: that takes data on what people did, such as how much they
# travelled.
