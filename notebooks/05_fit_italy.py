# %% [markdown]
# # A forced SEIRD model
#
# Measures change, so no SEIRD model with constant rates can follow an epidemic for long. A
# *forced* model cuts time into intervals and gives each its own rates. How many intervals do the
# data deserve, and can the fitted rates be believed?

# %% [markdown] tags=["paper"]
# Grundmann and Michels fitted one to Italy in 2020 and found $R_0 = 27.64$. We keep three versions
# apart: **as run** is the procedure that gives their Table 1, **as printed** is the method that
# their text describes, and **constrained** is the fit to use.

# %% tags=["parameters"]
overrides = {}  # changes to params/italy.yaml; params/examples/ has another country

# %%
from itertools import pairwise, product

import numpy as np
import pandas as pd
import sympy
from scipy.optimize import minimize, minimize_scalar

from epilib import engine
from epilib.data.papers import population_of, reported
from epilib.engine import simulate, steps
from epilib.inference.fitting import Free, least_squares
from epilib.inference.measures import mape, r_squared, rmse
from epilib.inference.sobol import sobol
from epilib.models.italy import SEIRD, continuous_levels, forced, from_table
from epilib.report.charts import fit_panels, sobol_wheel
from epilib.report.diagram import diagram
from epilib.report.study import Study
from epilib.report.style import COLOURS, REPLAY, curve, legend_above, panels
from epilib.report.text import day_of, escape, glossary, latex, say, short, show, typeset

study = Study("05_fit_italy", overrides)
params = study.params

# %%
N, T_I, end = population_of(params), params.infectious_days, pd.Timestamp(params.end)
year_end = end + pd.Timedelta(days=params.forecast_days)
data = reported(params.country, params.release, params.day_zero, year_end.date())[
    ["cases", "deaths"]
]
OUTPUTS = [*SEIRD.states, "C", "Rt", "beta", "f"]


def day(date):
    return (pd.Timestamp(date) - data.index[0]).days


def score(measure, run, observed):
    return measure(run.loc[observed.index, ["C", "D"]].to_numpy().T, observed.to_numpy().T)


# %%
say(f"""**{escape(params.country)}**, {short(N, 4)} people: {data.cases[end]:,} cases and
    {data.deaths[end]:,} deaths by {day_of(end)}. The {params.forecast_days} days after that are
    held out.""")

# %% [markdown]
# ## The model
#
# $C$ counts everyone who has become infectious. Inside an interval, $\beta$ is constant, or decays
# from a level $\beta_k$: *rationally*, $\beta_k (1 - \rho_k (t - t_k) / t)$, or *exponentially*.

# %%
places = {"S": (0, 0), "E": (1, 0), "I": (2, 0), "R": (3, 0.5), "D": (3, -0.5)}
study.figure(diagram(SEIRD, places), "fig03_seird", "The SEIRD model.", needs_data=False)
typeset(engine.equations(SEIRD))
show(glossary(SEIRD))

# %%
[disease_free] = engine.equilibria(SEIRD)
J = engine.jacobian(SEIRD, ["S", "E", "I"])
say("Equilibria: " + ", ".join(f"{latex(k.name)} = {v}" for k, v in disease_free.items()))
typeset(J=J, trace=J.trace(), determinant=J.det(), R_t=engine.effective_reproduction_number(SEIRD))

# %% [markdown] tags=["paper"]
# **Errata.** The paper has this trace and this determinant, and concludes that the equilibria are
# stable. A zero determinant shows no such thing: with the paper's own first rates, one eigenvalue
# is positive. Its $R(t) = \beta T_I$ also lacks the factor $S/N$.

# %% tags=["paper"]
table1 = params.as_run.published
alpha, beta, I, size, period = sympy.symbols("alpha beta I N T_I")
first_row = {"alpha": table1.alpha.iloc[0], "beta": table1.beta.iloc[0], "T_I": T_I, "S": N, "N": N}
eigenvalues = np.linalg.eigvals(
    np.array(J.subs(disease_free).subs({sympy.Symbol(k): v for k, v in first_row.items()}), float)
)
study.check("trace", sympy.simplify(J.trace() + alpha + beta * I / size + 1 / period) == 0)
study.check("determinant", sympy.simplify(J.det() + I * alpha * beta / (size * period)) == 0)
study.check("stability", eigenvalues.real.max())
study.verdicts()

