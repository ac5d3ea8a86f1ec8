# %% [markdown]
# # An epidemic model whose rates change with time
#
# An epidemic model with constant rates makes one wave and stops. Real epidemics rise and fall as
# governments close and reopen and as people change their habits. A *forced* model follows them by
# cutting time into intervals and giving each interval its own rates. With so many rates to adjust,
# a close fit is easy to get. **Can the fitted rates be believed, and does the fit say anything
# about days that it has not seen?**
#
# The model comes from Cristhian Grundmann and Igor Patrício Michels (2020), *COVID-19 na Itália*,
# published with its code at <https://github.com/IgorMichels/MM4>. We call it "the paper". It is a
# short report in Portuguese, apparently coursework and not peer-reviewed. A figure or table with a
# number redraws the paper's one of that number. Terms are explained as they come, and again in the
# [glossary](../docs/glossary.md); sources are in the [references](../docs/references.md).

# %% [markdown] tags=["paper"]
# ## What we find
#
# The authors fit Italy's cases and deaths up to 5 December 2020. They conclude that the model fits
# well, that each case infected 27.64 others at first and 16.53 at the end, and that the measures
# then in force were not working. Their published code lets us recover their whole table of rates.
# But that code compares the wrong curves, and the 27.64 is its first guess, handed back. With a
# plausible incubation time, the same model follows both waves and has the epidemic shrinking by
# December. It describes the past well, and forecasts no better than a straight line.

# %% [markdown]
# The sections are [the data](#The-data), [the model](#The-model), [forcing it](#Forcing-the-model),
# [fitting it](#Fitting-the-model), the paper's own fit (for its country only),
# [the recommended fit](#The-recommended-fit), [tests on unseen data](#Tests-on-unseen-data),
# [two questions that need no data](#Two-questions-that-need-no-data),
# [the conclusion](#Conclusion) and [what to try](#What-to-try).

# %% tags=["parameters"]
country = None  # another country, such as "Peru"
data = None  # or a file of your own counts
overrides = {}  # other changes to params/italy.yaml

# %%
from itertools import pairwise

import numpy as np
import pandas as pd
import sympy
from scipy.optimize import minimize

from epilib import engine
from epilib.data.series import clean
from epilib.engine import Flow, Model, duration, people, piecewise, rate, share, simulate, steps
from epilib.inference.fitting import Free, least_squares
from epilib.inference.measures import mape, r_squared, rmse
from epilib.inference.sobol import sobol
from epilib.papers.captions import drawer
from epilib.papers.italy import charts, tables
from epilib.report.charts import sobol_wheel
from epilib.report.diagram import diagram
from epilib.report.style import picture
from epilib.report.text import escape, say, show, typeset
from epilib.study import Study

study = Study("05_fit_italy", overrides, country, data)
params, settings, draw = study.params, study.params.constrained, drawer(study, "italy")

# %% [markdown]
# ## The data
#
# We use the running totals of reported cases and deaths, from Johns Hopkins University unless you
# give a file of your own. The days up to `end` are fitted, and later ones test a forecast.
#
# Reported totals have faults. A total may fall when a ministry corrects it, or leap when a backlog
# is cleared. The function `known_on` mends such faults using only the reports up to a given day, so
# that nothing from the future slips into a fit. (A file of your own is also mended once as a whole,
# when it is read.) Reports also have a weekly rhythm, because fewer tests are processed at
# weekends. That rhythm says nothing about the virus, and adding up whole weeks removes it.

# %%
start, end, day_zero = map(pd.Timestamp, [settings.start, params.end, params.day_zero])
ahead = pd.Timedelta(days=params.forecast_days)


def known_on(day):
    """The mended totals, as they could have been known on a day."""
    totals, _ = clean(study.counts(None, day))
    return totals


def weekly(totals):
    """The new counts of each whole week, dated by its last day. One week ends on `end`."""
    return totals[(totals.index - end).days % 7 == 0].diff().dropna()


known = known_on(end)
hindsight, repairs = clean(study.counts()[: end + ahead])
all_weeks = weekly(hindsight[start:])
draw("extra_weekly_reports", charts.weekly_reports(all_weeks, end, params.measures))
say("\n".join(f"- {escape(repair)}" for repair in repairs) or "The totals needed no mending.")

# %% [markdown] tags=["paper"]
# **Italy's year** had two waves. The country was locked down on 9 March, many people went back to
# work on 4 May, schools reopened on 14 September, and from 25 October bars and restaurants had to
# close in the early evening, with regional lockdowns to follow. The autumn wave has several times
# the cases of the spring wave but about as many deaths a week, so the share of reported cases who
# die must have changed too. The paper took its counts from Our World in Data, and they equal the
# Johns Hopkins counts used here.

# %% [markdown]
# ## The model
#
# The SEIRD model sorts a population of $N$ people into five groups, called *compartments*. The
# *susceptible*, $S$, can catch the disease. The *exposed*, $E$, have caught it but cannot yet pass
# it on. The *infectious*, $I$, can. In the end each of them has either *recovered*, $R$, or *died*,
# $D$. Nobody is born, dies of another cause, or is infected twice.
#
# Four parameters move people along. An infectious person makes $\beta$ contacts a day that are
# close enough to infect, and a share $S/N$ of those are with susceptible people. The exposed become
# infectious at the rate $\alpha$, so $1/\alpha$ is the mean *incubation time*. People stay
# infectious for $T_I$ days on average, and a share $f$ of them then die.
#
# Each `Flow` below says where people come from, where they go, and how many go in a day. This
# declaration is the one that the whole notebook runs, so you can edit it. A test holds it equal to
# the copy in `epilib.models`.

# %% tags=["model"]
SEIRD = Model(
    "SEIRD",
    compartments={
        "S": "susceptible",
        "E": "exposed",
        "I": "infectious",
        "R": "recovered",
        "D": "dead",
    },
    parameters={
        "N": people("population"),
        "beta": rate("transmission rate"),
        "alpha": rate("1 / incubation time"),
        "T_I": duration("infectious period"),
        "f": share("share of cases who die"),
    },
    flows={
        "infection": Flow("S", "E", "beta * S * I / N"),
        "onset": Flow("E", "I", "alpha * E"),
        "recovery": Flow("I", "R", "(1 - f) * I / T_I"),
        "death": Flow("I", "D", "f * I / T_I"),
    },
    definitions={"C": "I + R + D"},
    infected=["E", "I"],
)

