# %% [markdown]
# # When does an epidemic reach each region, and when do its beds fill?
#
# A national curve hides what a hospital needs to know. An epidemic begins in a few cities and
# travels, so one region may be past its peak before another has begun. In March 2020 a task force
# at Brazil's Instituto Tecnológico de Aeronáutica (ITA) described a model of regions that are
# linked by commuters and flights. **What does it tell each region, and how far can that be
# trusted?**
#
# > Força tarefa do ITA para simulação avançada do COVID-19 (2020). *Modelagem Epidemiológica do
# > COVID-19: modelos de compartimento estratificado e espacial*, version 6.0. Instituto Tecnológico
# > de Aeronáutica, Departamento de Física.
# > [The report](https://github.com/mridenti/COVID-19-ITA-WIN/blob/916d4a9828e35e24dfcf1d9382cb9eb0de47838b/COVID-19-ITA-WIN/docs/modelo_2D_V6_0.pdf)
# > and [its authors' program](https://github.com/mridenti/COVID-19-ITA-WIN).
#
# It is a working report in Portuguese, and was not peer-reviewed. It gives the equations for
# regions but shows no run of them, so the numbers below are ours. Only the country's total cases
# are **fitted**. Everything by region is **simulated**, and is no forecast. See also the
# [glossary](../docs/glossary.md), the [references](../docs/references.md) and
# [the page on this model's settings](../docs/ita.md).

# %% [markdown] tags=["paper"]
# ## What we find
#
# **For Brazil,** the model runs once its equation for commuters is mended, and with no measures the
# regions fill their beds over about three months. Started in São Paulo and at the airports, it
# reaches the states about a week from their reported dates, but in a poor order. Started from each
# state's own reports it orders them much better, and yet no better than those reports do alone.

# %% [markdown]
# **Sections:** The model · Coupling the regions · The start · When the epidemic arrives · Demand
# for beds · The whole country · Conclusion · What to try

# %% tags=["parameters"]
country = None  # another country, such as "Peru"
data = None  # or a file of your own counts
overrides = {}  # other changes to params/ita.yaml

# %%
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.integrate import solve_ivp

from epilib.engine import Flow, Model, Strata, rate, share, simulate
from epilib.inference.counting import count_residuals
from epilib.models.ita import with_imports
from epilib.papers.brazil.data import brazil_by_state
from epilib.papers.captions import drawer
from epilib.papers.ita import charts, early_fit, regional_tables
from epilib.papers.ita.arrival import WithoutAges, arrival_limits, reported_arrival, scores
from epilib.papers.ita.atlas import Atlas, Layer
from epilib.papers.ita.charts import in_words, tabulate
from epilib.papers.ita.epidemic_start import reportable
from epilib.papers.ita.outcomes import OUTPUTS, outcomes, with_limits
from epilib.papers.ita.scenarios import Experiment, chosen_model, label_of, plans_of
from epilib.papers.ita.territory import Territory, as_one_region
from epilib.report.text import show
from epilib.study import Study

study = Study("09_ita_spatial", overrides, country, data)
params, spatial = study.params, study.params.spatial

# %% [markdown]
# ## The model
#
# Within each region the model follows people of each age from susceptible, through incubation, to
# infectious with or without symptoms. Some need a hospital, and some of those an intensive care
# unit (ICU). Cases who are tested go into quarantine. In the end all recover for good or die.
# `contacts` adds up over the ages that a person meets.
# [Notebook 07](07_ita_stratified_benchmark.ipynb) draws it and explains its rates. The next cell is
# the model that is fitted and run, unless the setting `model` names a smaller one. A test holds it
# equal to the package's copy.
#
# How fast it spreads is set by the *basic reproduction number* $R_0$, the number of people whom one
# case infects if nobody is immune and no measures are in force. Each region has its own ages where
# they are known, and gets the transmission rate $\beta$ that gives it the country's $R_0$.