# %% [markdown]
# ## Which rates matter?
#
# Sobol indices share out an output's variance among the parameters, here over a short outbreak
# with constant rates. A second-order index belongs to a pair.


# %%
def outbreak(theta):
    run = simulate(
        SEIRD, theta | {"N": 1}, {"E": params.sobol.exposed}, params.sobol.days, ["I", "C"]
    )
    return {"peak": run["I"].max(axis=1), "total": run["C"][:, -1]}


indices = sobol(outbreak, params.sobol.ranges, params.sobol.base, params.seed, second_order=True)
caption = """Sobol indices for the peak of I. A ring's area is the total index, a disc's the
    first-order one, and a link's width the second-order one."""
study.figure(
    sobol_wheel(indices.query("output == 'peak'")), "fig04_sobol", caption, needs_data=False
)

# %%
index = dict(iter(indices.set_index("parameter").groupby(["output", "order"]).value))
say(f"""{latex(index["peak", "ST"].idxmax())} leads for the peak of $I$, and
    {latex(index["total", "ST"].idxmax())} for the cumulative count $C$.""")

# %% [markdown] tags=["paper"]
# **Erratum.** The paper says that its chart is for the cumulative count, but its ranking is that of
# the peak. Its ranges also leave out the $\beta$ and $T_I$ that it goes on to use.

# %% tags=["paper"]
study.check("sobol_first", index["peak", "S1"])
study.check("sobol_total", index["peak", "ST"])
study.check("sobol_second", index["peak", "S2"].iloc[[0, 1, 3]])
study.check("sobol_output", index["total", "ST"][["beta", "alpha"]])
study.verdicts()

# %% [markdown] tags=["paper"]
# ## As run
#
# The authors fitted one interval at a time with SLSQP, each from the last one's answer, in shares
# of the population. Table 1 comes back only with two departures from their text:
#
# 1. The objective matches *active* $I$ to cumulative cases, and $C$ to *deaths*. $D$ is not in it.
# 2. $\beta$ decays from a day $\tau$ near the start of the year, and not from $t_k$. Two extra
#    unknowns, $u$ and $v$, serve as $\tau$ and $T_I$, and swap roles outside the objective.

# %% tags=["paper"]
as_run = params.as_run
knots = [*range(day(as_run.start), day(end), as_run.interval_days), day(end)]
shares = data.to_numpy().T / N


def interval(state, first, last, beta, tau, T_I, alpha, rho, f):
    values = {"beta": forced("rational", [first], [beta], [rho], [tau]), "alpha": alpha, "f": f}
    days = np.arange(first, last + 1)
    return simulate(SEIRD, values | {"N": 1, "T_I": T_I}, state, days, OUTPUTS[:6], rtol=1e-10)


# %% tags=["paper"]
def objective(x, state, first, last, printed):
    beta, u, v, *rest = x
    run = interval(state, first, last, beta, *((first, T_I) if printed else (u, v)), *rest)
    onsets = run["C"] - as_run.infected
    matched = [onsets, run["D"]] if printed else [run["I"], onsets]
    return [params.case_weight, 1] @ ((matched - shares[:, first : last + 1])[:, :-1] ** 2).sum(
        axis=1
    )


# %% tags=["paper"]
def fit_in_turn(printed=False, **other_guess):
    x, state = np.array([*(as_run.first_guess | other_guess).values()]), {"I": as_run.infected}
    bounds, held, rows = [(0, None), (0, None), (1, 30), (0, 1), (0, 1), (0, 1)], [], {}
    for first, last in pairwise(knots):
        options = {"bounds": bounds, "constraints": held, "tol": as_run.tolerance}
        x = minimize(objective, x, (state, first, last, printed), "SLSQP", **options).x
        beta, u, v, alpha, rho, f = x
        tau, period = (first, T_I) if printed else (v, u)
        rows[first] = {"beta": beta, "alpha": alpha, "rho": rho, "f": f, "tau": tau}
        state = interval(state, first, last, beta, tau, period, alpha, rho, f).last(SEIRD.states)
        level = beta * (1 - rho * as_run.interval_days / last)  # from here on β may only fall
        held = {"type": "eq", "fun": lambda x, level=level: [x[0] - level, x[2] - T_I]}
    return pd.DataFrame.from_dict(rows, "index").rename_axis("day")


