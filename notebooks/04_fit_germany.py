# %% [markdown]
# # Fitting two waves
#
# Can one compartmental model follow a country through two waves? We fit the SEIARD model of
# notebook 02 to each wave in turn, ask which of its parameters the data really fix, and then fit
# the whole period at once.

# %% [markdown] tags=["paper"]
# This is Araujo's study of Germany in 2020. Solid lines are **refitted** here by the paper's
# protocol. Dashed lines **replay** the author's own parameters, at full precision. That protocol
# has a slip, which we keep until its own section: the second wave is fitted with a rising fatality
# and drawn with a falling one.

# %% tags=["parameters"]
overrides = {}  # changes to params/germany.yaml; params/examples/ has another country

# %%
from collections import namedtuple
from functools import partial

import numpy as np
import pandas as pd

from epilib.data.papers import population_of, reported
from epilib.engine import simulate, steps
from epilib.inference.fitting import least_squares, profile, supported_range
from epilib.inference.measures import median_relative_error
from epilib.inference.splines import FreeSpline
from epilib.models.germany import SEIARD, first_wave, second_wave
from epilib.report.charts import fit_panels
from epilib.report.study import Study
from epilib.report.style import REPLAY, curve, legend_above, panels, panels_for, points
from epilib.report.text import day_of, escape, latex, say, short

study = Study("04_fit_germany", overrides)
params = study.params

# %%
N = population_of(params)
data = reported(params.country, params.release, params.wave1.start, params.wave2.end)
data, split = data[["cases", "deaths"]], pd.Timestamp(params.wave1.end)
say(f"""**{escape(params.country)}**, {short(N, 4)} people. The first wave runs from
    {day_of(data.index[0])} to {day_of(split)}, and the second on to {day_of(data.index[-1])}.""")

# %% [markdown]
# ## The method
#
# A wave is a stretch of data, a rule for how $\beta$ and $\delta$ change, and a starting state.
# The fit minimises the sum of squares (SSE) between the model's detected cases $C$ and the
# cumulative cases reported. Deaths do not enter it. *Error* means the median relative error.

# %%
Wave = namedtuple("Wave", ["data", "values", "initial"])


def residuals(wave, theta):
    run = simulate(SEIARD, wave.values(theta | {"N": N}), wave.initial, len(wave.data) - 1, ["C"])
    return run["C"] - wave.data.cases.to_numpy()


def fit(wave, parameters):
    return least_squares(partial(residuals, wave), parameters, params.starts, params.seed)


# %%
def trace(wave, theta, days=None):
    outputs = [*SEIARD.states, "C", "Rt", "beta", "delta"]
    values, days = wave.values(theta | {"N": N}), days or len(wave.data) - 1
    return simulate(SEIARD, values, wave.initial, days, outputs).dated(wave.data.index[0])


def errors(run, observed):
    return median_relative_error(
        run.loc[observed.index, ["C", "D"]].to_numpy().T, observed.to_numpy().T
    )


# %% [markdown]
# The second wave starts from the state in which the model ends the first.

# %%
falling, rising = partial(second_wave, rising=False), partial(second_wave, rising=True)
first_day = {"I_D": max(data.cases.iloc[0], 1), "E": params.wave1.unseen, "I": params.wave1.unseen}
wave1 = Wave(data[:split], first_wave, first_day)
fit1 = fit(wave1, params.wave1.parameters)
run1 = trace(wave1, fit1.values)

wave2 = Wave(data[split:], falling, run1[SEIARD.states].iloc[-1].to_dict())
wave2_as_fitted = wave2._replace(values=rising) if params.wave2.fit_rising_fatality else wave2
fit2 = fit(wave2_as_fitted, params.wave2.parameters)
run2 = trace(wave2, fit2.values)

# %% [markdown]
# To see how well a fit forecasts, we make it again without the last days of its wave.

