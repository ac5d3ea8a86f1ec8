# %% [markdown]
# # Which measures do most?
#
# The ITA report describes eight scenarios, from doing nothing to a lockdown, as changes in who
# meets whom. It prints no result for any of them. Here they are run, with the corrected model of
# notebook 07. All of this is **simulated**, for an imagined epidemic: nothing is fitted to reports.

# %% tags=["parameters"]
overrides = {}  # changes to params/ita.yaml, such as {"country": "Kenya"}

# %%
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.colors import PowerNorm

from epilib.data.demography import SETTINGS
from epilib.report.study import Study
from epilib.report.style import COLOURS, PALETTE, band, legend_above, panels, panels_for
from epilib.report.text import escape, say, short, show
from epilib.studies.scenarios import Experiment, chosen_model, demography_of, summarise

study = Study("08_ita_scenarios", overrides)
params = study.params

# %%
people = demography_of(params, params.country).scaled_to(params.population)
experiment = Experiment(chosen_model(params), params.disease, people)
size = people.population.sum()
beds = params.icu_beds_per_100k * size / 100_000
say(f"""**{escape(params.country)}**: {short(size)} people in {len(people.bands)} age bands, under
    the {params.model} model. We **assume** {params.notified:,.0f} notified cases at the start, and
    {params.icu_beds_per_100k:g} intensive-care beds for each 100,000 people, {beds:,.0f} in
    all.""")

# %% [markdown]
# ## Who meets whom
#
# A contact matrix says how many people of each age one person meets in a day. Unless you give your
# own, ages are the UN's for 2020 and the matrices are those of Prem et al., in the 2021 edition
# where there is one (the report used that of 2017). They are made reciprocal: the young meet the
# old as often in all as the old meet the young.


# %%
def heatmaps(matrices):
    figure, axes = panels_for(len(matrices), 4, 2.1, sharex=True, sharey=True)
    norm = PowerNorm(0.5, 0, max(matrix.max() for matrix in matrices.values()))
    edges = [*people.bands, people.bands[-1] + 5]
    for panel, (title, matrix) in zip(axes, matrices.items(), strict=False):
        mesh = panel.pcolormesh(edges, edges, matrix, cmap="magma_r", norm=norm)
        panel.set_title(title, size=9)
    figure.colorbar(mesh, ax=axes, label="Contacts a day")
    figure.supxlabel("Age of those met", size="medium")
    figure.supylabel("Age", size="medium")
    return figure


settings = {name.capitalize(): matrix for name, matrix in people.reciprocal().items()}
study.figure(heatmaps(settings), "extra_contacts", "Contacts in each setting.")

# %%
scenarios = {f"{key}. {scenario.label}": scenario for key, scenario in params.scenarios.items()}
matrices = {name: experiment.contacts(scenario) for name, scenario in scenarios.items()}
study.figure(heatmaps(matrices), "extra_scenario_contacts", "All contacts, under each scenario.")


# %%
def in_words(factors):
    parts = [f"{factor:g}" + f" from age {age}" * (age > 0) for age, factor in factors.items()]
    return ", ".join(parts)


rows = [
    [name, *(in_words(getattr(plan, setting)) for setting in SETTINGS), plan.isolate_from_age]
    for name, plan in scenarios.items()
]
table = pd.DataFrame(rows, columns=["scenario", *SETTINGS, "only at home from age"])
show(table, "What each scenario multiplies the contacts by.")

# %% [markdown]
# ## The eight scenarios
#
# As the report asks, each is run over a range of $R_0$, once from the notified cases and once from
# ten times as many. $\beta$ is set from $R_0$ with no measures, and kept in every scenario. The
# runs peak on different days, so their day-by-day median peaks lower than the typical run does.

# %%
r0, days = np.linspace(*params.r0_range, params.runs), np.arange(params.days + 1)
seedings = {
    "notified": params.notified,
    f"{params.under_reporting:g} times as many": params.notified * params.under_reporting,
}


def ensemble(plan, seeds=params.notified):
    return experiment.run(r0, seeds, params.days, [*"MDIHL"], plan, sum_over="age", rtol=1e-6)


def draw(axes, runs, label, colour):
    band(axes, days, runs.min(axis=0), runs.max(axis=0), colour, alpha=0.15)
    axes.plot(days, np.median(runs, axis=0), label=label, color=colour)


# %%
runs = {
    (name, start): ensemble(scenario, seeds)
    for name, scenario in scenarios.items()
    for start, seeds in seedings.items()
}

# %%
figure, axes = panels_for(len(scenarios), 4, 2.4, sharex=True, sharey=True)
for panel, name in zip(axes, scenarios, strict=False):
    for start, colour in zip(seedings, PALETTE, strict=False):
        draw(panel, runs[name, start]["L"], f"From {start} cases", colour)
    panel.axhline(beds, color="black", lw=0.8, ls=":", label="Beds")
    panel.set_title(name, size=9)
