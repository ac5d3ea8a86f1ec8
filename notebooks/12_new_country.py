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
from epilib.report.study import Study
from epilib.report.style import COLOURS, PALETTE, band, curve, legend_above, panels, points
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
source = escape(params.data.name) if params.data else "Johns Hopkins University CSSE (CC BY 4.0)"
totals = " and ".join(f"{count:,.0f} {name}" for name, count in counts.iloc[-1].items())
findings = [
    f"{place}, with {short(series.population)} people, had reported **{totals}** by {day_of(counts.index[-1])}."
]
say(f"{findings[0]} The series begins on {day_of(counts.index[0])}. Source: {source}.")
say(
    "\n".join(f"- {escape(note.found)} *{escape(note.done)}*" for note in series.notes)
    or "Nothing needed mending."
)


# %%
def stacked(names):
    figure, axes = panels(len(names), height=0.6 + 2.3 * len(names), sharex=True)
    return figure, dict(zip(names, np.atleast_1d(axes), strict=True))


# %% [markdown]
# ## The waves
#
# A wave runs from trough to trough. To each we fit the model families of the five papers: the
# logistic curve (SI) and SIR, which end when a pool of susceptibles is used up; SEIARD and the
# cohort model, whose transmission changes once; and the forced SEIRD model, where it changes every
# few weeks. The Bayesian information criterion (BIC) weighs each fit against its number of unknowns.

# %%
waves = find_waves(weeks.cases, params.waves)
families = [fit_families(wave, series.population, params) for wave in waves]
rows = [
    (
        number,
        name,
        len(fit.free),
        100 * (fitted - wave).abs().sum() / max(wave.sum(), 1),
        fit.bic,
        fit.converged,
    )
    for number, (wave, fits) in enumerate(zip(waves, families, strict=True), 1)
    for name, (fit, fitted) in fits.items()
]
comparison = pd.DataFrame(
    rows, columns=["wave", "family", "unknowns", "error (%)", "BIC", "converged"]
)
study.save(comparison, "families", "Each family's refit to each wave.")
best = comparison.sort_values("BIC").groupby("wave").family.first()

