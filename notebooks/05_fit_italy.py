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
# which is published with its code at <https://github.com/IgorMichels/MM4>. It is a short report in
# Portuguese from the second semester of 2020. It appears to be coursework, and not a
# peer-reviewed article. We call it "the paper". A figure or table with a number redraws the one of
# that number in the paper, so the numbers come out of order. Terms are explained as they come, and
# again in the [glossary](../docs/glossary.md); sources are in the
# [references](../docs/references.md).

# %% [markdown] tags=["paper"]
# **In the paper,** the model is fitted to Italy's cases and deaths up to 5 December 2020. The
# authors conclude that it fits well, that each case infected 27.64 others at first and 16.53 at
# the end, and that the measures then in force were not working. We recover their whole table of
# rates, which is possible because they published their code. We then show why those two numbers
# cannot be read as estimates, and fit the same model in a way whose rates can be read.

# %% tags=["parameters"]
overrides = {}  # changes to params/italy.yaml, such as {"country": "Peru"}

# %%
import numpy as np
import pandas as pd
import sympy

from epilib import engine
from epilib.data.series import clean
from epilib.inference.fitting import least_squares
from epilib.inference.measures import mape, r_squared, rmse
from epilib.inference.sobol import sobol
from epilib.models.italy import SEIRD, from_table
from epilib.papers.italy import charts
from epilib.papers.italy.forced import Design, ForcedModel, with_shorter_infection
from epilib.papers.italy.sequential import fit_in_turn
from epilib.report.charts import sobol_wheel
from epilib.report.diagram import diagram
from epilib.report.text import day_of, escape, glossary, latex, say, show, typeset
from epilib.study import Study

study = Study("05_fit_italy", overrides)
params, settings = study.params, study.params.constrained
N, T_I, place = study.population, params.infectious_days, escape(params.country)

# %% [markdown]
# ## The data
#
# We use two series: the running totals of reported cases and of reported deaths. Unless you give
# a file of your own, they come from Johns Hopkins University. The days up to a chosen end are
# fitted, and those after it are kept aside to test a forecast.
#
# Reported totals have faults. A total may fall when a ministry corrects it, or leap when a backlog
# is cleared. The function `known_on` mends such faults using only the reports up to a given day, so
# that nothing from the future slips into a fit. (A file of your own is also mended once as a whole,
# when it is read.) Reports also have a weekly rhythm, because fewer tests are processed at
# weekends. That rhythm says nothing about the virus, and adding up whole weeks removes it.

# %%
start, end = pd.Timestamp(settings.start), pd.Timestamp(params.end)
ahead = pd.Timedelta(days=params.forecast_days)
reported = study.counts()[: end + ahead]


def known_on(day):
    """The mended totals, as they could have been known on a day."""
    totals, _ = clean(study.counts(None, day))
    return totals


def weekly(totals):
    """The new counts of each whole week, dated by its last day. One week ends on `end`."""
    return totals[(totals.index - end).days % 7 == 0].diff().dropna()


known = known_on(end)
hindsight, repairs = clean(reported)
study.figure(
    charts.weekly_reports(weekly(hindsight[start:]), end, params.measures),
    "extra_weekly_reports",
    f"Cases and deaths reported each week in {place}. Weeks after the dotted line are not fitted.",
    alt="Two charts of weekly counts as points against the date, one of cases and one of deaths.",
)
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
# The reports do not count any one compartment. We match total cases with $C = I + R + D$, everyone
# who has ever become infectious, and total deaths with $D$. The model therefore knows only of
# reported cases, and $f$ is the share of *those* who die, not of all who were infected.

# %%
study.figure(
    diagram(SEIRD, {"S": (0, 0), "E": (1, 0), "I": (2, 0), "R": (3, 0.5), "D": (3, -0.5)}),
    "fig03_seird",
    "The SEIRD model. Each arrow carries the number of people who move along it in a day.",
    needs_data=False,
    alt="Boxes joined by arrows: susceptible, exposed, infectious, and then recovered or dead.",
)
typeset(engine.equations(SEIRD), R_t=engine.effective_reproduction_number(SEIRD))
show(glossary(SEIRD))

# %% [markdown]
# The last formula is the *reproduction number* $R_t$: how many people one case goes on to infect.
# It is $\beta S/N$ infections a day for $T_I$ days. The epidemic grows while $R_t$ is above 1, and
# shrinks while it is below. If everyone is susceptible it becomes $R_0 = \beta T_I$, the *basic*
# reproduction number.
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
#
# ## Fitting the model
#
# A *least-squares* fit searches for the unknowns that make the sum of squared gaps between model
# and data smallest. We compare weekly new counts, and take their square roots first. Chance moves
# a large count further than a small one, and the root evens that out, so that quiet months have a
# say beside the peaks. With $c_w$ and $d_w$ for the cases and deaths of week $w$, hats for the
# model's, and a weight $W$ on cases, the sum is
#
# $$\text{SSE} = \sum_w W \left(\sqrt{\hat c_w + 1} - \sqrt{c_w + 1}\right)^2
#   + \left(\sqrt{\hat d_w + 1} - \sqrt{d_w + 1}\right)^2 .$$
#
# The unknowns are each interval's $\beta_k$ and $f$, its $\rho_k$ if the shape has one, and the
# number exposed on the first day. Cases and deaths cannot also fix the incubation time and the
# infectious period, so those two are **assumed**. The defaults are for COVID-19, and another
# disease needs its own `constrained.incubation_days` and `infectious_days`. The table gives the
# values in force, with the ranges searched.

