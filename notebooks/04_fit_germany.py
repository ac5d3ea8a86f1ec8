# %% [markdown]
# # Fitting two waves
#
# Can one small model follow a country through two waves of COVID-19? If it can, what do its fitted
# parameters say about how the waves differed, and which of those parameters do the data really
# determine? We rebuild the results of this paper:
#
# > Eduardo Corrêa Araujo (2020). *Modelagem Matemática da Dinâmica da Epidemia do COVID-19 na
# > Alemanha* (Mathematical modelling of the dynamics of the COVID-19 epidemic in Germany).
# > [Text and code on GitHub](https://github.com/eduardocorrearaujo/Avaliacoes-MM4-).
#
# The paper is coursework in Portuguese from Fundação Getulio Vargas in Brazil, and was not
# peer-reviewed. Numbered figures and tables keep its numbers. Terms are explained as they come, and
# in the [glossary](../docs/glossary.md). Sources are in the [references](../docs/references.md).

# %% [markdown] tags=["paper"]
# ## What we find
#
# For Germany, the paper's method gives us its curves and its $R_0$ of 5.63, the number of people
# whom one early case infected. Transmission fell by nine tenths in the spring. The share of cases
# who died fell from about 5% in the first wave to about 1% in the second, as far as the data go.
# But a fit to cases leaves several parameters undetermined, fatality among them, and its forecast
# of total cases for late November, made a month ahead, is about 40% too high. The paper also fits
# the second wave with one form of fatality and draws it with another.

# %% [markdown]
# The sections are: the data; the model; how it is fitted; the first wave; the second wave; both
# together; why a logistic curve; which parameters the data fix; one fit for the whole period, which
# the paper proposes as future work; the conclusion; and what to try.
#
# The first cell below holds your changes to the settings in `params/germany.yaml`. With
# `{"country": "Spain"}` there, the dates and bounds are chosen from Spain's data, and with
# `{"data": "my_counts.csv"}` from a file of your own. The `Study` in the second cell loads the
# settings and saves what we draw.

# %% tags=["parameters"]
country = None  # another country, such as "Peru"
data = None  # or a file of your own counts
overrides = {}  # other changes to params/germany.yaml

# %%
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import lmfit
import numpy as np
import pandas as pd
from IPython.display import Markdown, display

from epilib.engine import Flow, Model, equations, logistic, people, rate, share, simulate, steps
from epilib.inference.fitting import least_squares
from epilib.inference.intervals import likelihood_interval
from epilib.inference.measures import median_relative_error
from epilib.inference.splines import FreeSpline
from epilib.papers.captions import drawer
from epilib.papers.germany import cautions, charts
from epilib.params.loading import shipped_params
from epilib.report.charts import fit_panels
from epilib.report.style import picture
from epilib.report.text import day_of, escape, say, short, show, typeset
from epilib.study import Study

study = Study("04_fit_germany", overrides, country, data)
params, published, N = study.params, study.params.published, study.population
place, draw = escape(params.country), drawer(study, "germany", **charts.caption_words(study))

# %% [markdown]
# ## The data
#
# The data are the *cumulative* cases and deaths, that is, the totals reported up to each day. They
# come from Johns Hopkins University unless you gave a file, and notebook 01 looks at their quality.
# Waves are easier to see in the new reports of each day, so we draw those first. Each point is the
# mean of the seven days around it, which evens out the weekly rhythm of reporting.

# %%
data = study.counts(params.wave1.start, params.wave2.end)[["cases", "deaths"]]
split = pd.Timestamp(params.wave1.end)
picture(charts.daily_panels(data, {}, split))
say(f"""**{place}** has {short(N, 4)} people. The first wave runs from
    {day_of(data.index[0])} to {day_of(split)}, and the second on to {day_of(data.index[-1])}.""")
cautions.warn_of_weak_waves(study, data)

# %% [markdown]
# ## The model
#
# The model, called SEIARD, sorts the $N$ people into seven groups, or *compartments*, and each
# *flow* says how many a day move from one to another. The susceptible ($S$) can be infected. The
# exposed ($E$) are infected but not yet infectious, for $1/\sigma$ days on average. A share $p$ of
# them are then detected ($I_D$), and the rest are not ($I$). An undetected person makes $\beta$
# infectious contacts a day, the *transmission rate*, and a detected one only $q$ times as many. The
# undetected all recover ($R$), at the rate $\gamma$. The detected recover ($R_D$) at the rate
# $\gamma_D$, or die ($D$). In all they leave $I_D$ at the rate $\gamma_D / (1 - \delta)$, and a
# share $\delta$ of them die, which is the *fatality*. Whoever recovers is immune for good. $C$ is
# everyone who was ever detected. We compare $C$ with the reported cases, and $D$ with the deaths.
#
# This cell is the model that we fit and draw, so every result follows your edits. (A test keeps it
# equal to the copy in the package.)

# %% tags=["model"]
SEIARD = Model(
    "SEIARD",
    compartments={
        "S": "susceptible",
        "E": "exposed",
        "I": "infectious, undetected",
        "I_D": "infectious, detected",
        "R": "recovered, undetected",
        "R_D": "recovered, detected",
        "D": "dead",
    },
    parameters={
        "N": people("population"),
        "beta": rate("transmission rate"),
        "q": share("infectiousness of a detected case, relative to an undetected one"),
        "sigma": rate("1 / incubation time"),
        "p": share("share of infections that are detected"),
        "gamma": rate("recovery rate of undetected cases"),
        "gamma_D": rate("recovery rate of detected cases"),
        "delta": share("share of detected cases who die"),
    },
    flows={
        "infection": Flow("S", "E", "beta * S * (I + q * I_D) / N"),
        "missed": Flow("E", "I", "(1 - p) * sigma * E"),
        "detection": Flow("E", "I_D", "p * sigma * E"),
        "recovery": Flow("I", "R", "gamma * I"),
        "discharge": Flow("I_D", "R_D", "gamma_D * I_D"),
        "death": Flow("I_D", "D", "gamma_D * delta / (1 - delta) * I_D"),
    },
    definitions={"C": "I_D + R_D + D"},
    infected=["E", "I", "I_D"],
)
added = {}  # values for any parameters that you add to the model, such as {"omega": 1 / 180}