# %%
draw("fig03_seird", diagram(SEIRD))
typeset(engine.equations(SEIRD), R_t=engine.effective_reproduction_number(SEIRD))

# %% [markdown]
# The last formula is the *reproduction number* $R_t$: how many people one case goes on to infect.
# It is $\beta S/N$ infections a day for $T_I$ days. The epidemic grows while $R_t$ is above 1, and
# shrinks while it is below. If everyone is susceptible it becomes $R_0 = \beta T_I$, the *basic*
# reproduction number.
#
# We match total deaths with $D$, and total cases with $C$, everyone who has ever become infectious.
# So the model knows only of reported cases, and $f$ is the share of *those* who die. $C$ equals
# $I + R + D$, but `solve` counts it along the flow `onset`, which stays right with reinfection too.
#
# The reports cannot fix $\alpha$ and $T_I$ besides $\beta$ and $f$, so those two are **assumed**,
# with defaults for COVID-19. If you add a parameter to the model, give its value in `assumed`.

# %%
assumed = {"N": study.population, "T_I": params.infectious_days}
assumed["alpha"] = 1 / settings.incubation_days
show(pd.DataFrame([assumed]), "The values that are assumed.")
N, T_I = assumed["N"], assumed["T_I"]
EVERYTHING = [*SEIRD.states, "Rt", "beta", "alpha", "f"]


def solve(rates, state, days, outputs, rtol=1e-6):
    """Run the model from a state, whose C is the cases so far. S takes everyone who is left."""
    initial = {name: state[name] for name in SEIRD.states if name in state}
    run = simulate(SEIRD, assumed | rates, initial, days, [*outputs, "onset"], rtol=rtol)
    run["C"] = state["C"] + run["onset"]
    return run


# %% [markdown]
# ## Forcing the model
#
# To *force* the model, we let $\beta$ and $f$ change from interval to interval. In the interval
# that begins on day $t_k$, $f$ is constant, and $\beta$ starts at a level $\beta_k$ and takes one
# of three shapes:
#
# $$\text{constant: } \beta_k \qquad
#   \text{rational: } \beta_k \left(1 - \rho_k \frac{t - t_k}{t}\right) \qquad
#   \text{exponential: } \beta_k e^{-\rho_k (t - t_k)}$$
#
# Here $t$ is the time in days, and the last two shapes fall at a pace set by $\rho_k$. They stand
# for a measure that takes hold gradually.

# %%
SHAPES = {
    "constant": "level",
    "rational": "level * (1 - rho * (t - t_k) / t)",
    "exponential": "level * exp(-rho * (t - t_k))",
}


def forced_beta(shape, starts, levels, rhos, t_k=None):
    """β over intervals that begin on the days `starts`. It decays from those, or from `t_k`."""
    t_k = starts if t_k is None else t_k
    return piecewise(SHAPES[shape], starts[1:], level=levels, rho=rhos, t_k=t_k)


t, examples = np.arange(60, 105, 0.1), {}
for shape, rho in {"constant": 0, "rational": 0.9, "exponential": 0.05}.items():
    beta = forced_beta(shape, starts=[60, 75, 90], levels=[0.4, 0.15, 0.3], rhos=[rho] * 3)
    examples[f"{shape}, ρ = {rho}"] = pd.Series(beta(t), t)
picture(charts.over_time(examples, "Made-up β (per day)", xlabel="Day", ylim=(0, None)))

# %% [markdown]
# In this made-up example of three intervals, $\beta$ jumps to a new level every 15 days. Inside an
# interval it can only stay or fall, so any rise has to be a jump.
#
# ## Fitting the model
#
# A *least-squares* fit searches for the unknowns that make the sum of squared gaps between model
# and data smallest. We compare weekly new counts, and take their square roots first. Chance moves
# a large count further than a small one, and the root evens that out, so that quiet months have a
# say beside the peaks. With $c_w$ and $d_w$ for the cases and deaths of week $w$, hats for the
# model's, and a weight $W$ on cases (`case_weight`, by default the paper's 1.5), the sum is
#
# $$\text{SSE} = \sum_w W \left(\sqrt{\hat c_w + 1} - \sqrt{c_w + 1}\right)^2
#   + \left(\sqrt{\hat d_w + 1} - \sqrt{d_w + 1}\right)^2 .$$
#
# To score our fits in another way, change `gap`. The weight $W$ is applied afterward.


# %%
def gap(modelled, reported):
    """How far the model's new counts are from the reported ones. The fit squares these."""
    return np.sqrt(modelled + 1) - np.sqrt(reported + 1)


show(pd.DataFrame({"110 for 100": [gap(110, 100)], "10,100 for 10,000": [gap(10_100, 10_000)]}))

# %% [markdown]
# With square roots, being 10 off in a quiet week counts about as much as 100 off in a busy one.
#
# Next come the intervals. We lay them out backward from the last day, because a forecast rests on
# the last one and it should be whole. The first takes the days that are left over. The unknowns are
# each interval's $\beta_k$ and $f$, its $\rho_k$ if the shape has one, and the number $E_0$ exposed
# on the first day. Each has a first guess and a range in `params/italy.yaml`.


