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

# %% tags=["parameters"]
overrides = {}  # changes to params/ita.yaml, such as {"country": "Kenya"}

# %%
import numpy as np
import pandas as pd

from epilib.papers.brazil.data import brazil_by_state
from epilib.papers.ita.arrival import WithoutAges, arrival_limits, reported_arrival, scores
from epilib.papers.ita.atlas import Atlas, Layer
from epilib.papers.ita.charts import arrival_panels, in_words, with_dates
from epilib.papers.ita.early_fit import cases_to_fit, judge
from epilib.papers.ita.epidemic_start import reportable, weekly_error
from epilib.papers.ita.outcomes import OUTPUTS, as_dates, outcomes, with_limits
from epilib.papers.ita.scenarios import label_of, plans_of
from epilib.papers.ita.territory import Territory
from epilib.report.style import legend_above, panels
from epilib.report.text import day_of, escape, say, short, show
from epilib.study import Study

study = Study("09_ita_spatial", overrides)
params = study.params
spatial, country = params.spatial, escape(params.country)

# %% [markdown]
# ## The model
#
# Within each region the model follows people of each age from susceptible, through incubation, to
# infectious with or without symptoms. Some need a hospital, and some of those an intensive care
# unit (ICU). In the end they recover for good or die. This is the report's SEAHIR-Q model, unless
# the key `model` in the settings file, `params/ita.yaml`, chooses a smaller one.
# [Notebook 07](07_ita_stratified_benchmark.ipynb) writes out its equations, and
# [notebook 08](08_ita_scenarios.ipynb) runs it for a whole country.
#
# How fast it spreads is set by the *basic reproduction number* $R_0$, the number of people whom one
# case infects if nobody is immune and no measures are in force. Each region has its own ages where
# they are known, and gets the transmission rate that gives it the country's $R_0$.
#
# Travel joins the regions. Suppose that $G_{im}$ people a day are swapped between regions $i$ and
# $m$, and that travellers are a fair sample of their region. If $X_i$ of the $N_i$ people of region
# $i$ are at some stage of the disease, such as incubating, then travel changes that number at the
# rate
#
# $$\sum_m G_{im} \left( \frac{X_m}{N_m} - \frac{X_i}{N_i} \right).$$
#
# So infection flows from regions where it is common to regions where it is rare. People in hospital
# or in quarantine stay where they are. $G$ has two parts. *Commuters* visit the regions next to
# their own, in proportion to those regions' sizes. *Distant trips* follow recorded passengers where
# we have them. Elsewhere we assume that they thin out with distance.
#
# The table gives the values of the *central run*, which we vary later. ICU beds are shared out in
# proportion to people, unless you give a region its own.

# %%
territory = Territory.of(params)
table, sizes, atlas = territory.regions.table, territory.sizes, Atlas(territory)
first_region = escape(table.name.iloc[territory.origin])
has_flows = territory.regions.flows is not None
distant = "recorded trips" if params.files.flows else "flights" if has_flows else "distant trips"

fixed = {
    "people": sizes.sum(),
    "regions": len(table),
    "borders between them": territory.regions.borders.nnz // 2,
    f"commuters a day, assumed to be {100 * spatial.commuting:g}%": territory.commuters.sum(),
    f"people on {distant} a day" + ", assumed" * (not has_flows): territory.distant_trips.sum(),
    "ICU beds, assumed": territory.icu_beds.sum(),
    "days of incubation": params.disease.incubation_days,
    "days infectious": params.disease.infectious_days,
    "R0 from day 0 on, in the central run": spatial.r0,
    "cases for each one that is reported, in the central run": params.under_reporting,
}
show(pd.Series(fixed).rename_axis("quantity").to_frame("value"), f"**{country}, {params.model}.**")

titles = "Commuting (assumed)", distant.capitalize() + " (assumed)" * (not has_flows)
study.figure(
    atlas.links(dict(zip(titles, [territory.commuters, territory.distant_trips], strict=True))),
    "extra_travel",
    f"""Travel between the regions of {country}. Within each map, a wider line carries more people.
    The star marks {first_region}, where the first cases are put.""",
    alt="Two maps with lines between regions: short for commuters, long for distant trips.",
)

# %% [markdown]
# Commuting carries infection one border at a time, while a distant trip can cross the country in a
# day. Where we have no borders for the regions, each is drawn as a disc that grows with its people.