# %%
held = params.holdout_days
short1 = fit(wave1._replace(data=wave1.data[:-held]), params.wave1.parameters)
short2 = fit(wave2_as_fitted._replace(data=wave2.data[:-held]), params.wave2.parameters)
ahead1, ahead2 = trace(wave1, short1.values), trace(wave2, short2.values)
replays = {1: {}, 2: {}, "both": {}}  # these stay empty where there is no paper to replay
printed = {}

# %% tags=["paper"]
published = params.published
replay1 = trace(wave1, fit1.values | published.wave1)
wave2_published = wave2._replace(initial=replay1[SEIARD.states].iloc[-1].to_dict())
replay2 = trace(wave2_published, fit2.values | published.wave2)
replay = pd.concat([replay1[:-1], replay2])
replays = {
    key: {"Replay": run} for key, run in zip(replays, [replay1, replay2, replay], strict=True)
}
printed = {3: published.wave1_printed, 4: published.wave1_holdout}
printed |= {5: published.wave2_printed, 6: published.wave2_holdout}


# %%
def save_estimates(number, slug, result, caption):
    table = pd.DataFrame(map(vars, result.free.values()), pd.Index(result.free, name="parameter"))
    table = table[["low", "high"]].assign(refit=result.estimates)
    if number in printed:
        table["paper"] = pd.Series(printed[number])
    study.table(table, f"table{number}_{slug}", f"{caption} {result}")


# %%
def over_time(name, label, run, replayed):
    figure, axes = panels(height=3)
    curve(axes, run[name], "Refit")
    for replay_label, other in replayed.items():
        curve(axes, other[name], replay_label, **REPLAY)
    if name == "Rt":
        axes.axhline(1, color="black", lw=0.7)
    axes.set(ylabel=label, ylim=(0, None))
    legend_above(figure)
    return figure


# %% [markdown]
# ## What shape should transmission have?
#
# First let $\beta$ jump on the dates of the main measures. We fit only these levels, and assume
# the other parameters of the logistic fits above.


# %%
def fit_steps(wave, settings, theta):
    breaks = [(pd.Timestamp(date) - wave.data.index[0]).days for date in settings.step_dates]
    levels = {f"b_{k}": settings.step_level for k in range(len(breaks) + 1)}
    stepped = wave._replace(
        values=lambda theta: (
            wave.values(theta) | {"beta": steps(breaks, [theta[k] for k in levels])}
        )
    )
    result = fit(stepped, theta | levels)
    return result, trace(stepped, result.values)


steps1, stepped1 = fit_steps(wave1, params.wave1, fit1.values)
steps2, stepped2 = fit_steps(wave2_as_fitted, params.wave2, fit2.values)


# %%
for number, stepped, smooth in (1, stepped1, run1), (2, stepped2, run2):
    figure, axes = panels(height=3)
    curve(axes, stepped.beta, "Steps, refit", ds="steps-post")
    curve(axes, smooth.beta, "Logistic, refit")
    if replays[number]:
        levels = dict(enumerate(getattr(params.published, f"wave{number}_steps")))
        piece = (stepped.beta.diff().fillna(0) != 0).cumsum()
        curve(axes, piece.map(levels), "Steps, paper", ds="steps-post", **REPLAY)
    axes.set(ylabel=r"$\beta$ (per day)", ylim=(0, None))
    legend_above(figure)
    caption = f"Transmission in steps, wave {number}."
    study.figure(figure, f"fig0{number + 3}_steps_wave{number}", caption)

# %%
say(f"""In the first wave the steps leave {steps1.sse / fit1.sse:.1f} times the SSE of the logistic
    curve, and in the second {steps2.sse / fit2.sse:.2f} times.""")

# %% [markdown] tags=["paper"]
# The paper's steps have the same shape but other levels, because it does not say what its other
# parameters were. **Erratum:** it finds the logistic curve better in both waves; by its own
# objective that holds only in the first.

# %% tags=["paper"]
study.check("steps1", steps1.estimates)
study.check("steps1_shape", np.argsort(steps1.estimates.to_numpy()))
study.check("steps2", steps2.estimates)
study.check("steps2_shape", np.argsort(steps2.estimates.to_numpy()))
study.check("steps_against_logistic", steps2.sse / fit2.sse)
study.verdicts()

