# %% [markdown]
# # Lockdown or behaviour? Two cohorts in Germany's first wave
#
# Bahri's model splits the infected into old and young, and lets two things cut transmission:
# people's own caution, and a lockdown. The paper finds that the lockdown did nearly all the work,
# and that the model fits within 5%. Do both findings hold?

# %% tags=["parameters"]
overrides = {}  # changes to params/cohorts.yaml, such as {"steps": 50000}

# %%
import numpy as np
import pandas as pd
from scipy.optimize import differential_evolution

from epilib import engine
from epilib.data.papers import population_of, reported
from epilib.inference.mcmc import sample
from epilib.inference.measures import pooled_smape, smape
from epilib.models.cohorts import COHORTS
from epilib.report.charts import corner_plot, fit_panels
from epilib.report.diagram import diagram
from epilib.report.study import Study
from epilib.report.style import PALETTE, band, curve, legend_above, panels, points
from epilib.report.text import day_of, latex, say, short, typeset

study = Study("10_germany_cohorts", overrides)
params = study.params

# %%
N = population_of(params)
data = reported(params.country, params.release, params.start, params.end)
daily = data.diff()
figure, axes = panels(1, 2, height=3)
for panel, name in zip(axes, ["cases", "deaths"], strict=True):
    points(panel, daily[name])
    panel.set_ylabel(f"New {name} per day")
study.figure(figure, "fig01_data", f"Reported cases and deaths in {params.country}.")
say(f"Daily cases peak at {daily.cases.max():,.0f} on {day_of(daily.cases.idxmax())}.")
study.check("peak", daily.cases.idxmax())

# %% [markdown]
# ## The model, reconstructed
#
# The paper prints only some of its equations, and we have not seen its Vensim files.
#
# - **Stated:** the flows into and out of the cohorts, and that only the old die. Transmission is
#   $(R_0/T_{r2})(S/N)(1-B)$. The lockdown is a step through a third-order delay, $K$. Calibration
#   is by MCMC on cases and deaths.
# - **Assumed**, after the model by Fiddaman that it cites: the two policies multiply. Behaviour $B$
#   ramps up from day 0 through a third-order delay. Euler's method takes eighths of a day.
# - **Assumed** by us: the population, one first case, and the error measure and its window. Whether
#   the old transmit is open, so we run both readings, $w = 0$ and $w = 1$.

# %%
places = {
    "S": (0, 0),
    "E": (1, 0),
    "I_1": (2, 0.6),
    "I_2": (2, -0.6),
    "D": (3, 0.6),
    "R": (3, -0.6),
}
study.figure(
    diagram(COHORTS, places),
    "fig02_model",
    "The stocks and flows, reconstructed.",
    needs_data=False,
)
typeset(engine.equations(COHORTS))

# %%
meanings = {name: COHORTS.parameters[name].meaning for name in params.ranges}
ranges = pd.DataFrame.from_dict(params.ranges, "index", columns=["low", "high"]).rename_axis(
    "parameter"
)
table = ranges.assign(meaning=meanings)[["meaning", "low", "high"]]
study.table(
    table, "table1_ranges", "The ranges to calibrate within. Times are in days.", needs_data=False
)


# %%
def day(date):
    return (date - params.start).days


def run(theta, days=(params.end - params.start).days, step=params.step):
    """Cases, deaths and recovered, as an array (..., 3, days)."""
    values = {"N": N, "w": 0, "h": step or 1e-9, "n_0": params.first_cases} | theta
    first = values.pop("n_0")
    initial = {"I_1": theta["f"] * first, "I_2": (1 - theta["f"]) * first}
    return np.stack(
        [*engine.simulate(COHORTS, values, initial, days, [*"CDR"], step=step).values()], -2
    )


# %%
def dated(theta):
    return pd.DataFrame(run(theta).T, data.index, ["C", "D", "R"])


def scores(theta, since=params.score_from):
    return smape(run(theta)[..., day(since) :], data.to_numpy().T[:, day(since) :])