# %% [markdown] tags=["paper"]
# **For Brazil,** the regions are the 558 *microregions*, which are groups of towns, with the people
# of the 2010 census. They add up to fewer than lived there in 2020. Flights are the domestic
# passengers of 2019. The report would take commuters from the census, which we do not have.
#
# We depart from the report in two ways. First, a region's commuters must be split among its
# neighbours, in shares that add up to 1. The report's equation 87 divides by the number of people
# who live next to the *destination*, so its shares do not, and on this map 2.25 times as many
# people arrive as set out. We divide by the number next to the *origin*. Second, we give every trip
# a return, so that regions keep their sizes.

# %% [markdown]
# ## The start: first cases, and imports from abroad
#
# As in notebook 08, we treat the country as one region and fit two values by least squares to its
# first weeks of daily reports: the transmission rate, $\beta$, and the number of first cases. Many
# cases are never reported, so each report stands for several, as the table above says. The last
# fitted day is **day 0**. Early growth is rarely kept up, so from day 0 on we follow the report and
# take $R_0$ from its range of 1.6 to 3.0.
#
# A real epidemic does not enter a country only once. We therefore add *imports*, people who are
# infected abroad and come home, at a steady number a day throughout the run. National reports
# cannot tell imports from first cases, so we **assume** that each accounts for half of the fitted
# epidemic. The first cases are all in one place, the *first region*. The imports are shared out
# like the passengers who land in each region, or like its people where there are no such records.

# %%
cases = cases_to_fit(study, sizes.sum()) if params.fits_regions else None
everything = territory.experiment(territory.commuters + territory.distant_trips)
commuting_only = territory.experiment(territory.commuters)
outbreak = territory.outbreak(everything, cases, params.under_reporting)
day_zero = outbreak.day_zero

start = {
    f"first cases in {table.name.iloc[territory.origin]}": outbreak.seeds.sum(),
    "days before day 0 that they are there": outbreak.lead,
    "imports a day": outbreak.imports.sum(),
}
if cases is None:
    caption = f"**Nothing is fitted.** The start is **assumed**, and {day_of(day_zero)} is a label."
else:
    fit = territory.fit(everything, cases, params.under_reporting)
    start |= {
        "fitted R0, until day 0": fit.r0,
        "error in weekly cases (%)": 100 * weekly_error(fit),
    }
    caption = f"Fitted to the reports from {day_of(cases.index[0])} to {day_of(day_zero)}."
    judge(study, fit, spatial.r0, "spatial.r0")
    if not outbreak.seeds.any():
        study.warn("The imports alone give more cases than were fitted.", "Lower their number.")
show(pd.Series(start).rename_axis("quantity").to_frame("value"), caption)

# %% [markdown]
# The first cases are the fitted curve traced back to its beginning, so they need not be a whole
# number. The fitted $R_0$ is often far above the usual estimates. The model's generations of cases
# are slow, and early reports probably grow faster than infections do, as notebook 08 explains.

# %% [markdown] tags=["paper"]
# **For Brazil,** the warning is deserved. The reports rise steeply, stall for a week and jump
# again, and no steady growth follows that. The fit sets how large the epidemic is on day 0, so
# every date below shares its uncertainty.

# %% [markdown]
# ## Measures, nationally and by region
#
# A *scenario* is a set of measures that cuts contacts, such as closing schools or a lockdown. A
# *chain* switches between scenarios on given days. We call either a *plan*. The key `spatial.plan`
# sets the country's plan from day 0 on. Under `spatial.local`, any region or state can be given its
# own plan, its own $R_0$ and its own number of beds.

# %%
plans = plans_of(params)
national_plan = spatial.plan or next(iter(plans))
plan, plan_name = territory.plans(national_plan), escape(label_of(params, national_plan))
say(f'The plan for {country} is "{plan_name}".')

for name, members in territory.places.items():
    own = spatial.local[name].model_dump(exclude_none=True)
    say(f"- {escape(name)}, {short(sizes[members].sum())} people, has its own: {escape(own)}.")
    if (territory.in_state(name) & ~members).any():
        state = table.state[territory.in_state(name)].iloc[0]
        study.warn(f"{name} was read as the region.", f"Write `{state}` for the whole state.")

# %% [markdown]
# ## When the epidemic arrives
#
# Differential equations move fractions of people. A thousandth of a case lands in every region on
# the first day and starts to grow, so they cannot say when an epidemic really arrives. For that we
# use *stochastic* runs, in which whole people are infected and travel by chance. A region may wait
# weeks for its first case, and that case may infect nobody. To keep these runs quick we merge the
# age bands, fit that simpler model afresh, and let each plan cut transmission as much as it does
# with ages.
#
# We say that the epidemic has *arrived* when a place's reported cases reach a threshold, which is
# 10 in 100,000 people unless you change it. Each run gives another day. We give the median run's,
# with limits that hold nine runs in ten. If most runs do not get there in time, the place has no
# day of arrival.

