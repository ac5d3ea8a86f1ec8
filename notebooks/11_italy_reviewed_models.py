# %% [markdown]
# # Four models of Italy's first wave
#
# Before choosing its own model, the Italy paper of notebook 05 reviews four others. Here each is
# declared, drawn and run. We had the review and only the abstracts of the originals, so each
# section says where its parameters come from.

# %% tags=["parameters"]
overrides = {}  # changes to params/italy_reviewed.yaml, such as {"calafiore.forgetting": 0.8}

# %%
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from epilib import engine
from epilib.data.papers import civil_protection
from epilib.engine import Flow, reproduction_number, simulate, steps
from epilib.inference.fitting import least_squares
from epilib.models.italy import SEIRD, continuous_levels, forced
from epilib.models.italy_reviewed import SEPIAHQRD, SIDARTHE, SIRD, in_phases
from epilib.report.charts import fit_panels
from epilib.report.diagram import diagram
from epilib.report.study import Study
from epilib.report.style import curve, legend_above, panels, points
from epilib.report.text import day_of, say, typeset

study = Study("11_italy_reviewed_models", overrides)
params = study.params
italy = civil_protection()

# %% [markdown]
# ## Calafiore, Novara and Possieri: SIRD in daily steps
#
# Only one infection in $\alpha$ is reported, so the compartments count people in units of $\alpha$.
# All deaths are seen, which makes them $\alpha D$. The parameters are **refitted** here: each day's
# report should predict the next, and older days count less. The review does not say that the
# susceptible pool $S_0$ is fitted too, and that is what makes the peak.

# %%
study.figure(diagram(SIRD), "extra_sird", "The SIRD model of Calafiore et al.", needs_data=False)
calafiore = params.calafiore
known = italy[: str(calafiore.end)]


def daily_steps(theta, alpha, reports, days):
    theta = {name: np.asarray(value)[..., None] for name, value in theta.items()}
    state = {"I": reports.active, "R": reports.recovered, "D": reports.deaths / alpha}
    state["S"] = theta["S_0"] - np.sum([*state.values()], axis=0)
    values = {"beta": theta["beta"], "gamma": theta["gamma"], "nu": theta["alpha_nu"] / alpha}
    return simulate(SIRD, values | {"alpha": alpha}, state, days, ["I", "R", "deaths"], step=1)


# %%
def fit_sird(alpha):
    weights = np.sqrt(calafiore.forgetting ** np.arange(len(known) - 1)[::-1])
    next_day = known[["active", "recovered", "deaths"]][1:].to_numpy().T

    def residuals(theta):
        predicted = daily_steps(theta, alpha, known[:-1], 1).values()
        return np.hstack(
            [weights * (run[..., 1] - seen) for run, seen in zip(predicted, next_day, strict=True)]
        )

    fit = least_squares(residuals, calafiore.parameters)
    active = daily_steps(fit.values, alpha, known[-1:], 90)["I"][0]
    return fit, pd.Series(active, pd.date_range(known.index[-1], periods=91), name="I")


# %%
sird = {alpha: fit_sird(alpha) for alpha in calafiore.under_reporting}
rows = [
    {"alpha": a, **fit.values, "cost": fit.sse, "peak": run.max(), "on": run.idxmax()}
    for a, (fit, run) in sird.items()
]
study.table(
    pd.DataFrame(rows), "extra_sird_fits", "The SIRD fit for each degree of under-reporting."
)

# %%
_, forecast = sird[calafiore.under_reporting[0]]
first_wave = italy.active[: forecast.index[-1]]
figure, axes = panels()
points(axes, first_wave)
curve(axes, forecast, f"Forecast of {day_of(calafiore.end)}")
axes.set_ylabel("Active cases")
legend_above(figure)
study.figure(figure, "extra_sird_forecast", "The SIRD forecast against what happened.")
say(f"""The model peaks at {forecast.max():,.0f} on {day_of(forecast.idxmax())}; the reports did at
    {first_wave.max():,} on {day_of(first_wave.idxmax())}. The fit hardly changes with $\\alpha$,
    so the data cannot tell how much went unreported.""")
study.check("sird_peak", forecast.max())
study.check("sird_peak_day", forecast.idxmax())
study.check("true_peak", [first_wave.max(), first_wave.idxmax()])
study.verdicts()

# %% [markdown]
# ## Gatto et al.: SEPIAHQRD
#
# This model lets people transmit before they have symptoms. The original couples 107 provinces; we
# run one community. The parameters are **second-hand**, from a reimplementation by others. The
# published $R_0$ is an *input* that sets their scale. Two rounds of restrictions each multiply
# transmission; we check their product against the published cut of 45%.