# %%
typeset(equations(SEIARD))
cautions.warn_of_wrong_comparisons(study, SEIARD)

# %% [markdown]
# One number sums up whether the epidemic is growing. The *effective reproduction number* $R_t$ is
# the number of people whom one infected person would infect under the conditions of day $t$. It
# adds what the undetected and the detected contribute (notebook 02 derives it, and the code
# works it out from the flows, so it follows your edits):
#
# $$R_t = \beta \left( \frac{1 - p}{\gamma} + \frac{p \, q \, (1 - \delta)}{\gamma_D} \right)
# \frac{S}{N}.$$
#
# Infections grow while $R_t$ is above 1. Its value at the start of an epidemic, when nearly
# everyone is susceptible, is the *basic reproduction number* $R_0$.
#
# Control measures and people's behaviour change $\beta$. In each wave the paper lets it move once,
# along a *logistic curve*, which is a smooth step from an early level to a late one:
#
# $$\beta(t) = \beta_\text{early}
# + \frac{\beta_\text{late} - \beta_\text{early}}{1 + e^{-k (t - x_0)}}.$$
#
# Time $t$ counts the days since the wave began. The step is half done on day $x_0$, and is the more
# abrupt the larger $k$ is. We keep the paper's names for the levels, which are $\beta_0$ (early)
# and $\beta_1$ (late) in the first wave, and $\beta_6$ (early) and $\beta_5$ (late) in the second.
# Fatality is a constant $\delta$ in the first wave. In the second it takes a step of the same kind,
# from $\delta_0$ to $\delta_1$, around day $\mathit{dat}$ and with the steepness $\mu$.


# %% tags=["model"]
def first_wave(beta_0, beta_1, x_0, k, **constants):
    """The model's values in the first wave: transmission moves from beta_0 to beta_1."""
    return constants | {"beta": logistic(beta_0, beta_1, x_0, k)}


def second_wave(beta_6, beta_5, x_0, k, delta_0, delta_1, dat, mu, **constants):
    """The model's values in the second wave: transmission and fatality each move once."""
    beta, delta = logistic(beta_6, beta_5, x_0, k), logistic(delta_0, delta_1, dat, mu)
    return constants | {"beta": beta, "delta": delta}


# %% [markdown]
# To run the model we also need the state of the first day. The cases reported by then are shared
# among $I_D$, $R_D$ and $D$. All who are alive go into $I_D$, unless the setting `active` says how
# many are still ill. The setting `unseen` adds that many people to each of $E$ and $I$, and
# everyone else is susceptible. The second wave simply starts from the state in which the model ends
# the first.


# %%
@dataclass
class Wave:
    """A stretch of data, and what the model needs in order to run through it."""

    data: pd.DataFrame
    values: Callable  # from the paper's symbols to the model's parameters, with β(t) and δ(t)
    initial: dict  # the people in each compartment on the first day; S takes the rest


def solve(wave, theta, days=None):
    """The model's course through a wave, by date, for the parameter values `theta`."""
    outputs = [*SEIARD.states, "C", "Rt", "beta", "delta"]
    days = days or len(wave.data) - 1
    run = simulate(SEIARD, wave.values(**theta, N=N), wave.initial, days, outputs)
    return run.dated(wave.data.index[0])


def starting_state(reported, unseen, active):
    """The first day's compartments. At least one detected case is infectious."""
    alive = max(reported.cases - reported.deaths, 1)
    ill = alive if active is None else np.clip(active, 1, alive)
    return {"E": unseen, "I": unseen, "I_D": ill, "R_D": alive - ill, "D": reported.deaths}


first_day = starting_state(data.iloc[0], params.wave1.unseen, params.wave1.active)
wave1 = Wave(data[:split], first_wave, first_day)
show(pd.DataFrame([first_day]), "People in each compartment on the first day:")

# %% [markdown]
# ## How it is fitted
#
# We use *least squares*: we look for the parameters $\theta$ that make the sum of the squared gaps
# between model and data, the SSE, as small as it can be. With $c_t$ and $d_t$ for the reported
# cases and deaths,
#
# $$\mathrm{SSE}(\theta) = \sum_t \big(C(t) - c_t\big)^2 + w^2 \sum_t \big(D(t) - d_t\big)^2.$$
#
# The paper fits cases alone, so its weight $w$ is zero, and it comes close to the deaths by
# choosing narrow bounds for fatality by hand. For another country nobody has done that for us.
# There the setting `deaths_weight` is 1, which makes $w$ the ratio of cases to deaths, so that a
# miss of 1% counts the same in both series. The deaths then also set $\gamma_D$. It will mostly
# reflect how soon deaths follow cases in the reports, so do not read it as a rate of recovery.
#
# The search starts from a first guess and moves downhill, keeping each parameter between two
# *bounds*. It can come to rest in a hollow that is not the deepest, so we repeat it from several
# starts and keep the best.


# %%
def residuals(wave, theta):
    """The gaps between the model and the data, whose squares add up to the SSE."""
    cases, deaths = wave.data.to_numpy().T
    run = simulate(SEIARD, wave.values(**theta, N=N), wave.initial, len(cases) - 1, ["C", "D"])
    if not params.deaths_weight:
        return run["C"] - cases
    weight = params.deaths_weight * cases[-1] / max(deaths[-1], 100)  # fewer are mostly chance
    return np.hstack([run["C"] - cases, weight * (run["D"] - deaths)])


def fit(wave, parameters):
    """The least-squares fit of a wave. Each parameter is a fixed number, or free within bounds."""
    return least_squares(partial(residuals, wave), parameters, params.starts, params.seed)


