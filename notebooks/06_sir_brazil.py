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
#
# We do two kinds of run. A *replay* puts the paper's printed values into the model. A *refit*
# estimates the values afresh from the data. A figure with a number redraws the paper's figure of
# that number, and the others are our own. Terms are explained as they come, and again in the
# [glossary](../docs/glossary.md); sources are in the [references](../docs/references.md).
#
# The settings are in `params/brazil.yaml`. To change one, name it in the next cell: with
# `{"country": "Peru"}` the whole study is done for Peru.

# %% tags=["parameters"]
overrides = {}

# %%
import numpy as np
import pandas as pd
import sympy
from matplotlib import colormaps

from epilib import engine
from epilib.errors import EpilibError
from epilib.inference.fitting import Free, least_squares
from epilib.inference.measures import r_squared, rmse
from epilib.models.brazil import SI, SIR, cumulative_cases
from epilib.papers.brazil.data import brazil_by_state
from epilib.report.diagram import diagram
from epilib.report.style import PALETTE, REPLAY, curve, legend_above, panels, picture, points
from epilib.report.text import day_of, escape, say, short, show, typeset
from epilib.study import Study
from epilib.study.onset import counted_from

study = Study("06_sir_brazil", overrides)
params = study.params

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

if last_date.date() < params.end:
    fix = "Set `by_state` to false" if params.by_state else "Choose another `release` or `end`"
    raise EpilibError(f"The data stop on {day_of(last_date)}, before `end`. {fix}.")
if (weekly := cases.diff(7)).iloc[-1] < weekly.max() / 2:
    peak = day_of(weekly.idxmax())
    study.warn("This notebook is for a rising epidemic.", f"Set `end` before its peak, {peak}.")

# %%
figure, (plain, logarithmic) = panels(1, 2, height=3.2)
points(plain, cases)
points(logarithmic, cases[cases > 0])
plain.set(title="On an ordinary scale", ylabel="Cumulative cases")
logarithmic.set(title="On a logarithmic scale", yscale="log")
caption = f"""The data to be fitted: cumulative cases in {place} ({short(M, 4)} people) from
    {day_of(dates[0])} to {day_of(last_date)}, when they stood at {cases.iloc[-1]:,.0f}."""
alt = "Two charts of the same rising total of cases by date, on ordinary and logarithmic scales."
study.figure(figure, "extra_data", caption, alt=alt)

# %% [markdown]
# The two panels show the same numbers. On a logarithmic scale, exponential growth is a straight
# line, so a curve that flattens in the right-hand panel is an epidemic whose growth is slowing. The
# models below have only one way to slow down, which is to run out of people to infect. Much of this
# notebook follows from that.

# %% [markdown] tags=["paper"]
# **The paper's data for Brazil** are a tally of the states' official reports, kept by researchers
# at the universities of Campinas and Brasília, and we use the same file. It holds one mistyped
# total, for the state of Rio Grande do Norte on 19 May, which makes a small bump in the national
# curve. We leave it in, so that we fit what the author fitted. Johns Hopkins's totals differ a
# little from this tally: 691,758 against 692,890 on 7 June.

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
# It begins at $i_0$, grows at the rate $\beta$, and levels off at $N$. We can check the algebra in
# two ways: by putting the formula back into the equation, and by solving the equation numerically.

# %%
t, N, beta, i_0 = sympy.symbols("t N beta i_0")
formula = N / (1 + (N / i_0 - 1) * sympy.exp(-beta * t))
solves = sympy.simplify(formula.diff(t) - beta * (N - formula) / N * formula) == 0

logistic = sympy.lambdify([t, N, beta, i_0], formula)
solved = engine.simulate(SI, {"N": 1e6, "beta": 0.15}, {"I": 1}, days=100, rtol=1e-11)
gap = np.abs(solved["I"] / logistic(solved.days, 1e6, 0.15, 1) - 1).max()
show(pd.DataFrame({"solves the equation": [solves], "largest relative gap to the solver": [gap]}))

# %% [markdown]
# Both checks pass, so the formula can stand in for the model. Nobody leaves the infected group, so
# $i(t)$ is the model's cumulative cases, and $N$ is its plateau. We do not know how many people the
# disease can reach, so we estimate $N$ along with $\beta$ and $i_0$.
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
# deepest, we repeat it from a few random guesses and keep the best. These are the guesses and
# bounds for the SI model. They are ours, because the paper prints no SI fit.