# %% [markdown]
# ## The published values do not give the published fit
#
# The paper's table is garbled. It gives the old a recovery time of 5 days, and behaviour a reaction
# time of 15, outside its own range. Our *replay* reads the recovery time as 15, which is an
# inference, and takes the number of first cases that suits it best.

# %%
replay = params.published | params.replay
literal = replay | {"T_r1": params.published["T_r1"]}
say(f"""With 5 days, {run(literal)[1, -1]:,.0f} die by {day_of(params.end)}; with 15,
    {run(replay)[1, -1]:,.0f}; reported were {data.deaths.iloc[-1]:,}. The replay also hangs on the
    time step: {short(run(replay)[0, -1])} cases as it stands, {short(run(replay, step=1)[0, -1])}
    with daily steps, and {short(run(replay, step=None)[0, -1])} when solved exactly.""")
study.check("replay_totals", run(replay)[:, -1])
study.check("replay_literal", run(literal)[1, -1])
study.check("replay_steps", [run(replay, step=step)[0, -1] for step in (1, 0.5, None)])
study.check("replay_scores", scores(replay))
study.check("true_r0", engine.reproduction_number(COHORTS, params.published | {"w": 0}))
study.verdicts()

# %% [markdown]
# ## Can any values in the ranges reach it?
#
# The paper reports a symmetric mean absolute percentage error (sMAPE) for cases, deaths and
# recovered, and names no window. A global search makes the worst of the three, each against the
# paper's figure, as small as it can be.


# %%
def search(cost, w=0, ranges=params.ranges):
    def theta(x):
        return dict(zip(ranges, x, strict=True)) | {"w": w}

    options = {"maxiter": 300, "popsize": 10, "recombination": 0.9, "tol": 1e-3, "polish": False}
    bounds, batched = [*ranges.values()], {"vectorized": True, "updating": "deferred"}
    return theta(
        differential_evolution(
            lambda x: cost(theta(x)), bounds, rng=params.seed, **options, **batched
        ).x
    )


def worst(since, series=slice(None)):
    return lambda theta: (scores(theta, since) / params.targets)[:, series].max(axis=1)


# %%
best = {w: search(worst(params.score_from), w) for w in (0, 1)}

# %%
runs = {f"Refit, w = {w}": dated(theta) for w, theta in best.items()}
figure = fit_panels(data, runs, {"Replay": dated(replay)})
study.figure(figure, "extra_fit", "The best fits under both readings, and the replay.")

# %%
any_seed = params.ranges | {"n_0": (0.01, 100)}
early, start = params.harder_score_from, params.start
without_recovered = search(worst(params.score_from, [0, 1]))
early_fit, cases_fit = search(worst(early), 0, any_seed), search(worst(start, [0]), 0, any_seed)

# %%
april = day_of(params.score_from)
rows = {
    "Paper": params.targets,
    f"Replay, from {april}": scores(replay),
    f"Refit, w = 0, from {april}": scores(best[0]),
    f"Refit, w = 1, from {april}": scores(best[1]),
    "Refit, w = 0, all days pooled": pooled_smape(run(best[0]), data.to_numpy().T),
    f"Refit to cases and deaths only, from {april}": scores(without_recovered),
    f"Refit, from {day_of(early)}": scores(early_fit, early),
    f"Refit to cases only, from {day_of(start)}": scores(cases_fit, start),
}
table = pd.DataFrame.from_dict(rows, "index", columns=data.columns).rename_axis("fit")
study.table(
    table.round(1), "table3_smape", "sMAPE in percent. The last two also fit the first cases."
)

# %%
_, _, fit_0, fit_1, pooled, unseen, from_march, from_start = rows.values()
say(f"""From {april} on, the refits score {fit_0.max():.1f}% at worst. From {day_of(early)} the
    best balance is {from_march[0]:.0f}, {from_march[1]:.0f} and {from_march[2]:.0f}%, and over the
    whole period cases alone stay at {from_start[0]:.0f}%: the paper's figures are out of reach
    there. Nor do cases and deaths predict the recovered within 7%; they give {unseen[2]:.0f}%.""")
