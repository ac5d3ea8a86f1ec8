# %% [markdown]
# # How high will it go? SI and SIR on the first months
#
# Early in an epidemic, the total number of cases climbs along a smooth curve. It is tempting to fit
# a model to that curve, run the model on, and read off the *plateau*: the total at which the
# epidemic stops. **Can the first months of data tell us where the plateau lies?**
#
# We follow a short paper that tried it, with the two simplest models of an epidemic:
#
# > Lucas Bertoloto Pereira, *Prova 2 - EA616*, June 2020.
#
# The paper is a student's answer to an exam. It is written in Portuguese, it was not peer-reviewed,
# and we know of no public address for it. Its data are public, at
# [github.com/pdpcosta/COVID-19_Brazil](https://github.com/pdpcosta/COVID-19_Brazil). The author
# fitted the first months of COVID-19 in Brazil, and found a plateau of about 25 million cases. He
# prints his equations, his program and his results in full, which makes the work a pleasure to
# repeat.

# %% [markdown] tags=["paper"]
# ## What we find
#
# **For Brazil**, the paper's mathematics is right, and its values give the curve and the plateau
# that it describes. But the data do not fix that plateau: fits that are about equally good level
# off anywhere from 21 to 149 million cases. By late December, 7 million had been reported.

# %% [markdown]
# The sections are:
#
# 1. **The data,** and **the SI model**, which is the logistic curve.
# 2. **The SIR model, with five unknowns.**
# 3. **Do the data fix the plateau?**
# 4. **What happened next,** and the conclusion.
#
# A *replay* puts the paper's printed values into the model, and a *refit* estimates them afresh. A
# figure with a number redraws the paper's figure of that number. Terms are explained as they come,
# and again in the [glossary](../docs/glossary.md); sources are in the
# [references](../docs/references.md). The settings are in `params/brazil.yaml`. To change one, name
# it in the next cell: with `{"country": "Peru"}` the whole study is done for Peru.

# %% tags=["parameters"]
country = None  # another country, such as "Peru"
data = None  # or a file of your own counts
overrides = {}

# %%
import numpy as np
import pandas as pd
import sympy

from epilib import engine
from epilib.engine import Flow, Model, people, rate, simulate
from epilib.errors import EpilibError
from epilib.inference.fitting import Free, least_squares
from epilib.inference.measures import r_squared, rmse
from epilib.papers.brazil import charts
from epilib.papers.brazil.data import brazil_by_state
from epilib.papers.captions import drawer
from epilib.report.diagram import diagram
from epilib.report.style import picture
from epilib.report.text import day_of, escape, short, show, typeset
from epilib.study import Study
from epilib.study.onset import counted_from

study = Study("06_sir_brazil", overrides, country, data)
params, draw = study.params, drawer(study, "brazil")

# %% [markdown]
# ## The data
#
# The models are fitted to *cumulative cases*: for each date, the number of cases that had been
# reported since the study's first day. That day is day 0, and time $t$ is counted in days. We call
# the population $M$, as the paper does. (An upright M after a number, as in "25 M", means million.)
#
# The fits see only `cases`, which stops on the date `end`. We keep the later reports aside in
# `happened`, to judge the forecasts by. Both come from Johns Hopkins University, unless the setting
# `data` names a file of your own, or `by_state` takes `cases` from the paper's file for Brazil.

# %%
M, place = study.population, escape(params.country)
dates = pd.date_range(params.start, periods=params.forecast_days + 1)
happened = counted_from(study.counts(), params.start, mend=not study.at_home).cases[: dates[-1]]
reports = brazil_by_state().sum(axis=1) if params.by_state else happened
cases = reports[dates[0] : str(params.end)]
last_day, last_date = len(cases) - 1, cases.index[-1]

# %% jupyter={"source_hidden": true}
if last_date.date() < params.end:
    fix = "Set `by_state` to false" if params.by_state else "Choose another `release` or `end`"
    raise EpilibError(f"The data stop on {day_of(last_date)}, before `end`. {fix}.")