# %%
fixed_values = {
    "Population, N": f"{N:,.0f}",
    "Period (its last whole weeks are fitted)": f"{day_of(start)} to {day_of(end)}",
    "Incubation time, 1/α (assumed)": f"{settings.incubation_days:g} days",
    "Infectious period (assumed)": f"{T_I:g} days",
    "Weight on cases, W": f"{params.case_weight:g}",
    "Range of each level of β": f"{settings.level.low:g} to {settings.level.high:g} a day",
    "Range of each ρ": f"{settings.rho.low:g} to {settings.rho.high:g}",
    "Range of each f": f"{settings.f.low:g} to {settings.f.high:g}",
}
show(pd.Series(fixed_values).rename_axis("quantity").to_frame("value"))


# %%
def fit(model, days_summed=7, left_out=()):
    """Fit a model to sums over so many days, but for the sums at the positions `left_out`."""

    def evened(totals):
        new = np.diff(np.asarray(totals)[..., ::days_summed])
        return np.delete(np.sqrt(np.maximum(new, 0) + 1), list(left_out), axis=-1)

    cases, deaths = evened(model.reported.cases), evened(model.reported.deaths)

    def gaps(unknowns):
        run = model.run(unknowns, model.days, ["C", "D"])
        case_gaps = np.sqrt(params.case_weight) * (evened(run["C"]) - cases)
        return np.hstack([case_gaps, evened(run["D"]) - deaths])

    return least_squares(gaps, model.unknowns, tolerance=1e-4)


def fitted_run(model, until=end, **options):
    """Fit a model and run it to a day. Past its data, β and f keep their last values."""
    return model.forecast(fit(model, **options).values, until)


def relative_errors(run, counts):
    """For cases and for deaths, the sum of a run's gaps as a share of the sum of the counts."""
    modelled = run.rename(columns={"C": "cases", "D": "deaths"}).loc[counts.index]
    gaps = (modelled - counts)[["cases", "deaths"]].abs()
    return gaps.sum() / counts[["cases", "deaths"]].sum().clip(lower=1)


# %% [markdown]
# ## Are constant rates enough?
#
# Forcing adds many unknowns, so we should first see whether it is needed. A single interval that
# covers all the days gives the ordinary SEIRD model, with one $\beta$ and one $f$. To say by how
# much a fit *misses*, we add up the sizes of its weekly gaps and divide by the sum of the reported
# counts.

# %%
unforced = ForcedModel(known, Design("constant", len(known)), params, N)
seen_weeks, unforced_weeks = weekly(unforced.reported), weekly(fitted_run(unforced))
unforced_errors = relative_errors(unforced_weeks, seen_weeks)
study.figure(
    charts.against_reports(seen_weeks, {"Constant rates": unforced_weeks}, "Weekly"),
    "extra_constant_rates",
    f"The best SEIRD model with constant rates, against the weekly reports of {place}.",
    alt="Weekly cases and deaths as points, each with one smooth line from the model.",
)
say(f"""With constant rates the model misses the weekly cases by {unforced_errors.cases:.0%} and the
    weekly deaths by {unforced_errors.deaths:.0%}.""")

# %% [markdown]
# With $\beta$ constant, $R_t$ can only fall, and only by using up the susceptible. No choice of
# values can give a wave that turns while most people are still susceptible, or a second wave.
# Wherever the reports show either, the rates have to change with time.

# %% [markdown] tags=["paper"]
# ## The paper's fit to Italy
#
# The authors force the model because constant rates cannot follow Italy's year, and that is a good
# reason. They count days from 31 December 2019, start on day 30 with one infectious person in a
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
# 2. **$\beta$ decays from the wrong day.** The formula has $t - t_k$, but the code has $t - \tau$,
#    where $\tau$ stays a day in January all year. This comes from two more unknowns, which we call
#    $u$ and $v$. The search uses $u$ as $\tau$ and $v$ as $T_I$, but the final run, which draws
#    the curves, swaps them. $u$ stays near its first guess of 14, so the final run has a $T_I$ of
#    14 days. $v$ stays near its first guess of 23 in the first interval, and is held at 14 after
#    that.

# %% tags=["paper"]
as_run, table1 = params.as_run, params.as_run.published
totals = study.counts(params.day_zero, reported.index[-1])[["cases", "deaths"]]  # not mended
fitted_totals = totals[str(as_run.start) : str(params.end)]
first_day, last_day = (as_run.start - params.day_zero).days, (params.end - params.day_zero).days
knots = [*range(first_day, last_day, as_run.interval_days), last_day]


def squared_gaps(for_cases, for_deaths, interval):
    """The paper's sum of squares, for two curves in shares of the population."""
    shares = totals.to_numpy()[interval.first : interval.last] / N
    case_gaps, death_gaps = for_cases[:-1] - shares[:, 0], for_deaths[:-1] - shares[:, 1]
    return params.case_weight * np.sum(case_gaps**2) + np.sum(death_gaps**2)


def misfit_as_run(rates, interval):
    """What the authors' code makes small."""
    run = interval.solve(rates, tau=rates["u"], infectious_days=rates["v"])
    return squared_gaps(
        for_cases=run["I"], for_deaths=run["C"] - as_run.infected, interval=interval
    )