# %% tags=["paper"]
def run_table(table, taus=None):
    values = from_table(table, taus) | {"N": N, "T_I": T_I}
    days = np.arange(knots[0], day(year_end) + 1)
    return simulate(SEIRD, values, {"I": as_run.infected * N}, days, OUTPUTS).dated(params.day_zero)


# %% tags=["paper"]
refit = fit_in_turn()
run = run_table(refit, refit.tau.to_numpy())
fitted = data[pd.Timestamp(as_run.start) : end]
beside = refit[table1.columns].round(4).join(table1.add_suffix(", paper"))
study.table(
    beside, "table1_parameters", "The rates of each interval, refitted as run, and the paper's."
)

# %% tags=["paper"]
gap = (refit[table1.columns] - table1).abs().max(axis=None)
say(f"""All {table1.size} entries come back within {gap:.5f}, and with them $R_0 = \\beta T_I$ =
    {refit.beta.iloc[0] * T_I:.2f} at first and {refit.beta.iloc[-1] * T_I:.2f} at the end.""")
chained = continuous_levels(
    "rational", table1.index.to_numpy(), table1.beta.iloc[0], table1.rho.to_numpy()
)
study.check("table1", gap)
study.check("r0", refit.beta.iloc[[0, -1]] * T_I)
study.check(
    "recursion", np.abs(table1.beta.shift() * chained / np.roll(chained, 1) - table1.beta).max()
)


# %% tags=["paper"]
def alpha_alone(first, last):
    """With the other rates of Table 1 given, the α that suits an interval best."""
    state, row = (run[SEIRD.states].iloc[first - knots[0]] / N).to_dict(), table1.loc[first]

    def cost(alpha):
        return objective([row.beta, T_I, T_I, alpha, row.rho, row.f], state, first, last, False)

    return minimize_scalar(cost, bounds=(0, 1), options={"xatol": 1e-8}).x


gaps = [abs(alpha_alone(first, last) - refit.alpha[first]) for first, last in pairwise(knots[3:])]
study.check("alpha_alone", max(gaps))


# %% tags=["paper"]
def compartments(run, names):
    figure, axes = panels(height=3.2)
    for name in names:
        curve(axes, 100 * run[name] / N, SEIRD.compartments.get(name, "cumulative cases"))
    axes.set_ylabel("Share of the population (%)")
    legend_above(figure, 6 if len(names) < 5 else 3)
    return figure


study.figure(fit_panels(fitted, {"Refit, as run": run[:end]}), "fig05_fit", "The fit as run.")
study.figure(compartments(run[:end], "SEIRDC"), "fig06_compartments", "All the compartments.")
study.figure(compartments(run[:end], "IRDC"), "fig07_without_s_and_e", "The same without S and E.")

# %% tags=["paper"]
say(
    """The paper calls this a good fit. $R^2$ is {:.3f} for cases and {:.2f} for deaths: a flat line
    would follow the deaths better. Here is its forecast.""".format(*score(r_squared, run, fitted))
)
figure = fit_panels(data[fitted.index[0] :], {"Refit, as run": run}, cut=end)
study.figure(figure, "fig08_forecast", "The forecast as run, against what happened.")
study.figure(
    compartments(run, "SEIRDC"), "fig09_forecast_compartments", "All the compartments, carried on."
)
study.figure(
    compartments(run, "IRDC"), "fig10_forecast_without_s_and_e", "The same without S and E."
)