# %% tags=["model"]
SEAHIR_Q = Model(
    "SEAHIR-Q",
    compartments={
        "S": "susceptible",
        "E": "exposed",
        "I": "symptomatic",
        "A": "asymptomatic",
        "Q_I": "quarantined, symptomatic",
        "Q_A": "quarantined, asymptomatic",
        "H": "in hospital",
        "R": "recovered",
        "D": "dead",
    },
    parameters={
        "beta": rate("transmission for each daily contact"),
        "alpha": share("infectiousness of the asymptomatic, relative to the symptomatic"),
        "a": rate("rate of leaving incubation"),
        "rho": share("share who get symptoms"),
        "gamma": rate("recovery rate"),
        "phi": share("share who need a hospital"),
        "icu": share("share of hospital patients in intensive care, the report's η/φ"),
        "gamma_HR": rate("recovery rate in hospital"),
        "T_LC": share("share of hospital patients who die"),
        "x_I": share("chance that a symptomatic case is tested"),
        "x_A": share("chance that an asymptomatic case is tested"),
    },
    flows={
        "infection": Flow("S", "E", "lamda * S"),
        "onset": Flow("E", "I", "rho * a * E"),
        "no_onset": Flow("E", "A", "(1 - rho) * a * E"),
        "recovery_A": Flow("A", "R", "gamma * A"),
        "recovery": Flow("I", "R", "gamma * I"),
        "admission": Flow("I", "H", "gamma_H * I"),
        "discharge": Flow("H", "R", "gamma_HR * H"),
        "death": Flow("H", "D", "mu_cov * H"),
        "testing_I": Flow("I", "Q_I", "gamma_QI * I"),
        "testing_A": Flow("A", "Q_A", "gamma_QA * A"),
        "admission_Q": Flow("Q_I", "H", "gamma_H * Q_I"),
        "release_I": Flow("Q_I", "R", "gamma * Q_I"),
        "release_A": Flow("Q_A", "R", "gamma * Q_A"),
    },
    definitions={
        "N": "S + E + I + A + Q_I + Q_A + H + R",  # the living
        "lamda": "beta * contacts((I + alpha * A) / N)",  # λ; Python keeps `lambda` for itself
        "M": "I + A + Q_I + Q_A + H + R + D",  # all cases so far
        "gamma_H": "gamma * phi / (1 - phi)",
        "mu_cov": "gamma_HR * T_LC / (1 - T_LC)",
        "L": "icu * H",  # patients in intensive care
        "gamma_QI": "(gamma + gamma_H) * x_I / (1 - x_I)",
        "gamma_QA": "gamma * x_A / (1 - x_A)",
    },
    infected=["E", "I", "A"],
    stationary=["Q_I", "Q_A", "H", "D"],  # these do not travel between regions
)
own_values = {}  # of any parameter that you add, such as {"omega": 1 / 180}

# %% [markdown]
# ## Coupling the regions
#
# Each day some *commuters* leave every region for its neighbours, and we must say where they go.
# The report's equation 87 gives the number who arrive in region $i$ from its neighbour $m$ as
#
# $$\Gamma_m \, \frac{N_m}{\text{people next to } i}, \qquad \text{where we use} \qquad
#   \Gamma_m \, \frac{N_i}{\text{people next to } m}.$$
#
# Here $\Gamma_m$ commuters leave $m$, and $N$ is a region's people. We change both parts of the
# fraction, so that commuters choose among their own neighbours, in proportion to their sizes. Take
# three equal regions in a row, and let only the middle one send out 100 commuters.


# %%
def commuting(leaving, sizes, borders):
    """Commuters a day from each region (row) to each of its neighbours (column)."""
    next_door = np.maximum(borders @ sizes, 1)
    return sparse.csr_array(borders * (leaving / next_door)[:, None] * sizes)