# %% [markdown]
# ## The first wave

# %%
study.figure(fit_panels(wave1.data, {"Refit": run1}, replays[1]), "fig09_wave1", "The first wave.")
save_estimates(3, "wave1", fit1, "Parameters of the first wave.")

# %%
figure = over_time("Rt", "$R_t$", run1, replays[1])
study.figure(figure, "fig10_rt_wave1", "The effective reproduction number in the first wave.")
figure = over_time("beta", r"$\beta$ (per day)", run1, replays[1])
study.figure(figure, "fig11_beta_wave1", "Transmission in the first wave.")


# %%
def first_below_one(run):
    return run.Rt[run.Rt < 1].first_valid_index()


turned = first_below_one(run1)
say(f"""$R_0$ is {run1.Rt.iloc[0]:.2f}, and $R_t$
    {f"falls below 1 on {day_of(turned)}" if turned else "stays above 1"}. The error is
    {errors(run1, wave1.data)[0]:.3f} for cases and {errors(run1, wave1.data)[1]:.3f} for
    deaths.""")

# %% tags=["paper"]
study.check("r0_refit", run1.Rt.iloc[0])
study.check("r0_replay", replay1.Rt.iloc[0])
study.check("sse1", fit1.sse)
study.check("midpoint1", fit1.values["x_0"])
study.check("errors1_refit", errors(run1, wave1.data))
study.check("errors1", errors(replay1, wave1.data))
study.check("turn1", first_below_one(replay1))
study.verdicts()

# %% [markdown]
# Would the fit have foreseen the end of the wave?


# %%
def holdout_figure(wave, run):
    figure, (left, right) = panels(1, 2)
    for axes, days in (left, slice(-held)), (right, slice(None)):
        points(axes, wave.data.cases[days])
        curve(axes, run.C[days], "Refit")
        axes.set_ylabel("Cumulative cases")
    right.axvline(run.index[-held - 1], color="#555555", lw=0.8, ls=":", label="Last day fitted")
    legend_above(figure)
    return figure


def holdout_verdict(wave, run):
    miss = run.C.iloc[-1] / wave.data.cases.iloc[-1] - 1
    say(f"""The error for cases is {errors(run, wave.data[:-held])[0]:.3f} on the days fitted and
        {errors(run, wave.data[-held:])[0]:.3f} on the {held} held out. The last day is off by
        {miss:+.0%}.""")


# %%
caption = (
    f"The first wave fitted without its last {held} days (left), and run through them (right)."
)
study.figure(holdout_figure(wave1, ahead1), "fig12_holdout_wave1", caption)
save_estimates(4, "holdout_wave1", short1, "Parameters of the shortened first wave.")
holdout_verdict(wave1, ahead1)

# %% [markdown] tags=["paper"]
# **Errata.** The paper's Table 4 is not the least-squares optimum: ours has a lower SSE than its
# curve, with $\gamma_D$ on the opposite bound. And its "forecast" error of 0.01 is mislabelled: it
# is taken over the whole wave. The forecast itself is good.

# %% tags=["paper"]
study.check("holdout1_parameters", short1.estimates[["gamma_D", "delta"]])
study.check("holdout1_sse", short1.sse)
study.check("holdout1_midpoint", short1.values["x_0"])
study.check(
    "holdout1_errors", [errors(ahead1, days)[0] for days in (wave1.data[:-held], wave1.data)]
)
study.verdicts()

# %% [markdown]
# ## The second wave

# %%
study.figure(fit_panels(wave2.data, {"Refit": run2}, replays[2]), "fig13_wave2", "The second wave.")
save_estimates(5, "wave2", fit2, "Parameters of the second wave.")

# %%
figure = over_time("beta", r"$\beta$ (per day)", run2, replays[2])
study.figure(figure, "fig14_beta_wave2", "Transmission in the second wave.")
figure = over_time("delta", r"$\delta$, share of cases who die", run2, replays[2])
study.figure(figure, "fig15_fatality_wave2", "Fatality in the second wave.")
figure = over_time("Rt", "$R_t$", run2, replays[2])
study.figure(figure, "fig16_rt_wave2", "The effective reproduction number in the second wave.")