# %%
def fit(model, parameters, starts=params.starts):
    """The least-squares fit to the cases. A parameter is a fixed number, or Free to be fitted."""

    def gaps(theta):
        return model(theta, last_day) - cases.to_numpy()

    return least_squares(gaps, parameters, starts, params.seed, tolerance=1e-10)


def show_bounds(parameters):
    """A table of each parameter's first guess and bounds, or of the value at which it is held."""
    rows = {k: vars(v) if isinstance(v, Free) else {"held at": v} for k, v in parameters.items()}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("parameter")
    show(table.rename(columns={"start": "first guess"}))


show_bounds(params.si)

# %% [markdown]
# For an earlier exam, the author had used a logistic curve that began with exactly one case, and it
# had followed Brazil's data poorly. The paper blames that choice. To see what it costs, we fit the
# curve twice: with $i_0$ held at 1, and with $i_0$ free. Throughout, `theta` is a dictionary of
# parameter values.


# %%
def si_curve(theta, days):
    """The logistic curve from day 0 on. The values may be arrays, to draw many curves at once."""
    size, rate, first = (np.asarray(theta[name])[..., None] for name in ("N", "beta", "i_0"))
    return logistic(np.arange(days + 1), size, rate, first)


def forecast(model, theta):
    """A model's curve by date, carried on past the data."""
    return pd.Series(model(theta, len(dates) - 1), dates)


si_fixed = fit(si_curve, params.si | {"i_0": 1})
si_free = fit(si_curve, params.si)

# %%
SI_STYLE = {"color": PALETTE[1]}
figure, axes = panels()
points(axes, cases)
curve(axes, forecast(si_curve, si_fixed.values)[:last_date], "SI, $i_0$ held at 1", c=PALETTE[2])
curve(axes, forecast(si_curve, si_free.values)[:last_date], "SI, $i_0$ free", **SI_STYLE)
axes.set_ylabel("Cumulative cases")
legend_above(figure)
caption = f"""The SI model, which is the logistic curve, refitted to cumulative cases in {place}:
    once forced to begin with one case, and once with the first count $i_0$ fitted too."""
alt = "Cumulative cases by date as points, with two fitted logistic curves drawn through them."
study.figure(figure, "extra_si", caption, alt=alt)

table = pd.DataFrame([si.values | {"RMSE": si.rmse} for si in (si_fixed, si_free)])
caption = "The two SI refits: with the first count $i_0$ held at 1, and with it free."
study.table(table, "extra_si_parameters", caption)
say(f"Freeing $i_0$ divides the error by {si_fixed.rmse / si_free.rmse:.1f}.")

# %% [markdown]
# A curve that must begin with one case has only its rate $\beta$ with which to reach the large
# counts on time, and so it cannot also match their slope. A free $i_0$ separates the two jobs. The
# price is that the fitted $i_0$ only slides the curve along the time axis, and is not a count of
# real people.

# %% [markdown] tags=["paper"]
# **For Brazil the author is right**: the free curve follows the data, and the other does not. He is
# also right that his earlier curve, $M\alpha / (1 + (M\alpha - 1)e^{-\alpha\gamma t})$, is the SI
# model with $N = M\alpha$, $\beta = \alpha\gamma$ and $i_0 = 1$. (That $\alpha$ and $\gamma$ have
# nothing to do with the ones below.)

# %% [markdown]
# ## The SIR model, with five unknowns
#
# Real people stop being infectious. The SIR model adds a third group, the *removed*, who have
# recovered or died. We write $S$, $I$ and $R$ for the sizes of the three groups. In this paper
# $\gamma$ is the rate of transmission, which was $\beta$ above, and $\alpha$ is the rate of
# removal. Take care, because most books use $\gamma$ for removal.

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
# $M - i_0 - r_0$. These are the bounds of this run, with the rates per day:

# %%
show_bounds(params.sir)


# %%
def sir_curve(theta, days):
    """The SIR model's a(t), from day 0 on."""
    return cumulative_cases(theta, M, days)


def plateau(theta):
    """The total at which the SIR model levels off, read after more than fifty years."""
    return sir_curve(theta, 20_000)[-1]


sir = fit(sir_curve, params.sir)
sir_values = {"refit": sir.values}
lines = {"SIR, refit": (forecast(sir_curve, sir.values), {"color": PALETTE[0]})}

# %% [markdown] tags=["paper"]
# **The paper prints its five values** to many digits, so we replay them beside our refit.