def arriving_as_printed(leaving, sizes, borders):
    """The commuters who arrive in each region, by equation 87."""
    return borders @ (leaving * sizes) / np.maximum(borders @ sizes, 1)


three, in_a_row = np.full(3, 1000.0), np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
leaving = np.array([0, 100, 0])
trips = commuting(leaving, three, in_a_row)
arriving = {"as printed": arriving_as_printed(leaving, three, in_a_row), "ours": trips.sum(axis=0)}
show(pd.DataFrame(arriving, ["left", "middle", "right"]).T.rename_axis("commuters who arrive"))

# %% [markdown]
# As printed, 200 arrive where 100 set out. Our other change is to make half of the trips on each
# route go each way, so that regions keep their sizes. Then $G_{im}$ people a day are swapped
# between $i$ and $m$, a fair sample of each. If $X_i$ of a region's people are at some stage of the
# disease, travel changes that number at the rate
#
# $$\sum_m G_{im} \left( \frac{X_m}{N_m} - \frac{X_i}{N_i} \right).$$
#
# The solver adds this term to every age band of every compartment that travels, so a commuter stays
# in the new region and has no home to return to. To check the solver against the formula, we switch
# the disease off, put 300 incubating people in the left region, and wait ten days.


# %%
def by_travel(counts, sizes, trips):
    """How fast travel changes the counts of one compartment."""
    swapped, shares = (trips + trips.T) / 2, counts / sizes
    return swapped @ shares - swapped.sum(axis=1) * shares


first = np.array([300.0, 0, 0])
by_hand = solve_ivp(lambda _, counts: by_travel(counts, three, trips), [0, 10], first, rtol=1e-8)
no_disease = dict.fromkeys(SEAHIR_Q.parameters, 0)
run = simulate(SEAHIR_Q, no_disease, {"E": first}, 10, ["E"], strata=Strata(three, travel=trips))
after = {"this formula": by_hand.y[:, -1], "the solver": run["E"][:, -1]}
show(pd.DataFrame(after, ["left", "middle", "right"]).T.rename_axis("incubating on day 10"))

# %% [markdown]
# The two agree: infection flows from where it is common to where it is rare. `by_travel` serves
# only this check, so edit `commuting` or `distant` to change the coupling. Now for the real map,
# which a `Territory` holds. We **assume** that 1% of each region commutes, unless you set another
# share. *Distant trips* follow recorded passengers where we have them, and are otherwise assumed to
# thin out with distance. ICU beds are assumed too, in proportion to people. We also give the model
# one more flow, of *imports*: people who are infected abroad and come home.

# %%
territory = Territory.of(params)
sizes, borders = territory.sizes, territory.regions.borders
commuters = commuting(spatial.commuting * sizes, sizes, borders)
distant = territory.distant_trips

model = with_imports(chosen_model(params, SEAHIR_Q))
everything = Experiment(model, params.disease, territory.people, commuters + distant, own_values)
commuting_only = replace(everything, travel=commuters)

atlas, draw = Atlas(territory), drawer(study, "ita", first_region=territory.origin_name)
source = "assumed" if territory.regions.flows is None else "recorded"
kinds = {"Commuting (assumed)": commuters, f"Distant trips ({source})": distant}
draw("extra_travel", atlas.links(kinds))

# %% [markdown] tags=["paper"]
# **For Brazil,** the regions are the 558 *microregions*, which are groups of towns, with the 191
# million people of the 2010 census. Distant trips are the domestic air passengers of 2019. The
# report would take commuters from the census, which we do not have. On this map, equation 87 as
# printed makes 2.25 times as many people arrive as set out.