for key, value in {
    "fit_0": fit_0,
    "fit_1": fit_1,
    "pooled": pooled,
    "from_march": from_march,
}.items():
    study.check(key, value)
study.check("from_start", from_start[0])
study.check("recovered", unseen[2])
study.verdicts()

# %% [markdown]
# ## What do the data say about each value?
#
# Many sets of values fit as well as the best, so we sample them by MCMC. The priors are flat on the
# ranges. Weekly totals of cases and deaths are **assumed** to have independent Gaussian errors of
# unknown size. Cumulative errors are not independent, so the intervals are too narrow.

# %%
weeks = np.arange(day(params.likelihood_from), len(data), 7)
weekly = data.to_numpy().T[:2, weeks]


def posterior_of(w):
    def log_likelihood(theta):
        gaps = run(theta | {"w": w}, np.r_[0, weeks])[:, :2, 1:] - weekly
        return -len(weeks) / 2 * np.log((gaps**2).sum(axis=2)).sum(axis=1)

    return sample(log_likelihood, params.ranges, best[w], params.walkers, params.steps, params.seed)


posteriors = {w: posterior_of(w) for w in best}
for w, posterior in posteriors.items():
    say(f"**w = {w}.** {posterior}")

# %%
shown = ["R_0", "T_r1", "b", "L"]
figure, axes = panels(len(shown), 2, height=6, sharex=True, sharey="row")
for column, (w, posterior) in zip(axes.reshape(-1, 2).T, posteriors.items(), strict=True):
    for panel, name in zip(column, shown, strict=True):
        walks = posterior.chain[::10, :4, posterior.names.index(name)]
        panel.plot(np.arange(0, params.steps, 10), walks, lw=0.6)
        panel.axvspan(0, posterior.burn_in, color="black", alpha=0.08, lw=0)
        panel.set_ylabel(latex(name))
    column[0].set_title(f"w = {w}")
    column[-1].set_xlabel("Step")
study.figure(
    figure, "extra_traces", "Four of the walkers. The shaded steps are dropped as burn-in."
)

# %%
summaries = pd.concat({w: posterior.summary for w, posterior in posteriors.items()}, names=["w"])
caption = (
    "The posteriors, with autocorrelation times in steps. A chain that is short understates them."
)
study.table(summaries.round(3), "extra_posterior", caption)

# %%
widths = (summaries["95%"] - summaries["5%"]).groupby("parameter", sort=False).max()
left_open = widths / (0.9 * (ranges.high - ranges.low))
say(f"""Under one reading or both, {", ".join(map(latex, left_open.index[left_open > 0.8]))} keep
    over 80% of their priors' width: the data hardly speak of them. The best fixed is
    {latex(left_open.idxmin())}, at {left_open.min():.0%}.""")

# %%
values = pd.DataFrame({"paper": params.published} | {f"best fit, w = {w}": best[w] for w in best})
values = values.drop("w").join(summaries["median"].unstack("w").add_prefix("median, w = "))
study.table(
    values.round(3).rename_axis("parameter"), "table2_best_values", "The paper's values, and ours."
)

# %%
paired = {name: params.ranges[name] for name in ["R_0", "T_inc", "T_r2", "T_r1", "T_dur", "b", "L"]}
draws = {f"w = {w}": posterior.draws(20000) for w, posterior in posteriors.items()}
caption = "Pairs of parameters across their ranges: the 50% and 90% regions."
study.figure(corner_plot(draws, paired), "extra_corner", caption)

# %%
figure, axes = panels(1, 3)
for (w, posterior), colour in zip(posteriors.items(), PALETTE, strict=False):
    curves = np.diff(run(dict(posterior.draws(500)) | {"w": w}))
    for panel, (low, middle, high) in zip(
        axes, np.quantile(curves, [0.05, 0.5, 0.95], axis=0).swapaxes(0, 1), strict=True
    ):
        band(panel, data.index[1:], low, high, colour)
        panel.plot(data.index[1:], middle, color=colour, label=f"w = {w}", lw=1.2)