def run_table(table):
    """Run a table of rates through the forecast. Without a column `tau`, β is as printed."""
    values = from_table(table, table.tau.to_numpy() if "tau" in table else None)
    values |= {"N": N, "T_I": T_I}
    days, outputs = np.arange(first_day, len(totals)), [*SEIRD.states, "C", "Rt", "beta", "alpha"]
    run = engine.simulate(SEIRD, values, {"I": as_run.infected * N}, days, outputs)
    return run.dated(params.day_zero)


def score(measure, run, observed=fitted_totals):
    """A measure of error, for a run's total cases and for its total deaths."""
    run = run.loc[observed.index]
    return pd.Series(
        {"cases": measure(run.C, observed.cases), "deaths": measure(run.D, observed.deaths)}
    )


refit = fit_in_turn(misfit_as_run, as_run.first_guess, knots, params)
run_as_run = run_table(refit)
study.table(
    refit[table1.columns].round(4).join(table1.add_suffix(", paper")),
    "table1_parameters",
    "The rates of each interval, by its first day: refitted as run (left), and as published.",
)

# %% [markdown] tags=["paper"]
# **The paper's Table 1 comes back** to the four decimals that it prints, so we can be confident
# that this is what was computed. Multiplying the first and the last $\beta$ by $T_I$ gives the
# paper's $R_0$ of 27.64 and 16.53. We can now redraw its figures.

# %% tags=["paper"]
study.figure(
    charts.against_reports(fitted_totals, {"Refit, as run": run_as_run[:end]}),
    "fig05_fit",
    "The paper's fit to Italy, refitted as run. It passes near the cases, but not the deaths.",
    alt="Total cases and deaths in 2020. The line for deaths is far too low until autumn.",
)
quality = pd.DataFrame({"RMSE": score(rmse, run_as_run), "R²": score(r_squared, run_as_run)})
show(quality.rename_axis("total"))

# %% [markdown] tags=["paper"]
# **The paper calls this a good fit.** The table measures it in two ways. The RMSE, or root mean
# square error, is the typical gap in people. $R^2$ is the share of the data's variance that the
# curve accounts for: 1 is perfect, and 0 is no better than a level line. For cases it is high. For
# deaths it is below zero, which is what comes of leaving them out of the search. The paper draws
# both on one axis, where the deaths are too small for the miss to show. That $C$ lands near the
# cases at all is luck: the search pulls $I$ up toward the cases and $C$ down toward the deaths, and
# the compromise happens to fall there.
#
# The compartments behind the curve hold a second surprise.

# %% tags=["paper"]
study.figure(
    charts.compartments(run_as_run[:end], "SEIRDC", N),
    "fig06_compartments",
    "The compartments of the paper's fit, refitted as run. A quarter of Italy ends up exposed.",
    alt="Six curves over 2020. The susceptible fall to about 72%, and the exposed rise to 25%.",
)
study.figure(
    charts.compartments(run_as_run[:end], "IRDC", N),
    "fig07_without_s_and_e",
    """The smaller compartments of the paper's fit, refitted as run. The kinks in the infectious
    come where a new interval begins with other rates.""",
    alt="Infectious, recovered, dead and total cases: level in summer, and steep from October.",
)
incubation = {"Refit, as run": 1 / run_as_run.alpha[:end]}
study.figure(
    charts.over_time(
        incubation, "Incubation time 1/α (days)", settings.incubation_days, yscale="log"
    ),
    "extra_incubation",
    """The incubation time 1/α in the paper's fit, refitted as run, on a logarithmic scale. It runs
    to years. The level line is the plausible value that the recommended fit assumes.""",
    alt="A staircase that climbs from weeks in spring to about 10,000 days in summer, then falls.",
)

# %% [markdown] tags=["paper"]
# **In the paper's fit, $\alpha$ does all the work.** Its $\beta$ is so large that $R_t$ never
# comes near 1, so $\beta$ cannot end the first wave. People enter $E$ faster than they leave it,
# until a quarter of the country is there. The search then draws the curve of cases by opening and
# closing the exit from $E$. In summer that takes an incubation time of up to 30 years, where the
# real one is a matter of days.
#
# The authors carry the last interval's rates on to the end of December. We can lay that forecast
# over what happened.

# %% tags=["paper"]
study.figure(
    charts.against_reports(totals[str(as_run.start) :], {"Refit, as run": run_as_run}, cut=end),
    "fig08_forecast",
    "The paper's forecast for Italy, refitted as run. It speeds up while the reports slow down.",
    alt="Total cases and deaths. After the last day fitted, both lines climb far above the points.",
)
study.figure(
    charts.compartments(run_as_run, "SEIRDC", N, cut=end),
    "fig09_forecast_compartments",
    "The compartments in the paper's forecast, refitted as run. The exposed reach 40% of Italy.",
    alt="Six curves. After the last day fitted, the susceptible plunge and the exposed soar.",
)
study.figure(
    charts.compartments(run_as_run, "IRDC", N, cut=end),
    "fig10_forecast_without_s_and_e",
    "The smaller compartments in the paper's forecast, refitted as run. All of them keep rising.",
    alt="Infectious, recovered, dead and total cases, all rising after the last day fitted.",
)
study.figure(
    charts.each_compartment(run_as_run, N, cut=end),
    "fig12_each_compartment",
    """Each compartment of the paper's fit and forecast on its own scale, refitted as run. The
    exposed outnumber the infectious many times over.""",
    alt="Six small charts over 2020. The susceptible fall, and the other five rise.",
)