# %%
columns = min(len(waves), 2)
figure, axes = panels(
    -(-len(waves) // columns), columns, height=0.9 + 1.9 * -(-len(waves) // columns)
)
for number, (panel, wave, fits) in enumerate(
    zip(np.atleast_1d(axes), waves, families, strict=False), 1
):
    points(panel, wave, markersize=4)
    for (name, (_, fitted)), colour in zip(fits.items(), PALETTE, strict=False):
        curve(panel, fitted, name, color=colour, lw=1.2)
    panel.set(title=f"Wave {number}", ylabel="Cases a week")
for unused in figure.axes[len(waves) :]:
    unused.remove()
legend_above(figure, 6)
study.figure(figure, "waves", "Each wave, and the families refitted to it.")

# %%
table = pd.DataFrame(
    {"peak": [wave.idxmax() for wave in waves], "cases": [wave.sum() for wave in waves]}, best.index
)
errors = comparison.pivot(index="wave", columns="family", values="error (%)")[
    comparison.family.unique()
]
unfinished = (~comparison.converged).sum()
caption = f"The family that BIC prefers, and each one's error in percent of the wave's cases. {unfinished} of {len(comparison)} fits did not converge."
show(table.assign(preferred=best).join(errors.round()), caption)
findings.append(f"""Cases came in **{len(waves)} wave{"s" * (len(waves) > 1)}**. The highest week ended on
    {day_of(weeks.cases.idxmax())}, with {weeks.cases.max():,.0f} cases.""")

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
caption = f"The fit {'converged' if fit.converged else 'did not converge'}. Its weekly errors add up to {missed}."
study.figure(figure, "fit", caption)

# %%
telling = fitted.where(fitted.cases.diff(7).bfill() >= 10)
labels = {"rt": "Reproduction number", "fatality": "Cases who die (%)"}
figure, axes = stacked([name for name in labels if name in fitted])
for (name, panel), scale, colour in zip(axes.items(), (1, 100), "CD", strict=False):
    band(
        panel,
        fitted.index,
        scale * telling[f"{name}_low"],
        scale * telling[f"{name}_high"],
        COLOURS[colour],
    )
    curve(panel, scale * telling[name], color=COLOURS[colour])
    panel.set(
        ylabel=labels[name],
        ylim=(0, 1.3 * scale * telling[name].fillna(fitted[name].median()).max()),
    )
axes["rt"].axhline(1, color="black", lw=0.7)
axes["rt"].set_ylim(0, min(5, axes["rt"].get_ylim()[1]))
caption = """Above a reproduction number of 1, cases grow. The bands are approximate 95% intervals, given
    the assumed durations. Weeks with fewer than ten cases are left blank. Values at the very start
    can run off the chart, because testing was growing then too."""
study.figure(figure, "rates", caption)

# %%
now = fitted.iloc[-1]
course = (
    "growing"
    if now.rt_low > 1
    else "shrinking"
    if now.rt_high < 1
    else "neither clearly growing nor shrinking"
)
findings.append(
    f"""In the last weeks of the data the epidemic was **{course}**: each case led to about {now.rt:.1f} more
    ({now.rt_low:.1f} to {now.rt_high:.1f})."""
    if telling.rt.notna().iloc[-1]
    else "At the end of the data there were too few cases to tell a trend."
)
if "deaths" in weeks and weeks.deaths.sum() > 0:
    findings.append(f"""About **{now.fatality:.2%} of reported cases** were then ending in death, against
        {weeks.deaths.sum() / weeks.cases.sum():.2%} over the whole period. More testing lowers this share too.""")

# %% [markdown]
# ## The next four weeks
#
# The forecast does not use the fits above. It carries on the recent growth of cases, damped, lets
# deaths follow earlier cases, and makes its intervals as wide as its own past errors.

# %%
ahead = forecast(counts, series.place)
study.save(ahead, "forecast", "The forecast, in the forecast hubs' format.")
saturday = ahead.reference_date.iloc[0]
recent = weekly(counts[:saturday])[-params.backtest_weeks :]


def fan(panel, rows, name, label):
    quantiles = rows[rows.target == TARGETS[name]].pivot(
        index="target_end_date", columns="output_type_id", values="value"
    )
    band(
        panel,
        quantiles.index,
        quantiles[0.025],
        quantiles[0.975],
        COLOURS["C"],
        label="95% interval",
    )
    band(
        panel,
        quantiles.index,
        quantiles[0.25],
        quantiles[0.75],
        COLOURS["C"],
        label="50% interval",
        alpha=0.35,
    )
    curve(panel, quantiles[0.5], label, color=COLOURS["C"])
    points(panel, recent[name], markersize=4, color="black", zorder=3)
    panel.set(ylabel=f"{name.capitalize()} a week", ylim=(0, None))
    return quantiles


# %%
figure, axes = stacked(list(counts))
fourth = {name: fan(panel, ahead, name, "Median").iloc[-1] for name, panel in axes.items()}
legend_above(figure)
study.figure(figure, "forecast", f"The forecast from Saturday {day_of(saturday)}.")
expected = " and ".join(
    f"**{q[0.5]:,.0f} {name}** ({q[0.025]:,.0f} to {q[0.975]:,.0f})" for name, q in fourth.items()
)
findings.append(
    f"For the week to {day_of(fourth['cases'].name)}, the forecast is {expected}. The ranges are 95% intervals."
)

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
if len(scores):
    figure, axes = stacked([name for name in counts if TARGETS[name] in set(past.target)])
    for name, panel in axes.items():
        fan(panel, past[past.horizon == 2], name, "Median")
    legend_above(figure)
    study.figure(
        figure, "backtest", "Past forecasts, each made two weeks before the week that it is for."
    )
    skill = summarise(scores).rename({target: name for name, target in TARGETS.items()})
    headings = {
        "forecasts": "forecasts",
        "relative_wis": "relative WIS",
        "coverage_50": "inside 50% interval",
        "coverage_95": "inside 95% interval",
    }
    show(skill[list(headings)].rename(columns=headings).round(2))

# %%
if len(scores):
    verdicts = [
        f"{abs(1 - ratio):.0%} {'better' if ratio < 1 else 'worse'} for {name}"
        for name, ratio in skill.relative_wis.dropna().items()
    ]
    findings.append(f"""Over {past.reference_date.nunique()} past weeks, such forecasts were
        **{" and ".join(verdicts) or "no better"}** than guessing "the same as last week". The outcome lay
        inside the 95% interval {scores.covered_95.mean():.0%} of the time.""")

# %% [markdown]
# ## What measures could do here
#
# These are the ITA report's scenarios, **simulated** for an imagined new epidemic like that of early
# 2020, with this country's ages and contacts and no vaccine. They are not fitted to the data above.

# %%
ita = load_params("ita", overrides)
r0, beds = np.linspace(*ita.r0_range, ita.runs), ita.icu_beds_per_100k * series.population / 100_000
seeds, outcomes = min(ita.notified, series.population / 1000), {}
try:
    people = scenarios.demography_of(ita, series.place).scaled_to(series.population)
except NotCovered:
    findings.append(
        f"There are no scenarios, because no ages and contact matrices are on hand for {place}."
    )
    say(findings[-1])
else:
    experiment = scenarios.Experiment(scenarios.chosen_model(ita), ita.disease, people)
    for key, plan in ita.scenarios.items():
        run = experiment.run(r0, seeds, ita.days, [*"MDIHL"], plan, sum_over="age", rtol=1e-5)
        outcomes[f"{key}. {plan.label}"] = scenarios.summarise(run, beds)
outcomes = (
    pd.concat(outcomes, names=["scenario"]) if outcomes else pd.DataFrame(columns=["scenario"])
)
study.save(
    outcomes, "scenarios", "Each scenario's totals, peaks and days: median, lowest and highest."
)

# %%
if len(outcomes):
    deaths = outcomes.deaths.unstack(sort=False)[::-1]
    figure, axes = panels(height=3.2)
    axes.hlines(deaths.index, deaths.lowest, deaths.highest, color=COLOURS["C"], alpha=0.35, lw=7)
    axes.plot(deaths["median"], deaths.index, "o", color=COLOURS["C"])
    axes.set(xlabel=f"Simulated deaths in {ita.days} days", xlim=(0, None))
    study.figure(
        figure,
        "scenarios",
        f"The median and the range over R0 from {r0[0]:g} to {r0[-1]:g}. Ages: UN; contacts: Prem et al.",
    )
    share = deaths["median"].min() / max(deaths["median"].iloc[-1], 1)
    findings.append(f"""In a simulated new epidemic, the best of {len(deaths)} scenarios ({escape(deaths["median"].idxmin())})
        leaves {share:.0%} of the deaths of the first ({escape(deaths.index[-1])}).""")

# %% tags=["findings"]
say("## Findings\n\n" + "\n".join("- " + " ".join(finding.split()) for finding in findings))
study.headline(
    place=series.place,
    last_day=f"{counts.index[-1]:%Y-%m-%d}",
    **counts.iloc[-1],
    waves=len(waves),
    rt=round(telling.rt.iloc[-1], 2),
    **(
        {f"relative_wis_{name}": round(ratio, 2) for name, ratio in skill.relative_wis.items()}
        if len(scores)
        else {}
    ),
)