# %% tags=["paper"]
replay = forecast(sir_curve, params.published)
sir_values["paper"] = params.published
lines["SIR, replay"] = replay, REPLAY


# %%
def draw_lines(reports, until):
    """A figure of reported cases, with each of the models' curves up to a date."""
    figure, axes = panels()
    points(axes, reports, zorder=3, markersize=2.5)
    for label, (line, style) in lines.items():
        curve(axes, line[:until], label, **style)
    if until > last_date:
        axes.axvline(last_date, color="#555555", lw=0.8, ls=":", label="Last day fitted")
    axes.set_ylabel("Cumulative cases")
    legend_above(figure, 5)
    return figure, axes


figure, _ = draw_lines(cases, last_date)
caption = f"""The SIR model against cumulative cases in {place}, over the {len(cases)} days to which
    it was fitted. The refit misses by {sir.rmse:,.0f} cases on a typical day."""
alt = "Cumulative cases by date as points, with the SIR model's curve rising along them."
study.figure(figure, "fig01_fit", caption, alt=alt)
table = pd.DataFrame(sir_values).round(7).rename_axis("parameter")
study.table(table, "extra_sir_parameters", f"The SIR model's five values. {sir}")
advice = "One SIR curve follows one steady rise. Set `start` and `end` around one."
relative_error = sir.rmse / cases.mean()
study.judge_fit({"cases": relative_error}, advice)

# %% [markdown]
# A value that ends *on a bound* is one that the search would have pushed further if it could, so it
# tells us about the bound and not about the disease. Now we let the fitted model run on, and work
# out what its values imply.


# %%
def implied(theta):
    """What a set of SIR values says about the data, the disease and the future."""
    return {
        "RMSE (cases)": rmse(sir_curve(theta, last_day), cases),
        "growth rate γ − α (per day)": theta["gamma"] - theta["alpha"],
        "first new cases γ i0 (per day)": theta["gamma"] * theta["i_0"],
        "infectious period 1/α (days)": np.divide(1, theta["alpha"]),
        "R0": np.divide(theta["gamma"], theta["alpha"]),
        "plateau (cases)": plateau(theta),
    }


figure, _ = draw_lines(cases, dates[-1])
caption = f"""The SIR model for {place}, carried on to {day_of(dates[-1])}. The refit levels off at
    {short(plateau(sir.values))} cases. Only the points left of the dotted line were fitted."""
alt = "The SIR model's cumulative cases, carried on far past the reported points at the lower left."
study.figure(figure, "fig02_plateau", caption, alt=alt)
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
wide = fit(sir_curve, params.sir | wide_bounds, starts=1)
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
    return fit(sir_curve, {"alpha": alpha, "r_0": 0, "a_0": 0} | free, starts=1)


by_period = {1 / alpha: refit_with(alpha) for alpha in sorted(params.removal_rates)}
profile = pd.DataFrame(
    {
        "infectious days": days,
        "R0": held.values["gamma"] * days,
        "RMSE": held.rmse,
        "plateau": plateau(held.values),
    }
    for days, held in by_period.items()
)
caption = f"The best SIR fit to {place} for each infectious period, and where it levels off."
study.table(profile, "extra_plateau_profile", caption)

# %%
figure, (past, future) = panels(1, 2, height=3.9)
shades = colormaps["viridis"](np.linspace(0, 0.85, len(by_period)))
for (days, held), shade in zip(by_period.items(), shades, strict=True):
    line = forecast(sir_curve, held.values)
    curve(past, line[:last_date], f"$1/\\alpha$ = {days:.3g} d", color=shade)
    curve(future, line, color=shade)
points(past, cases, zorder=3)
points(future, cases, zorder=3)
past.set(title="The days fitted", ylabel="Cumulative cases")
future.set(title="The same curves, carried on")
legend_above(figure, 7)

error_spread = profile.RMSE.max() / profile.RMSE.min() - 1
lowest, highest = profile.plateau.min(), profile.plateau.max()
caption = f"""SIR fits to {place} with different infectious periods $1/\\alpha$, in days. Their
    errors on the past (left) lie within {error_spread:.0%} of each other, and their plateaus
    (right) run from {short(lowest)} to {short(highest)} cases.
    Curves that agree hide one another."""