# %% [markdown] tags=["paper"]
# **The paper's forecast** for 30 December is 40% too high in cases and 51% in deaths. The real wave
# had already turned, but a model with so many people waiting in $E$ could not turn.
#
# ### As printed
#
# What would the method in the text have given? There are two things to try. We can *replay* Table
# 1, that is, run its published rates without fitting anything, with $\beta$ decaying from $t_k$ as
# printed. And we can refit, comparing $C$ with cases and $D$ with deaths.
#
# The refit needs one precaution. Squared shares of a population are tiny numbers, and SLSQP stops
# when its progress is small in absolute terms, so it would give up before it had fitted the deaths.
# Multiplying the sum by 10,000 leaves its minimum where it is, and lets the search go on.


# %% tags=["paper"]
def misfit_as_printed(rates, interval):
    """What the text says is made small, scaled so that the search does not stall."""
    run = interval.solve(rates, tau=interval.first, infectious_days=T_I)
    onsets = run["C"] - as_run.infected
    return 1e4 * squared_gaps(for_cases=onsets, for_deaths=run["D"], interval=interval)


printed_guess = {name: as_run.first_guess[name] for name in table1.columns}
refit_printed = fit_in_turn(misfit_as_printed, printed_guess, knots, params)
run_printed, replay_printed = run_table(refit_printed), run_table(table1)
versions = {"Refit, as printed": run_printed[:end], "Table 1, β as printed": replay_printed[:end]}
study.figure(
    charts.against_reports(fitted_totals, versions),
    "extra_as_printed",
    """The method as the paper's text describes it. Refitted, it follows both cases and deaths. The
    published rates, replayed through the printed formula, end with far too many of both.""",
    alt="Total cases and deaths. A solid line follows the points, and a dashed one ends far above.",
)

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
rows = {
    "first": table1.index.to_numpy(),
    "beta": table1.beta.to_numpy(),
    "rho": table1.rho.to_numpy(),
}
drawn = engine.piecewise("beta * (1 + rho * (t - first) / first)", table1.index[1:], **rows)
r0 = {
    "As drawn in the paper": T_I
    * pd.Series(drawn(range(first_day, last_day + 1)), fitted_totals.index),
    "Table 1, β as printed": T_I * replay_printed.beta[:end],
    "Refit, as run": T_I * run_as_run.beta[:end],
}
study.figure(
    charts.over_time(r0, r"$R_0 = \beta\,T_I$", threshold=1, ylim=(0, None)),
    "fig11_r0",
    """The paper's R0 over time: as its figure draws it, as its formula gives it, and as its code
    simulated it. All three stay far above 1 (level line), even while cases were falling.""",
    alt="Three lines between 12 and 31 over 2020: saw teeth, a smooth fall, and uneven steps.",
)

# %% [markdown] tags=["paper"]
# ### Where the paper's $R_0$ comes from
#
# An $R_0$ of 27.64 is about ten times what the studies that the paper reviews found. It is also
# very nearly $2 \times 14$, the first guess of $\beta$ times $T_I$. If the data fix a number,
# searches from different guesses should agree on it. So we repeat both fits from other guesses of
# $\beta$.


# %% tags=["paper"]
def compared(tables):
    """For fitted tables by first guess of β: their R0, their error and their exposed."""
    rows = {}
    for beta, table in sorted(tables.items()):
        run = run_table(table)
        rows[beta] = {
            "R0 of the guess": beta * T_I,
            "R0 of the fit": table.beta.iloc[0] * T_I,
            "RMSE of cases": score(rmse, run).cases,
            "exposed at the end (%)": 100 * run.E[end] / N,
        }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("first guess of β")


tables = {as_run.first_guess["beta"]: refit}
for beta in as_run.other_guesses:
    tables[beta] = fit_in_turn(misfit_as_run, as_run.first_guess | {"beta": beta}, knots, params)
guesses = compared(tables)
study.table(guesses, "extra_first_guess", "The paper's fit as run, from several first guesses.")

lowest = guesses.index[0]
from_lowest = fit_in_turn(misfit_as_printed, printed_guess | {"beta": lowest}, knots, params)
printed_guesses = compared({lowest: from_lowest, printed_guess["beta"]: refit_printed})
show(printed_guesses, "The fit as printed, from the lowest guess and from the paper's.")

# %% [markdown] tags=["paper"]
# **The paper's $R_0$ is the first guess, handed back.** Every guess fits about equally well, and
# mending the two slips does not change that. The reason is that new cases appear at the rate
# $\alpha E$. A larger $\beta$ puts more people in $E$, a smaller $\alpha$ lets them out more
# slowly, and the product stays the same. When different values give the same fit, a parameter is
# called *unidentifiable*. As run, $f$ is not fitted either: nothing in the search depends on it, so
# it stays at its first guess of 0.05 in every row of Table 1.

# %% [markdown]
# ## The recommended fit
#
# If both $\alpha$ and $\beta$ are free in every interval, either can make up for the other, and
# neither means anything. Our function `fit` avoids that. It holds $\alpha$ at a plausible value,
# lets $\beta$ start each interval at any level, so that it can rise, and fits all intervals at
# once.
#
# How long should an interval be? Shorter ones bring more unknowns, and so tend to fit better
# whether or not they describe anything real. The *Bayesian information criterion* charges for each
# unknown. For $n$ counts and $p$ unknowns it is $\text{BIC} = n \ln(\text{SSE}/n) + p \ln n$, and
# the lowest wins. We compute it for each *design*, that is, each pair of a shape and a length. It
# breaks down as $p$ nears $n$, so the table is blank for designs with more than two unknowns for
# every three counts.


