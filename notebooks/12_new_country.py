# %% [markdown]
# # Any country, from its data to a scored forecast
#
# This notebook takes a name, or a file of your own, and needs no tuning. `epilib country NAME` runs
# it and makes a web page of it, with the findings at the end moved to the top.

# %% tags=["parameters"]
overrides = {}  # changes to params/new_country.yaml, such as {"country": "Chile"}

# %%
import numpy as np
import pandas as pd

from epilib.data.demography import NotCovered
from epilib.errors import EpilibError
from epilib.inference.backtest import backtest
from epilib.inference.forecast import TARGETS, forecast
from epilib.inference.scores import score, summarise
from epilib.params import load_params
from epilib.report.charts import forecast_fan
from epilib.report.study import Study
from epilib.report.style import (
    COLOURS,
    PALETTE,
    band,
    curve,
    legend_above,
    panels,
    panels_for,
    points,
)
from epilib.report.text import day_of, escape, say, short, show
from epilib.studies import scenarios
from epilib.studies.country import series_for, weekly
from epilib.studies.flexible import fit_flexible
from epilib.studies.waves import find_waves, fit_families

study = Study("12_new_country", overrides)
params = study.params

# %% [markdown]
# ## The data
#
# Every fit below works on weekly sums, which weekends and weekly reporting do not disturb.

# %%
series = series_for(params)
counts = series.counts.filter(["cases", "deaths"])
weeks, place = weekly(counts), escape(series.place)
period = f"from {day_of(counts.index[0])} to {day_of(counts.index[-1])}"
new = counts.iloc[-1] - (counts.iloc[0] if params.start else 0)
totals = " and ".join(f"{count:,.0f} {name}" for name, count in new.items())
findings = [f"With {short(series.population)} people, {place} reported **{totals}** {period}."]
if new.cases > series.population:
    findings.append("That is more cases than people. Check the population.")

# %%
source = escape(params.data.name) if params.data else "Johns Hopkins University CSSE (CC BY 4.0)"
say(f"{findings[0]} Source: {source}. Found in its whole series, and *what was done*:")
notes = [f"- {escape(note.found)} *{escape(note.done)}*" for note in series.notes]
say("\n".join(notes) or "Nothing needed mending.")


# %%
def stacked(names):
    figure, axes = panels_for(len(names), 1, row_height=2.3, sharex=True)
    return figure, dict(zip(names, axes, strict=True))


# %% [markdown]
# ## The waves
#
# A wave runs from trough to trough. To each we fit the model families of the five papers: the
# logistic curve (SI) and SIR, which end when a pool of susceptibles is used up; SEIARD and the
# cohort model, whose transmission changes once; and the forced SEIRD model, where it changes every
# few weeks. The Bayesian information criterion (BIC) weighs each fit against its number of
# unknowns.

# %%
waves = find_waves(weeks.cases, params.waves)
families = [fit_families(wave, series.population, params) for wave in waves]
rows = []
for number, (wave, fits) in enumerate(zip(waves, families, strict=True), 1):
    for name, (fit, fitted) in fits.items():
        error = 100 * (fitted - wave).abs().sum() / max(wave.sum(), 1)
        rows.append((number, name, len(fit.free), error, fit.bic, fit.converged))
columns = ["wave", "family", "unknowns", "error (%)", "BIC", "converged"]
comparison = pd.DataFrame(rows, columns=columns)
study.save(comparison, "families", "Each family's refit to each wave.")

# %%
figure, axes = panels_for(len(waves), 2)
for number, (panel, wave, fits) in enumerate(zip(axes, waves, families, strict=True), 1):
    points(panel, wave, markersize=4)
    for (name, (_, fitted)), colour in zip(fits.items(), PALETTE, strict=False):
        curve(panel, fitted, name, color=colour, lw=1.2)
    panel.set(title=f"Wave {number}", ylabel="Cases a week")
legend_above(figure, 6)
study.figure(figure, "waves", "Each wave, and the families refitted to it.")

# %%
table = pd.DataFrame({"peak": map(pd.Series.idxmax, waves), "cases": map(sum, waves)})
table.index = pd.RangeIndex(1, len(waves) + 1, name="wave")
table["preferred"] = comparison.sort_values("BIC").groupby("wave").family.first()
errors = comparison.pivot_table("error (%)", "wave", "family", sort=False)
caption = f"""The family that BIC prefers, and each one's error in percent of the wave's cases.
    {comparison.converged.sum()} of {len(comparison)} fits converged. A family is left out of a
    wave that has too few weeks for it."""
show(table.join(errors.round()), caption)
findings.append(f"""Cases came in **{len(waves)} wave{"s" * (len(waves) > 1)}**. The highest week
    ended on {day_of(weeks.cases.idxmax())}, with {weeks.cases.max():,.0f} cases.""")