if (weekly := cases.diff(7)).iloc[-1] < weekly.max() / 2:
    peak = day_of(weekly.idxmax())
    study.warn("This notebook is for a rising epidemic.", f"Set `end` before its peak, {peak}.")

draw("extra_data", charts.two_scales(cases), total=cases.iloc[-1])

# %% [markdown]
# The two panels show the same numbers. On a logarithmic scale, exponential growth is a straight
# line, so a curve that flattens in the right-hand panel is an epidemic whose growth is slowing. The
# models below have only one way to slow down, which is to run out of people to infect. Much of this
# notebook follows from that.

# %% [markdown] tags=["paper"]
# **The paper's data for Brazil** are a tally of the states' official reports, kept by researchers
# at the universities of Campinas and Brasília, and we use the same file. Day 0 is 26 February 2020,
# and $M$ is 210 million. The file holds one mistyped total, for the state of Rio Grande do Norte on
# 19 May, which makes a small bump in the national curve. We leave it in, so that we fit what the
# author fitted. Johns Hopkins's totals differ a little: 691,758 against 692,890 on 7 June.

# %% [markdown]
# ## The SI model is the logistic curve
#
# A *compartmental model* sorts people into groups, and says how fast they move from one to another.
# The SI model has two groups: the *susceptible*, who can catch the disease, and the *infected*, who
# have caught it and never stop passing it on. Let $i(t)$ be the number infected, out of $N$ people
# who can be reached at all. Each infected person makes $\beta$ contacts a day that would pass on
# the disease, and a share $(N - i)/N$ of those contacts are with someone susceptible. So
#
# $$\frac{di}{dt} = \beta\,\frac{N - i}{N}\,i, \qquad i(0) = i_0 .$$
#
# The equation is not linear, but the paper makes it so with the substitution $j = 1/i$. By the
# chain rule $dj/dt = -(1/i^2)\,di/dt$, and therefore
#
# $$\frac{dj}{dt} = \frac{\beta}{N} - \beta j .$$
#
# This says that the gap between $j$ and $1/N$ shrinks exponentially:
# $j(t) = 1/N + (1/i_0 - 1/N)\,e^{-\beta t}$. Turning $j$ back into $i$ gives the paper's
# equation 5, the S-shaped *logistic curve*:
#
# $$i(t) = \frac{N}{1 + (N/i_0 - 1)\,e^{-\beta t}} .$$
#
# It begins at $i_0$, grows at the rate $\beta$, and levels off at $N$. To solve the equation
# numerically too, we declare the model by its groups, its parameters and its one flow of people.
# The models declared in this notebook are the ones that it fits and draws, and a test holds them
# equal to the copies in `epilib.models`.

# %% tags=["model"]
SI = Model(
    "SI",
    compartments={"S": "susceptible", "I": "infected"},
    parameters={"N": people("all who will be infected"), "beta": rate("transmission rate")},
    flows={"infection": Flow("S", "I", "beta * S * I / N")},
    infected=["I"],
)

# %% [markdown]
# Now we can check the algebra in two ways: by putting the formula back into the equation, and by
# comparing it with the numerical solution. Throughout, `theta` is a dictionary of parameter values.

# %%
si_parameters = params.si | {}  # if you add a parameter to SI, give its value here


def si_curve(theta, days):
    """The SI model's cumulative cases from day 0 on. Arrays of values give many curves at once."""
    values = {name: theta[name] for name in SI.parameters}
    initial = {"S": np.maximum(theta["N"] - theta["i_0"], 0), "I": theta["i_0"]}
    run = simulate(SI, values, initial, days, ["infection"], rtol=1e-11)
    return np.expand_dims(theta["i_0"], -1) + run["infection"]


t, N, beta, i_0 = sympy.symbols("t N beta i_0")
formula = N / (1 + (N / i_0 - 1) * sympy.exp(-beta * t))
solves = sympy.simplify(formula.diff(t) - beta * (N - formula) / N * formula) == 0

example = {"N": 1e6, "beta": 0.15, "i_0": 1}
logistic = sympy.lambdify(t, formula.subs(example))(np.arange(101))
gap = np.abs(si_curve(si_parameters | example, 100) / logistic - 1).max()
show(pd.DataFrame({"solves the equation": [solves], "largest relative gap to the solver": [gap]}))