# %%
places = {"S": (0, 0), "E": (0.8, 0), "P": (1.7, 0), "I": (2.6, 0.8), "A": (2.6, -1.8)}
places |= {"H": (4.4, 0.8), "Q": (3.1, -0.9), "R": (4.4, -1.8), "D": (3.5, 1.9)}
figure = diagram(SEPIAHQRD, places, like={"P": "E"})
study.figure(figure, "fig01_sepiahqrd", "The SEPIAHQRD model, corrected.", needs_data=False)
typeset(engine.equations(SEPIAHQRD), R_0=engine.basic_reproduction_number(SEPIAHQRD))

# %% [markdown]
# **Errata.** The review leaves $\gamma_Q Q$ out of the equation for $R$, and $R$ out of the
# denominator $N$. We run it as printed and corrected, with no restrictions.

# %%
gatto = params.gatto
scale = gatto.R_0 / reproduction_number(SEPIAHQRD, gatto.values)
values = {
    name: value * (scale if name.startswith("beta") else 1) for name, value in gatto.values.items()
}
crowded = replace(SEPIAHQRD, definitions=SEPIAHQRD.definitions | {"N": "S + E + P + I + A"})
printed = replace(crowded, flows=crowded.flows | {"recovery_Q": Flow("Q", None, "gamma_Q * Q")})
initial = {"S": params.population - gatto.exposed, "E": gatto.exposed}
versions = {"Corrected": SEPIAHQRD, "As printed": printed}
runs = {
    name: 100 * pd.DataFrame(simulate(model, values, initial, gatto.days)) / params.population
    for name, model in versions.items()
}

# %%
figure, (left, right) = panels(1, 2)
for (name, run), dashes in zip(runs.items(), ["-", "--"], strict=True):
    curve(left, run.S[:120], name, color="black", ls=dashes)
    curve(right, run.sum(axis=1)[:120], color="black", ls=dashes)
left.set(xlabel="Day", ylabel="Susceptible (%)")
right.set(xlabel="Day", ylabel="All compartments together (%)")
legend_above(figure)
study.figure(
    figure,
    "extra_sepiahqrd_errata",
    "The review's slips: a denominator without R (left), and a missing flow (right).",
    needs_data=False,
)

# %%
corrected, as_printed = (run.iloc[-1] for run in runs.values())
say(f"""Corrected, {corrected.S:.1f}% escape infection. Without $R$ in the denominator
    {as_printed.S:.1f}% do, and without the flow {100 - as_printed.sum():.1f}% of the population
    vanishes.""")
study.check("gatto_betas", [values[name] for name in ("beta_P", "beta_I", "beta_A")])
study.check("gatto_cut", 100 * (1 - np.prod(gatto.restrictions)))
study.check("gatto_lost", 100 - as_printed.sum())
study.check("gatto_escape", [as_printed.S, corrected.S])
study.verdicts()

# %% [markdown]
# ## Giordano et al.: SIDARTHE
#
# Here the infected are split by symptoms and by diagnosis, and the rates change with each measure.
# Mind the letters: $D$ is *diagnosed*, $R$ *recognised*, $H$ *healed* and $E$ *extinct*. The
# parameters are **second-hand**, from public copies of the authors' settings, and **replayed**.

# %%
places = {
    "S": (0.1, 0),
    "I": (1, 0),
    "D": (2.3, 2.2),
    "A": (2.1, 0),
    "R": (3.2, 2.2),
    "T": (4.4, 0),
}
places |= {"H": (2.9, -1.1), "E": (5.3, 0)}
like = {"I": "A", "D": "A", "A": "I", "R": "I", "T": "H", "H": "R", "E": "D"}
study.figure(
    diagram(SIDARTHE, places, like), "fig02_sidarthe", "The SIDARTHE model.", needs_data=False
)
typeset(engine.equations(SIDARTHE))

# %%
sidarthe = params.sidarthe
values = in_phases(sidarthe.phases) | {"N": params.population}
r0 = pd.Series(
    {day: float(reproduction_number(SIDARTHE, values, day=day)) for day in sidarthe.phases}
)
caption = "R0 in each phase, from the next-generation matrix."
study.table(
    r0.rename_axis("from day").to_frame("R0"), "extra_sidarthe_r0", caption, needs_data=False
)


# %%
def replay(values):
    days, outputs = np.arange(1, sidarthe.days + 1), ["active", "infection", "diagnosed", "E"]
    run = simulate(SIDARTHE, values, sidarthe.initial, days, outputs)
    run["diagnosed"] += sidarthe.initial["D"] + sidarthe.initial["R"]
    return run.dated(pd.Timestamp(sidarthe.day_one) - pd.Timedelta(days=1))