parameters1, parameters2 = params.wave1.parameters | added, params.wave2.parameters | added
fit1 = fit(wave1, parameters1)
charts.tabulate(study, "table3_wave1", fit1, "the first wave", published.wave1_printed)

# %% [markdown]
# That is the fit of the first wave, with rates per day. An estimate that lies *on a bound* deserves
# suspicion, because the search would have gone further if we had let it. Such a value comes from
# whoever chose the bound, and not from the data.
#
# An SSE is hard to read, so the paper reports another measure, and so do we. By the *error* of a
# curve we mean the median, over the days, of $|C(t) - c_t| / c_t$, and likewise for deaths. An
# error of 0.02 says that the curve is within 2% of the data on half of the days. As in the paper,
# a day whose reported total is still zero counts as no error, which flatters the error for deaths.
# A median can hide a bad ending, so we also give the relative miss on the *last day*, which is
# positive where the model is too high.


# %%
def errors(run, observed):
    """The median relative error and the last day's relative miss, for cases and for deaths."""
    modelled = run.loc[observed.index, ["C", "D"]].set_axis(["cases", "deaths"], axis=1)
    last, reported = modelled.iloc[-1], observed.iloc[-1]
    columns = {
        "error": median_relative_error(modelled.T, observed.T),
        "last day": last / reported.where(reported > 0) - 1,
    }
    return pd.DataFrame(columns).rename_axis("series")


run1 = solve(wave1, fit1.values)
replays = {1: {}, 2: {}, "both": {}}  # by wave, any runs to draw beside ours
show(errors(run1, wave1.data))

# %% [markdown]
# An error of a few hundredths is a close fit.
#
# ## The first wave

# %% [markdown] tags=["paper"]
# **For Germany** the figures show two curves. A solid one is *refitted* here, by the paper's
# method. A dashed one is a *replay*: the model run with the author's own parameter values, which we
# take at full precision from the author's code. If the two coincide, we have reproduced the fit.

# %% tags=["paper"]
its_settings = shipped_params("germany")  # for the values that the paper held fixed
theta1 = fit1.values | its_settings.wave1.parameters | published.wave1
replays[1]["Replay"] = replay1 = solve(wave1, theta1)

# %%
refit1 = {"Refit": run1}
draw("fig09_wave1", fit_panels(wave1.data, refit1, replays[1]))

# %% [markdown] tags=["paper"]
# **For Germany** the refit and the replay coincide, and the errors are the paper's: 0.007 for cases
# and 0.03 for deaths. Our $p$, $q$ and $\beta_0$ are not quite the author's, although the curves
# are the same. That is a first hint that the data do not fix these three separately. The deaths,
# which were not fitted, are followed less well than the cases: the model has too many until
# mid-April, and too few in May.

# %% [markdown]
# What does the fit say about transmission? $R_t$ and $\beta$ have the same shape for as long as
# most people remain susceptible. Vertical lines, if any, mark the control measures in the settings.

# %%
draw("fig10_rt_wave1", charts.rate_chart("Rt", refit1, replays[1], params.measures))
draw("fig11_beta_wave1", charts.rate_chart("beta", refit1, replays[1], params.measures))


def first_day_below_one(run):
    """The first date on which Rt is below 1, or None."""
    return run.Rt[run.Rt < 1].first_valid_index()


turned = first_day_below_one(run1)
say(f"""$R_t$ starts at {run1.Rt.iloc[0]:.2f} and ends the wave at {run1.Rt.iloc[-1]:.2f}. It is
    {f"first below 1 on {day_of(turned)}" if turned else "never below 1"}.""")

# %% [markdown]
# Treat the starting value with care. It rests on the assumed first day, because the fewer people
# are infected then, the faster the model must grow to catch up with the reports. The model also
# mistakes more testing, and cases who were infected abroad, for local spread. And the dates are
# somewhat late, since the model has no delay between falling ill and being reported.

# %% [markdown] tags=["paper"]
# **The paper's first conclusion** is that Germany's measures cut transmission, and the fit agrees
# with that: $\beta$ falls by 91%, around the contact ban of 22 March, and $R_t$ is below 1 from 2
# April. The bounds on $x_0$ put the fall in those weeks by design, but the estimate lies well
# inside them. What no such fit can say is how much of the fall was due to which measure, and how
# much to people's own caution.
#
# The paper sets its $R_0$ of 5.63 beside published estimates of 2.2 to 4.71, and notes that some go
# above 6. It is at the high end, as the reasons above would lead us to expect from a model that
# starts with a single case.

# %% [markdown]
# ### Would the fit have foreseen the end of the wave?
#
# A curve with several free parameters can be made to pass close to almost any data. A harder test
# is a *holdout*: we hide the last days of the wave, fit the rest, and let the model run on into the
# days that it has not seen.

# %%
held = params.holdout_days


def shortened(wave):
    """The wave without the days that are held out."""
    return replace(wave, data=wave.data[:-held])


def holdout_errors(run, wave):
    """The errors for cases, on the days that were fitted and on those that were held out."""
    parts = {"fitted": wave.data[:-held], "held out": wave.data[-held:]}
    rows = {name: errors(run, days).loc["cases"] for name, days in parts.items()}
    return pd.DataFrame(rows).T.rename_axis("days")


short1 = fit(shortened(wave1), parameters1)
ahead1 = solve(wave1, short1.values)
draw("fig12_holdout_wave1", charts.holdout_panels(wave1.data.cases, ahead1, held, "Refit"))
days_fitted = f"the first wave without its last {held} days"
charts.tabulate(study, "table4_holdout_wave1", short1, days_fitted, published.wave1_holdout)
show(holdout_errors(ahead1, wave1), "The errors for cases:")

# %% [markdown]
# The second row is the test. It is a lenient one, because a total consists mostly of cases that the
# fit has already seen. Look also at whether the curve has the same *slope* as the points.