# %% [markdown]
# The formula solves the equation, and the solver agrees with it. Nobody leaves the infected group,
# so $i(t)$ is the model's cumulative cases, and $N$ is its plateau. We do not know how many people
# the disease can reach, so we estimate $N$ along with $\beta$ and $i_0$.
#
# ### Fitting it
#
# To *fit* a model is to search for the values of its parameters that bring its curve closest to the
# data. We use *least squares*, as the paper does: the best values are those with the smallest sum
# of squared gaps between the curve and the reports. We quote that sum as the *root mean square
# error* (RMSE), the square root of the mean squared gap, which is a typical miss in cases.
#
# The search walks downhill: from a first guess, it takes steps that lower the error, and keeps each
# parameter between a lower and an upper *bound*. Since it may come to rest in a dip that is not the
# deepest, we repeat it from a few random guesses and keep the best. Each try is called a *start*.
# The first guesses and bounds for the SI model, below, are ours, since the paper prints no SI fit.


# %%
def gaps(modelled, reported):
    """The gaps whose squares every fit in this notebook adds up, one for each day."""
    return modelled - reported


def fit(curve, parameters, starts=params.starts):
    """The least-squares fit to the cases. A parameter is a fixed number, or Free to be fitted."""

    def residuals(theta):
        return gaps(curve(theta, last_day), cases.to_numpy())

    return least_squares(residuals, parameters, starts, params.seed, tolerance=1e-10)


charts.show_bounds(si_parameters)

# %% [markdown]
# For an earlier exam, the author had used a logistic curve that began with exactly one case, and it
# had followed Brazil's data poorly. The paper blames that choice. To see what it costs, we fit the
# curve twice: with $i_0$ held at 1, and with $i_0$ free.


# %%
def forecast(curve, theta):
    """A model's curve by date, carried on past the data."""
    return pd.Series(curve(theta, len(dates) - 1), dates)


si_fixed = fit(si_curve, si_parameters | {"i_0": 1})
si_free = fit(si_curve, si_parameters)
si_fits = {"SI, $i_0$ held at 1": si_fixed, "SI, $i_0$ free": si_free}
si_lines = {label: forecast(si_curve, si.values) for label, si in si_fits.items()}
draw("extra_si", charts.fits(cases, si_lines))

table = pd.DataFrame([si.values | {"RMSE": si.rmse} for si in si_fits.values()])
caption = "The two SI refits: with the first count $i_0$ held at 1, and with it free."
study.table(table, "extra_si_parameters", caption)

# %% [markdown]
# A curve that must begin with one case has only its rate $\beta$ with which to reach the large
# counts on time, and so it cannot also match their slope. A free $i_0$ separates the two jobs. The
# price is that the fitted $i_0$ only slides the curve along the time axis, and is not a count of
# real people.

# %% [markdown] tags=["paper"]
# **For Brazil the author is right**: the free curve follows the data, and the other has nearly
# eight times its error. He is also right that his earlier curve,
# $M\alpha / (1 + (M\alpha - 1)e^{-\alpha\gamma t})$, is the SI model with $N = M\alpha$,
# $\beta = \alpha\gamma$ and $i_0 = 1$. (That $\alpha$ and $\gamma$ have nothing to do with the ones
# below.)

# %% [markdown]
# ## The SIR model, with five unknowns
#
# Real people stop being infectious. The SIR model adds a third group, the *removed*, who have
# recovered or died. We write $S$, $I$ and $R$ for the sizes of the three groups. In this paper
# $\gamma$ is the rate of transmission, which was $\beta$ above, and $\alpha$ is the rate of
# removal. Take care, because most books use $\gamma$ for removal.

# %% tags=["model"]
SIR = Model(
    "SIR",
    compartments={"S": "susceptible", "I": "infected", "R": "removed"},
    parameters={
        "N": people("population"),
        "gamma": rate("transmission rate"),
        "alpha": rate("removal rate"),
    },
    flows={
        "infection": Flow("S", "I", "gamma * S * I / N"),
        "removal": Flow("I", "R", "alpha * I"),
    },
    infected=["I"],
)