# %% tags=["paper"]
figure, axes = panels(2, 3)
for panel, name in zip(axes, "SEIRDC", strict=True):
    curve(panel, 100 * run[name] / N)
    panel.set_title(SEIRD.compartments.get(name, "cumulative cases").capitalize())
figure.supylabel("Share of the population (%)", size="medium")
study.figure(figure, "fig12_each_compartment", "Each compartment on its own scale.")
too_high = run[["C", "D"]].iloc[-1].to_numpy() / data.iloc[-1] - 1
say(f"""By {day_of(year_end)} it is {too_high.cases:.0%} too high in cases and
    {too_high.deaths:.0%} in deaths.""")

# %% tags=["paper"]
replay = run_table(table1, refit.tau.round().to_numpy())
study.check("totals", run.loc[end, ["C", "D"]])
study.check("rmse", score(rmse, run, fitted))
study.check("deaths_r2", score(r_squared, run, fitted)[1])
study.check("final_state", run[[*"SEIRDC"]].iloc[-1] / N)
study.check("forecast", run[["C", "D"]].iloc[-1])
study.check(
    "replay",
    [*replay.loc[end, ["C", "D"]], *replay[["C", "D"]].iloc[-1], *score(rmse, replay, fitted)],
)
study.check("hundred_cases", ((data.cases > 100).idxmax() - (data.cases > 0).idxmax()).days)
study.verdicts()

# %% [markdown] tags=["paper"]
# ## As printed
#
# Now follow the text. First replay Table 1 with $\beta$ as printed; then refit with $C$ matched to
# cases and $D$ to deaths.

# %% tags=["paper"]
replay_printed, refit_printed = run_table(table1), fit_in_turn(printed=True)
run_printed = run_table(refit_printed)
figure = fit_panels(
    fitted,
    {"Refit, as printed": run_printed[:end]},
    {"Table 1, β as printed": replay_printed[:end]},
)
study.figure(figure, "extra_as_printed", "What the method in the text gives.")
say(f"""The printed formula turns Table 1 into {replay_printed.C[end] / fitted.cases[end]:.1f}
    times the cases reported. The refit follows the cases, but its $\\alpha$ differs from Table 1's
    by up to {(refit_printed.alpha - table1.alpha).abs().max():.2g}, and it too misses the
    deaths.""")

# %% [markdown] tags=["paper"]
# The paper's figure of $R_0$ is a third thing again. It rises inside each interval, because a sign
# is flipped. The printed $\beta$ never rises, and the one that was simulated jumps about.

# %% tags=["paper"]
starts, days = table1.index.to_numpy(), np.arange(knots[0], knots[-1] + 1)
rows = {name: table1[name].to_numpy() for name in ("beta", "rho")}
drawn = engine.piecewise("beta * (1 + rho * (t - first) / first)", starts[1:], first=starts, **rows)
figure, axes = panels()
curve(axes, pd.Series(T_I * drawn(days), fitted.index), "As drawn in the paper", **REPLAY)
curve(axes, T_I * replay_printed.beta[:end], "As printed")
curve(axes, T_I * run.beta[:end], "As run")
axes.set(ylabel=r"$\beta\,T_I$", ylim=(0, None))
legend_above(figure)
study.figure(figure, "fig11_r0", "The paper's R0 over time, in its three versions.")

# %% tags=["paper"]
study.check(
    "printed_replay", [*replay_printed.loc[end, ["C", "D"]], *score(rmse, replay_printed, fitted)]
)
study.check("printed_refit", score(rmse, run_printed, fitted)[0])
study.check("sawtooth", T_I * drawn(days).max())
study.check("effective", run.Rt[end])
study.verdicts()

# %% [markdown] tags=["paper"]
# ## Why $R_0 = 27.64$ means nothing
#
# Start the same search from another first guess of $\beta$.

# %% tags=["paper"]
rows = {}
for guess in sorted([*as_run.other_guesses, as_run.first_guess["beta"]]):
    table = fit_in_turn(beta=guess)
    other = run_table(table, table.tau.to_numpy())
    rows[guess] = [
        guess * T_I,
        table.beta.iloc[0] * T_I,
        score(rmse, other, fitted)[0],
        100 * other.E[end] / N,
    ]