# %% [markdown]
# ## The start
#
# As in [notebook 08](08_ita_scenarios.ipynb), we treat the country as one region and fit $\beta$
# and the number of first cases to its first weeks of daily reports, by the smallest sum of squared
# `misses`. Each report stands for several cases with symptoms, ten by default. National reports
# cannot tell imports from first cases, so we **assume** that each accounts for half of the fitted
# epidemic. The first cases are all in one place, the *first region*. The imports come at a steady
# number a day, and are shared out like the passengers who land, or like people where there are no
# such records.
#
# The last fitted day is **day 0**. Early growth is rarely kept up, so from then on we follow the
# report and take $R_0$ from its range of 1.6 to 3.0. A *plan* also begins on that day: a set of
# measures, or a chain of them. `spatial.plan` names the country's, and `spatial.local` can give any
# region its own plan, $R_0$ and beds.


# %%
def misses(modelled, reported):
    """Each day's miss, in standard deviations of a count that also varies by 30% of itself."""
    return count_residuals(modelled, reported, relative_noise=0.3)


cases = early_fit.cases_to_fit(study, sizes.sum()) if params.fits_regions else None
outbreak = territory.outbreak(everything, cases, params.under_reporting, misses)
fit = None if cases is None else territory.fit(everything, cases, params.under_reporting, misses)

plans, day_zero = plans_of(params), outbreak.day_zero
national_plan = spatial.plan or next(iter(plans))
plan, plan_name = territory.plans(national_plan), label_of(params, national_plan)
regional_tables.start(study, territory, outbreak, fit, plan_name)

# %% [markdown]
# The fit sets how large the epidemic is on day 0. The limits below leave out its uncertainty.
#
# ## When the epidemic arrives
#
# Differential equations move fractions of people. A thousandth of a case lands in every region on
# the first day and starts to grow, so they cannot say when an epidemic really arrives. For that we
# use *stochastic* runs, in which whole people are infected and travel by chance. To keep them quick
# we merge the age bands, fit that simpler model afresh, and let each plan cut transmission as much
# as it does with ages.
#
# We say that the epidemic has *arrived* when a place's reported cases reach a threshold, by default
# 10 in 100,000 people. We make 20 runs by default, and give the median day, with limits that hold
# nine runs in ten.

# %%
by_chance = territory.outbreak(WithoutAges.of(everything), cases, params.under_reporting, misses)
chance_days = np.arange(-by_chance.lead, spatial.arrival_days + 1)
threshold, counted = spatial.arrival_per_100k * sizes / 100_000, reportable(model)


def reported_by_chance(experiment, replicates, start=by_chance):
    """The cases reported so far in stochastic runs, by run, region and day."""
    simple, chance = WithoutAges.of(experiment), {"replicates": replicates, "seed": spatial.seed}
    days = spatial.arrival_days
    run = start.run(simple, spatial.r0, days, [counted], plan, territory.relative_r0, **chance)
    return run[counted] / params.under_reporting