# %%
def bic_by_length(counts, shape):
    """The BIC of each length of interval that these counts can support."""
    models = [ForcedModel(counts, Design(shape, n), params, N) for n in settings.interval_days]
    return pd.Series(
        {model.design.days: fit(model).bic for model in models if not model.is_too_flexible},
        dtype=float,
    )


def recommended_for(counts):
    """The first listed shape, with the length that BIC picks, or else with the longest."""
    bic = bic_by_length(counts, settings.shapes[0])
    days = bic.idxmin() if len(bic) else max(settings.interval_days)
    return ForcedModel(counts, Design(settings.shapes[0], days), params, N)


bic = pd.DataFrame({shape: bic_by_length(known, shape) for shape in settings.shapes})
study.table(
    bic.reindex(settings.interval_days).T.add_suffix(" days").rename_axis("shape").round(),
    "extra_bic",
    "BIC of the fit to weekly counts, by shape of β and length of interval. Lower is better.",
)

# %% [markdown]
# We let BIC choose the length, but not the shape, which is the first in the table. By default that
# is the constant one. A decaying shape may score better, because it can follow a sharp fall. But
# it can follow a *rise* only by jumping up and sliding back, and those saw teeth would be read as
# changes in transmission that never happened.

# %%
model = recommended_for(known)
best = fit(model)
recommended = model.forecast(best.values, end + ahead)
study.figure(
    charts.against_reports(hindsight[start:], {"Recommended fit": recommended}, cut=end),
    "extra_constrained",
    f"""The recommended fit to the weekly counts of {place} (β {model.design}), shown as running
    totals. Past the dotted line it is a forecast.""",
    alt="Total cases and total deaths as points against the date, each with the model's line.",
)
study.figure(
    charts.against_reports(
        weekly(hindsight[start:]), {"Recommended fit": weekly(recommended)}, "Weekly", end
    ),
    "extra_constrained_weekly",
    f"""The recommended fit for {place}, week by week, which shows misses that running totals hide.
    Past the dotted line it is a forecast.""",
    alt="Weekly cases and weekly deaths as points against the date, each with the model's line.",
)

# %%
total_errors = relative_errors(recommended, model.reported)
weekly_errors = relative_errors(weekly(recommended), seen_weeks)
say(f"""The fit has {len(best.free)} unknowns for {len(best.residuals)} weekly counts. It misses the
    weekly cases by {weekly_errors.cases:.0%} and the weekly deaths by {weekly_errors.deaths:.0%},
    where constant rates missed them by {unforced_errors.cases:.0%} and
    {unforced_errors.deaths:.0%}.""")
advice = (
    "Small or erratic counts cannot be followed closely. Otherwise try another `constrained.start` "
    "or `end`, or an `infectious_days` nearer the delay from report to death."
)
judged = ["cases", "deaths"]
if (deaths_seen := seen_weeks.deaths.sum()) < 50:
    judged = ["cases"]
    study.warn(
        f"There are too few deaths to fit: {deaths_seen:.0f}.", "Disregard f and the deaths."
    )
study.judge_fit(total_errors[judged].add_prefix("total ").to_dict(), advice)
study.judge_fit(weekly_errors[judged].add_prefix("weekly ").to_dict(), advice, limit=0.2)
if model.is_too_flexible:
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
brief = ForcedModel(known, model.design, with_shorter_infection(params, times=4), N)
brief_run = fitted_run(brief)
nearby_cases = known.cases.diff().rolling(15, center=True, min_periods=1).sum()
telling = nearby_cases.reindex(brief_run.index) >= 50
rt, brief_rt = recommended.Rt[:end].where(telling), brief_run.Rt.where(telling)
study.figure(
    charts.rates(
        {f"Infectious for {T_I:g} days": rt, f"For {T_I / 4:g} days": brief_rt},
        recommended.f[:end].where(telling),
        params.measures,
    ),
    "extra_constrained_rates",
    f"""The reproduction number and the share of reported cases who die in {place}, from the
    recommended fit to weekly counts. The height of Rt rests on the assumed infectious period, so
    read mainly whether it is above or below 1.""",
    alt="Two stepped lines of Rt against the date with a level line at 1, above one of fatality.",
)
same_side = ((rt > 1) == (brief_rt > 1))[telling]
say(
    f"The two curves are on the same side of 1 on {same_side.mean():.0%} of the days drawn."
    if telling.any()
    else "There are too few cases on every day to say anything of the rates."
)

# %% [markdown]
# Three cautions apply. The first interval is the least certain, since its $\beta$ trades off
# against the unknown number exposed at the start. A change shows here later than it happened,
# because the model takes a case to be reported on the day that it becomes infectious. And more
# testing looks like more transmission and a lower $f$.

# %% [markdown] tags=["paper"]
# **For Italy** the rates tell a story that the paper's could not. With the short period, $R_t$
# starts at 3.4. That lies between two published estimates of $R_0$ that the fit never saw, 2.38 by
# Giordano et al. and 3.60 by Gatto et al. (see notebook 11). With the paper's 14 days it starts
# more than twice as high. Under both, it drops below 1 in the weeks after the lockdown, climbs
# above it in summer, peaks again in October, and is back below 1 by the end of November. So
# transmission was being held down just when the paper judged the measures to be failing. Its
# evidence was that $\beta$ had stopped falling, but we have seen that the data do not fix its
# $\beta$. The share of cases who die falls from about a quarter in March, when mainly the very ill
# were tested, to a few percent.
#
# The choice of counts and of design matters. Here is the same model with a decaying $\beta$ and
# intervals of seven days, fitted to *daily* counts. Such a $\beta$ can jump and slide back once a
# week, which lets it copy the rhythm of reporting.