columns = ["R0 of the guess", "R0 of the fit", "RMSE of cases", "exposed at the end (%)"]
guesses = pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("first guess of β")
study.table(guesses, "extra_first_guess", "The fit as run, from different first guesses.")

# %% tags=["paper"]
latency = 1 / refit.alpha / 365
say(f"""**The fitted $R_0$ is the first guess, handed back**, and every guess fits equally well.
    With so large a $\\beta$, people pour into $E$: {short(run.E[end])} of them by {day_of(end)}.
    The fit then draws the case curve by letting them out slowly, with incubation times of up to
    {latency.max():.0f} years (median {latency.median():.0f}). Any $\\beta$ that keeps $E$ full
    will do. Nor is $f$ fitted: deaths are not in the objective, so it stays at its own first
    guess.""")
study.check("first_guess", guesses["R0 of the fit"])
study.check("f_unfitted", fit_in_turn(f=2 * as_run.first_guess["f"]).f.median())
study.verdicts()

# %% [markdown]
# ## Constrained: the fit to use
#
# We **assume** a plausible incubation time, let each interval's $\beta$ start at any level, so that
# it can rise, and fit all intervals at once to daily cases and deaths. A square root evens out the
# noise of counts.

# %%
settings = params.constrained
start = pd.Timestamp(settings.start)
cases_0, deaths_0 = data.loc[start]


def evened(cumulative):
    return np.sqrt(np.maximum(np.diff(cumulative), 0) + 1)


def run_forced(theta, shape, starts, last, outputs):
    levels, rhos, fs = (
        np.array([theta.get(f"{name}[{k}]", 0) for k in starts]) for name in ("level", "rho", "f")
    )
    values = {"beta": forced(shape, starts, levels, rhos), "f": steps(starts[1:], fs)}
    values |= {"N": N, "T_I": T_I, "alpha": 1 / settings.incubation_days}
    initial = {"E": theta["E_0"], "I": cases_0 - deaths_0, "D": deaths_0}
    return simulate(SEIRD, values, initial, np.arange(starts[0], day(last) + 1), outputs)


# %%
def forecast_from(theta, shape, starts, last):
    """The run to `last`, and on from there with β and f frozen."""
    final = run_forced(theta, shape, starts, last, ["beta", "f"]).last(["beta", "f"])
    frozen = {f"level[{day(last)}]": final["beta"], f"f[{day(last)}]": final["f"]}
    run = run_forced(theta | frozen, shape, [*starts, day(last)], year_end, OUTPUTS)
    return run.dated(params.day_zero)


# %%
def fit_forced(shape, length, last):
    observed = evened(data[start:last].to_numpy().T)
    starts = day(start) + length * np.arange(max(1, round(observed.shape[1] / length)))
    names = ["level", "f"] + ["rho"] * (shape != "constant")
    unknowns = {f"{name}[{k}]": getattr(settings, name) for name in names for k in starts}
    unknowns["E_0"] = Free(cases_0, 0, 100 * cases_0 + 100)

    def residuals(theta):
        run = run_forced(theta, shape, starts, last, ["C", "D"])
        cases, deaths = evened(run["C"]) - observed[0], evened(run["D"]) - observed[1]
        return np.hstack([np.sqrt(params.case_weight) * cases, deaths])

    fit = least_squares(residuals, unknowns, tolerance=1e-5)
    return fit, forecast_from(fit.values, shape, starts, last)


# %% [markdown]
# Shorter intervals always fit better. The Bayesian information criterion (BIC) charges for each
# parameter, and the lowest wins.

# %%
fits = {
    choice: fit_forced(*choice, end) for choice in product(settings.shapes, settings.interval_days)
}
bic = pd.Series({choice: fit.bic for choice, (fit, _) in fits.items()}).rename_axis(["shape", None])
table = bic.unstack(sort=False).add_suffix(" days").round()
study.table(table, "extra_bic", "BIC by shape of β and by length of interval.")