# %% [markdown]
# ## The whole period in one fit
#
# Here transmission and fatality are smooth curves, **refitted** to cases and deaths together. The
# model is SEIARD without a stock of susceptibles, so they cannot run out: immunity, vaccines and
# behaviour all show in transmission. The disease's durations are **assumed**.

# %%
fit, fitted = fit_flexible(counts, params)
study.save(fitted, "fit", "The flexible fit by day: totals, Rt and fatality, with 95% intervals.")
fitted_weeks = weekly(fitted[counts.columns])
figure, axes = stacked(list(counts))
for name, panel in axes.items():
    points(panel, weeks[name])
    curve(panel, fitted_weeks[name], "Refit", color=COLOURS["C"])
    panel.set_ylabel(f"{name.capitalize()} a week")
legend_above(figure)
misses = (fitted_weeks - weeks).abs().sum() / weeks.sum().clip(lower=1)
missed = " and ".join(f"{miss:.0%} of {name}" for name, miss in misses.items())
verdict = "converged" if fit.converged else "did not converge"
caption = f"The fit {verdict}. Its weekly errors add up to {missed}."
study.figure(figure, "fit", caption)
if misses.max() > 0.3 or not fit.converged:
    findings.append(f"The model follows these reports only roughly: it misses {missed}.")

# %%
telling = fitted.where(fitted.cases.diff(7).bfill() >= 10)
labels = {"rt": "Reproduction number", "fatality": "Cases who die (%)"}
figure, axes = stacked([name for name in labels if name in fitted])
for (name, panel), scale, top, key in zip(axes.items(), (1, 100), (5, 100), "CD", strict=False):
    low, middle, high = (scale * telling[name + end] for end in ("_low", "", "_high"))
    band(panel, fitted.index, low, high, COLOURS[key])
    curve(panel, middle, color=COLOURS[key])
    panel.set(ylabel=labels[name], ylim=(0, np.fmin(top, 1.3 * middle.max())))
axes["rt"].axhline(1, color="black", lw=0.7)
caption = """Above a reproduction number of 1, cases grow. The bands are approximate 95% intervals,
    given the assumed durations. Weeks with fewer than ten cases are left blank. Values at the very
    start can run off the chart, because testing was growing then too."""
study.figure(figure, "rates", caption)

# %%
now, month = fitted.iloc[-1], weeks.cases[-4:]
steady = month.min() >= 10 and (fitted_weeks.cases[-4:] - month).abs().sum() < month.sum() / 4
courses = {(True, False): "growing", (False, True): "shrinking"}
course = courses.get((now.rt_low > 1, now.rt_high < 1), "neither clearly growing nor shrinking")
if steady:
    findings.append(f"""In the last weeks of the data the epidemic was **{course}**: each case led
        to about {now.rt:.2f} more ({now.rt_low:.2f} to {now.rt_high:.2f}).""")
else:
    findings.append("The last weeks' reports are too few or too irregular to tell a trend.")

# %%
if "deaths" in weeks and weeks.deaths.sum() > 0:
    overall = 100 * new.deaths / new.cases
    lately = f", and about {100 * now.fatality:.2g} at its end" if steady else ""
    findings.append(
        f"""There were **{overall:.2f} deaths for every 100 reported cases** over this
            period{lately}. This number also rises when fewer people are tested."""
    )

# %% [markdown]
# ## The next four weeks
#
# The forecast does not use the fits above. It carries on the recent growth of cases, damped, lets
# deaths follow earlier cases, and makes its intervals as wide as its own past errors.

# %%
ahead = forecast(counts, series.place)
study.save(ahead, "forecast", "The forecast, in the forecast hubs' format.")
saturday = ahead.reference_date.iloc[0]


# %%
def fans(rows, weeks_shown):
    recent = weekly(counts[:saturday])[-weeks_shown:]
    figure, axes = stacked([name for name in counts if TARGETS[name] in set(rows.target)])
    by_week = {
        name: forecast_fan(panel, rows[rows.target == TARGETS[name]], recent[name])
        for name, panel in axes.items()
    }
    legend_above(figure)
    return figure, by_week


# %%
figure, by_week = fans(ahead, 8)
study.figure(figure, "forecast", f"The forecast from Saturday {day_of(saturday)}.")
fourth = {name: quantiles.iloc[-1] for name, quantiles in by_week.items()}
counted = [f"**{q[0.5]:,.0f} {k}** ({q[0.025]:,.0f} to {q[0.975]:,.0f})" for k, q in fourth.items()]
findings.append(f"""For the week to {day_of(fourth["cases"].name)}, the forecast is
    {" and ".join(counted)}. The ranges are 95% intervals.""")