# %% tags=["paper"]
WEEK_LONG = Design("exponential", 7)
daily_run = fitted_run(ForcedModel(known, WEEK_LONG, params, N), days_summed=1)
lines = {"Fit to daily counts": daily_run.Rt, "Recommended fit": recommended.Rt[:end]}
study.figure(
    charts.over_time(lines, "Reproduction number $R_t$", threshold=1, ylim=(0, None)),
    "extra_weekly_rhythm",
    """A trap. Fitted to Italy's daily counts with intervals of a week, Rt swings up and down in
    most weeks. The likely causes are the rhythm of reporting and the shape that β takes within each
    interval. The fit to weekly sums has no such swings.""",
    alt="A thin line of Rt with a sharp tooth in most weeks, around a calm stepped line.",
)

# %% [markdown]
# ### Recoveries
#
# The fit uses no count of recoveries. Many countries publish none, and others count them late, by
# a rule of thumb, or in occasional batches. Even the state on the first day does without them: each
# earlier case is taken to have left $I$ at the model's own rate of $1/T_I$. So $I$ and $R$ follow
# from the assumed $T_I$, and are not estimates of the official "active cases" and "recovered".
# Where there is a usable count, we can see how far apart the two are.

# %%
day = known.index[-1]
if "recovered" in known and (active := known.eval("cases - deaths - recovered")[day]) >= 0:
    say(f"""On {day_of(day)} the reports have {active:,} cases that are neither recovered nor dead,
        and the model has {recommended.I[day]:,.0f} infectious people. Any gap between them mostly
        reflects how long cases stay on the books.""")
else:
    say(f"There is no usable count of recoveries for {place}, so $I$ and $R$ go unchecked.")

# %% [markdown]
# ## Testing on data that the fit never saw
#
# A model is *overfitted* when it has learnt the noise in its data, and then it does much worse on
# other data. We try two tests, an easy one and a hard one.
#
# The easy test asks whether the fit describes the period that it covers. We hide every fourth
# week, fit the rest, and compare the model with the hidden weeks. Four such fits hide each week
# once. The first and last weeks always stay in, since hiding those would call for a forecast, and
# the length of the intervals stays as chosen above.

# %%
inner, guessed = np.arange(1, len(seen_weeks) - 1), []
for hidden in (inner[offset::4] for offset in range(4)):
    guessed.append(weekly(fitted_run(model, left_out=hidden)).loc[seen_weeks.index[hidden]])
hidden_errors = relative_errors(pd.concat(guessed), seen_weeks.iloc[inner])
both = pd.DataFrame({"weeks fitted": weekly_errors, "weeks hidden": hidden_errors})
study.table(
    (100 * both).round(1).rename_axis("weekly count"),
    "extra_hidden_weeks",
    "The recommended fit's error in percent, on weeks that it saw and on weeks hidden from it.",
)

# %% [markdown]
# The second column is the fairer measure of how well the model describes a week. Expect it to be
# the larger. How much larger tells how much of the close fit came from following noise.
#
# The hard test is a forecast. We cut the data on several days. At each cut we start afresh with
# what was known then: we mend the totals, let BIC choose the length, fit, and run on with $\beta$
# and $f$ held at their last values. A forecast should beat a simple rule, so we compare it with a
# straight line that carries on the totals at the pace of the last seven days.

# %%
cuts = [cut for cut in map(pd.Timestamp, settings.holdout_dates) if cut < end] + [end]
futures = {cut: hindsight[cut : cut + ahead] for cut in cuts if cut < hindsight.index[-1]}
known_at = {cut: known_on(cut) for cut in futures}
forecasts = {
    cut: recommended if cut == end else fitted_run(recommended_for(counts), cut + ahead)
    for cut, counts in known_at.items()
}


def straight_line(cut):
    """Total cases from a cut on, at the pace of the last week that was known."""
    cases, days = known_at[cut].cases, futures[cut].index
    pace = (cases.iloc[-1] - cases.iloc[-8]) / 7
    return pd.Series(cases.iloc[-1] + pace * (days - cases.index[-1]).days, days)


def added_after(cut, total):
    """How much a running total grows over the days that are forecast from a cut."""
    return total[futures[cut].index[-1]] - total[cut]


outcomes = {
    cut: {
        "cases reported": added_after(cut, future.cases),
        "cases forecast": added_after(cut, forecasts[cut].C),
        "cases by straight line": added_after(cut, straight_line(cut)),
        "deaths reported": added_after(cut, future.deaths),
        "deaths forecast": added_after(cut, forecasts[cut].D),
    }
    for cut, future in futures.items()
}
outcomes = pd.DataFrame.from_dict(outcomes, "index").rename_axis("cut")
if futures:
    ahead_weeks = [run[["C", "D"]].diff(7)[cut:] for cut, run in forecasts.items()]
    study.figure(
        charts.forecasts(weekly(hindsight[start:]), ahead_weeks),
        "extra_forecasts",
        f"""Forecasts for {place} by the recommended fit, each from the data up to its ring. A
        forecast carries the latest trend on, and misses wherever that trend then changes.""",
        alt="Weekly cases and deaths as points on a log scale, with short lines branching off.",
    )
    caption = f"New cases and deaths in up to {params.forecast_days} days after each cut."
    study.table(outcomes.round(), "extra_forecasts", caption)