# %%
def lay_out(counts, length):
    """The totals of the whole weeks to fit, their day numbers, and each interval's first day."""
    totals = counts.loc[start:, ["cases", "deaths"]]
    totals = totals.iloc[(len(totals) - 1) % 7 :]
    days = (totals.index - day_zero).days.to_numpy()
    count = max(1, (days[-1] - days[0]) // length)
    return totals, days, np.r_[days[0], days[-1] - length * np.arange(count - 1, 0, -1)]


def first_exposed(cases):
    """Where to search for the number exposed on the first day, to judge by the first week."""
    first_week = cases.iloc[7] - cases.iloc[0] + 1
    most = min(20 * first_week, (N - cases.iloc[0]) / 2)
    return Free(min(first_week / 2, most), 0, most)


def unknowns_of(shape, starts, totals, infectious_days=T_I):
    """What a fit searches for. A shorter infection needs a larger β, so that range grows."""
    level, scale = settings.level, T_I / infectious_days
    each = {"level": Free(scale * level.start, scale * level.low, scale * level.high)}
    each |= {"f": settings.f} if shape == "constant" else {"f": settings.f, "rho": settings.rho}
    unknowns = {f"{name}[{k}]": free for name, free in each.items() for k in starts}
    return unknowns | {"E_0": first_exposed(totals.cases)}


seen, _, starts = lay_out(known, 90)
example = unknowns_of("constant", starts, seen)
show(pd.DataFrame({name: vars(free) for name, free in example.items()}).rename_axis("search"))

# %% [markdown]
# These are the unknowns for intervals of about 90 days. `level` is $\beta_k$, and the number in
# brackets is the interval's first day, counted from `day_zero`.
#
# The rest of the first day's state comes from the earlier reports, as if each case had left $I$ at
# the model's own rate of $1/T_I$. A series may begin in mid-epidemic. We then take the cases in its
# first total to have come at the pace of its first week, so that old ones are not infectious.


# %%
def first_state(counts, day, infectious_days):
    """I, R and D on a day, and the total cases C. No count of recoveries is needed."""
    new = counts.cases.diff().fillna(0)
    new.iloc[0] = min(counts.cases.iloc[0], new.iloc[1:8].mean() * infectious_days)
    days_ago = (day - new[:day].index).days.to_numpy() + 0.5
    cases, deaths = counts.cases[day], counts.deaths[day]
    infectious = min(new[:day].to_numpy() @ np.exp(-days_ago / infectious_days), cases - deaths)
    return {"I": infectious, "R": cases - deaths - infectious, "D": deaths, "C": cases}


show(pd.DataFrame([first_state(known, seen.index[0], T_I)]).round(), "People on the first day.")

# %% [markdown]
# The function `fit` starts the model from that state, and searches for all the unknowns at once.
# The search tries many values side by side, which is why days are on the last axis of each array.
#
# A fit's *miss* adds up how many people it is off by in each week, and divides by the sum of the
# reported counts. It does not use `gap`, so it can compare fits that were scored in different ways.
# A first guess that lets the epidemic explode can leave the search at a poor answer. So if it
# misses the cases by over a fifth, we search again from a level epidemic, with $\beta = 1/T_I$.


# %%
def misses(run, counts):
    """For cases and for deaths, the sum of a run's absolute errors over the sum of the counts."""
    modelled = run.loc[counts.index, ["C", "D"]].set_axis(["cases", "deaths"], axis=1)
    return (modelled - counts).abs().sum() / counts.sum().clip(lower=1)


def with_level(unknowns, beta):
    """The same unknowns, with this first guess of each interval's β, as far as its range allows."""
    levels = {name: free for name, free in unknowns.items() if name.startswith("level")}
    guesses = {k: Free(np.clip(beta, v.low, v.high), v.low, v.high) for k, v in levels.items()}
    return unknowns | guesses


def fit(counts, shape, length, infectious_days=T_I, days_summed=7, left_out=()):
    """Fit the forced model, but for the sums at `left_out`. Returns the search and its run."""
    totals, days, starts = lay_out(counts, length)
    state = first_state(counts, totals.index[0], infectious_days)

    def run(values, outputs):
        level, rho, f = (
            np.array([values.get(f"{name}[{k}]", 0) for k in starts])
            for name in ("level", "rho", "f")
        )
        rates = {"beta": forced_beta(shape, starts, level, rho), "f": steps(starts[1:], f)}
        return solve(rates | {"T_I": infectious_days}, state | {"E": values["E_0"]}, days, outputs)

    def new(total):
        sums = np.diff(np.asarray(total)[..., ::days_summed]).clip(min=0)
        return np.delete(sums, list(left_out), axis=-1)

    cases, deaths = new(totals.cases), new(totals.deaths)

    def gaps(values):
        model = run(values, ["D"])
        case_gaps = np.sqrt(params.case_weight) * gap(new(model["C"]), cases)
        return np.hstack([case_gaps, gap(new(model["D"]), deaths)])

    def by_date(search):
        return run(search.values, EVERYTHING).dated(day_zero)

    unknowns = unknowns_of(shape, starts, totals, infectious_days)
    best = least_squares(gaps, unknowns, tolerance=1e-4)
    if misses(weekly(by_date(best)), weekly(totals)).cases > 0.2:
        again = least_squares(gaps, with_level(unknowns, 1 / infectious_days), tolerance=1e-4)
        best = again if again.sse < 0.99 * best.sse else best
    return best, by_date(best)


# %% [markdown]
# ### Are constant rates enough?
#
# Is forcing needed? A single interval gives the ordinary SEIRD model, with one $\beta$ and one $f$.

# %%
_, unforced = fit(known, "constant", length=len(known))
seen_weeks, lines = weekly(seen), {"Constant rates": weekly(unforced)}
draw("extra_constant_rates", charts.against_reports(seen_weeks, lines, "Weekly"))
unforced_errors = misses(weekly(unforced), seen_weeks)
show((100 * unforced_errors).round().to_frame().T, "The miss with constant rates, in percent.")

# %% [markdown]
# With $\beta$ constant, $R_t$ falls only by using up the susceptible. So if a wave turns while most
# people are still susceptible, or a second one follows, the rates have to change with time.

# %% [markdown] tags=["paper"]
# ## The paper's fit to Italy
#
# The authors count days from 31 December 2019, start on day 30 with one infectious person in a
# million, and use intervals of 15 days. Their $\beta$ has the rational shape and is *continuous*:
# each interval begins where the last one ended, so $\beta$ can never rise. Unlike us, they also
# fit $\alpha$ in each interval. They never state $T_I$, but their code uses 14 days.
#
# They fit one interval at a time, to the running totals as shares of the population, and start
# each search from the previous answer. The search is SLSQP (sequential least-squares programming),
# a standard method that walks downhill from a first guess while it obeys constraints.
#
# ### As run
#
# The method that the text describes does not give the paper's Table 1. The authors' code does
# ([Fit.ipynb](https://github.com/IgorMichels/MM4/blob/1caeb24c828688051d745c78f6d24658322bd21a/Notebooks/Fit.ipynb),
# function `residual`), and it departs from the text in two ways. Both look like ordinary slips in
# the order of a list. We call this version *as run*.
#
# 1. **The wrong curves are compared.** Total cases are compared with $I$, the people who are
#    infectious on that day, and total deaths with $C$, the model's total cases. The model's deaths
#    are never looked at.
# 2. **$\beta$ decays from the wrong day.** The code has two more unknowns, which we call $u$ and
#    $v$. The search uses $u$ in place of $t_k$ and $v$ as $T_I$, and the final run swaps them. $u$
#    stays near its first guess of 14. $v$ stays near its guess of 23 in the first interval, and is
#    then held at 14. So $\beta$ decays from a day in January all year.

# %% tags=["paper"]
as_run, table1 = params.as_run, params.as_run.published
totals = study.counts(day_zero, hindsight.index[-1])[["cases", "deaths"]]  # not mended
fitted_totals, shares = totals[str(as_run.start) : end], totals.to_numpy() / N
first_day, last_day = (as_run.start - params.day_zero).days, (end - day_zero).days
knots = [*range(first_day, last_day, as_run.interval_days), last_day]


def one_interval(rates, state, days, t_k, infectious_days):
    """Run the model through one interval, in shares of the population."""
    beta = forced_beta("rational", days[:1], [rates["beta"]], [rates["rho"]], [t_k])
    values = {"beta": beta, "alpha": rates["alpha"], "f": rates["f"], "T_I": infectious_days}
    return solve(values | {"N": 1}, state, days, SEIRD.states, rtol=1e-10)


def paper_score(for_cases, for_deaths, days):
    """The paper's sum of squares, between two curves and the running totals."""
    cases, deaths = shares[days[:-1]].T
    case_gaps, death_gaps = for_cases[..., :-1] - cases, for_deaths[..., :-1] - deaths
    return params.case_weight * np.sum(case_gaps**2, axis=-1) + np.sum(death_gaps**2, axis=-1)


def slsqp(misfit, guess, held, state, days):
    """The rates with the least misfit, within the authors' bounds. Constraints tie those `held`."""

    def named(x):
        return dict(zip(guess, x, strict=True))

    def broken(x):
        return [named(x)[name] - value for name, value in held.items() if name in guess]

    def with_slopes(x):
        """The misfit and its slopes, from one batch of runs that each nudge one rate."""
        nudges = np.where(np.isclose(x, 1), -1, 1) * 2**-26  # SciPy's size, and no share above 1
        here, *beside = misfit(named(np.vstack([x, x + np.diag(nudges)]).T), state, days)
        return here, (beside - here) / nudges

    limits = {"beta": (0, None), "u": (0, None), "v": (1, 30)}
    found = minimize(
        with_slopes,
        list(guess.values()),
        method="SLSQP",
        jac=True,
        bounds=[limits.get(name, (0, 1)) for name in guess],
        constraints={"type": "eq", "fun": broken} if held else (),
        tol=as_run.tolerance,
    )
    return named(found.x)


def fit_in_turn(misfit, rates, knots=knots):
    """A table of each interval's rates. Each search starts where the one before it ended."""
    state, held, rows = {"I": as_run.infected, "C": 0}, {}, {}
    for first, last in pairwise(knots):
        days = np.arange(first, last + 1)
        rates = slsqp(misfit, rates, held, state, days)
        t_k, infectious_days = rates.get("v", first), rates.get("u", T_I)
        rows[first] = rates | {"t_k": t_k}
        state = one_interval(rates, state, days, t_k, infectious_days).last([*SEIRD.states, "C"])
        as_printed = forced_beta("rational", [first], [rates["beta"]], [rates["rho"]])
        held = {"beta": as_printed(last), "v": T_I}  # in the next search
    return pd.DataFrame.from_dict(rows, "index").rename_axis("day")


def run_table(table):
    """Run a table of rates through the forecast. Without a column `t_k`, β is as printed."""
    starts, columns = table.index, {name: table[name].to_numpy() for name in table}
    beta = forced_beta("rational", starts, columns["beta"], columns["rho"], columns.get("t_k"))
    rates = {"beta": beta} | {name: steps(starts[1:], columns[name]) for name in ("alpha", "f")}
    state = dict.fromkeys(["I", "C"], as_run.infected * N)
    return solve(rates, state, np.arange(first_day, len(totals)), EVERYTHING, 1e-8).dated(day_zero)


# %% tags=["paper"]
def misfit_as_run(rates, state, days):
    """What the authors' code makes small, with both slips."""
    run = one_interval(rates, state, days, t_k=rates["u"], infectious_days=rates["v"])
    return paper_score(for_cases=run["I"], for_deaths=run["C"], days=days)


refit = fit_in_turn(misfit_as_run, as_run.first_guess)
run_as_run = run_table(refit)
caption = "The rates of each interval, by its first day: refitted as run (left), and as published."
side_by_side = refit[table1.columns].round(4).join(table1.add_suffix(", paper"))
study.table(side_by_side, "table1_parameters", caption)

# %% [markdown] tags=["paper"]
# **The paper's Table 1 comes back** to the four decimals that it prints. The first and the last
# $\beta$, times $T_I$, are its $R_0$ of 27.64 and 16.53. We can now redraw its figures.


# %% tags=["paper"]
def error(measure, run, observed=fitted_totals):
    """A measure of error, for a run's total cases and for its total deaths."""
    modelled = run.loc[observed.index, ["C", "D"]]
    return pd.Series(measure(modelled.T, observed.T), observed.columns)


fitted = run_as_run[:end]
draw("fig05_fit", charts.against_reports(fitted_totals, {"Refit, as run": fitted}))
quality = pd.DataFrame({"RMSE": error(rmse, fitted), "R²": error(r_squared, fitted)})
show(quality.rename_axis("total"))

# %% [markdown] tags=["paper"]
# **The paper calls this a good fit.** The RMSE, or root mean square error, is the typical gap in
# people. $R^2$ is 1 for a perfect fit, and 0 for one no better than a level line. For deaths it is
# below zero, but the paper draws them on the axis of the cases, where the miss is too small to
# show. That $C$ lands near the cases is luck: the search pulls $I$ up toward the cases and $C$ down
# toward the deaths, and the compromise falls there. The compartments hold a second surprise.

# %% tags=["paper"]
draw("fig06_compartments", charts.compartments(fitted, "SEIRDC", N))
draw("fig07_without_s_and_e", charts.compartments(fitted, "IRDC", N))
lines, label = {"Refit, as run": 1 / fitted.alpha}, "Incubation time 1/α (days)"
draw("extra_incubation", charts.over_time(lines, label, 1 / assumed["alpha"], yscale="log"))

# %% [markdown] tags=["paper"]
# **In the paper's fit, $\alpha$ does all the work.** Its $\beta$ is so large that $R_t$ never
# comes near 1, so $\beta$ cannot end the first wave. People enter $E$ faster than they leave it,
# until a quarter of the country is there. The search then draws the curve of cases by opening and
# closing the exit from $E$. In summer that takes an incubation time of up to 30 years, where the
# real one is a matter of days. The authors then carry the last rates on to the end of December.

# %% tags=["paper"]
lines = {"Refit, as run": run_as_run}
draw("fig08_forecast", charts.against_reports(totals[str(as_run.start) :], lines, cut=end))
draw("fig09_forecast_compartments", charts.compartments(run_as_run, "SEIRDC", N, end))
draw("fig10_forecast_without_s_and_e", charts.compartments(run_as_run, "IRDC", N, end))
draw("fig12_each_compartment", charts.each_compartment(run_as_run, N, end))

# %% [markdown] tags=["paper"]
# **The paper's forecast** for 30 December is 40% too high in cases and 51% in deaths. The real wave
# had already turned, but a model with so many people waiting in $E$ could not turn.
#
# ### As printed
#
# What would the method in the text have given? We can *replay* Table 1, that is, run its rates
# without fitting, with $\beta$ decaying from $t_k$. And we can refit, comparing $C$ with cases and
# $D$ with deaths. Squared shares of a population are so tiny that SLSQP would stop before it had
# fitted the deaths, so we multiply the sum by 10,000, which leaves its minimum where it is.


# %% tags=["paper"]
def misfit_as_printed(rates, state, days):
    """What the text says is made small, scaled so that the search does not stall."""
    run = one_interval(rates, state, days, t_k=days[0], infectious_days=T_I)
    return 1e4 * paper_score(for_cases=run["C"], for_deaths=run["D"], days=days)


printed_guess = {name: as_run.first_guess[name] for name in table1.columns}
refit_printed = fit_in_turn(misfit_as_printed, printed_guess)
run_printed, replay_printed = run_table(refit_printed)[:end], run_table(table1)[:end]
lines = {"Refit, as printed": run_printed, "Table 1, β as printed": replay_printed}
draw("extra_as_printed", charts.against_reports(fitted_totals, lines))

# %% [markdown] tags=["paper"]
# **The paper's method, as printed, does fit.** It follows the deaths with an RMSE of about 160
# people, a hundredth of the error as run. The replay shows that Table 1 belongs to the code and not
# to the text: with the printed formula it gives 2.4 times the reported cases.
#
# The paper's Figure 11, of $R_0$ over time, shows a third version of $\beta$. It rises inside each
# interval and then drops, and the text puts those jumps down to how $\beta$ is built. But the
# printed $\beta$ is continuous and never rises. We get the saw teeth from
# $\beta_k (1 + \rho_k (t - t_k) / t_k)$, which has the opposite sign and divides by $t_k$. The
# $\beta$ as run lies below both until late October. Then the fitted $\rho$ becomes 0, the decay
# from January drops out, and it jumps up to join them.

# %% tags=["paper"]
rows = {"t_k": table1.index, "level": table1.beta.to_numpy(), "rho": table1.rho.to_numpy()}
drawn = piecewise("level * (1 + rho * (t - t_k) / t_k)", table1.index[1:], **rows)
r0 = pd.DataFrame({"As drawn in the paper": drawn(range(first_day, last_day + 1))}, fitted.index)
r0 = T_I * r0.assign(**{"Table 1, β as printed": replay_printed.beta, "Refit, as run": fitted.beta})
draw("fig11_r0", charts.over_time(r0, r"$R_0 = \beta\,T_I$", threshold=1, ylim=(0, None)))

# %% [markdown] tags=["paper"]
# ### Where the paper's $R_0$ comes from
#
# An $R_0$ of 27.64 is about ten times what two studies that the paper reviews found. It is also
# very nearly $2 \times 14$, the first guess of $\beta$ times $T_I$. If the data fix a number,
# searches from different guesses should agree on it, so we try others.


# %% tags=["paper"]
def from_guesses(misfit, guess, done, betas):
    """The fit that is `done`, and the same from other first guesses of β."""
    rows = {}
    for beta in sorted({guess["beta"], *betas}):
        table = done if beta == guess["beta"] else fit_in_turn(misfit, guess | {"beta": beta})
        run = run_table(table)
        rows[beta] = {
            "R0 of the guess": beta * T_I,
            "R0 of the fit": table.beta.iloc[0] * T_I,
            "RMSE of cases": error(rmse, run).cases,
            "exposed at the end (%)": 100 * run.E[end] / N,
        }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("first guess of β")


guesses = from_guesses(misfit_as_run, as_run.first_guess, refit, as_run.other_guesses)
study.table(guesses, "extra_first_guess", "The paper's fit as run, from several first guesses.")
printed_guesses = from_guesses(misfit_as_printed, printed_guess, refit_printed, guesses.index[:1])
show(printed_guesses, "The fit as printed, from the lowest guess and from the paper's.")

# %% [markdown] tags=["paper"]
# **The paper's $R_0$ is the first guess, handed back.** Every guess fits about equally well. With
# both slips mended, an $R_0$ of 5.2 still fits nearly as well as 27.5. New cases appear at the rate
# $\alpha E$. A larger $\beta$ puts more people in $E$, a smaller $\alpha$ lets them out more
# slowly, and the product stays the same. When different values give the same fit, a parameter is
# called *unidentifiable*. As run, $f$ is not fitted either: nothing in the search depends on it, so
# it stays at its first guess of 0.05 in every row of Table 1.

# %% [markdown]
# ## The recommended fit
#
# If both $\alpha$ and $\beta$ are free in every interval, either can make up for the other, and
# neither means anything. Our function `fit` avoids that. It holds $\alpha$ at a plausible value,
# lets $\beta$ start each interval at any level, and fits all intervals at once.
#
# How long should an interval be? Shorter ones bring more unknowns, and so tend to fit better
# whether or not they describe anything real. The *Bayesian information criterion* charges for each
# unknown. For $n$ counts and $p$ unknowns it is $\text{BIC} = n \ln(\text{SSE}/n) + p \ln n$, and
# the lowest wins. We compute it for each shape and length. It breaks down as $p$ nears $n$, so
# the table is blank where there would be more than two unknowns for every three counts. Values of
# BIC can be compared only between fits with the same `gap`.


# %%
def is_too_flexible(counts, shape, length):
    """Whether a fit would have more than two unknowns for every three weekly counts."""
    totals, days, starts = lay_out(counts, length)
    return 3 * len(unknowns_of(shape, starts, totals)) > 2 * 2 * (len(days) // 7)


def fit_each_length(counts, shape):
    """A fit for each length of interval that these counts can support."""
    lengths = [n for n in settings.interval_days if not is_too_flexible(counts, shape, n)]
    return {length: fit(counts, shape, length) for length in lengths}


def choose(counts, shape, fits):
    """The length with the lowest BIC, or failing any the longest, with its search and its run."""
    length = min(fits, key=lambda n: fits[n][0].bic, default=max(settings.interval_days))
    return length, *(fits.get(length) or fit(counts, shape, length))


fits = {shape: fit_each_length(known, shape) for shape in settings.shapes}
bic = [{n: best.bic for n, (best, _) in by_length.items()} for by_length in fits.values()]
bic = pd.DataFrame(bic, pd.Index(fits, name="shape"), settings.interval_days, float)
caption = "BIC of the fit to weekly counts, by shape of β and length of interval. Lower is better."
study.table(bic.add_suffix(" days").round(), "extra_bic", caption)

# %% [markdown]
# We let BIC choose the length, but not the shape, which is the first in the table. By default that
# is the constant one. A decaying shape may score better, because it can follow a sharp fall. But
# it can follow a *rise* only by jumping up and sliding back, and those saw teeth would be read as
# changes in transmission that never happened.
#
# To forecast, we run the fit on with $\beta$ and $f$ held at their last values.


# %%
def carried_on(run):
    """A run with its forecast."""
    last, today = run.iloc[-1], (run.index[-1] - day_zero).days
    days = today + np.arange(params.forecast_days + 1)
    later = solve({"beta": last.beta, "f": last.f}, last.drop("S"), days, EVERYTHING)
    return pd.concat([run, later.dated(day_zero).iloc[1:]])


shape = settings.shapes[0]
length, best, run = choose(known, shape, fits[shape])
recommended = carried_on(run)
figure = charts.against_reports(hindsight[start:], {"Recommended fit": recommended}, cut=end)
draw("extra_constrained", figure, design=f"{shape}, {length} days")
figure = charts.against_reports(all_weeks, {"Recommended fit": weekly(recommended)}, "Weekly", end)
draw("extra_constrained_weekly", figure)

# %% jupyter={"source_hidden": true}
weekly_errors = misses(weekly(recommended), seen_weeks)
tables.judge(study, misses(recommended, seen), weekly_errors, seen_weeks.deaths.sum())
if is_too_flexible(known, shape, length):
    study.warn("The fit has too many unknowns.", "Add longer `constrained.interval_days`.")
if not best.converged:
    study.warn("The search did not converge.", "Try longer `constrained.interval_days`.")

# %% [markdown]
# ### What the rates say
#
# The fitted $\beta$ gives $R_t$. Its height depends on the assumed infectious period: if each case
# takes longer to infect others, it must infect more of them to give the same growth. In this model
# $T_I$ is also the delay from report to death, which calls for a long period, although most
# transmission of COVID-19 happens in the first few days. So we fit again with a period a quarter as
# long, and draw both curves of $R_t$, with the $f$ of the longer period below them. Days with
# fewer than 50 cases in the surrounding two weeks are left blank, because chance and travellers
# decide the counts there.

# %%
_, brief = fit(known, shape, length, infectious_days=T_I / 4)
telling = known.cases.diff().rolling(15, center=True, min_periods=1).sum() >= 50
by_period = {T_I: run.where(telling, axis=0), T_I / 4: brief.where(telling, axis=0)}
lines = {f"Infectious for {days:g} days": one.Rt for days, one in by_period.items()}
draw("extra_constrained_rates", charts.rates(lines, by_period[T_I].f, params.measures))
ends = tables.first_and_last(by_period)
missed = [100 * misses(weekly(one), seen_weeks).cases for one in (run, brief)]
caption = "The two fits on the first and the last day that is drawn, and their weekly miss."
show(ends.assign(**{"miss of cases (%)": missed}).round(2), caption)

# %% [markdown]
# Even two searches can fail, so do not read the rates of a fit whose miss is large. Three
# more cautions apply. The first interval is the least certain, since its $\beta$ trades off against
# the unknown number exposed at the start. A change shows here later than it happened, because the
# model takes a case to be reported on the day that it becomes infectious. And more testing
# looks like more transmission and a lower $f$.

# %% [markdown] tags=["paper"]
# **For Italy** the two fits agree on the story. $R_t$ drops below 1 in the weeks after the
# lockdown, climbs above it in summer, peaks again in October, and is back below 1 by the end of
# November. So transmission was being held down just when the paper judged the measures to be
# failing. Its evidence was that $\beta$ had stopped falling, but the data do not fix its $\beta$.
#
# They do not agree on the numbers. With the paper's 14 days, $R_t$ starts at 7.8 and a quarter of
# the first cases die. With 3.5 days, $R_t$ starts at 3.4 and 11% die. The 3.4 lies between two
# published estimates of $R_0$, 2.38 by Giordano et al. and 3.60 by Gatto et al. (see notebook 11),
# but that rests on our choice of period. In both fits $f$ falls to a few percent, as testing
# reaches beyond the very ill.
#
# The choice of counts and of shape matters. Here is the same model with a decaying $\beta$ and
# intervals of seven days, fitted to *daily* counts. Such a $\beta$ can jump and slide back once a
# week, which lets it copy the rhythm of reporting.

# %% tags=["paper"]
_, daily_run = fit(known, "exponential", 7, days_summed=1)
lines = {"Fit to daily counts": daily_run.Rt, "Recommended fit": run.Rt}
figure = charts.over_time(lines, "Reproduction number $R_t$", threshold=1, ylim=(0, None))
draw("extra_weekly_rhythm", figure)

# %% [markdown]
# The fit uses no count of recoveries, since many countries publish none and others count them late.
# So $I$ and $R$ follow from the assumed $T_I$, and are not estimates of the official "active cases"
# and "recovered", which depend on how long cases stay on the books.

# %%
tables.compare_active(known, recommended.I)

# %% [markdown]
# ## Tests on unseen data
#
# A model is *overfitted* when it has learnt the noise in its data, and then it does much worse on
# other data. We try two tests, an easy one and a hard one.
#
# In the easy test we hide every fourth week, fit the rest with the same intervals, and compare the
# model with the hidden weeks. Four such fits hide each week once, but for the first and the last.

# %%
inner, guessed = np.arange(1, len(seen_weeks) - 1), []
for hidden in (inner[offset::4] for offset in range(4)):
    _, blind = fit(known, shape, length, left_out=hidden)
    guessed.append(weekly(blind).loc[seen_weeks.index[hidden]])
hidden_errors = misses(pd.concat(guessed), seen_weeks.iloc[inner])
both = pd.DataFrame({"weeks fitted": weekly_errors, "weeks hidden": hidden_errors})
caption = "The recommended fit's error in percent, on weeks that it saw and on hidden weeks."
study.table((100 * both).round(1).rename_axis("weekly count"), "extra_hidden_weeks", caption)

# %% [markdown]
# The second column is the fairer one. The wider the gap, the more the fit has followed noise.
#
# The hard test is a forecast. We cut the data on several days, and at each cut start afresh with
# what was known then: we mend the totals, let BIC choose the length, fit, and run on. A forecast
# should beat a simple rule, so we compare it with a straight line.


# %%
def straight_line(cases):
    """Total cases from the last day on, at the pace of the last week."""
    days, pace = np.arange(params.forecast_days + 1), (cases.iloc[-1] - cases.iloc[-8]) / 7
    dates = cases.index[-1] + pd.to_timedelta(days, "D")
    return pd.DataFrame({"C": cases.iloc[-1] + pace * days}, dates)


cuts = [cut for cut in map(pd.Timestamp, settings.holdout_dates) if cut < end] + [end]
known_at = {cut: known_on(cut) for cut in cuts if cut < hindsight.index[-1]}
forecasts = {}
for cut, counts in known_at.items():
    *_, past = choose(counts, shape, fits[shape] if cut == end else fit_each_length(counts, shape))
    forecasts[cut] = {"straight line": straight_line(counts.cases), "recommended": carried_on(past)}

if forecasts:
    weeks_ahead = [runs["recommended"].diff(7)[cut:] for cut, runs in forecasts.items()]
    draw("extra_forecasts", charts.forecasts(all_weeks, weeks_ahead))
outcomes = tables.new_counts(study, forecasts, hindsight)

# %% [markdown]
# Forecasts are often scored on running totals instead, as in the next table. Those errors look far
# smaller, only because most of a total was already known at the cut.

# %% [markdown] tags=["paper"]
# **For Italy** we add three columns: the fit to daily counts from above, a weekly fit with the
# paper's length of interval, and the paper's fit as run, with the rows of its table that begin
# before the cut. Each of our cuts lies at the end of one of its intervals, so those rows have seen
# nothing past the cut.

# %% tags=["paper"]
for cut, counts in known_at.items():
    for form, days, summed in ("exponential", 7, 1), ("constant", as_run.interval_days, 7):
        is_done = cut == end and summed == 1
        rival = daily_run if is_done else fit(counts, form, days, days_summed=summed)[1]
        forecasts[cut][f"{form}, {days} days"] = carried_on(rival)
    forecasts[cut]["paper, as run"] = run_table(refit[refit.index < (cut - day_zero).days])

# %%
errors = tables.total_errors(study, forecasts, hindsight)

# %% [markdown] tags=["paper"]
# **For Italy** the forecast from 5 December is very close, but one cut proves little. From the
# earlier cuts the model misses new cases by 40% or more. Three times it gives more than double,
# because growth slowed soon after the cut. It beats the straight line at three cuts of six, but its
# median miss is larger. The fit to daily counts ("exponential, 7 days") does better at most cuts,
# since its short intervals notice a turn sooner. We recommend the weekly fit for reading the past,
# and neither for forecasting.
#
# The authors say that they did not test for overfitting, and think it unlikely. Their fit's errors
# after a cut are large, but it misses the days that it was fitted to by about as much. So its
# trouble is not overfitting, but that it was matched to the wrong curves.

# %% [markdown]
# ## Two questions that need no data
#
# ### Is a state without disease stable?
#
# At an *equilibrium* nothing changes. Setting the model's derivatives to zero leaves only states
# with $E = I = 0$. Such a state is *stable* if a few new cases die out. To find out, we take the
# *Jacobian* $J$, the matrix of the derivatives of the equations for $S$, $E$ and $I$ with respect
# to those three. A small disturbance grows if $J$ has an eigenvalue with a positive real part. The
# *trace* of $J$ is the sum of its eigenvalues, and the *determinant* is their product.

# %%
J = engine.jacobian(SEIRD, ["S", "E", "I"])
typeset(J=J, trace=J.trace(), determinant=J.det())

# %% [markdown]
# At $I = 0$ the first column vanishes, so one eigenvalue is zero. The product of the other two is
# $\alpha (1 - R_t) / T_I$. When $R_t$ is above 1, one of them is positive: the state is unstable.

# %% [markdown] tags=["paper"]
# **The paper** has the same trace and determinant. From a negative trace and a zero determinant it
# concludes that the equilibria are stable, but those give only the sum and the product of the three
# eigenvalues. With the first row of its own Table 1, one eigenvalue is +0.115 a day.

# %% [markdown]
# ### Which parameters matter most?
#
# Draw each parameter at random from a range, run the model, and note one output. *Sobol indices*
# share out the variance of that output among the parameters. A parameter's *first-order* index is
# the share that it explains alone, and a *second-order* index is the further share that a pair
# explains together. Its *total* index adds up every share in which it has a part. We follow the
# paper's code: a short outbreak with constant rates, and the ranges below.


# %%
def outbreak(rates):
    """The peak of I and the total cases of a short outbreak, in shares of the population."""
    state = {"E": params.sobol.exposed, "C": 0}
    run = solve(rates | {"N": 1}, state, params.sobol.days, ["I"], rtol=1e-8)
    return {"peak": run["I"].max(axis=1), "total": run["C"][:, -1]}


indices = sobol(outbreak, params.sobol.ranges, params.sobol.base, params.seed, second_order=True)
draw("fig04_sobol", sobol_wheel(indices.query("output == 'peak'")))
total_index = indices.query("order == 'ST'").pivot(index="parameter", columns="output").value
ranges = pd.DataFrame.from_dict(params.sobol.ranges, "index", columns=["from", "to"])
show(
    ranges.join(total_index.round(2).abs().add_prefix("total index for the ")).rename_axis("name"),
    f"The outbreak lasts {params.sobol.days} days, and {params.sobol.exposed:.1%} start exposed.",
)

# %% [markdown]
# The parameter with the largest total index matters most, but only within these ranges. $f$ has no
# part in either output, since it only divides those who leave $I$.

# %% [markdown] tags=["paper"]
# **The paper's Figure 4** has the ranking that we find for the peak, which is the output that the
# authors' `sens.ipynb` uses. The text says that the chart is for total cases, and for those $\beta$
# leads. The ranges also leave out the $\beta$ and the $T_I$ of the paper's own fit.

# %% [markdown]
# ## Conclusion

# %% [markdown] tags=["paper"]
# **The paper's main idea holds.** Constant rates cannot follow Italy's year, and the method that
# its text describes fits both cases and deaths closely. Its table and figures can be reproduced.
#
# **Its conclusions do not follow.** The published fit compares the wrong curves, and so misses the
# deaths. Mending that does not save its $R_0$, because these data cannot fix $\beta$ while $\alpha$
# is free in every interval. With $\alpha$ held at a plausible value, $R_t$ is below 1 in early
# December, and cases did fall. That fit misses hidden weeks by 7% in cases and 13% in deaths. Yet
# its forecasts of new cases miss by 103% at the median cut, and a straight line's by 43%.

# %% [markdown]
# A forced model is a way to describe what has happened. Its rates can be read only when enough is
# assumed to leave one explanation for each rise and fall, and even then the height of $R_t$ rests
# on those assumptions. A close fit is no evidence that it can forecast, because nothing in the
# model says what the next interval's rates will be.
#
# ## What to try
#
# After editing a cell, run all the cells again, or use `epilib run --only 05 --edited`.
#
# 1. **Score the fit in another way.** Let `gap` return `modelled - reported`, which is ordinary
#    least squares. The largest counts now decide, so see how far the first $R_t$ moves. With
#    `np.log` in place of `np.sqrt`, the quiet weeks count as much as the peaks.
# 2. **Let immunity wane.** Add `"omega": rate("loss of immunity")` to the model's parameters,
#    `"waning": Flow("R", "S", "omega * R")` to its flows, and `"omega": 1 / 180` to `assumed`.
#    Why does so little change while few people have been infected?
# 3. **Assume other periods.** Put `{"constrained.incubation_days": 3}` in `overrides`, and see how
#    little the fit changes and how much $R_t$ does.
# 4. **See the saw teeth,** with `{"constrained.shapes": ["exponential"]}`.
# 5. **Go elsewhere,** with `{"country": "Peru"}`, or with `data` set to a file of your own.
#
# For a reproduction number with an interval of uncertainty, and for forecasts that are scored, use
# the command `epilib country`. Notebook 11 runs the four models that the paper reviews.

# %% [markdown] tags=["paper", "ledger"]
# ## The paper's claims, checked
#
# Each row tests a statement of the paper, or a number of ours, by `params/claims/italy.yaml`. The
# basis says whether a number was refitted, replayed from the published rates, or derived without a
# fit. "Ours is pinned" marks a row where we differ from the paper, and test our own number instead.

# %% jupyter={"source_hidden": true} tags=["paper", "ledger"]
[disease_free] = engine.equilibria(SEIRD)
alpha, beta, I, size, period = sympy.symbols("alpha beta I N T_I")
first_row = {alpha: table1.alpha.iloc[0], beta: table1.beta.iloc[0], period: T_I, "S": 1, size: 1}
eigenvalues = np.linalg.eigvals(np.array(J.subs(disease_free).subs(first_row), float))
replay = run_table(table1.assign(t_k=refit.t_k.round().reindex(table1.index, method="nearest")))
other_f = fit_in_turn(misfit_as_run, as_run.first_guess | {"f": 0.1}, knots[:5])
last = run_as_run.iloc[-1]
pairs = (
    indices.query("output == 'peak' and order == 'S2'").set_index(["parameter", "partner"]).value
)
checks = {
    "constant_rates": 100 * unforced_errors,
    "table1": (refit[table1.columns] - table1).abs().max(axis=None),
    "r0": refit.beta.iloc[[0, -1]] * T_I,
    "final_state": last[list("SEIRDC")] / N,
    "replay": [*replay.loc[end, ["C", "D"]], *error(rmse, replay)],
    "rmse": error(rmse, run_as_run),
    "deaths_r2": error(r_squared, run_as_run).deaths,
    "f_unfitted": other_f.f.median(),
    "incubation": [100 * run_as_run.E[end] / N, 1 / refit.alpha.min() / 365],
    "forecast": 100 * (last[["C", "D"]].to_numpy() / totals.iloc[-1] - 1),
    "printed_replay": replay_printed.C[end] / totals.cases[end],
    "printed_refit": error(rmse, run_printed),
    "sawtooth": r0["Table 1, β as printed"].diff().max(),
    "first_guess": guesses["R0 of the fit"],
    "first_guess_printed": printed_guesses["R0 of the fit"] / printed_guesses["R0 of the guess"],
    "measures": [recommended.Rt[end], brief.Rt[end]],
    "overfitting": errors.get("paper, as run", pd.Series()).mean()
    / error(mape, run_as_run, fitted_totals[cuts[0] :]).cases,
    "hundred_cases": ((totals.cases > 100).idxmax() - (totals.cases > 0).idxmax()).days,
    "trace": sympy.simplify(J.trace() + alpha + beta * I / size + 1 / period) == 0,
    "determinant": sympy.simplify(J.det() + I * alpha * beta / (size * period)) == 0,
    "stability": eigenvalues.real.max(),
    "sobol_total": total_index.peak[["alpha", "beta", "T_I", "f"]],
    "sobol_second": pairs["beta", "T_I"] - pairs["alpha", "T_I"],
    "sobol_output": total_index.total[["beta", "alpha"]],
    "constrained_rmse": 100 * weekly_errors,
    "constrained_hidden": 100 * hidden_errors,
    "constrained_rt": recommended.Rt.reindex(
        pd.to_datetime(["2020-04-05", "2020-08-15", "2020-10-20"])
    ),
    "constrained_start": brief.Rt.iloc[0],
    "constrained_periods": ends[["first Rt", "first f (%)"]].stack(),
    "constrained_fatality": 100 * recommended.f[:end].iloc[[0, -1]],
    "constrained_forecasts": outcomes.eval("`cases forecast` / `cases reported`")
    if known_at
    else [],
}
for key, value in checks.items():
    study.check(key, value)
study.verdicts()