# %%
counted = reportable(everything.model)
by_chance = territory.outbreak(WithoutAges.of(everything), cases, params.under_reporting)
chance_days = np.arange(-by_chance.lead, spatial.arrival_days + 1)
threshold = spatial.arrival_per_100k * sizes / 100_000


def reported_by_chance(experiment, replicates):
    """The cases reported so far in stochastic runs, by run, region and day."""
    run = by_chance.run(
        WithoutAges.of(experiment),
        spatial.r0,
        spatial.arrival_days,
        [counted],
        plan,
        territory.relative_r0,
        replicates=replicates,
        seed=spatial.seed,
    )
    return run[counted] / params.under_reporting


simulated = reported_by_chance(everything, spatial.replicates)
arrival = arrival_limits(simulated, threshold, chance_days)
few_runs = max(1, spatial.replicates // 4)  # the second map needs only a median
arrival_by_road = arrival_limits(
    reported_by_chance(commuting_only, few_runs), threshold, chance_days
)

study.figure(
    atlas.maps(
        Layer(arrival["arrival day"], f"Arrival with {distant}", day_zero),
        Layer(arrival_by_road["arrival day"], "Arrival with commuting only", day_zero),
        one_scale=True,
    ),
    "extra_arrival",
    f"""Simulated dates on which the regions of {country} reach {spatial.arrival_per_100k:g}
    reported cases in 100,000, with and without {distant}: medians of stochastic runs. The star
    marks the first cases, and both maps have the same imports. Grey is not reached by day
    {spatial.arrival_days}.""",
    alt="Two maps of regions coloured by date, dark for early and light for late.",
)

# %% [markdown]
# The difference between the maps is what distant trips contribute. Without them a region must wait
# for an import of its own, or for the epidemic to creep over from a neighbour. Where imports have
# already reached the main cities, the difference is small. Arrival away from those cities rests on
# our assumption about commuters, so read the detail as an illustration.
#
# ## Demand for beds in each region
#
# Once cases are many, chance matters little and ages matter a great deal. For deaths and beds we
# therefore solve the differential equations, with every age band of every region. The *central run*
# has the values in the first table. As the report asks, we repeat it across the range of $R_0$,
# both with the unreported cases and as if every case were reported. The *limits* of a number are
# its lowest and highest value in these runs. They show what those assumptions allow, and are no
# confidence interval.
#
# The results are *demand*: the model admits everyone, and nobody dies for want of a bed. In the
# code, `L` counts the people in intensive care, `D` the dead, `N` the living and `M` all cases so
# far, with or without symptoms.


# %%
def solve(experiment=everything, r0=spatial.r0, plan=plan, outbreak=outbreak, outputs=OUTPUTS):
    """A run of the differential equations, by region and day."""
    return outbreak.run(
        experiment, r0, spatial.days, outputs, plan, territory.relative_r0, rtol=1e-4
    )


states = territory.states
groups = {"country": np.ones((1, len(sizes)))} | (
    {} if states is None else {"state": states.values}
)


def numbers_of(run):
    """A run's totals, peaks and days, by region and for the larger areas, which pool their beds."""
    numbers = {"region": outcomes(run, territory.icu_beds, run.days)}
    for level, members in groups.items():
        summed = {name: members @ run[name] for name in OUTPUTS}
        numbers[level] = outcomes(summed, members @ territory.icu_beds, run.days)
    return numbers


# Under steady measures the extremes come at the ends of the range. Under a chain they need not.
has_chain = any(isinstance(each, dict) for each in plan.plans)
central = solve(outputs=[*OUTPUTS, "N + D"])
central_numbers = numbers_of(central)
all_runs = [central_numbers]
for beginning in outbreak, territory.outbreak(everything, cases, cases_per_report=1):
    for r0 in np.unique(np.linspace(*params.r0_range, 5 if has_chain else 2)):
        all_runs.append(numbers_of(solve(r0=r0, outbreak=beginning)))


def demand(level):
    """The central run's numbers at one level, each with its limits."""
    names = central_numbers[level]
    runs = {name: [numbers[level][name] for numbers in all_runs] for name in names}
    return pd.DataFrame(with_limits(central_numbers[level], runs))


by_region = pd.concat([arrival, demand("region")], axis=1).set_axis(table.index)
per_100k = 100_000 / np.where(sizes > 0, sizes, np.nan)
study.figure(
    atlas.maps(
        Layer(by_region["ICU full on day"], "ICU beds are full", day_zero),
        Layer(central["L"].max(axis=1) * per_100k, "Peak ICU patients in 100,000"),
        Layer(central["D"][:, -1] * per_100k, "Deaths in 100,000"),
    ),
    "extra_maps",
    f"""A simulated epidemic in {country} under "{plan_name}", at R0 = {spatial.r0:g} from
    {day_of(day_zero)} and with assumed numbers of beds. It is no account of what happened. The star
    marks the first cases. In grey regions the beds do not fill within {spatial.days} days.""",
    alt="Three maps of regions, coloured by the date when beds fill, by peak demand and by deaths.",
)

# %% [markdown]
# The first map shows travel: well-linked regions fill their beds first. The other two show what
# differs between regions apart from timing, which is their ages and any local values that you gave.
# Where all regions are alike in those, these two maps have one colour. The equations let remote
# regions start from fractions of a case, so their dates err on the early side.
#
# Here are the largest regions, and the saved table has them all. Limits are in brackets. Those of
# the arrival date come from chance, and the others from the assumptions just described. The letters
# k and M stand for thousands and millions. "Not in the run" means that the day had not come when
# the run ended.

# %%
by_road = solve(commuting_only)


def milestones(run, arrival):
    """Each region's arrival, the peak of its people with symptoms, and its share infected."""
    columns = {
        "arrival day": arrival["arrival day"].to_numpy(),
        "peak day": outcomes(run, territory.icu_beds, run.days)["peak symptomatic day"],
        "attack rate (%)": run["M"][:, -1] * per_100k / 1000,
    }
    return pd.DataFrame(columns, table.index)


results = table[["name"]].join(milestones(central, arrival))
results = results.join(milestones(by_road, arrival_by_road).add_suffix(", commuting only"))
results = results.join(table.filter(["state"])).assign(
    people=sizes, **{"ICU beds": territory.icu_beds}
)
results = results.join(by_region.drop(columns="arrival day"))
study.save(
    with_dates(results, day_zero),
    "extra_regions",
    f"""Each region of {country}: simulated arrival, infections, deaths, peak demand and the day on
    which ICU beds fill, with limits. Days count from {day_of(day_zero)}, and inf is not in the
    run.""",
)

shown = ["arrival day", "infections", "deaths", "peak hospital", "peak ICU", "ICU full on day"]
show(in_words(results.nlargest(8, "people").set_index("name"), shown, day_zero))

# %% [markdown]
# Where regions belong to states, we add up their curves day by day before looking for a peak, since
# they do not all peak together. A state's beds count as full when its patients outnumber all of
# them, which assumes that patients can be moved within it.

# %%
if states is not None:
    state_arrival = arrival_limits(
        states.values @ simulated, states.values @ threshold, chance_days
    )
    by_state = pd.concat([state_arrival, demand("state")], axis=1).set_axis(states.index)
    by_state.insert(0, "name", table.groupby("state").state_name.first())
    caption = f"Each state of {country}: the central run, and its limits."
    show(in_words(by_state.set_index("name"), shown, day_zero), caption)
    study.save(with_dates(by_state.rename_axis("state"), day_zero), "extra_states", caption)
else:
    say("These regions are not grouped into states.")

# %% [markdown]
# ## The whole country
#
# Adding up all regions gives the national curve. We draw it with and without distant trips, and
# with the strictest scenario in force in the first region alone.


# %%
def left_of_r0(key):
    """The share of R0 that a scenario leaves in the first region."""
    return everything.reproduction_number(1, plans[key])[territory.origin]


strictest = min((key for key in params.scenarios if key in plans), key=left_of_r0)
variants = {
    f"With {distant}": central,
    "Commuting only": by_road,
    "Strictest scenario in the first region": solve(plan=territory.plans(national_plan, strictest)),
}

figure, axes = panels(1, 2, height=3.9)
areas = {"The whole country": slice(None), "The first region": [territory.origin]}
for panel, (title, rows) in zip(axes, areas.items(), strict=True):
    for (label, run), line in zip(variants.items(), ["-", "--", "-."], strict=True):
        panel.plot(as_dates(run.days, day_zero), run["L"][rows].sum(axis=0), line, label=label)
    panel.axhline(territory.icu_beds[rows].sum(), color="black", lw=0.9, ls=":", label="Beds")
    panel.set(title=title, ylabel="People who need intensive care")
legend_above(figure)
study.figure(
    figure,
    "extra_national",
    f"""Simulated demand for intensive care in {country} and in {first_region}, at R0 =
    {spatial.r0:g} under "{plan_name}": with all travel, without {distant}, and with
    "{escape(label_of(params, strictest))}" in {first_region} alone.""",
    alt="Two panels, each with three curves of patients by date and a dotted line for the beds.",
)

# %% [markdown]
# Measures in the first region protect that region. They do little for the country if the epidemic
# has already left it by day 0, and the same goes for a ban on distant trips. The next table puts
# each plan in force nationally instead, in the central run. [Notebook 08](08_ita_scenarios.ipynb)
# describes the plans. "As 3" means the measures of scenario 3, and a test plan finds and
# quarantines the given share of cases.


# %%
def nationally(key):
    """The country's totals under one plan, and how many regions run out of ICU beds."""
    numbers = (
        central_numbers if key == national_plan else numbers_of(solve(plan=territory.plans(key)))
    )
    row = {name: value.item() for name, value in numbers["country"].items()}
    return row | {
        "regions that fill their beds": np.isfinite(numbers["region"]["ICU full on day"]).sum()
    }


by_plan = pd.DataFrame([nationally(key) for key in plans]).round()
by_plan.index = pd.Index([label_of(params, key) for key in plans], name="plan")
caption = f"Each plan in force throughout {country}, at R0 = {spatial.r0:g}."
columns = ["deaths", "peak ICU", "ICU full on day", "regions that fill their beds"]
show(in_words(by_plan, columns, day_zero), caption)
study.save(with_dates(by_plan, day_zero), "extra_plans", caption)

# %% [markdown]
# A plan that keeps the country within its beds need not do so for every region, because regional
# peaks are sharper than their sum. The last column counts the regions that run out.

# %% [markdown] tags=["paper"]
# **For Brazil,** the three plans that keep the country within its beds do so for every region too.
# Adding distancing (3) to closed schools (2) raises deaths, because the report assumes that it adds
# contacts at home, where the young meet the old.

# %% [markdown] tags=["paper"]
# ## What happened in Brazil
#
# The University of Campinas gathered each state's reported cases in 2020. The model was fitted to
# the national total alone. Apart from starting in São Paulo, it knows nothing of where the cases
# were, so these reports can test its days of arrival. Our aim was a median error of at most ten
# days.
#
# The first measure is the day on which a state reached 10 reported cases in 100,000. The second is
# the day of its hundredth case. For each we give the median error over the 27 states, and the
# median *lateness*, which is the same error with its sign, positive if the model is late. The *rank
# correlation* is 1 if the states are put in just the right order, and near 0 for a random one.
#
# A model should beat a guess that needs no model, so there are three rivals. One gives all states
# the same day, the median of the reported ones, which is hindsight that the model lacks. One puts
# the most populous states first. One orders them by air passengers, per head for the first measure.
# The figure names states by their two-letter codes, such as SP for São Paulo and DF for the
# Distrito Federal, which holds Brasília.

# %% tags=["paper"]
if states is not None:
    reports = brazil_by_state().reindex(columns=states.index)
    measures = {
        f"{spatial.arrival_per_100k:g} cases in 100,000": states @ threshold,
        "100 cases": pd.Series(100.0, states.index),
    }
    compared, scored = {}, {}
    for measure, enough in measures.items():
        reported = reported_arrival(reports, enough.values, day_zero)
        model = arrival_limits(states.values @ simulated, enough.values, chance_days)
        compared[measure] = model.set_axis(states.index).assign(reported=reported)
        days = {
            "the model": compared[measure]["arrival day"],
            "one day for all, in hindsight": pd.Series(reported.median(), states.index),
        }
        orders = {
            "population alone": -(states @ sizes),
            "air passengers alone": -(states @ territory.gateways) / enough,
        }
        scored[measure] = scores(reported, days, orders)

    study.figure(
        arrival_panels(compared, day_zero),
        "extra_arrival_by_state",
        """When each Brazilian state passed two thresholds, as reported and in a model that was
        fitted to national cases only. Points are medians of stochastic runs, and bars hold nine
        runs in ten. A perfect model would lie on the diagonal, and points above it are late.""",
        alt="Two scatter plots of modelled against reported dates, with a point for each state.",
    )
    scored = pd.concat(scored, names=["measure"])
    caption = "Arrival in Brazil's states: the model and three simple rivals against the reports."
    study.table(scored.round(2), "extra_arrival_scores", caption)
else:
    say("This comparison needs Brazil's microregions, which this run does not have.")

# %% [markdown] tags=["paper"]
# **For Brazil,** the model's median error is about six days on the first measure, and about five on
# the second. That meets our aim, but it is less than it seems, for three reasons.
#
# First, the order is poor. For cases per head the rank correlation is only 0.2 to 0.3, depending on
# the random numbers. That beats population alone (0.06), but air passengers per head do better with
# no model at all (0.57), and one day for all states misses by only eight days. The hundredth case
# is easier, since large states get there first. Even so the model is no better than air passengers
# (0.88), and little better than population (0.76).
#
# Second, the bars are too short. They should hold nine states in ten, and hold only about half.
# They allow for chance, and not for errors in the model.
#
# Third, this was not our first try. We first fitted all of March, and the states then came about
# two weeks late. That fit also followed the national reports badly. We therefore began it at the
# country's hundredth case, a choice that also suited most of ten other countries better, and scored
# the model again. The test is thus no longer blind. The later beginning implies many more imports,
# and the error depends on that.
#
# What does the model lack? These are likely causes of the poor order, and we have not tested them.
#
# - **International flights.** Our records are of domestic ones, so the imports follow domestic
#   passengers, and connecting passengers count as if they stayed at the hub.
# - **Differences in testing and in transmission.** Every state has the same $R_0$ and reports the
#   same share of its cases. A state that tests more "arrives" earlier in the reports.
# - **What people did.** Travel stays at its level of 2019, and no state takes measures of its own.
#
# ## The ledger for Brazil
#
# The ledger checks the numbers that the text relies on. The report prints no regional results, so
# most rows are marked "ours": they hold this run to values that we recorded, and do not test the
# report. Slashes separate several values in one row.

# %% tags=["paper"]
study.check("size", len(table))
study.check("census", [sizes.sum(), territory.regions.borders.nnz // 2])
study.check("conserved", np.abs(central["N + D"].sum(axis=0) / sizes.sum() - 1).max())

borders, leaving = territory.regions.borders, spatial.commuting * sizes
next_door = np.maximum(borders @ sizes, 1)
arriving = borders @ (spatial.commuting * sizes * sizes) / next_door  # equation 87, over all ages
study.check("arrivals", arriving.sum() / leaving.sum())

study.check("demand", [central_numbers["country"][name].item() for name in ("deaths", "peak ICU")])
if states is not None:
    is_model = scored.index.get_level_values("guess") == "the model"
    study.check("arrival_error", scored["median error (days)"][is_model])
    study.check("arrival_order", scored["rank correlation"][is_model])
    days = next(iter(compared.values()))
    inside = days.reported.between(days["arrival day, lowest"], days["arrival day, highest"])
    study.check("arrival_limits", inside.sum())
    study.check("rivals", scored[~is_model].drop(columns="median lateness (days)").sum(axis=1))
study.verdicts()

# %% [markdown]
# ## Conclusion

# %%
full = by_region["ICU full on day"][np.isfinite(by_region["ICU full on day"])]
nation = in_words(demand("country"), ["deaths"], day_zero).deaths.item()
say(f"""Under "{plan_name}", the model gives {country} {nation} deaths by day {spatial.days}. In the
    central run, {len(full)} of the {len(table)} regions run out of ICU beds.""")
if len(full):
    earliest, latest = as_dates([full.min(), full.max()], day_zero)
    say(f"The first does so on {day_of(earliest)}, and the last on {day_of(latest)}.")

# %% [markdown] tags=["paper"]
# **For Brazil,** the report's system can be built and run, once its equation for commuters is
# mended. The report claims no accuracy for it. Held against what happened, our version gets the
# time of arrival roughly right, and knows that large, well-linked states count their first hundred
# cases first. It does not know which states are first to have many cases per head, and that is what
# decides whose beds fill first.

# %% [markdown]
# Use this model to compare plans, and to see how far apart regional waves can be. Do not plan one
# region's beds by its date. The one test that we could make, on Brazil's states in 2020, found the
# order of arrival poor, and the demand for beds has not been tested by region.
#
# **What to try next.** Give a region its true beds, or a lockdown, under `spatial.local`. Raise
# `under_reporting`, or set `spatial.imports_per_day` to 0, and watch the days of arrival move. If
# you have real counts of travellers, give them as `files.flows`.