# %%
picture(diagram(SIR), alt="Boxes for the susceptible, infected and removed, joined by two arrows.")
typeset(engine.equations(SIR), R_0=engine.basic_reproduction_number(SIR))

# %% [markdown]
# Here $N$ is the whole population $M$, and it is not fitted. At first a case infects $\gamma$
# others a day, for an *infectious period* of $1/\alpha$ days on average. That makes
# $R_0 = \gamma/\alpha$ in all, which is the *basic reproduction number*: how many people one case
# infects while everyone else is still susceptible.
#
# None of the three groups is what a health ministry reports, since a cumulative total includes the
# people who have since recovered. So the paper adds a counter $a(t)$, which goes up with each
# infection and never down:
#
# $$\frac{da}{dt} = \gamma\,\frac{S}{M}\,I, \qquad a(0) = a_0 .$$
#
# It is $a(t)$ that is fitted to the cases, which assumes that every infection is reported, and on
# the day that it happens. There are five unknowns: the two rates, and the numbers $i_0$ (infected),
# $r_0$ (removed, not to be confused with $R_0$) and $a_0$ (counted) on day 0. The paper allows each
# of these three to be at most a millionth of the population, and the susceptible start at
# $M - i_0 - r_0$, which `simulate` works out. These are this run's bounds, with the rates per day:

# %%
sir_parameters = params.sir | {}  # if you add a parameter to SIR, give its value here
charts.show_bounds(sir_parameters)


# %%
def sir_rates(theta):
    """The values of the declared parameters, with the whole population as N."""
    return {name: M if name == "N" else theta[name] for name in SIR.parameters}


def sir_curve(theta, days):
    """The SIR model's a(t) from day 0 on. A flow's name counts all who have passed through it."""
    initial = {"I": theta["i_0"], "R": theta["r_0"]}
    run = simulate(SIR, sir_rates(theta), initial, days, ["infection"])
    return np.expand_dims(theta["a_0"], -1) + run["infection"]


sir = fit(sir_curve, sir_parameters)
sir_values = {"refit": sir.values}
lines = {"SIR, refit": forecast(sir_curve, sir.values)}

# %% [markdown] tags=["paper"]
# **The paper prints its five values** to many digits, so we replay them beside our refit.

# %% tags=["paper"]
sir_values["paper"] = sir.values | params.published
lines["SIR, replay"] = replay = forecast(sir_curve, sir_values["paper"])

# %%
error = rmse(sir_curve(sir.values, last_day), cases)
draw("fig01_fit", charts.fits(cases, lines), error=error)
table = pd.DataFrame(sir_values).round(7).rename_axis("parameter")
study.table(table, "extra_sir_parameters", f"The SIR model's values. {sir}")
advice = "One SIR curve follows one steady rise. Set `start` and `end` around one."
study.judge_fit({"cases": error / cases.mean()}, advice)

# %% [markdown]
# A value that ends *on a bound* is one that the search would have pushed further if it could, so it
# tells us about the bound and not about the disease. Now we let the fitted model run on, and work
# out what its values imply.


# %%
def plateau(theta):
    """The total at which the SIR model levels off, or NaN if it has not after fifty years."""
    *_, year_before, last = sir_curve(theta, 365 * np.array([0, 49, 50]))
    return last if last <= 1.001 * year_before else np.nan


def implied(theta):
    """What a set of SIR values says about the data, the disease and the future."""
    return {
        "RMSE (cases)": rmse(sir_curve(theta, last_day), cases),
        "growth rate γ − α (per day)": theta["gamma"] - theta["alpha"],
        "first new cases γ i0 (per day)": theta["gamma"] * theta["i_0"],
        "infectious period 1/α (days)": np.divide(1, theta["alpha"]),
        "γ/α, which is R0": np.divide(theta["gamma"], theta["alpha"]),
        "plateau (cases)": plateau(theta),
    }