# %% [markdown]
# Forecasts are often scored on running totals instead, by the mean absolute percentage error. The
# next table does that. Its numbers look far better, only because most of a total was already known
# at the cut.


# %%
def error_after(cut, cases):
    """The mean error of total cases on the days after a cut, in percent."""
    later = futures[cut].cases.iloc[1:]
    return float(mape(cases[later.index], later))


holdouts = pd.DataFrame(index=outcomes.index)
holdouts["straight line"] = [error_after(cut, straight_line(cut)) for cut in futures]
holdouts["recommended"] = [error_after(cut, forecasts[cut].C) for cut in futures]

# %% [markdown] tags=["paper"]
# **For Italy** we add three columns: the fit to daily counts from above, a weekly fit with the
# paper's length of interval, and the paper's fit as run, with the rows of its table that begin
# before the cut. The last of those rows has seen a few days past the cut, which favours it.

# %% tags=["paper"]
for cut in futures:
    for design, days_summed in {WEEK_LONG: 1, Design("constant", as_run.interval_days): 7}.items():
        rival = ForcedModel(known_at[cut], design, params, N)
        forecast = fitted_run(rival, cut + ahead, days_summed=days_summed)
        holdouts.loc[cut, str(design)] = error_after(cut, forecast.C)
    begun = refit[refit.index < (cut.date() - params.day_zero).days]
    holdouts.loc[cut, "paper, as run"] = error_after(cut, run_table(begun).C)

# %%
if futures:
    caption = "The mean error of total cases, in percent, over the days forecast from each cut."
    study.table(holdouts.round(1), "extra_holdouts", caption)
    truth = outcomes["cases reported"]
    model_miss = (outcomes["cases forecast"] - truth).abs() / truth.clip(lower=1)
    line_miss = (outcomes["cases by straight line"] - truth).abs() / truth.clip(lower=1)
    verdict = f"""The model's forecasts of new cases miss by {model_miss.median():.0%} at the median
        cut and by {model_miss.max():.0%} at the worst. The straight line misses by
        {line_miss.median():.0%} and {line_miss.max():.0%}, and the model beats it at
        {(model_miss < line_miss).sum()} of {len(truth)} cuts."""
else:
    verdict = "No reports follow any cut, so its forecasts could not be tested."
say(verdict)

# %% [markdown] tags=["paper"]
# **For Italy** the forecast from 5 December is very close, but one cut proves little. From the
# earlier cuts the model misses new cases by 40% or more. Three times it gives more than double,
# because growth slowed soon after the cut, and on the whole it does worse than the straight line.
# The fit to daily counts forecasts better at most cuts, since its short intervals notice a turn
# sooner. We recommend the weekly fit for reading the past, and neither for forecasting.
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
[disease_free] = engine.equilibria(SEIRD)
J = engine.jacobian(SEIRD, ["S", "E", "I"])
typeset(J=J, trace=J.trace(), determinant=J.det())

# %% [markdown]
# At $I = 0$ the first column vanishes, so one eigenvalue is zero. The other two belong to the block
# for $E$ and $I$, and their product is $\alpha (1 - R_t) / T_I$. When $R_t$ is above 1 that product
# is negative, so one of them is positive and the state is unstable. This is the threshold that we
# met before.

# %% [markdown] tags=["paper"]
# **The paper** has the same trace and determinant. From a negative trace and a zero determinant it
# concludes that the equilibria are stable, but those give only the sum and the product of the three
# eigenvalues. With the first row of its own Table 1, one eigenvalue is +0.115 a day.

# %% [markdown]
# ### Which parameters matter most?
#
# Draw each parameter at random from a range, run the model, and note one output $Y$. *Sobol
# indices* share out the variance of $Y$ among the parameters. The *first-order* index of a
# parameter $x$ is the share that $x$ explains alone, $\operatorname{Var}(\operatorname{E}[Y \mid
# x]) / \operatorname{Var}(Y)$. Here $\operatorname{E}[Y \mid
# x]$ is the mean of $Y$ when $x$ is held fixed. A *second-order* index is the further share that a
# pair explains together. The *total* index of $x$ adds up every share in which $x$ has a part.
#
# We follow the paper's code: a short outbreak with constant rates, and the ranges below. We look
# at two outputs, the peak of $I$ and the total cases $C$ on the last day.


# %%
def outbreak(rates):
    """The two outputs of a short outbreak, in shares of the population."""
    exposed, days = {"E": params.sobol.exposed}, params.sobol.days
    run = engine.simulate(SEIRD, rates | {"N": 1}, exposed, days, ["I", "C"])
    return {"peak": run["I"].max(axis=1), "total": run["C"][:, -1]}


indices = sobol(outbreak, params.sobol.ranges, params.sobol.base, params.seed, second_order=True)
index = indices.set_index(["output", "order", "parameter", "partner"]).value.sort_index()
study.figure(
    sobol_wheel(indices.query("output == 'peak'")),
    "fig04_sobol",
    """Sobol indices of the SEIRD model for the peak of the infectious in a short outbreak. A
    ring's area is the total index, a disc's the first-order one, and a link's width the
    second-order one.""",
    needs_data=False,
    alt="Four parameters on a circle, each a black disc in a ring, with links between them.",
)
total_index = indices.query("order == 'ST'").pivot(index="parameter", columns="output").value
ranges = pd.DataFrame.from_dict(params.sobol.ranges, "index", columns=["from", "to"])
show(
    ranges.join(total_index.round(2).abs().add_prefix("total index for the ")).rename_axis("name"),
    f"The outbreak lasts {params.sobol.days} days, and {params.sobol.exposed:.1%} start exposed.",
)
say(f"""{latex(total_index.peak.idxmax())} matters most for the peak, and
    {latex(total_index.total.idxmax())} for the total. $f$ has no part in either, since it only
    divides those who leave $I$. Such a ranking holds for its ranges alone.""")