for panel, name in zip(axes, data, strict=True):
    points(panel, daily[name].rolling(7, center=True).mean(), "Reported, 7-day mean")
    panel.set_ylabel(f"New {name} per day")
legend_above(figure)
caption = """Posterior medians and 90% bands of the model's curves, without reporting noise.
    Recoveries were not fitted."""
study.figure(figure, "extra_posterior_bands", caption)

# %%
medians = summaries["median"]
say(f"""The lockdown cuts transmission by {medians[0, "L"]:.0%} if only the young transmit, and by
    {medians[1, "L"]:.0%} if all do. Behaviour cuts it by {medians[0, "b"]:.0%} or
    {medians[1, "b"]:.0%}. The ranges forbid the opposite order, so that is partly assumed. The
    model also misses the summer: it ends at {np.diff(run(best[0]))[0, -1]:.0f} new cases a day,
    against {daily.cases[-7:].mean():.0f} reported.""")
study.check("lockdown_0", medians[0, "L"])
study.check("lockdown_1", medians[1, "L"])
study.check("behaviour", medians[0, "b"])
study.verdicts()

# %% [markdown]
# ## What if?
#
# Each run changes one thing. People in this model do not react to what they see, so these show how
# the model works, and not what would have happened.


# %%
def counterfactuals(theta):
    shift, lifted = params.shift_days, engine.steps([day(params.lift_on)], [theta["L"], 0])
    changes = {
        "As fitted": {},
        "No lockdown": {"L": 0},
        "No change in behaviour": {"b": 0},
        "Neither": {"L": 0, "b": 0},
        f"Lockdown {shift} days earlier": {"T_L": theta["T_L"] - shift},
        f"Lockdown {shift} days later": {"T_L": theta["T_L"] + shift},
        f"Lifted on {day_of(params.lift_on)}": {"L": lifted},
    }
    return pd.DataFrame({name: dated(theta | change).C for name, change in changes.items()})


# %%
worlds = {"replay": counterfactuals(replay)} | {
    f"refit, w = {w}": counterfactuals(best[w]) for w in best
}
totals = pd.DataFrame({name: world.iloc[-1] for name, world in worlds.items()}).rename_axis(
    "what if"
)
study.table(totals.round(), "extra_counterfactuals", f"Cases by {day_of(params.end)}.")

# %%
figure, axes = panels(height=4.2)
for name, cases in worlds["refit, w = 0"].items():
    curve(axes, cases, name)
points(axes, data.cases)
axes.set(yscale="log", ylim=(100, None), ylabel="Cumulative cases")
legend_above(figure, 3)
study.figure(figure, "extra_counterfactuals", "The counterfactuals of the refit with w = 0.")

# %%
base, no_lockdown, no_behaviour, neither, earlier, later, lifted = totals.replay
draws = dict(posteriors[1].draws(500)) | {"w": 1}
low, high = np.quantile(run(draws | {"b": 0})[:, 0, -1] / run(draws)[:, 0, -1], [0.05, 0.95])
say(f"""In the replay, dropping the lockdown multiplies the cases by {no_lockdown / base:.0f}, and
    dropping behaviour by {no_behaviour / base:.1f}. In this model, the paper's main finding holds.
    The second factor is poorly fixed: over the posterior with $w = 1$ it runs from {low:.1f} to
    {high:.0f}.""")
resurgence = worlds["replay"].iloc[:, -1].diff()[str(params.lift_on) :] > daily.cases.max()
study.check("no_lockdown", [no_lockdown, totals.iloc[1, 1]])
study.check("no_behaviour", no_behaviour / base)
study.check("neither", neither)
study.check("shifted", [earlier / base, later / base])
study.check("lifted", lifted)
study.check("second_wave", resurgence.idxmax())
study.verdicts()

# %% [markdown]
# **Other errata.** Days 56 to 62 are 23 to 29 March, but the paper dates the measures 16 and 22
# March. Its "cumulative" exposed and infected are current stocks. Its equation 4 lacks the
# lockdown, and the equation for behaviour never appears. It gives the young 5% of the deaths, and
# its model gives them none.