findings[-1] += "" if steady else " With such reports, treat it with caution."

# %% [markdown]
# ## How good is that forecast?
#
# We make it again from each Saturday of the past half year, with only the data up to that day. The
# weighted interval score (WIS) measures how far the forecasts were from what came. The baseline
# says "the same as last week". A relative WIS below 1 beats it.

# %%
try:
    past = backtest(series.reported, series.place, params.backtest_weeks)
except EpilibError as reason:
    past = ahead[:0]
    findings.append(f"The forecast is untested. {reason}")
    say(findings[-1])
scores = score(past, series.reported)
study.save(past, "backtest_forecasts", "The forecasts from past Saturdays.")
study.save(scores, "backtest_scores", "Their scores, and the baseline's.")

# %%
skill = summarise(scores).rename({target: name for name, target in TARGETS.items()})
if len(scores):
    figure, _ = fans(past[past.horizon == 2], params.backtest_weeks)
    study.figure(figure, "backtest", "Past forecasts, each made two weeks ahead.")
    table = skill[["forecasts", "relative_wis", "coverage_50", "coverage_95"]].round(2)
    headings = ["forecasts", "relative WIS", "inside 50% interval", "inside 95% interval"]
    show(table.set_axis(headings, axis=1))

# %%
origins, inside = scores.reference_date.nunique(), scores.covered_95.mean()
verdicts = [
    f"{abs(1 - ratio):.0%} {'better' if ratio < 1 else 'worse'} for {name}"
    for name, ratio in skill.relative_wis.dropna().items()
]
if origins >= 8:
    findings.append(f"""Over {origins} past weeks, such forecasts were
        **{" and ".join(verdicts) or "no better"}** than guessing "the same as last week". The
        outcome lay inside the 95% interval {inside:.0%} of the time.""")
    findings[-1] += " So those intervals were too narrow." if inside < 0.88 else ""
elif origins:
    findings.append("There are too few past weeks to judge how good the forecast is.")

# %% [markdown]
# ## What measures could do here
#
# These are the ITA report's scenarios, **simulated** for an imagined new epidemic like that of
# early 2020, with this country's ages and contacts and no vaccine. They are not fitted to the data
# above.

# %%
ita = load_params("ita", overrides)
r0, beds = np.linspace(*ita.r0_range, ita.runs), ita.icu_beds_per_100k * series.population / 100_000


def scenario_outcomes(people):
    experiment = scenarios.Experiment(scenarios.chosen_model(ita), ita.disease, people)
    seeds, tables = min(ita.notified, series.population / 1000), {}
    for key, plan in ita.scenarios.items():
        run = experiment.run(r0, seeds, ita.days, [*"MDIHL"], plan, sum_over="age", rtol=1e-5)
        tables[f"{key}. {plan.label}"] = scenarios.summarise(run, beds)
    return pd.concat(tables, names=["scenario"])


# %%
try:
    people = scenarios.demography_of(ita, series.place)
    outcomes = scenario_outcomes(people.scaled_to(series.population))
except NotCovered:
    outcomes = pd.DataFrame(columns=["scenario"])
    findings.append(f"There are no scenarios: no ages and contacts are on hand for {place}.")
    say(findings[-1])
study.save(outcomes, "scenarios", "Totals, peaks and days: median, lowest and highest.")

# %%
if len(outcomes):
    deaths = outcomes.deaths.unstack(sort=False)
    figure, axes = panels(height=3.2)
    axes.hlines(deaths.index, deaths.lowest, deaths.highest, color=COLOURS["C"], alpha=0.35, lw=7)
    axes.plot(deaths["median"], deaths.index, "o", color=COLOURS["C"])
    axes.set(xlabel=f"Simulated deaths in {ita.days} days", xlim=(0, None))
    axes.invert_yaxis()
    caption = f"The median and the range over R0 from {r0[0]:g} to {r0[-1]:g}."
    study.figure(figure, "scenarios", f"{caption} Ages: UN; contacts: Prem et al.")
    share = deaths["median"].min() / max(deaths["median"].iloc[0], 1)
    findings.append(f"""In a simulated new epidemic, the best scenario,
        "{escape(deaths["median"].idxmin())}", leaves {share:.0%} of the deaths of
        "{escape(deaths.index[0])}".""")

# %% tags=["findings"]
say("## Findings\n\n" + "\n".join("- " + " ".join(finding.split()) for finding in findings))
numbers = {**counts.iloc[-1], "waves": len(waves), "rt": round(now.rt, 2) if steady else None}
numbers |= {f"relative_wis_{name}": round(ratio, 2) for name, ratio in skill.relative_wis.items()}
study.headline(place=series.place, last_day=f"{counts.index[-1]:%Y-%m-%d}", **numbers)