# %% [markdown] tags=["paper"]
# **For Germany** the forecast has the error of 0.01 that the paper reports. Its slope is too low,
# though: it foresees only about two thirds of that month's new cases.
#
# Our estimates differ from the paper's Table 4: $\gamma_D$ and $\delta$ are at the opposite ends of
# their bounds. The code of that fit was not published, so we cannot say why, and the two searches
# may simply have stopped in different places. Notice that leaving out a month has doubled
# $\gamma_D$ and taken $R_0$ from 5.63 to 4.95, with hardly any change in the curve.

# %% [markdown]
# ## The second wave
#
# The second wave starts where the model left the first, and its free parameters are fitted afresh.
# Fatality now moves from $\delta_0$ to $\delta_1$. The totals still include the first wave, which
# makes the relative errors look smaller than they would on this wave's counts alone.

# %% [markdown] tags=["paper"]
# **The paper has a slip here,** which we must copy in order to get its numbers. Its text says that
# fatality falls from $\delta_0$ to $\delta_1$, but its formula has the opposite sign in the
# exponent, and rises from $\delta_1$ to $\delta_0$. The author's code fits with the rising form and
# then draws with the falling one. The setting `wave2.fit_rising_fatality` makes us do the same, and
# a later section measures what that costs.


# %%
def rising_fatality(delta_0, delta_1, **others):
    """The second wave with the paper's printed formula, which runs from delta_1 to delta_0."""
    return second_wave(delta_0=delta_1, delta_1=delta_0, **others)


wave2 = Wave(data[split:], second_wave, run1[SEIARD.states].iloc[-1].to_dict())
slipped = params.wave2.fit_rising_fatality
wave2_as_fitted = replace(wave2, values=rising_fatality) if slipped else wave2

fit2 = fit(wave2_as_fitted, parameters2)
run2, run2_as_fitted = solve(wave2, fit2.values), solve(wave2_as_fitted, fit2.values)
charts.tabulate(study, "table5_wave2", fit2, "the second wave", published.wave2_printed)
show(errors(run2, wave2.data))

# %% tags=["paper"]
theta2 = fit2.values | its_settings.wave2.parameters | published.wave2
replayed_wave2 = replace(wave2, initial=replay1[SEIARD.states].iloc[-1].to_dict())
replays[2]["Replay"] = replay2 = solve(replayed_wave2, theta2)
replays["both"]["Replay"] = replay = pd.concat([replay1[:-1], replay2])
show(errors(replay2, wave2.data), "The same for the replay:")

# %%
label = "Refit, drawn with δ falling" if slipped else "Refit"
draw("fig13_wave2", fit_panels(wave2.data, {label: run2}, replays[2]))

# %% [markdown] tags=["paper"]
# **For Germany** our estimates are close to the author's, except for $\mathit{dat}$, which hardly
# affects the cases. The replay's error for cases is the paper's 0.02. Its error for deaths is under
# 0.03, as in the author's own output, so the fit is better than the 0.04 that the paper's text
# quotes. The medians hide two misses, though. The replay has over a thousand too many deaths around
# the start of November, and 12% too many cases on the last day.

# %% [markdown]
# Here are the transmission, fatality and reproduction number behind this fit.

# %%
also = {"Refit as it was fitted": run2_as_fitted} if slipped else {}
draw("fig14_beta_wave2", charts.rate_chart("beta", {"Refit": run2}, replays[2], params.measures))
draw("fig15_fatality_wave2", charts.rate_chart("delta", {label: run2} | also, replays[2]))
draw("fig16_rt_wave2", charts.rate_chart("Rt", {label: run2}, replays[2], params.measures))
say(f"""$R_t$ starts the second wave at {run2.Rt.iloc[0]:.2f}, where the first wave left it at
    {run1.Rt.iloc[-1]:.2f}, and ends at {run2.Rt.iloc[-1]:.2f}.""")

# %% [markdown]
# Any jump at the split comes from fitting the two waves separately. It does not mean that something
# happened on that day.

# %% [markdown] tags=["paper"]
# **For Germany** the jump is large, as the paper notes: $\beta$ ends the first wave at 0.08 and
# starts the second at 0.24. Some of that is a real rise during the reopening, which the first
# wave's single step could not show. Some makes up for the larger $\gamma_D$ of the second fit,
# which leaves people infectious for less time.
#
# The fit uses its one step in $\beta$ for a rise in late summer, so $\beta$ cannot fall at the
# partial lockdown of 2 November. After the step, $R_t$ sinks only because susceptibles are used up.
# Run onward, the replay brings it below 1 on 10 February 2021, as the paper says. The paper is
# careful not to call that a forecast, and it is not one: by then the model has nearly ten million
# cases.

# %% [markdown]
# ### Would this fit have foreseen the end of the wave?

# %%
short2 = fit(shortened(wave2_as_fitted), parameters2)
ahead2 = solve(wave2, short2.values)
draw("fig17_holdout_wave2", charts.holdout_panels(wave2.data.cases, ahead2, held, label))
days_fitted = f"the second wave without its last {held} days"
charts.tabulate(study, "table6_holdout_wave2", short2, days_fitted, published.wave2_holdout)
show(holdout_errors(ahead2, wave2), "The errors for cases:")

# %% [markdown]
# Such a forecast assumes that transmission stays on its fitted curve. A large miss in the second
# row, above all on its last day, is a sign that it changed after the *cut*, the last day fitted, or
# that the fit already had it wrong then.

# %% [markdown] tags=["paper"]
# **For Germany** the forecast ends about 40% too high, as the paper's does. (We reach that curve
# with other values of $p$, $q$ and $\beta$, which can stand in for one another.) The paper reads
# the gap as the effect of the November measures. That is plausible, since the points leave the
# curve soon after them. But the gap also holds whatever else the model got wrong, so it is not a
# measurement of their effect.

# %% [markdown]
# ## Both waves together
#
# Joining the two fits gives the paper's last figure. An error above 0.1 brings a warning.

# %%
joined = pd.concat([run1[:-1], run2])
draw("fig18_both_waves", fit_panels(data, {label: joined}, replays["both"]))
overall = errors(joined, data)
show(overall)
cautions.judge(study, overall, errors(run1, wave1.data), errors(run2, wave2.data))