alt = "Two charts of the same SIR curves: over the fitted days, and carried on, where they fan out."
study.figure(figure, "extra_plateau_fan", caption, alt=alt)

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
lines["SI, refit"] = forecast(si_curve, si_free.values), SI_STYLE
figure, axes = draw_lines(happened[happened > 0], dates[-1])
axes.set(yscale="log", ylim=(0.7, 2 * axes.dataLim.ymax))
caption = f"""The models' forecasts for {place}, made at the dotted line, against all the cases
    reported up to {day_of(happened.index[-1])}. The scale is logarithmic."""
alt = "Reported cumulative cases and the SI and SIR forecasts by date, on a logarithmic scale."
study.figure(figure, "extra_what_happened", caption, alt=alt)

outcomes = pd.DataFrame({"reported": happened} | {name: line for name, (line, _) in lines.items()})
checkpoints = {last_date + pd.Timedelta(weeks=weeks) for weeks in (0, 2, 4)} | {happened.index[-1]}
caption = "Cumulative cases as reported and as each model has them, from the last day fitted."
show(outcomes[outcomes.index.isin(checkpoints)].round().rename_axis("date"), caption)

# %% [markdown]
# The table's first row is the last day fitted, and each later row is a forecast. Both models keep
# their rate of transmission for ever. Neither knows that people grow careful, that governments
# close schools and open them again, or that testing expands.

# %% [markdown] tags=["paper"]
# **In Brazil**, 7.3 million cases had been reported by 21 December 2020, and the total was still
# rising. The SIR forecasts were about three times too high. The SI curve, which had fitted the past
# best of the three, was about five times too low. A forecast that misses is no error of
# computation, and the author offered his only as what the model says.
#
# ## The paper's claims, checked
#
# Each row of this ledger compares a number from this run with the paper, by a test that is kept in
# `params/claims/brazil.yaml`. Its basis is a replay, a refit, or *derived* from the equations or
# the data alone, and slashes separate several numbers in one row. A claim *holds*, is *not
# supported* when the data do not fix it, or is *unresolved* when we get something else and the
# cause may be ours. In those two cases our value is *pinned*: the test checks that it stays the
# same from run to run. Rows marked *ours* guard the numbers of this notebook, and test no claim of
# the paper.

# %% tags=["paper"]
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
    "plateau_range": [lowest, highest],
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

# %% [markdown]
# ## Conclusion
#
# We asked whether the first months can tell where the plateau lies. The next cell answers from the
# numbers of this run. It takes the profile's fits whose RMSE is within 25% of the lowest, and
# answers no if their plateaus differ by a factor of two or more.

# %%
rivals = profile.plateau[profile.RMSE / profile.RMSE.min() <= 1.25]
if rivals.max() >= 2 * rivals.min():
    answer = f"""**For {place}, they cannot.** Fits that are about equally good level off anywhere
        from {short(rivals.min())} to {short(rivals.max())} cases."""
else:
    answer = f"""**For {place}, the best of the fits that we tried agree** on about
        {short(rivals.median(), 2)} cases, but only if transmission never changes."""
answer += f" The SIR refit's error on the days fitted is {relative_error:.0%} of their mean count."
if (known := happened.index[-1]) > last_date:
    outcome = outcomes.loc[known]
    answer += f""" By {day_of(known)}, {short(outcome["reported"])} cases had been reported, where
        the SIR refit said {short(outcome["SIR, refit"])} and the SI refit
        {short(outcome["SI, refit"])}."""
else:
    answer += " The data hold no later reports, so no forecast here has been tested."
say(answer)

# %% [markdown] tags=["paper"]
# **The paper found** that the SI model is the logistic curve, that the SIR model follows Brazil's
# first months closely, and that this SIR model levels off at about 25 million cases around October.
#
# **Its mathematics and its curves hold.** The derivation is right, the printed values give the
# curve and the plateau that it describes, and its remarks on $i_0$ and on wide bounds are borne
# out. We found no error in it. The two unresolved rows are fitted values, for which our search went
# further than the author's.
#
# **The plateau is not supported by the data.** Infectious periods from 1 to 14 days fit within 5%
# of each other, and level off anywhere from 21 to 149 million cases. The paper's 25 million is one
# point in that range, and so is our own refit.

# %% [markdown]
# **What to try next.** Hold the infectious period at a value from clinical studies, with
# `{"sir.alpha": 0.2}` (five days) as the `overrides`, and see that one outside fact picks a plateau
# where months of counts could not. Then see whether that plateau came true. Or set `end` a few
# weeks earlier, and watch the SI plateau move with it. [Notebook 04](04_fit_germany.ipynb) lets
# transmission change over time, which is what both models here lack.