# %% tags=["paper"]
onward = trace(wave2_published, fit2.values | published.wave2, days=500)
turned = first_below_one(onward)
say(f"""Replayed onward with nothing changed, $R_t$ falls below 1 on {day_of(turned)}, after
    {short(onward.C[turned], 2)} cases. That is immunity alone at work, since this $\\beta$ cannot
    fall again: it is no forecast.""")
study.check("sse2", fit2.sse)
study.check("errors2", errors(replay2, wave2.data)[0])
study.check("death_error2", errors(replay2, wave2.data)[1])
study.check("totals2", replay2[["C", "D"]].iloc[-1])
study.check("turn2", turned)
study.check("turn2_refit", first_below_one(trace(wave2, fit2.values, days=500)))
study.verdicts()

# %%
caption = (
    f"The second wave fitted without its last {held} days (left), and run through them (right)."
)
study.figure(holdout_figure(wave2, ahead2), "fig17_holdout_wave2", caption)
save_estimates(6, "holdout_wave2", short2, "Parameters of the shortened second wave.")
holdout_verdict(wave2, ahead2)

# %% [markdown]
# ## Both waves

# %%
joined = pd.concat([run1[:-1], run2])
figure = fit_panels(data, {"Refit": joined}, replays["both"])
study.figure(figure, "fig18_both_waves", "The two fits, joined.")
say("The error is {:.3f} for cases and {:.3f} for deaths.".format(*errors(joined, data)))

# %% tags=["paper"]
rounded1 = trace(wave1, fit1.values | published.wave1_printed)
say(f"""The paper's tables round too hard to be replayed: Table 3 as printed has an error of
    {errors(rounded1, wave1.data)[0]:.3f} for cases, against
    {errors(replay1, wave1.data)[0]:.3f}.""")
study.check("holdout2_sse", short2.sse)
study.check("holdout2_midpoint", short2.values["x_0"])
study.check("holdout2_error", errors(ahead2, wave2.data[:-held])[0])
study.check("holdout2_total", ahead2.C.iloc[-1])
study.check("errors_joined", errors(replay, data))
study.check("rounded", errors(rounded1, wave1.data))
study.verdicts()

# %% [markdown] tags=["paper"]
# ## The fatality erratum
#
# The paper says that fatality *falls* in the second wave, and prints
# $\delta(t) = \delta_1 + (\delta_0 - \delta_1) / (1 + e^{\mu(dat - t)})$, which *rises*. Its
# parameters were fitted with the rising form, and its figures drawn with the falling one. So far we
# have done the same. What does the slip cost?

# %% tags=["paper"]
as_fitted = trace(wave2_published._replace(values=rising), fit2.values | published.wave2)
consistent = trace(wave2, fit(wave2, params.wave2.parameters).values)
runs = {"Refit, one form throughout": consistent, "Replay as fitted: δ rises": as_fitted}
drawn = {"Replay as drawn: δ falls": replay2}
caption = (
    "The published parameters of the second wave under each form of δ, and a consistent refit."
)
study.figure(fit_panels(wave2.data, runs, drawn), "extra_fatality_erratum", caption)

# %% tags=["paper"]
last = wave2.data.iloc[-1]
overshoot = [run.C.iloc[-1] / last.cases - 1 for run in (replay2, consistent)]
sse = [((run.C - wave2.data.cases) ** 2).sum() for run in (as_fitted, replay2)]
say(f"""The curve that was fitted has {as_fitted.D.iloc[-1]:,.0f} deaths, where {last.deaths:,} were
    reported. The curve that was drawn is close on deaths, but has {sse[1] / sse[0]:.1f} times
    the SSE. It overshoots the cases by {overshoot[0]:.1%}, which the paper blames on a $\\beta$
    that cannot fall. With one form of $\\delta$ throughout, the overshoot is
    {overshoot[1]:.1%}.""")
study.check("rising_deaths", as_fitted.D.iloc[-1])
study.check("overshoot", overshoot)
study.verdicts()