figure.supxlabel("Day", size="medium")
figure.supylabel("People who need intensive care", size="medium")
legend_above(figure)
caption = f"""Intensive care: the median and the envelope of {params.runs} runs, with R0 from
    {r0[0]:g} to {r0[-1]:g}."""
study.figure(figure, "extra_scenarios", caption)

# %%
summaries = {key: summarise(run, beds) for key, run in runs.items()}
summary = pd.concat(summaries, names=["scenario", "start"])
study.save(summary, "extra_scenarios", "Totals, peaks and days: median, lowest and highest.")

medians = summary.xs(("notified", "median"), level=[1, 2])
numbers = [experiment.reproduction_number(np.median(r0), plan) for plan in scenarios.values()]
columns = ["infections", "deaths", "peak hospital", "peak ICU", "peak ICU day", "ICU full on day"]
show(medians[columns].assign(R=np.round(numbers, 2)), "Medians, from the notified cases.")

# %%
full, deaths = np.isfinite(medians["ICU full on day"]), medians.deaths
say(f"""The fewest die under "{escape(deaths.idxmin())}" ({deaths.min():,.0f}), and the most under
    "{escape(deaths.idxmax())}" ({deaths.max():,.0f}). The median run overflows intensive care in
    {full.sum()} of the {len(full)} scenarios. Infections include those without symptoms, and all
    totals stop at day {params.days}.""")

# %% [markdown] tags=["paper"]
# Distancing (3) does worse than closing schools alone (2). The report assumes that it raises
# contacts at home, and that is where the young meet the old. Of the single measures, isolating the
# elderly saves by far the most lives.
#
# There are no ledger rows here, since the report prints no numbers. A test holds these scenarios,
# with the report's own ages and matrices, to an independent implementation.

# %% [markdown]
# ## Who dies
#
# The hospital and fatality shares rise steeply with age, so shielding the old saves more lives than
# its effect on $R$ suggests.

# %%
figure, axes = panels(height=4)
for name, scenario in scenarios.items():
    deaths = experiment.run(np.median(r0), params.notified, params.days, ["D"], scenario)["D"][
        :, -1
    ]
    axes.plot(people.labels, deaths, ".-", label=name)
axes.set(xlabel="Age", ylabel=f"Deaths by day {params.days}")
axes.tick_params("x", labelrotation=45)
legend_above(figure, 3)
study.figure(figure, "extra_deaths_by_age", f"Deaths by age band, at R0 = {np.median(r0):.2g}.")

# %% [markdown]
# ## Testing, and measures that change
#
# A positive test sends a case into quarantine, where it infects nobody. Scenarios can also be
# chained, each from its own first day.


# %%
def draw_plans(results):
    figure, (left, right) = panels(1, 2)
    for (label, run), colour in zip(results.items(), cycle([COLOURS["data"], *PALETTE])):
        draw(left, run["L"], label, colour)
        draw(right, run["D"], label, colour)
    left.axhline(beds, color="black", lw=0.8, ls=":", label="Beds")
    left.set(xlabel="Day", ylabel="People who need intensive care")
    right.set(xlabel="Day", ylabel="Cumulative deaths")
    legend_above(figure, 2)
    return figure


# %%
def compare(plans, name, caption):
    first = next(iter(scenarios.values()))
    results = {label: ensemble(plan) for label, plan in ({first.label: first} | plans).items()}
    study.figure(draw_plans(results), name, f"{caption} Medians and envelopes.")
    rows = {label: summarise(run, beds).loc["median"] for label, run in results.items()}
    table = pd.DataFrame(rows).T[["infections", "deaths", "peak ICU", "ICU full on day"]]
    study.table(table.rename_axis("plan"), name, f"{caption} Medians.")


# %%
can_test = "x_I" in experiment.model.parameters
if can_test:
    compare(
        {scenario.label: scenario for scenario in params.testing.values()},
        "extra_testing",
        "Testing and quarantine.",
    )
else:
    say(f"{params.model} has no quarantine, so the plans that test are left out.")

# %%
known = params.scenarios | (params.testing if can_test else {})
chains = {
    label: {day: known[name] for day, name in chain.items()}
    for label, chain in params.chains.items()
    if set(chain.values()) <= set(known)
}
compare(chains, "extra_chains", "Chained scenarios.")

# %% [markdown] tags=["paper"]
# A lockdown that comes this early, and ends with nothing in its place, only moves the wave: almost
# everyone is still susceptible.

# %% [markdown]
# **Errata.** The report's text has the lockdown cut work contacts *by* 25%, and its equation *to*
# 25%; we follow the equation. Its Tables 2 and 4 are per infection, but its compartments apply them
# to the symptomatic alone, which lowers deaths to the share $\rho$; we keep that. And its formula
# for $\beta$ would undo any testing, if it were worked out with the quarantine rates in it.