# %% [markdown] tags=["paper"]
# **The paper's Figure 4** has the ranking that we find for the peak, which is the output that the
# authors' `sens.ipynb` uses. The text says that the chart is for total cases, and for those $\beta$
# leads. The ranges also leave out the $\beta$ and the $T_I$ of the paper's own fit.
#
# ## The paper's claims, checked
#
# Each row below tests one statement of the paper, or one number of ours, against this run. The
# tests are in `params/claims/italy.yaml`. Rows that share a topic show the same finding. The basis
# says whether a number was refitted, replayed from the published rates, or derived without a fit.
# "Ours is pinned" marks a row where we differ from the paper, so the test checks that our own
# number stays the same.

# %% tags=["paper"]
alpha, beta, I, size, period = sympy.symbols("alpha beta I N T_I")
first_row = {alpha: table1.alpha.iloc[0], beta: table1.beta.iloc[0], period: T_I, "S": 1, size: 1}
eigenvalues = np.linalg.eigvals(np.array(J.subs(disease_free).subs(first_row), float))
replay = run_table(table1.assign(tau=refit.tau.round().reindex(table1.index, method="nearest")))
other_f = fit_in_turn(misfit_as_run, as_run.first_guess | {"f": 0.1}, knots[:5], params)
last = run_as_run.iloc[-1]
pairs = index["peak", "S2"]
checks = {
    "constant_rates": 100 * unforced_errors,
    "table1": (refit[table1.columns] - table1).abs().max(axis=None),
    "r0": refit.beta.iloc[[0, -1]] * T_I,
    "final_state": last[list("SEIRDC")] / N,
    "replay": [*replay.loc[end, ["C", "D"]], *score(rmse, replay)],
    "rmse": score(rmse, run_as_run),
    "deaths_r2": score(r_squared, run_as_run).deaths,
    "f_unfitted": other_f.f.median(),
    "incubation": [100 * run_as_run.E[end] / N, 1 / refit.alpha.min() / 365],
    "forecast": 100 * (last[["C", "D"]].to_numpy() / totals.iloc[-1] - 1),
    "printed_replay": replay_printed.C[end] / totals.cases[end],
    "printed_refit": score(rmse, run_printed),
    "sawtooth": r0["Table 1, β as printed"].diff().max(),
    "first_guess": guesses["R0 of the fit"],
    "first_guess_printed": printed_guesses["R0 of the fit"] / printed_guesses["R0 of the guess"],
    "measures": [recommended.Rt[end], brief_run.Rt[end]],
    "overfitting": holdouts.get("paper, as run", pd.Series()).mean()
    / score(mape, run_as_run, fitted_totals[cuts[0] :]).cases,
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
    "constrained_start": brief_run.Rt.iloc[0],
    "constrained_fatality": 100 * recommended.f[:end].iloc[[0, -1]],
    "constrained_forecasts": outcomes.eval("`cases forecast` / `cases reported`")
    if futures
    else [],
}
for key, value in checks.items():
    study.check(key, value)
study.verdicts()

# %% [markdown]
# ## Conclusion

# %% [markdown] tags=["paper"]
# **The paper found** that a forced SEIRD model fits Italy's 2020 well, that $R_0$ fell only from
# 27.64 to 16.53, and that the measures of the autumn were not working.
#
# **What held.** Constant rates cannot follow the year, and rates that change can: the method that
# the text describes fits both cases and deaths closely. The table and the figures of the fit can be
# reproduced from the authors' procedure, and the Jacobian is right.
#
# **What did not.** The published fit compares the wrong curves and uses another $\beta$ than the
# printed one, so it misses the deaths. More important, these data cannot fix $R_0$ while $\alpha$
# is free in every interval, and the paper's value is its first guess. With $\alpha$ held at a
# plausible value, the same model puts $R_t$ below 1 in early December, and cases did fall. The
# argument for stability does not work, and the sensitivity chart is for another output than the
# text says.

# %%
say(f"""**The recommended fit for {place}** (β {model.design}) misses weekly cases that were hidden
    from it by {hidden_errors.cases:.0%}, and weekly deaths by {hidden_errors.deaths:.0%}.
    {verdict}""")

# %% [markdown]
# A forced model is a way to describe what has happened. Its rates can be read only when enough is
# assumed to leave one explanation for each rise and fall, and even then the height of $R_t$ rests
# on those assumptions. A close fit is no evidence that it can forecast, because nothing in the
# model says what the next interval's rates will be.
#
# **What to try next.** Change `constrained.incubation_days` or `infectious_days` in `overrides`,
# and see how little the fit changes and how much $R_t$ does. Put `exponential` first in
# `constrained.shapes` to see its saw teeth. Set `country` to another name, or `data` to a file of
# your own. For a reproduction number with an interval of uncertainty, and for forecasts that are
# scored, use the command `epilib country`. Notebook 11 runs the four models that the paper reviews.
