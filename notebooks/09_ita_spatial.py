# %% [markdown]
# # How an epidemic crosses a country
#
# The ITA report links regions by commuters and by flights, and never runs that model. Here it is
# run: SEAIR in every age band of every region, from one seed. This is a **simulation** with no
# measures and no deaths; nothing is fitted to reports.

# %% tags=["parameters"]
overrides = {}  # changes to params/ita.yaml, such as {"country": "Kenya"}

# %%
from dataclasses import replace

import numpy as np
import pandas as pd

from epilib.models.ita import SEAIR
from epilib.report.maps import paint, routes
from epilib.report.study import Study
from epilib.report.style import COLOURS, legend_above, panels
from epilib.report.text import escape, say, short
from epilib.studies.scenarios import Experiment, demography_of, first_day, regions_of
from epilib.studies.travel import by_distance, commuting

study = Study("09_ita_spatial", overrides)
params = study.params
spatial = params.spatial

# %% [markdown]
# ## The regions
#
# Each region has its own ages where they are known, and else the country's. The country's contact
# matrices are made reciprocal for those ages, and each region gets the $\beta$ that gives it the
# same $R_0$.

# %%
regions, nation = regions_of(params), demography_of(params, params.country)
table = regions.table
shares = nation.pyramid.iloc[0] / nation.population.sum()
ages = (
    pd.DataFrame(np.outer(table.population, shares), columns=shares.index)
    if regions.ages is None
    else regions.ages
)
people = replace(nation, pyramid=ages).scaled_to(params.population)
sizes = people.population.sum(axis=1)
say(f"""**{escape(params.country)}**: {short(sizes.sum(), 4)} people in {len(table)} regions by
    {len(people.bands)} age bands, with {regions.borders.nnz // 2:,} borders between them.""")

# %% [markdown] tags=["paper"]
# These are Brazil's microregions with the people of the 2010 census, so they add up to fewer than
# the estimates for 2020 in notebooks 06 and 08.

# %% [markdown]
# ## Travel
#
# Commuters go to neighbouring regions, in proportion to their sizes. Every trip has its return, so
# regions swap people and keep their sizes.
#
# **Erratum.** The report shares arrivals out by the *destination's* neighbours, so more people
# arrive than leave. It has no return trips either.

# %%
road = commuting(sizes, regions.borders, spatial.commuting)
if regions.flows is None:
    distant = by_distance(sizes, table.lat, table.lon, spatial.distant_trips, spatial.distance_km)
    kind, source = (
        "distant trips",
        "They are **assumed** to thin out with distance, for want of air data.",
    )
else:
    distant, kind, source = (
        regions.flows,
        "flights",
        f"They follow {regions.flows.nnz:,} recorded routes.",
    )
say(f"""Each day {short(road.sum())} people commute: {spatial.commuting:.0%} of each region, which
    is **an assumption, not data**. Another {short(distant.sum())} take {kind}. {source}""")

# %%
figure, axes = panels(1, 2, height=4.6)
for panel, flows, title in zip(
    axes, (road, distant), ("Commuting (assumed)", kind.capitalize()), strict=True
):
    paint(panel, regions, np.full(len(table), np.nan))
    routes(panel, regions, flows, COLOURS["C"])
    panel.set_title(title)
study.figure(
    figure,
    "extra_travel",
    "The links between regions. In each map, a wider line carries more people.",
)

# %% [markdown]
# ## The run

# %%
origin = regions.position(spatial.first_region)
seeds = spatial.first_cases * (np.arange(len(table)) == origin)
harmless = params.disease.without_deaths()


def spread(travel):
    experiment = Experiment(SEAIR, harmless, people, travel)
    return experiment.run(
        spatial.r0, seeds, spatial.days, ["I", "M", "N"], sum_over="age", rtol=1e-6
    )


# %%
def milestones(run):
    attack = 100 * run["M"] / np.maximum(sizes, 1e-9)[:, None]
    arrival = first_day(attack >= spatial.arrival_per_100k / 1000)
    peak = np.where(np.isfinite(arrival), run["I"].argmax(axis=1), np.inf)
    return pd.DataFrame(
        {"arrival day": arrival, "peak day": peak, "attack rate (%)": attack[:, -1]}, table.index
    )


runs = {f"With {kind}": spread(road + distant), "Commuting only": spread(road)}
everything, by_road = map(milestones, runs.values())

# %%
figure, axes = panels(1, 3, height=4)
for panel, name, colours in zip(axes, everything, ["magma", "magma", "viridis"], strict=True):
    drawn = paint(panel, regions, everything[name], cmap=colours)
    figure.colorbar(drawn, location="bottom", label=name.capitalize(), shrink=0.85)
caption = f"""From {spatial.first_cases:g} cases in {escape(table.name.iloc[origin])}, at R0 =
    {spatial.r0:g}. The epidemic has arrived at {spatial.arrival_per_100k:g} cases in 100,000."""
study.figure(figure, "extra_maps", caption)

# %%
run = runs[f"With {kind}"]
attack, peaks = 100 * run["M"][:, -1].sum() / sizes.sum(), everything["peak day"]
say(f"""The first region peaks on day {peaks.iloc[origin]:.0f} and the last on day
    {peaks[np.isfinite(peaks)].max():.0f}. In all, {attack:.1f}% are infected. The attack rate
    differs far less than the timing, because every region has the same $R_0$.""")
results = table[["name"]].join(everything).join(by_road.add_suffix(", commuting only"))
study.save(results, "extra_regions", "Each region's arrival day, peak day and attack rate.")

# %% [markdown]
# ## Without long-distance travel

# %%
figure, axes = panels(1, 2, height=4.6)
arrivals = [everything["arrival day"], by_road["arrival day"]]
latest = np.ma.masked_invalid(arrivals).max()
for panel, title, arrival in zip(axes, runs, arrivals, strict=True):
    drawn = paint(panel, regions, arrival, cmap="magma", clim=(0, latest))
    panel.set_title(title)
figure.colorbar(drawn, ax=axes, label="Arrival day", shrink=0.8)
study.figure(
    figure,
    "extra_arrival",
    f"Arrival with and without {kind}. Grey is not reached by day {spatial.days}.",
)

# %%
national = pd.DataFrame({name: run["I"].sum(axis=0) for name, run in runs.items()})
figure, axes = panels()
axes.plot(national, label=national.columns)
axes.set(xlabel="Day", ylabel="People with symptoms")
legend_above(figure)
study.figure(figure, "extra_national", f"The whole country, with and without {kind}.")

# %%
delay = (by_road["arrival day"] - everything["arrival day"]).dropna()
say(f"""Stopping the {kind} delays arrival by {delay.median():.0f} days in the median region, and
    takes the national peak from {short(national.max().iloc[0])} to
    {short(national.max().iloc[1])}. By day {spatial.days},
    {100 * runs["Commuting only"]["M"][:, -1].sum() / sizes.sum():.1f}% have then been infected,
    and {national.iloc[-1, 1]:,.0f} are still ill; regions not yet reached:
    {np.isinf(by_road["arrival day"]).sum()}. Less travel spreads the epidemic out in time.""")

# %% tags=["paper"]
study.check("size", [len(table), 4 * ages.size])
study.check("census", [sizes.sum(), regions.borders.nnz // 2])
study.check("conserved", np.abs(run["N"] / sizes[:, None] - 1).max())
study.verdicts()