simulated = reported_by_chance(everything, spatial.replicates)
arrival = arrival_limits(simulated, threshold, chance_days)
few = max(1, spatial.replicates // 4)  # enough where we want only a median
arrival_by_road = arrival_limits(reported_by_chance(commuting_only, few), threshold, chance_days)
layers = [
    Layer(arrival["arrival day"], "Arrival with all travel", day_zero),
    Layer(arrival_by_road["arrival day"], "Arrival with commuting only", day_zero),
]
draw("extra_arrival", atlas.maps(*layers, one_scale=True))

# %% [markdown]
# Without distant trips a region must wait for an import of its own, or for the epidemic to creep
# over from a neighbour. Where imports have already reached the main cities, the maps differ little.
# The second has a quarter as many runs, so a region can be earlier in it by chance alone. Arrival
# away from the cities rests on our assumption about commuters, so read the detail as an
# illustration.
#
# ## Demand for beds
#
# Once cases are many, chance matters little and ages matter a great deal. For deaths and beds we
# therefore solve the differential equations, with every age band of every region. The *central run*
# has the values in the table under "The start". As the report asks, we repeat it across the range
# of $R_0$, and again with a fit that takes every case with symptoms to be reported. The *limits* of
# a number are its lowest and highest value in these runs, and are no confidence interval. The
# results are *demand*: the model admits everyone, and nobody dies for want of a bed.


# %%
def solve(experiment=everything, r0=spatial.r0, plan=plan, start=outbreak, outputs=OUTPUTS):
    """A run of the differential equations, by region and day."""
    return start.run(experiment, r0, spatial.days, outputs, plan, territory.relative_r0, rtol=1e-4)


def numbers_of(run):
    """A run's totals, peaks and days, by region and for the larger areas, which pool their beds."""
    numbers = {}
    for level, members in territory.levels.items():
        summed = {name: members @ run[name] for name in OUTPUTS}
        numbers[level] = outcomes(summed, members @ territory.icu_beds, run.days)
    return numbers


def demand(level):
    """The central run's numbers for each region, each state or the country, with their limits."""
    runs = {name: [numbers[level][name] for numbers in all_runs] for name in in_central[level]}
    return pd.DataFrame(with_limits(in_central[level], runs))


central = solve(outputs=[*OUTPUTS, "N + D"])
in_central = numbers_of(central)
all_runs = [in_central]
# Under steady measures the extremes come at the ends of the range. Under a chain they need not.
has_chain = any(isinstance(each, dict) for each in plan.plans)
for start in outbreak, territory.outbreak(everything, cases, 1, misses):
    for r0 in np.unique(np.linspace(*params.r0_range, 5 if has_chain else 2)):
        all_runs.append(numbers_of(solve(r0=r0, start=start)))

by_region, per_100k = in_central["region"], 100_000 / np.where(sizes > 0, sizes, np.nan)
layers = [
    Layer(by_region["ICU full on day"], "ICU beds are full", day_zero),
    Layer(by_region["peak ICU"] * per_100k, "Peak ICU patients in 100,000"),
    Layer(by_region["deaths"] * per_100k, "Deaths in 100,000"),
]
draw("extra_maps", atlas.maps(*layers), plan=plan_name)

# %% [markdown]
# The first map shows travel: well-linked regions fill their beds first. The other two show what
# differs between regions apart from timing, which is their ages and any local values that you gave.
# The equations let remote regions start from fractions of a case, so their dates err on the early
# side.
#
# Here are the largest regions, and the saved table has them all. Limits are in brackets, k and M
# stand for thousands and millions, "not in the run" means that the day had not come by its end, and
# "at the earliest" means that in some runs it never came. Where regions belong to states, a second
# table adds up their curves day by day, which assumes that patients can be moved within a state.

# %% jupyter={"source_hidden": true}
by_road, states = solve(commuting_only), territory.states
on_road = arrival_by_road.join(pd.DataFrame(numbers_of(by_road)["region"]))
regional_tables.regions(study, territory, arrival.join(demand("region")), on_road)
if states is not None:
    arrived = arrival_limits(states.values @ simulated, states.values @ threshold, chance_days)
    regional_tables.states(study, territory, arrived.join(demand("state")))

# %% [markdown]
# ## The whole country
#
# Adding up all regions gives the national curve. We draw it with and without distant trips, and
# with the strictest scenario in force in the first region alone. The table then puts each plan of
# notebook 08 in force everywhere. "As 3" means the measures of scenario 3.

# %%
nation = as_one_region(everything)
left = {key: nation.reproduction_number(1, plans[key]) for key in params.scenarios if key in plans}
strictest = min(left, key=left.get)
in_origin = solve(plan=territory.plans(national_plan, in_origin=strictest))
runs = {"All travel": central, "Commuting only": by_road, "Strictest in first region": in_origin}
figure = charts.national(runs, territory, day_zero)
draw("extra_national", figure, plan=plan_name, strictest=label_of(params, strictest))

rows = {}
for key in plans:
    numbers = in_central if key == national_plan else numbers_of(solve(plan=territory.plans(key)))
    row = rows[label_of(params, key)] = {k: v.item() for k, v in numbers["country"].items()}
    row["regions that fill their beds"] = np.isfinite(numbers["region"]["ICU full on day"]).sum()
by_plan = pd.DataFrame(rows).T.rename_axis("plan").round()
shown = ["deaths", "peak ICU", "ICU full on day", "regions that fill their beds"]
tabulate(study, by_plan, "extra_plans", shown, f"Each plan everywhere, at R0 = {spatial.r0:g}.")

# %% [markdown]
# Measures in the first region lower its own peak, though travellers keep bringing cases in. They do
# little for the country if the epidemic has already left it by day 0, and the same goes for a ban
# on distant trips. The table's date is for the country's beds pooled. Its last column counts the
# regions that run out, since their own peaks can be sharper than their sum.

# %% [markdown] tags=["paper"]
# ## What happened in Brazil
#
# The model was fitted to the national total alone, so each state's own reports can test its days of
# arrival. We take two measures: the day on which a state reached 10 reported cases in 100,000, and
# the day of its hundredth case. Over the 27 states we give the median error, and the median
# *lateness*, which is the same error with its sign. The *rank correlation* is 1 if the states are
# put in just the right order, and near 0 for a random one.
#
# A poor order could be the fault of the travel, or of where we put the first cases and imports. To
# tell which, we also run the model *seeded by state*: the same first cases and imports, shared out
# like the cases that each state had reported by day 0, and put in its largest region. It gets a
# quarter as many runs, since we need only their median.
#
# A model should beat a guess that needs no model, so there are four rivals. One gives all states
# the median of the reported days, in hindsight. The others order the states by population, by air
# passengers, and by those same reports of day 0, the last two per head for the first measure. The
# figure names states by their codes, such as SP for São Paulo and DF for Brasília's district.

# %% tags=["paper"]
if states is not None:
    reports = brazil_by_state().reindex(columns=states.index).ffill()
    so_far = reports[:day_zero].iloc[-1]
    largest = (states * sizes).idxmax(axis=1)
    shares = (so_far / so_far.sum()).set_axis(largest).reindex(states.columns, fill_value=0).values
    seeds, imports = by_chance.seeds.sum() * shares, by_chance.imports.sum() * shares
    by_state = replace(by_chance, seeds=seeds, imports=imports)
    reseeded = reported_by_chance(everything, few, by_state)

    measures = {
        f"{spatial.arrival_per_100k:g} cases in 100,000": states.values @ threshold,
        "100 cases": np.full(len(states), 100),
    }
    compared, scored = {}, {}
    for measure, enough in measures.items():
        reported = reported_arrival(reports, enough, day_zero)
        plain, seeded = (
            arrival_limits(states.values @ runs, enough, chance_days).set_axis(states.index)
            for runs in (simulated, reseeded)
        )
        compared[measure] = plain.assign(reported=reported)
        days = {
            "the model": plain["arrival day"],
            "the model, seeded by state": seeded["arrival day"],
            "one day for all, in hindsight": pd.Series(reported.median(), states.index),
        }
        orders = {
            "population alone": -(states @ sizes),
            "air passengers alone": -(states @ territory.gateways) / enough,
            "the reports of day 0 alone": -so_far / enough,
        }
        scored[measure] = scores(reported, days, orders)

    draw("extra_arrival_by_state", charts.arrival_panels(compared, day_zero))
    scored = pd.concat(scored, names=["measure"])
    caption = "Arrival in Brazil's states: the model and four simple rivals against the reports."
    study.table(scored.round(2), "extra_arrival_scores", caption)

# %% [markdown] tags=["paper"]
# **For Brazil,** the median error is about a week on the first measure, within our aim of ten days.
# That is less than it seems. One day for all states misses by only eight. The bars should hold nine
# states in ten and hold only about a quarter, since they allow for chance and not for errors in the
# model. And the test is not blind: our first fit, of all of March, came two weeks late, and we then
# began it at the hundredth case.
#
# The order is the weak point. For cases per head, the rank correlation is **0.34**, below the 0.57
# of air passengers alone. It is **0.64** when seeded by state, so much of the fault lies in the
# start. But the reports of day 0 give **0.65** by themselves, so the model's travel adds little.
# (Other random numbers move the model's two by up to 0.05.) The hundredth case is easier, since
# large states get there first, and ten had done so by day 0. The model also lacks international
# flights, differences in testing, and whatever measures each state took. We have not tested what
# those would add.

# %% [markdown]
# ## Conclusion
#
# Here is the whole country under its plan, with the dates on which the first and the last region
# fill their beds in the central run.

# %% jupyter={"source_hidden": true}
full = pd.Series(by_region["ICU full on day"])
whole = demand("country").assign(**{"first full day": full.min(), "last full day": full.max()})
whole = whole.set_axis(pd.Index([plan_name], name="plan"))
show(in_words(whole, ["deaths", "peak ICU", "first full day", "last full day"], day_zero))

# %% [markdown] tags=["paper"]
# **For Brazil,** the report's system can be built and run, once its equation for commuters is
# mended. The report claims no accuracy for it. Our version gets the time of arrival roughly right,
# and knows that large, well-linked states count their first hundred cases first. It learns which
# states are first to have many cases per head only when it is told where the cases already are.

# %% [markdown]
# Use this model to compare plans, and to see how far apart regional waves can be. Do not plan one
# region's beds by its date. In the one test that we could make, the regions' own early reports
# foretold the order of arrival better than a run from one first region did, and the demand for beds
# has not been tested by region. The order of the plans rests on the contact matrices, which are
# estimates: as notebook 08 explains, a plan that comes out worse than nothing is no proof of harm.
#
# ## What to try
#
# - Set `overrides` to `{"spatial.imports_per_day": 0}`, and see how much later the far regions are
#   reached. [The settings](../docs/ita.md#regions) can also give a region its own beds or lockdown.
# - Halve the distant trips, with `distant = territory.distant_trips / 2`. Run the cells again, or
#   `epilib run --only 09 --edited`, and see how little time that buys.
# - Let immunity wane. In the model, add the parameter `"omega": rate("loss of immunity")` and the
#   flow `"waning": Flow("R", "S", "omega * R")`, and set `own_values = {"omega": 1 / 180}`.

# %% [markdown] tags=["paper", "ledger"]
# ## The ledger for Brazil
#
# The ledger checks the numbers that the text relies on. The report prints no regional results, so
# most rows are marked "ours": they hold this run to values that we recorded.

# %% jupyter={"source_hidden": true} tags=["paper", "ledger"]
leaving = spatial.commuting * sizes
study.check("size", len(sizes))
study.check("census", [sizes.sum(), borders.nnz // 2])
gaps = commuters - territory.commuters, after["this formula"] - after["the solver"]
study.check("same_travel", [abs(gap).max() for gap in gaps])
study.check("conserved", np.abs(central["N + D"].sum(axis=0) / sizes.sum() - 1).max())
study.check("arrivals", arriving_as_printed(leaving, sizes, borders).sum() / max(leaving.sum(), 1))
study.check("demand", [in_central["country"][name].item() for name in ("deaths", "peak ICU")])
if states is not None:
    by_guess, days = scored.swaplevel(), next(iter(compared.values()))
    inside = days.reported.between(days["arrival day, lowest"], days["arrival day, highest"])
    rivals = scored.drop(["the model", "the model, seeded by state"], level="guess")
    study.check("arrival_error", by_guess["median error (days)"]["the model"])
    study.check("arrival_order", by_guess["rank correlation"]["the model"])
    study.check("seeded_order", by_guess["rank correlation"]["the model, seeded by state"])
    study.check("arrival_limits", inside.sum())
    study.check("rivals", rivals.drop(columns="median lateness (days)").sum(axis=1))
study.verdicts()