# %% [markdown] tags=["paper"]
# ### What the paper's slip costs
#
# We can now measure the effect of the two forms of fatality. We replay the author's parameters
# under each form, and we refit the second wave with the falling form throughout.

# %% tags=["paper"]
consistent = solve(wave2, fit(wave2, parameters2).values)
as_fitted = solve(replace(replayed_wave2, values=rising_fatality), theta2)
solid = {"Refit, one form throughout": consistent, "Replay as fitted: δ rises": as_fitted}
dashed = {"Replay as drawn: δ falls": replay2}
draw("extra_fatality_erratum", charts.gap_panels(wave2.data, solid, dashed))
ends = {name: [run.C.iloc[-1], run.D.iloc[-1]] for name, run in (solid | dashed).items()}
show(pd.DataFrame(ends | {"Reported": data.iloc[-1]}).T.rename_axis("on the last day"))

# %% [markdown] tags=["paper"]
# **The paper's fitted curve** has about 42,800 deaths, where 15,640 were reported. This was easy to
# miss, because deaths were not part of the fit, and the curve that was drawn is close to them. But
# that curve keeps cases infectious a little longer than the fitted one, since fewer of them die,
# and over months of growth this adds up. It overshoots the cases by 12%, against 6% with one form
# throughout. So the paper is right that a $\beta$ which cannot fall causes an overshoot, but about
# half of the overshoot in its figure comes from the slip.
#
# Mending the sign is not enough, however. The consistent refit has over 19,000 deaths, about a
# quarter too many, because a fit to cases alone has no reason to get deaths right.

# %% [markdown]
# ## Why a logistic curve?
#
# The paper did not pick the shape of $\beta(t)$ blindly. It first let $\beta$ be constant between
# given dates and jump on them, and then chose a smooth curve that resembled the fitted steps. We
# repeat that, with the dates in the settings `step_dates`. We fit only the levels, and **assume**
# the other parameters of the logistic fits above. In the figures and the table, "steps" means these
# sudden jumps.


# %%
def fit_steps(wave, settings, theta):
    """The best levels of a transmission rate that jumps on given dates, and the run with them."""
    breaks = [(pd.Timestamp(date) - wave.data.index[0]).days for date in settings.step_dates]
    levels = {f"b_{k}": settings.step_level for k in range(len(breaks) + 1)}

    def with_steps(**theta):
        beta = steps(breaks, [theta.pop(name) for name in levels])
        return wave.values(**theta) | {"beta": beta}

    stepped = replace(wave, values=with_steps)
    best = fit(stepped, theta | levels)
    return best, solve(stepped, best.values)


steps1, stepped1 = fit_steps(wave1, params.wave1, fit1.values)
steps2, stepped2 = fit_steps(wave2_as_fitted, params.wave2, fit2.values)
draw("fig04_steps_wave1", charts.steps_chart(study, "wave1", run1, stepped1))
draw("fig05_steps_wave2", charts.steps_chart(study, "wave2", run2, stepped2))

compared = {"error, logistic": (run1, run2_as_fitted), "error, steps": (stepped1, stepped2)}
rivals = pd.DataFrame(index=pd.Index([1, 2], name="wave"))
for name, runs in compared.items():
    rivals[name] = [errors(run, data.loc[run.index]).error.cases for run in runs]
rivals["SSE of steps over logistic"] = [steps1.sse / fit1.sse, steps2.sse / fit2.sse]
show(rivals, "The errors for cases. A last number above 1 favours the logistic curve.")

# %% [markdown] tags=["paper"]
# **For Germany** the logistic curve has the smaller error in both waves, as the paper says. In the
# second wave the steps have a slightly smaller SSE, because they can come down in November. Our
# steps go up and down as the paper's do, but all lie higher. The paper does not say what its other
# parameters were in this fit, so the gap may well be ours.

# %% [markdown]
# ## Which parameters do the data fix?
#
# A close fit does not make its parameters right, because quite different values may fit as closely.
# A parameter that the data do pin down is called *identifiable*. The library lmfit, which did the
# search, gives a first answer in its report on the first wave. `chi-square` is the SSE. After `+/-`
# stands each estimate's *standard error*, a measure of its uncertainty. A *correlation* near +1 or
# −1 says that a change in one parameter can be made up for by a change in the other.

# %%
display(Markdown(f"```text\n{lmfit.fit_report(fit1.result, min_correl=0.9)}\n```"))

# %% [markdown] tags=["paper"]
# **For Germany** every standard error but that of $x_0$ is far larger than its estimate, and the
# correlations show why. $\gamma_D$ and $\delta$ are correlated at −1: raise one and lower the
# other, and the cases stay the same. And $p$, $q$, $\beta_0$ and $\beta_1$ are all correlated at
# ±1. If more infections are detected, fewer are left to spread the disease unseen, and a higher
# $\beta$ with a lower $q$ restores the curve. So the data fix combinations of these parameters, and
# none of them alone. The midpoint $x_0$ is carried along with them, but only by a few days.

# %% [markdown]
# The standard errors come from the slopes at the best fit. They ignore the bounds, and take
# whatever was held fixed as known. Where a correlation is ±1, read them only as "very large". A
# *profile* is a surer test: we hold one parameter at some value, refit all the others, note the
# SSE, and repeat for other values. If the others can make up for the change, the profile is flat.
#
# How much of a rise is too much? For $n$ data points with independent, normal errors, the values
# whose SSE is less than $1 + F/(n - m)$ times the best one form a 95% confidence interval. Here $m$
# parameters are fitted, and $F$, about 3.9, is the 95% point of the F distribution. We search
# outward from each estimate for the two places where its profile crosses that limit. Each panel
# shows the rise of the SSE in percent, and only at the values that were tried, so use the table to
# compare the widths of the ranges.


# %%
def allowed_ranges(wave, best):
    """For each fitted parameter, its profile and the range of values under the limit."""
    return {name: likelihood_interval(partial(residuals, wave), best, name) for name in best.free}