reached = short(lines["SIR, refit"].iloc[-1])
draw("fig02_plateau", charts.fits(cases, lines, last_date), total=reached)
show(pd.DataFrame({name: implied(theta) for name, theta in sir_values.items()}).rename_axis("what"))

# %% [markdown]
# Compare the infectious period with what is known of the disease. People with COVID-19 pass it on
# for several days, so a fit that says one day, or a hundred, has found a curve and not a mechanism.

# %% [markdown] tags=["paper"]
# **For Brazil, the replay gives what the paper says.** Its curve lies close to the data, reaches
# 95% of its plateau in October 2020, and levels off at 25 million cases.
#
# Our refit is only about 1% closer to the data, yet it has other values and levels off at 21
# million. The likely reason is that the author's search stopped sooner than ours, since the error
# hardly changes between his values and ours.
#
# Neither set of values describes real people. In both, a case is infectious for about a day, and
# $a_0$ is smaller than $i_0$, although everyone who is infected should have been counted. Both also
# miss the first weeks: on the tenth day the replay has 1,935 cases, where 13 had been reported.
# Least squares hardly notices, since that gap is small beside the gaps of June.
#
# ### The author's trial with wide bounds
#
# The author first allowed the starting numbers $i_0$, $r_0$ and $a_0$ to be as large as the
# population. He reports that $\alpha$ then went to 0.9999 and $r_0$ to about 3 million, judged that
# unreasonable, and tightened the bounds. We repeat the trial with a third of the population as each
# bound, so that the groups cannot add up to more people than there are.

# %% tags=["paper"]
wide_bounds = {name: Free(1, 0, M / 3) for name in ("i_0", "r_0", "a_0")}
wide = fit(sir_curve, sir_parameters | wide_bounds, starts=1)
show(pd.DataFrame([wide.values | {"RMSE": wide.rmse, "plateau": plateau(wide.values)}]).round(3))

# %% [markdown] tags=["paper"]
# **We see what he saw**, and more of it: $\alpha$ goes to its bound, and $r_0$ goes on past his 3
# million, to its own bound. Brazil's growth was slowing, and the model can imitate that only by
# running short of susceptible people. Declaring millions immune on day 0 is one way to run short
# sooner. A large $\alpha$ is another, as the next section shows.

# %% [markdown]
# ## Do the data fix the plateau?
#
# While few people have been infected, $S$ is nearly $M$, and the equation for $I$ becomes
# $dI/dt = (\gamma - \alpha) I$. So $I = i_0 e^{(\gamma - \alpha)t}$, and integrating
# $da/dt = \gamma I$ gives
#
# $$a(t) \approx a_0 + \gamma i_0\,\frac{e^{(\gamma - \alpha)t} - 1}{\gamma - \alpha} .$$
#
# Apart from the small offset $a_0$, only two combinations appear: the *growth rate*
# $\gamma - \alpha$, and the first day's new cases $\gamma i_0$. Add the same amount to $\gamma$ and
# $\alpha$, lower $i_0$ to match, and the early curve does not move. But the plateau depends on the
# *ratio* $R_0 = \gamma/\alpha$, because $dI/dt = (\gamma S/M - \alpha) I$ turns negative when the
# share still susceptible, $S/M$, is down to $1/R_0$. The early data measure a difference, and the
# forecast needs a ratio.
#
# We can test this with a *profile*: hold $\alpha$ at each of several values, refit the rest, and
# see whether the error changes. We hold $r_0$ and $a_0$ at zero, since within the paper's narrow
# bounds they hardly affect the curve.


# %%
def refit_with(alpha):
    """The best fit at this removal rate, from a guess with the same early curve as the refit."""
    gamma = alpha + max(0, sir.values["gamma"] - sir.values["alpha"])
    first = sir.values["gamma"] * sir.values["i_0"] / gamma
    free = {"gamma": Free(gamma, 0, 2 * gamma), "i_0": Free(first, 0, 100 * first + 1)}
    return fit(sir_curve, sir_parameters | {"alpha": alpha, "r_0": 0, "a_0": 0} | free, starts=1)