# %% [markdown]
# ## Which parameters do the data fix?
#
# A *profile likelihood* holds one parameter at each value in turn and refits the others. Where the
# SSE hardly rises, the data have no opinion. The dotted line is the 95% limit for independent
# errors. Errors in a cumulative series are far from independent, so the true ranges are wider.
# A sudden wall is no evidence either: it is where another parameter runs into its bound.


# %%
def profiles(wave, best):
    for name, free in best.free.items():
        grid = np.union1d(np.linspace(free.low, free.high, 9), [best.values[name]])
        yield name, profile(partial(residuals, wave), best, name, grid).sse


fits = {1: fit1, 2: fit2}
sums = {1: dict(profiles(wave1, fit1)), 2: dict(profiles(wave2_as_fitted, fit2))}

# %%
for number, best in fits.items():
    figure, axes = panels_for(len(best.free), 3, row_height=1.8, sharey=True)
    for panel, (name, sse) in zip(axes, sums[number].items(), strict=True):
        panel.plot(100 * (sse / best.sse - 1), marker=".")
        panel.axhline(100 * (best.sse_limit / best.sse - 1), color="black", lw=0.8, ls=":")
        panel.set(xlabel=latex(name), ylim=(-2, 30))
    figure.supylabel("Rise in SSE (%)", size="medium")
    caption = f"Profiles of wave {number}, from bound to bound. Flat means not identified."
    study.figure(figure, f"extra_profiles_wave{number}", caption)

# %%
rows = []
for number, best in fits.items():
    for name, sse in sums[number].items():
        low, high = supported_range(sse, best.sse_limit)
        rows.append((number, name, low, high, (high - low) / np.ptp(sse.index)))
ranges = pd.DataFrame(rows, columns=["wave", "parameter", "from", "to", "share of bounds"])
study.table(ranges, "extra_identifiability", "The values that lie under each profile's limit.")
loose = ranges[ranges["share of bounds"] > 0.9].groupby("wave").parameter
for number, names in loose:
    say(f"In wave {number}, the bounds alone decide {', '.join(map(latex, names))}.")

# %% [markdown]
# Fatality cannot be otherwise. Cases depend on $\gamma_D$ and a constant $\delta$ only through
# $\gamma_D / (1 - \delta)$, the rate of leaving $I_D$. Double $\delta$ at the same rate:

# %%
delta, gamma_D = fit1.values["delta"], fit1.values["gamma_D"]
same_exit = {"delta": 2 * delta, "gamma_D": gamma_D * (1 - 2 * delta) / (1 - delta)}
change = (trace(wave1, fit1.values | same_exit) / run1 - 1).iloc[-1]
say(f"""Cases change by {abs(change.C):.6%} and deaths by {change.D:.0%}. A fit to cases alone says
    nothing about fatality.""")

# %% [markdown] tags=["paper"]
# The paper concludes that fatality fell from 5% to 1%, and that recovery sped up from 14 days to 7.
# All four numbers are bounds that the author chose. Even a narrow profile holds only for one
# window of data, as Tables 3 and 4 show.

# %% tags=["paper"]
say(f"""A recovery time of 14 days in the second wave raises its SSE by
    {sums[2]["gamma_D"].iloc[0] / fit2.sse - 1:.1%}. Dropping the last {held} days of the first
    takes $\\gamma_D$ from {fit1.values["gamma_D"]:.3f} to {short1.values["gamma_D"]:.3f}, and
    $R_0$ from {run1.Rt.iloc[0]:.2f} to {ahead1.Rt.iloc[0]:.2f}. The day of the turn, $x_0$, moves
    by just {abs(fit1.values["x_0"] - short1.values["x_0"]):.1f}.""")
shares = ranges.set_index(["wave", "parameter"])["share of bounds"]
study.check("fatality_free", shares[[(1, "delta"), (2, "delta_0"), (2, "delta_1")]].min())
study.check("recovery_free", shares[2, "gamma_D"])
study.verdicts()