fits = {1: fit1, 2: fit2}
intervals = {1: allowed_ranges(wave1, fit1), 2: allowed_ranges(wave2_as_fitted, fit2)}
draw("extra_profiles_wave1", charts.profile_panels(fit1, intervals[1]))
draw("extra_profiles_wave2", charts.profile_panels(fit2, intervals[2]))
ranges = charts.ranges_table(fits, intervals)
caption = f"""The values of each parameter that fit the data of {place} about as well as the best. A
    share of 1 means that the data rule out nothing between the bounds."""
study.table(ranges, "extra_identifiability", caption)

# %% [markdown]
# The real uncertainty is larger than these ranges and than the standard errors. The misses of a
# total are far from independent, since one day's miss is carried into every later total, so the
# true limit is much higher. And where a flat profile suddenly turns steep, it is usually because
# *another* parameter has reached its bound and can no longer make up for the change. That end of
# the range is then set by our bounds, and not by the data.
#
# For fatality we can see exactly why cases are no help. Cases depend on $\gamma_D$ and $\delta$
# only through $\gamma_D / (1 - \delta)$, the rate at which people leave $I_D$. Whether they leave
# by recovering or by dying makes no difference to anyone else. Let us halve $\delta$ in the first
# wave, and change $\gamma_D$ so that this rate stays the same.

# %%
delta, gamma_D = fit1.values["delta"], fit1.values["gamma_D"]
halved = {"delta": delta / 2, "gamma_D": gamma_D * (1 - delta / 2) / (1 - delta)}
worlds = {"as fitted": run1, "with half the fatality": solve(wave1, fit1.values | halved)}
totals = {name: {"cases": run.C.iloc[-1], "deaths": run.D.iloc[-1]} for name, run in worlds.items()}
show(pd.DataFrame(totals).T.rename_axis("end of the first wave"))

# %% [markdown]
# The deaths during the wave are halved, and the cases do not move at all. Only a fit that looks at
# deaths can estimate fatality.

# %% [markdown] tags=["paper"]
# **The paper** draws three conclusions from its parameters, and the profiles bear on each.
#
# - *Fatality fell from about 5% to about 1%.* The fit to cases allows every value within the
#   bounds, so these numbers were not estimated by it. They were tuned by hand against the deaths,
#   as the paper says openly. The next section estimates them, and finds that the tuning was good.
# - *Detected cases recovered in 14 days in the first wave, and in 7 in the second.* The data do not
#   support this. The two numbers are the two bounds of $\gamma_D$. The second wave fits about as
#   well with 14 days. The first wave's profile does favour 14 days, but that wave gave 7 when we
#   left out its last month.
# - *Isolated cases stayed at least half as infectious as the others, because $q$ reached its upper
#   bound of 0.5.* The second wave fits about as well with any $q$ down to 0.01, so it cannot show
#   this. The first wave does favour a high $q$, but only while $\beta_0$ may not exceed 1 and
#   $\gamma$ is taken as known. The paper itself offers this reading as one still to be tested.
#
# What the data fix best is the first wave's fall in transmission. Within the paper's bounds, the
# range of its midpoint $x_0$ is under a day wide, and leaving out the last month moved it by less.

# %% [markdown]
# ## One fit for the whole period
#
# The paper ends by asking for two improvements: a transmission rate that can both rise and fall, so
# that the whole epidemic can be fitted at once, and a fit that uses the deaths too. What follows is
# our attempt at that, and is not in the paper.
#
# We make $\log \beta$ a *spline*, a smooth curve built from cubic pieces that join at evenly spaced
# days, the *knots*. Each knot has a coefficient that pulls the curve up or down nearby. Fatality
# gets a spline too, on the scale $\log(\delta / (1 - \delta))$, which keeps it between 0 and 1. The
# other parameters are **assumed**, since free curves could make up for any change in them.
#
# We compare model and data on a logarithmic scale, so that a miss of 1% counts the same for cases
# and deaths, early and late. An `offset` is added to both first, so that the noisy first few counts
# weigh little. Last, we add the squared differences between neighbouring coefficients (`roughness`)
# to the SSE. This *penalty* keeps the curves level unless the data ask for a change. The gaps are
# divided by the setting `relative_noise`, so a smaller value gives the data more say and lets the
# curves bend more.

# %%
flexible = params.flexible
show(pd.DataFrame([flexible.fixed]), "The assumed values:")


def fit_flexible(observed):
    """Fit splines for β and δ to these days. The run goes on to the end of all the data."""
    last_day = len(observed) - 1
    beta = FreeSpline("beta", last_day, flexible.transmission_knot_days, "log")
    delta = FreeSpline("delta", last_day, flexible.fatality_knot_days, "logit")
    reported = np.log(np.hstack([observed.cases, observed.deaths]) + flexible.offset)

    def values(**theta):
        constants = {name: theta[name] for name in theta if name in SEIARD.parameters}
        return constants | {"beta": beta.schedule(theta), "delta": delta.schedule(theta)}

    def gaps_and_penalties(theta):
        run = simulate(SEIARD, values(**theta, N=N), first_day, last_day, ["C", "D"])
        modelled = np.log(np.hstack([run["C"], run["D"]]) + flexible.offset)
        gaps = (modelled - reported) / flexible.relative_noise
        return np.hstack([gaps, beta.roughness(theta), delta.roughness(theta)])

    coefficients = beta.parameters(guess=0.25, low=0.001, high=10)
    coefficients |= delta.parameters(guess=0.03, low=1e-4, high=0.6)
    best = least_squares(gaps_and_penalties, flexible.fixed | added | coefficients, tolerance=1e-6)
    return best, solve(Wave(data, values, first_day), best.values)