by_period = {1 / alpha: refit_with(alpha) for alpha in sorted(params.removal_rates)}
profile = pd.DataFrame(
    {
        "infectious days": days,
        "R0": float(engine.reproduction_number(SIR, sir_rates(held.values))),
        "RMSE": held.rmse,
        "plateau": plateau(held.values),
    }
    for days, held in by_period.items()
)
caption = f"The best SIR fit to {place} for each infectious period, and where it levels off."
study.table(profile, "extra_plateau_profile", caption)
futures = {days: forecast(sir_curve, held.values) for days, held in by_period.items()}
draw("extra_plateau_fan", charts.fan(cases, futures))

# %% [markdown]
# Compare the last two columns of the table above the figure. Where the error barely changes and the
# plateau changes severalfold, the data cannot choose between those futures, and the plateau is said
# to be *not identifiable*. The one that a search returns then depends on its bounds and on where it
# stops.
#
# Nor are the ends of the table limits on the plateau: they are just the periods that we tried. Here
# is the fit for an absurd infectious period of one hour, beside the free SI curve from above.

# %%
one_hour = refit_with(alpha=24)
rows = {
    "SIR, infectious for an hour": {"RMSE": one_hour.rmse, "plateau": plateau(one_hour.values)},
    "SI, with i0 free": {"RMSE": si_free.rmse, "plateau": si_free.values["N"]},
    "SIR, the refit": {"RMSE": sir.rmse, "plateau": plateau(sir.values)},
}
show(pd.DataFrame.from_dict(rows, orient="index").rename_axis("fit"))

# %% [markdown]
# With a very short infectious period, $R_0$ is barely above 1. The epidemic then turns once a small
# share of people have been infected, and the SIR curve bends early, as the SI curve does with a
# small $N$. If these two fit better than the refit, it is because the real curve was bending, and
# that says nothing about *why* it was.
#
# ## What happened next
#
# A close fit to the past proves little. The test of a forecast is the reports that the fit never
# saw. The next figure's scale is logarithmic, so equal distances are equal ratios, and a miss in
# the first weeks shows as plainly as a miss in the last. An SIR curve whose $a_0$ is near zero
# enters it almost vertically.

# %%
lines["SI, refit"] = forecast(si_curve, si_free.values)
draw("extra_what_happened", charts.outcome(happened, lines, last_date), last=happened.index[-1])

outcomes = pd.DataFrame({"reported": happened} | lines)
checkpoints = {last_date + pd.Timedelta(weeks=weeks) for weeks in (0, 2, 4)} | {happened.index[-1]}
caption = "Cumulative cases as reported and as each model has them, from the last day fitted."
show(outcomes[outcomes.index.isin(checkpoints)].round().rename_axis("date"), caption)

# %% [markdown]
# The table's first row is the last day fitted, and each later row is a forecast. Both models keep
# their rate of transmission for ever. Neither knows that people grow careful, that governments
# close schools and open them again, or that testing expands.

# %% [markdown] tags=["paper"]
# **In Brazil**, 7.3 million cases had been reported by 21 December 2020, and the total was still
# rising. The SIR forecasts were 2.9 and 3.5 times that. The SI curve, which had
# fitted the past best of the three, gave a fifth of it. A forecast that misses is no error of
# computation, and the author offered his only as what the model says.

# %% [markdown]
# ## Conclusion
#
# We asked whether the first months can tell where the plateau lies. Take the profile's fits whose
# RMSE is within 25% of the profile's lowest, and call them *rivals*. The margin is a rule of thumb
# and not a statistical test, so the rivals' range is not a confidence interval.

# %%
rivals = profile.plateau[profile.RMSE / profile.RMSE.min() <= 1.25]
answer = {
    "rival fits": len(rivals),
    "lowest plateau": rivals.min(),
    "highest plateau": rivals.max(),
}
show(pd.DataFrame([answer]))

# %% [markdown]
# If the highest plateau is twice the lowest or more, the first months cannot tell. If the rivals
# agree, or there is just one, the curve had begun to bend and the model has put that down to a
# shortage of people to infect. Its plateau then holds only if that was the reason, and if
# transmission never changes. Either way, a forecast is tested only by reports that came after the
# last day fitted, and the section above shows all that the data hold.