# %%
shape, length = bic.idxmin()
best, constrained = fits[shape, length]
errors = score(rmse, constrained, data[start:end][1:])
caption = f"The constrained fit ({shape} β, intervals of {length} days) and its forecast."
study.figure(
    fit_panels(data[start:], {"Refit, constrained": constrained}, cut=end),
    "extra_constrained",
    caption,
)
say(f"""The winner leads by {bic.nsmallest(2).diff().iloc[-1]:.0f} points. It has {len(best.free)}
    parameters, {len(best.at_bound)} of them on a bound, and its search
    {"converged" if best.converged else "did not converge"}. Its RMSE is {errors[0]:,.0f} cases and
    {errors[1]:,.0f} deaths, and never more than {constrained.E.max() / N:.2%} of the people are
    exposed.""")

# %%
simplest = bic[settings.shapes[0]].idxmin()
rivals = list(dict.fromkeys([(shape, length), (settings.shapes[0], simplest)]))
figure, (left, right) = panels(1, 2)
for (name, days), colour in zip(rivals, (COLOURS["C"], COLOURS["I"]), strict=False):
    rates = fits[name, days][1][:end]
    curve(left, rates.Rt, f"{name}, {days} days", color=colour, lw=1.2)
    curve(right, 100 * rates.f, color=colour, lw=1.2)
left.axhline(1, color="black", lw=0.7)
left.set_ylabel("$R_t$")
right.set_ylabel("Cases who die (%)")
legend_above(figure)
caption = (
    f"Rt and fatality. The height of Rt rests on the assumed infectious period of {T_I:g} days."
)
study.figure(figure, "extra_constrained_rates", caption)

# %% [markdown] tags=["paper"]
# The winner's saw teeth are no epidemiology: with intervals of a week, a decaying $\beta$ learns
# the weekly rhythm of reporting. Its lead in BIC is slight. Use it for the curve of counts, and
# read $R_t$ from the constant shape.

# %% [markdown]
# ## Is it overfitted?
#
# We cut the data, refit, and forecast with $\beta$ and $f$ frozen. The shape and the length were
# chosen on all the data, which if anything favours the model over the straight line.

# %%
rows = {}
for cut in map(pd.Timestamp, settings.holdout_dates):
    future = data[cut:][1 : params.forecast_days + 1]
    line = data.cases[cut] + data.cases.diff(7)[cut] / 7 * np.arange(1, len(future) + 1)
    rows[cut] = {"straight line": mape(line, future.cases).item()}
    for name, days in rivals:
        forecast = (fits[name, days] if cut == end else fit_forced(name, days, cut))[1]
        rows[cut][f"{name}, {days} days"] = score(mape, forecast, future)[0]
holdouts = pd.DataFrame.from_dict(rows, "index").rename_axis("cut")

# %% tags=["paper"]
for cut in holdouts.index:
    known = refit[refit.index < day(cut)]
    forecast = run_table(known, known.tau.to_numpy())
    holdouts.loc[cut, "paper, as run"] = score(
        mape, forecast, data[cut:][1 : params.forecast_days + 1]
    )[0]

# %%
caption = f"Mean error of total cases, in percent, in the {params.forecast_days} days after a cut."
study.table(holdouts.round(1), "extra_holdouts", caption)
ours, inside = (
    holdouts[f"{shape}, {length} days"],
    score(mape, constrained, data[holdouts.index[0] : end])[0],
)
say(f"""On days that it was fitted to, the model is off by {inside:.1f}%; on unseen days by
    {ours.mean():.1f}% on average, and by {ours.max():.0f}% at worst. The {settings.shapes[0]}
    shape averages {holdouts[f"{settings.shapes[0]}, {simplest} days"].mean():.1f}%, and the
    straight line {holdouts["straight line"].mean():.1f}%. The close fit says little about the
    weeks to come.""")

# %% tags=["paper"]
study.check("constrained_rmse", errors)
study.check("constrained_december", score(mape, constrained, data[end:][1:]))
study.check("constrained_exposed", 100 * constrained.E.max() / N)
study.check("overfitting", holdouts["paper, as run"])
study.verdicts()