# %%
whole_fit, whole = fit_flexible(data)
both_fits = {"Two logistic fits": joined, "One flexible fit": whole}
draw("extra_whole_period", fit_panels(data, both_fits))
whole_errors = errors(whole, data)
show(whole_errors, f"The flexible fit, with {len(whole_fit.free)} coefficients:")
study.judge_fit(
    dict(whole_errors.error.add_suffix(" in the flexible fit")),
    "Try fewer `flexible.transmission_knot_days`, or a smaller `flexible.offset` for small counts.",
)

# %% [markdown]
# With so many coefficients, a close fit is no surprise. And cumulative curves flatter every model,
# so here are the same two fits as new reports a day (again as seven-day means), where their
# differences show.

# %%
picture(charts.daily_panels(data, both_fits, split))

# %% [markdown]
# The real gain of the flexible fit is that we did not tell it when, or in which direction,
# transmission and fatality should change. So its curves are a check on the shapes that the logistic
# fits had to assume. We draw them from the day on which there are enough reports to guide them.

# %%
guided = whole.assign(
    Rt=whole.Rt.where(data.cases >= flexible.offset),
    delta=whole.delta.where(data.deaths >= flexible.offset / 10),
)
figure = charts.rate_panels(both_fits | {"One flexible fit": guided}, params.measures)
draw("extra_whole_period_rates", figure)


def fatality(run):
    """The share who died, of the detected cases whose illness ended during this run."""
    change = run.iloc[-1] - run.iloc[0]
    return change.D / (change.C - change.I_D)


fatality1, fatality2 = fatality(whole[:split]), fatality(whole[split:])
say(f"The flexible fit has a fatality of {fatality1:.1%} in wave 1 and {fatality2:.1%} in wave 2.")

# %% [markdown]
# Do not read much into the first weeks. The flexible $R_t$ mistakes more testing for more spread,
# just as $R_0$ did. And the model lets people die from the day of their report, so wherever real
# deaths come later than that, fatality is drawn too low while cases rise and too high as they fall.
# Its mean over a wave is more reliable, unless the data stop before that wave is over.

# %% [markdown] tags=["paper"]
# **For Germany** this confirms two of the paper's conclusions by another route. Fatality, now
# estimated from the deaths, is about 5% in the first wave and about 1% in the second. And $R_t$
# falls below 1 within a day or two of the date that the logistic fit gave. The flexible fit also
# shows what a single step could not: $R_t$ climbs to about 2 in mid-October and is back near 1 by
# mid-November. That fall begins before the lockdown of 2 November, but a spline spreads a sudden
# change over weeks, so it cannot date one closely.

# %% [markdown]
# ### Does a closer fit forecast better?
#
# We cut the data at several dates, refit each time, and run on with $\beta$ and $\delta$ held at
# their last values. A forecast is worth something only if it beats a simple rival, and ours is a
# straight line that continues the cases of the last week.


# %%
def forecast_errors(cut):
    """The errors of the flexible fit, and of a straight line, over the days after a cut."""
    known, future = data[:cut], data[cut:][1 : held + 1]
    _, forecast = fit_flexible(known)
    cases_a_day = known.cases.diff(7).iloc[-1] / 7
    line = known.cases.iloc[-1] + cases_a_day * np.arange(1, held + 1)
    found = errors(forecast, future)
    return {
        **found.error,
        "last day of cases": found["last day"].cases,
        "straight line, cases": median_relative_error(line, future.cases).item(),
    }


cuts = pd.DatetimeIndex(flexible.holdout_dates, name="cut")
holdouts = pd.DataFrame(map(forecast_errors, cuts), cuts)
caption = f"""The flexible fit as a forecast for {place}: its errors over the {held} days after each
    cut, its miss on the last of them, and the error of a straight line."""
study.table(holdouts, "extra_whole_period_holdouts", caption)
wins = (holdouts.cases < holdouts["straight line, cases"]).sum()
say(f"For cases, the model beats the straight line after {wins} of the {len(holdouts)} cuts.")

# %% [markdown]
# That count compares the columns `cases` and `straight line, cases`. Both are medians, so a
# forecast can win and still end far off, which `last day of cases` shows. A model of this kind
# should win while an epidemic keeps growing or shrinking at a steady rate, which a straight line
# cannot follow. It loses when transmission changes after the cut, which no spline can know, or when
# it misjudges the last days before the cut, which the reports do not yet show clearly.

# %% [markdown]
# ## Conclusion
#
# Following a cumulative curve is easy, and proves little. Quite different parameters can give the
# same curve, a fit to cases alone says next to nothing about fatality, and a close fit need not
# forecast better than a straight line. Before reading a meaning into a fitted parameter, look at
# its profile. Before trusting a fit with the future, hide some of the past from it.

# %% [markdown] tags=["paper"]
# **For Germany, the paper found** that a model with one change of transmission in each wave follows
# cases and deaths closely, that transmission fell with the spring's measures, and that the second
# wave was far less deadly per case than the first.
#
# **All of that held.** By the paper's method we get its curves, its errors and its $R_0$ of 5.63. A
# different fit, which is free in the shape of both curves and uses the deaths, confirms the fall in
# transmission and the fall in fatality from about 5% to about 1%. Neither fit can say how much of
# the fall in transmission the measures caused. And the 1% holds only up to 26 November, when cases
# had just surged and many of their deaths were still to come. Counted to the end of February 2021,
# the second wave has 2.7 deaths per 100 cases (notebook 01).
#
# **What did not hold** is smaller. One mistake changes a result: the second wave was fitted with
# one form of fatality and drawn with another, which doubles its overshoot. One error of fit is
# misprinted. The readings of the recovery time and of $q$ go beyond what the data can show. We
# could not match the levels of the steps or the parameters of Table 4, and there the gap may be
# ours.