# %% [markdown] tags=["paper"]
# **For Brazil, the paper's mathematics and its curves hold.** The derivation is right, the printed
# values give the curve and the plateau that it describes, and its remarks on $i_0$ and on wide
# bounds are borne out. We found no error in it. Our own search differs by going on to a bound.
#
# **The plateau is not supported by the data.** Infectious periods from 1 to 14 days fit within 5%
# of each other, and level off anywhere from 21 to 149 million cases. The paper's 25 million is one
# point in that range, and so is our own refit. The SI curve and the one-hour SIR curve have less
# than half their error, yet level off below 1.5 million, a total that Brazil had passed by 5 July.

# %% [markdown]
# ## What to try
#
# - **Bring in one outside fact.** Hold the infectious period at five days, a value from clinical
#   studies, with `{"sir.alpha": 0.2, "sir.i_0.high": 1e4}` as the `overrides`. (Slower rates need
#   more people infected on day 0.) That picks a plateau where months of counts could not. Then see
#   whether that plateau came true.
# - **Stop sooner.** Set `end` three weeks earlier, and watch the SI plateau move with it.
# - **Score the fit in another way.** Let `gaps` return `np.log1p(modelled) - np.log1p(reported)`,
#   so that the first weeks count as much as the last. Columns headed "RMSE" are then in
#   logarithms, while "RMSE (cases)" and the caption of the SIR fit stay in cases. So does the test
#   for a poor fit: expect its warning, since one steady rate now misses the last weeks badly.
# - **Let immunity wane.** Give SIR the parameter `"omega": rate("loss of immunity")` and the flow
#   `"waning": Flow("R", "S", "omega * R")`, and put `"omega": 1 / 180` in `sir_parameters`. The fit
#   hardly changes, but the total never levels off, and so the tables leave the plateau blank.
#
# After editing a cell, run the notebook again in Jupyter, or with `epilib run --only 06 --edited`.
# [Notebook 04](04_fit_germany.ipynb) lets transmission change over time, which is what both models
# here lack.

# %% [markdown] tags=["paper", "ledger"]
# ## The paper's claims, checked
#
# Each row of this ledger compares a number from this run with the paper, by a test that is kept in
# `params/claims/brazil.yaml`. [Notebook 00](00_overview.ipynb) explains its words.

# %% jupyter={"source_hidden": true} tags=["paper", "ledger"]
size, alpha, gamma = sympy.symbols("M alpha gamma")
earlier = size * alpha / (1 + (size * alpha - 1) * sympy.exp(-alpha * gamma * t))
special_case = formula.subs({N: size * alpha, beta: alpha * gamma, i_0: 1})
replayed, limit = replay[:last_date], plateau(params.published)
checks = {
    "closed_form": solves,
    "identity": sympy.simplify(special_case - earlier) == 0,
    "si_fixed": [*si_fixed.estimates, si_fixed.rmse],
    "si_free": [*si_free.estimates, si_free.rmse],
    "replay_fit": [rmse(replayed, cases), r_squared(replayed, cases), replayed.iloc[-1]],
    "plateau": [replay.iloc[-1], limit],
    "levels_off": [(replay >= share * limit).idxmax() for share in (0.95, 0.99)],
    "wide_alpha": wide.values["alpha"],
    "wide_removed": wide.values["r_0"],
    "refit": [sir.values[name] for name in ("alpha", "gamma", "i_0")],
    "plateau_range": [profile.plateau.min(), profile.plateau.max()],
    "solver": gap,
    "refit_rmse": sir.rmse,
    "profile_errors": [profile.RMSE.min(), profile.RMSE.max()],
    "refit_plateau": plateau(sir.values),
    "growth": sir.values["gamma"] - sir.values["alpha"],
    "incidence": sir.values["gamma"] * sir.values["i_0"],
    "early_days": [replay.iloc[9], cases.iloc[9]],
    "happened": happened.iloc[-1],
}
for key, value in checks.items():
    study.check(key, value)
study.verdicts()