# %% [markdown]
# ## One fit for the whole period
#
# Now let $\log\beta$ and $\mathrm{logit}\,\delta$ be splines, free to rise and fall, and fit cases
# and deaths together in one run. Residuals are on a log scale, so that both series count, and a
# penalty on each bend keeps the splines smooth. The other parameters are **assumed**.

# %%
flexible = params.flexible


def flexible_values(beta, delta, theta):
    return flexible.fixed | {"N": N, "beta": beta.schedule(theta), "delta": delta.schedule(theta)}


def penalised(beta, delta, observed, theta):
    values, offset = flexible_values(beta, delta, theta), flexible.offset
    run = simulate(SEIARD, values, wave1.initial, len(observed) - 1, ["C", "D"])
    ratios = (np.hstack([run["C"], run["D"]]) + offset) / (observed.to_numpy().T.ravel() + offset)
    gaps = np.log(ratios) / flexible.relative_noise
    return np.hstack([gaps, beta.roughness(theta), delta.roughness(theta)])


# %%
def fit_flexible(observed):
    beta = FreeSpline("beta", len(observed) - 1, flexible.transmission_knot_days, "log")
    delta = FreeSpline("delta", len(observed) - 1, flexible.fatality_knot_days, "logit")
    unknowns = beta.parameters(0.25, 0.001, 10) | delta.parameters(0.03, 1e-4, 0.6)
    result = least_squares(partial(penalised, beta, delta, observed), unknowns, tolerance=1e-6)
    everything = Wave(data, partial(flexible_values, beta, delta), wave1.initial)
    return result, trace(everything, result.values)


# %%
whole_fit, whole = fit_flexible(data)
figure = fit_panels(data, {"One flexible fit": whole, "Two logistic fits": joined})
study.figure(figure, "extra_whole_period", "Cases and deaths fitted together, in one run.")
say(
    """With {} coefficients, the error is {:.4f} for cases and {:.4f} for deaths, against {:.3f} and
    {:.3f} before. {}""".format(
        len(whole_fit.free), *errors(whole, data), *errors(joined, data), whole_fit
    )
)

# %%
figure, (left, right) = panels(1, 2)
seen = whole[data.cases >= flexible.offset]  # before that, the data hardly bind the splines
curve(left, seen.Rt)
curve(right, 100 * seen.delta[data.deaths >= flexible.offset / 10], color="black")
left.axhline(1, color="black", lw=0.7)
left.set(ylabel="$R_t$", ylim=(0, None))
right.set(ylabel="Detected cases who die (%)", ylim=(0, None))
study.figure(figure, "extra_whole_period_rates", "Rt and fatality under the flexible fit.")

# %% [markdown]
# A closer fit need not forecast better. We cut the data at several dates, refit, and hold $\beta$
# and $\delta$ at their last values. The rival is a straight line through the last week.

# %%
rows = {}
for cut in map(pd.Timestamp, flexible.holdout_dates):
    known, future = data[:cut], data[cut:][1 : held + 1]
    forecast = fit_flexible(known)[1]
    line = known.cases.iloc[-1] + known.cases.diff(7).iloc[-1] / 7 * np.arange(1, held + 1)
    miss = forecast.C[future.index[-1]] / future.cases.iloc[-1] - 1
    rows[cut] = [*errors(forecast, future), miss, median_relative_error(line, future.cases).item()]
columns = ["cases", "deaths", "last day of cases", "straight line, cases"]
holdouts = pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("cut")
study.table(holdouts, "extra_whole_period_holdouts", f"Errors over the {held} days after each cut.")

# %%
wins, final = (holdouts.cases < holdouts["straight line, cases"]).sum(), holdouts.iloc[-1]
say(f"""The model beats the straight line at {wins} of {len(holdouts)} cuts. After the last cut its
    error for cases is {final.cases:.3f}, and its last day is off by
    {final["last day of cases"]:+.0%}. A spline describes the past; it cannot know of measures that
    are yet to come.""")

# %% tags=["paper"]
study.check("whole_period", errors(whole, data))
study.check("whole_period_holdout", final.cases)
study.verdicts()