# %%
first_phase = sidarthe.phases[min(sidarthe.phases)]
run, unchecked = replay(values), replay(first_phase | {"N": params.population})
spring = italy[: run.index[99]][["cases", "deaths"]]
renamed = run[:100].rename(columns={"diagnosed": "C", "E": "D"})
caption = "SIDARTHE's diagnosed cases and deaths against the reports."
study.figure(fit_panels(spring, {}, {"Replay": renamed}), "extra_sidarthe_replay", caption)

# %%
percent, date = 100 / params.population, run.index[45]
say(f"""On {day_of(date)}, the model has {run.diagnosed[date]:,.0f} diagnosed
    for {italy.cases[date]:,} reported, but only {run.E[date]:,.0f} dead for
    {italy.deaths[date]:,}.""")
study.check("sidarthe_r0", r0)
study.check("sidarthe_peak", [run.active.max() * percent, run.active.argmax() + 1])
study.check("sidarthe_unchecked", [unchecked.active.max() * percent, unchecked.active.argmax()])
study.check("sidarthe_end", run[["infection", "diagnosed", "E"]].iloc[-1] * percent)
study.check("sidarthe_deaths", run.E[date])
study.verdicts()

# %% [markdown]
# ## Piccolomini and Zama: forced SEIRD in two regions
#
# This is the model that the Italy paper adopts (its diagram is in notebook 05). Transmission is
# continuous, and decays within each interval in a rational or an exponential form. The published
# parameters were not to be had, so we **refit** by a protocol of our own: least squares on active
# cases, recovered and deaths, with $\alpha$, $\rho$ and $f$ free in each interval.

# %%
settings, VARYING = params.forced, ("alpha", "rho", "f")


def run_region(reports, population, shape, starts, theta):
    alphas, rhos, fs = (np.array([theta[f"{name}[{k}]"] for k in starts]) for name in VARYING)
    beta = forced(shape, starts, continuous_levels(shape, starts, theta["beta"], rhos), rhos)
    values = {"beta": beta, "alpha": steps(starts[1:], alphas), "f": steps(starts[1:], fs)}
    values |= {"N": population, "T_I": theta["T_I"]}
    first, days = reports.iloc[0], np.arange(1, len(reports) + 1)
    initial = {"E": theta["E_0"], "I": first.active, "R": first.recovered, "D": first.deaths}
    return simulate(SEIRD, values, initial, days, [*"IRD"])


# %%
def fit_region(reports, population, shape, length):
    starts = np.arange(1, len(reports), length)[: round(len(reports) / length)]
    run = partial(run_region, reports, population, shape, starts)
    seen = reports[["active", "recovered", "deaths"]].to_numpy().T.ravel()
    free = {name: settings.parameters[name] for name in ("beta", "T_I", "E_0")}
    free |= {f"{name}[{k}]": settings.parameters[name] for name in VARYING for k in starts}
    fit = least_squares(lambda x: np.hstack([*run(x).values()]) - seen, free, tolerance=1e-5)
    return fit, pd.DataFrame(run(fit.values), reports.index)


# %%
regions = {name: civil_protection(name)[: str(settings.end)] for name in settings.regions}
shapes = ["rational", "exponential"]
fits = {
    (name, shape, length): fit_region(regions[name], settings.regions[name], shape, length)
    for name, shape, length in product(regions, shapes, settings.interval_days)
}
bic = (
    pd.Series({key: fit.bic for key, (fit, _) in fits.items()})
    .rename_axis(["region", "form", None])
    .unstack(sort=False)
)
unfinished = sum(not fit.converged for fit, _ in fits.values())
caption = f"BIC by length of interval; the lowest wins. Fits that did not converge: {unfinished}."
study.table(bic.add_suffix(" days").round(), "extra_fseird_bic", caption)

# %%
chosen = bic.idxmin(axis=1)
figure, axes = panels(len(regions), 2, sharex=True, sharey="row")
for panel, ((name, shape), length) in zip(axes, chosen.items(), strict=True):
    for compartment, column in zip("IRD", ["active", "recovered", "deaths"], strict=True):
        points(panel, regions[name][column])
        curve(panel, fits[name, shape, length][1][compartment], column.capitalize())
    panel.set(title=f"{name}: {shape}, {length} days", ylabel="People")
legend_above(figure)
study.figure(figure, "extra_fseird_fits", "The forced SEIRD refits that BIC chooses.")

# %%
winners = bic.stack().groupby("region", sort=False).idxmin()
periods = [fits[key][0].values["T_I"] for key in winners]
say(f"""The review says that BIC chose 14 days for Lombardia and 7 for Emilia-Romagna. Under our
    protocol it chooses {" and ".join(str(key[2]) for key in winners)}. The infectious period comes
    out at {" and ".join(f"{period:.0f}" for period in periods)} days: it measures how long people
    stayed on the books. Neither form of $\\beta$ can rise, so neither could make a second wave.""")
study.check("fseird_lengths", [key[2] for key in winners])
study.verdicts()