# %% [markdown]
# ## What to try
#
# After editing a cell, rerun the notebook in Jupyter or with `epilib run --only 04 --edited`. The
# figures and tables follow your change, any replay too, while the prose stays as it is. A changed
# run also warns of a miss above 10% on the last day. The paper's own fit misses by more, so that
# warning need not come from your change.
#
# - **Let immunity wane.** In the model, add the parameter `"omega": rate("loss of immunity")` and
#   the flow `"waning": Flow("R", "S", "omega * R")`, and set `added = {"omega": 1 / 180}`. Then
#   have it fitted: import `Free` from `epilib.params`, and write
#   `added = {"omega": Free(start=0.005, low=0, high=0.05)}`. Each wave then gets its own $\omega$,
#   which the replay borrows, and a search may not converge. Does the profile tell how long immunity
#   lasts? Could it, while most people are still susceptible?
# - **Let it wane for the detected too,** with `"waning_D": Flow("R_D", "S", "omega * R_D")`. Those
#   who leave must still count as cases. So import `Tracker` from `epilib.engine`, give the model
#   `trackers={"W": Tracker("detected, and susceptible again", "omega * R_D")}`, and add `W` to `C`.
# - **Score the fit in another way.** Make `residuals` compare the cases of each day, with
#   `return np.diff(run["C"]) - np.diff(cases)` right after the run. Do the allowed ranges widen?
#   Distrust a tiny $p$, however narrow its range: the model is then flattening a wave by running
#   out of people to infect, because its one step in $\beta$ is spent.
# - **Fit the deaths too,** with these `overrides`, and see what becomes of fatality's profile:
#   `{"deaths_weight": 1, "wave2.fit_rising_fatality": False,`
#   `"wave1.parameters.delta": {"start": 0.05, "low": 0.01, "high": 0.2}}`.
# - **Move the split,** with `{"wave1.end": "2020-07-01"}`, and see which estimates move with it. Or
#   name another country.
#
# Notebook 12 takes the flexible fit further, with cleaned data and with uncertainty.

# %% [markdown] tags=["paper", "ledger"]
# ## The paper's claims, checked
#
# The folded cell tests the paper's claims for the project's *ledger*. `published` is the paper's
# value, `reproduced` is ours, and the finding `ours` marks a check of our own. `unresolved` is a
# gap that may be ours. `not supported` means that the data cannot show a claim, true or not.

# %% jupyter={"source_hidden": true} tags=["paper", "ledger"]
estimate1, estimate2 = pd.Series(fit1.values), pd.Series(fit2.values)
allowed = ranges.set_index(["wave", "parameter"])
share_allowed = allowed["share of bounds"]
onward = solve(replayed_wave2, theta2, days=500)
late_turn = first_day_below_one(onward)
rounded = solve(wave1, theta1 | published.wave1_printed)
overshoots = [errors(run, data[split:])["last day"].cases for run in (replay2, consistent)]
its_gaps2 = residuals(replace(replayed_wave2, values=rising_fatality), theta2)
checks = {
    "table3": estimate1[["x_0", "gamma_D", "delta"]],
    "table3_ridge": estimate1[["p", "q", "beta_0", "beta_1"]],
    "optimum1": np.sum(residuals(wave1, theta1) ** 2) / fit1.sse,
    "errors1_refit": errors(run1, wave1.data).error,
    "errors1": errors(replay1, wave1.data).error,
    "rounded": errors(rounded, wave1.data).error,
    "r0_refit": run1.Rt.iloc[0],
    "r0_replay": replay1.Rt.iloc[0],
    "turn1": first_day_below_one(replay1),
    "transmission_cut": 1 - run1.beta.iloc[-1] / run1.beta.iloc[0],
    "holdout1_errors": holdout_errors(ahead1, wave1).error,
    "holdout1_new_cases": ahead1.C.diff().tail(held).sum()
    / wave1.data.cases.diff().tail(held).sum(),
    "holdout1_midpoint": short1.values["x_0"],
    "holdout1_parameters": [short1.values["gamma_D"], short1.values["delta"]],
    "holdout1_optimum": [short1.sse, ahead1.Rt.iloc[0]],
    "table5": estimate2[["p", "q", "beta_5", "beta_6", "x_0", "gamma_D", "delta_0", "delta_1"]],
    "optimum2": np.sum(its_gaps2**2) / fit2.sse,
    "errors2": errors(replay2, wave2.data).error.cases,
    "death_error2": errors(replay2, wave2.data).error.deaths,
    "totals2": replay2[["C", "D"]].iloc[-1],
    "jump": [replay1.beta.iloc[-1], replay2.beta.iloc[0]],
    "turn2": late_turn,
    "turn2_refit": first_day_below_one(solve(wave2, fit2.values, days=500)),
    "cases_by_turn2": onward.C.get(late_turn),
    "holdout2_sse": short2.sse,
    "holdout2_midpoint": short2.values["x_0"],
    "holdout2_error": holdout_errors(ahead2, wave2).error["fitted"],
    "holdout2_total": ahead2.C.iloc[-1],
    "errors_joined": errors(replay, data).error,
    "rising_deaths": as_fitted.D.iloc[-1],
    "overshoot": overshoots,
    "consistent_deaths": consistent.D.iloc[-1],
    "steps1": steps1.estimates,
    "steps1_shape": np.argsort(steps1.estimates.to_numpy()),
    "steps2": steps2.estimates,
    "steps2_shape": np.argsort(steps2.estimates.to_numpy()),
    "logistic_is_better": rivals["error, logistic"] / rivals["error, steps"],
    "steps_against_logistic": steps2.sse / fit2.sse,
    "late_transmission_range": allowed.reindex([(1, "beta_1")])[["from", "to"]].squeeze(),
    "midpoint_range": allowed.reindex([(1, "x_0")])[["from", "to"]].squeeze(),
    "fatality_free": share_allowed.reindex([(1, "delta"), (2, "delta_0"), (2, "delta_1")]),
    "recovery_free": share_allowed.get((2, "gamma_D")),
    "isolation_free": share_allowed.get((2, "q")),
    "fatality_fell": [fatality1, fatality2],
    "whole_period": whole_errors.error,
    "whole_period_turn": first_day_below_one(guided),
    "whole_period_holdout": holdouts.cases.max(),
}
for claim, value in checks.items():
    study.check(claim, value)
study.verdicts()
