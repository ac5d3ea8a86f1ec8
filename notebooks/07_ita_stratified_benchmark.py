# %% [markdown]
# # Age bands, and the Wuhan benchmark
#
# COVID-19 is far more dangerous to the old, while the young have most of the contacts. A model that
# is to guide decisions about schools and hospitals must therefore tell ages apart. In March 2020 a
# task force at Brazil's Instituto Tecnológico de Aeronáutica (ITA) set out a family of such models.
# To show that they were sound, it compared one with a well-known model of Wuhan, and found the two
# within 1% of each other in *final size*, the share of people who are infected in the end. **Does
# that comparison hold when we rebuild it from the report's text?**
#
# > Força tarefa do ITA para simulação avançada do COVID-19 (2020). *Modelagem Epidemiológica do
# > COVID-19: modelos de compartimento estratificado e espacial*, version 6.0. Instituto Tecnológico
# > de Aeronáutica, Departamento de Física.
# > [The report](https://github.com/mridenti/COVID-19-ITA-WIN/blob/916d4a9828e35e24dfcf1d9382cb9eb0de47838b/COVID-19-ITA-WIN/docs/modelo_2D_V6_0.pdf)
# > and [its authors' program](https://github.com/mridenti/COVID-19-ITA-WIN).
#
# It is a working report in Portuguese, written quickly in an emergency, not peer-reviewed, and
# revised afterwards. We have read parts of its program, but have not run it. We call the model that
# it is compared with Prem's:
#
# > Prem, Liu, Russell, Kucharski, Eggo, Davies and others (2020). The effect of control strategies
# > to reduce social mixing on outcomes of the COVID-19 epidemic in Wuhan, China: a modelling study.
# > *The Lancet Public Health*. [The article](https://doi.org/10.1016/S2468-2667(20)30073-6) and
# > [its code](https://github.com/kieshaprem/covid19-agestructureSEIR-wuhan-social-distancing).
#
# Nothing here is fitted: every run **replays** published settings. See also the
# [glossary](../docs/glossary.md) and the [references](../docs/references.md).

# %% [markdown] tags=["paper"]
# ## What we find
#
# On Prem's own contacts and transmission rate, the report's model is within 1% of Prem's. On the
# report's printed recipe there is no epidemic at all, because it divides by the wrong number of
# people. The authors' program suggests how their figure could show one all the same: a second slip
# there nearly cancels the first. We come close to that figure, but cannot confirm how it was made.

# %% [markdown]
# **Sections:** The model · The reproduction number · The report's values · Adding ages · Prem's
# model of Wuhan · The report's own recipe · The report's Figure 2 · Conclusion · What to try · The
# ledger

# %% tags=["parameters"]
overrides = {}  # changes to params/ita.yaml, such as {"runs": 50}

# %%
from itertools import product

import numpy as np
import pandas as pd

from epilib.data.demography import Demography, wuhan
from epilib.engine import Flow, Model, Strata, equations, rate, reproduction_number, share, simulate
from epilib.models.ita import SEAIR, SEIR, SIR, with_repeat_cases
from epilib.papers.captions import drawer
from epilib.papers.ita import benchmark_charts as charts
from epilib.papers.ita.scenarios import Experiment
from epilib.report.text import show, typeset
from epilib.study import Study

study = Study("07_ita_stratified_benchmark", overrides)
params, disease, draw = study.params, study.params.disease, drawer(study, "ita")

# %% [markdown]
# ## The model
#
# A *compartmental model* sorts people into a few boxes by their state of health, and says how fast
# they flow from box to box. Its name lists the boxes, and the report has five, each inside the
# next. In **SIR**, the susceptible $S$ catch the disease and become infectious, $I$, until they
# recover, $R$, or die, $D$. **SEIR** adds the exposed, $E$, who are infected but not yet
# infectious. **SEAIR** lets some of them become asymptomatic, $A$: they never feel ill, and pass
# the disease on less readily. **SEAHIR** adds a hospital, $H$. The largest, **SEAHIR-Q**, lets a
# positive test send people into quarantine, $Q_I$ or $Q_A$, where, as in hospital, they infect
# nobody.
#
# Here is the largest. A `Flow` names the box that people leave, the box that they enter, and how
# many do so in a day. This cell is what the notebook runs, and a test holds it equal to the copy in
# the package, which also has the smaller models.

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

# %%
model = with_repeat_cases(SEAHIR_Q)  # keeps M right if you let people be infected twice
draw("fig01_seahir_q", charts.flow_chart(model))
typeset(equations(model))

# %% [markdown]
# Each box changes by what flows in less what flows out. The *force of infection* $\lambda$ is the
# rate at which one susceptible person is infected. It grows with the share of people who are
# infectious, and an asymptomatic person counts as $\alpha$ of a symptomatic one. The code's
# `contacts(...)` matters only once we add ages. $M$ counts the cases so far, and its last value is
# the final size.
#
# The report states its outcomes as shares, and the odd-looking fractions turn those into rates. If
# people leave $I$ by recovery at the rate $\gamma$ and for hospital at $\gamma \phi / (1 - \phi)$,
# then just the share $\phi$ of them are admitted. The same device gives the rates of dying and of
# being tested. The models without a hospital use it to let a share $T_C$ of $I$ die.
#
# ## The reproduction number
#
# The *basic reproduction number* $R_0$ is how many people one case infects when everyone else is
# susceptible. An epidemic can start only if it is above 1. It is the transmission rate $\beta$
# times the days that an average case spends infectious, as in the report's equations 114 and 116:
#
# $$R_0 = \beta \left( \frac{\rho}{\text{rate of leaving } I}
#                    + \frac{\alpha (1 - \rho)}{\text{rate of leaving } A} \right).$$
#
# Here $\rho$ is the share of cases who get symptoms, which is 1 in SIR and SEIR. We begin without
# ages, with the report's values averaged over Brazil's people, and with no testing, which makes our
# model SEAHIR. Each model gets the $\beta$ that the formula asks for at $R_0 = 2.5$. As a test of
# the formula, we also let the solver work $R_0$ out from the flows.


# %%
def days_infectious(values):
    """The bracket of the formula for R0."""
    other_exit = values["phi"] if "phi" in values else values["T_C"]
    rho, alpha = values.get("rho", 1), values.get("alpha", 0)
    return (rho * (1 - other_exit) + alpha * (1 - rho)) / values["gamma"]


brazil_ages = pd.DataFrame([params.report_ages_percent])
one_band = Demography(brazil_ages, np.array([0]), {"home": np.ones((1, 1))})
ill, rows = {}, {}
for name, each in {"SIR": SIR, "SEIR": SEIR, "SEAIR": SEAIR, "SEAHIR": model}.items():
    values = Experiment(each, disease, one_band, own_values=own_values).values
    values["beta"] = 2.5 / days_infectious(values)
    run = simulate(each, values, {"S": 1e6 - 100, "I": 100}, 250, ["I", "M", "D"])
    ill[name] = run["I"][0] / 1e4
    rows[name] = {
        "R0 from the flows": reproduction_number(each, values).item(),
        "infected (%)": run["M"][0, -1] / 1e4,
        "dead (%)": run["D"][0, -1] / 1e4,
    }
global_models = pd.DataFrame(rows).T.rename_axis("model")
draw("extra_global_models", charts.by_day(ill, "People in I (%)"))
show(global_models)

# %% [markdown]
# The formula is right: every model has the $R_0$ that we asked for. All four also have nearly the
# same final size, because without ages it depends on little but $R_0$. The extra boxes change the
# timing, and how many fall ill. Fewer die in SEAIR and SEAHIR because only those with symptoms can.
#
# ## The report's values
#
# The report turns a duration of $d$ days into the rate $1 - e^{-1/d}$. That is the chance of
# leaving within one day, and is a little below the usual $1/d$. We keep it, as Prem's model does.
# An `Experiment`, as in the last cell, makes the model's values from the tables below. In those by
# age, each column holds from its age up to the next column's. Births and natural deaths are left
# out, unless `vital_dynamics` is switched on in notebooks 08 and 09.

# %% jupyter={"source_hidden": true}
rows = [
    ("R0", "reproduction number", "3.28 (1.4 to 6.49)", "{} to {}".format(*params.r0_range)),
    ("d_I", "days infectious", "3 to 7", disease.infectious_days),
    ("d_L", "days of incubation", "4.6 to 9", disease.incubation_days),
    ("d_A", "days in hospital or intensive care", "8 (4 to 15)", disease.hospital_days),
    ("γ, a, γ_HR", "the rates of those three", "1 − exp(−1/d)", "the same"),
    ("α", "infectiousness of the asymptomatic", "0.25", disease.alpha),
    ("ρ", "share with symptoms", "0.4 under 20, else 0.8", "by age, from params"),
    ("T_C", "share who die", "3.7%", "Table 2"),
    ("φ", "share who need a hospital", "15%", "Table 4"),
    ("η", "share who need intensive care", "5%", f"{disease.icu_share:.3g} φ"),
    ("T_LC", "share of patients who die", "about 8%", "T_C / φ"),
    ("Λ", "births per person and day", "3.9e-5", disease.births_per_day),
    ("μ_eq", "natural deaths per person and day", "1.6e-5", "Table 5"),
    ("d_C, d_H, d_U, d_O", "other durations", "15, 6, 8, 14", "in no equation"),
]
table = pd.DataFrame(rows, columns=["symbol", "meaning", "report", "used here"]).astype(str)
study.table(table, "table1_parameters", "The ITA report's parameters, and the values that we use.")
tables = {
    "table2_fatality": ("percent who die", disease.fatality_percent),
    "table3_ages": ("percent of Brazil", params.report_ages_percent),
    "table4_hospital": ("percent who need a hospital", disease.hospital_percent),
    "table5_natural_deaths": ("deaths per 1,000 a year", disease.deaths_per_1000_a_year),
}
for name, (meaning, by_age) in tables.items():
    table = pd.DataFrame([by_age], index=pd.Index([meaning], name="from age"))
    study.table(table, name, f"The ITA report's values by age: {meaning}.")

# %% [markdown]
# Averaged over Brazil's ages, Tables 2 and 4 say that 1.18% of cases die and 4.26% need a hospital.
# That is about a third of the 3.7% and 15% in Table 1. The tables by age are corrected for cases
# that went unreported and Table 1 does not seem to be, which would explain the gap. The report does
# not say which to use, and we take the tables by age. Its "about 8%" of patients who die mixes the
# two: it is 1.18% over 15%. With both numbers from the tables by age, it would be 28%.
#
# ## Adding ages
#
# With ages, every box is split into sixteen *bands*: 0 to 4 years, 5 to 9, and so on up to 75 and
# over. A *contact matrix* $C$ says who meets whom. One person of band $k$ meets $C_{kj}$ people of
# band $j$ a day. The chance that one of those is infectious is the infectious share *of band $j$*,
# which has $N_j$ people. So band $k$ feels the force of infection
#
# $$\lambda_k = \beta \sum_j C_{kj} \, \frac{I_j + \alpha A_j}{N_j}.$$
#
# A case now infects different numbers of people in different bands. The table of those numbers is
# the *next-generation matrix*, and $R_0$ is its largest eigenvalue, or *spectral radius*: the
# factor by which cases multiply from one generation to the next, once their ages have settled.
#
# ## Prem's model of Wuhan
#
# Prem's model is SEAIR without deaths, which is our model with nobody sent to hospital, advanced in
# steps of one day. The report compares four setups. People are infectious for $d_I$ = 3 or 7 days,
# and the epidemic starts from a small or a large seed, labelled $I_0$ = 200 or 2000. In Prem's
# program these are only labels, for 0.02% and 0.2% of the city, or about 2,000 and 20,000 people.
# Each setup is an *ensemble*: 200 runs with $R_0$ spread evenly from 1.6 to 3.0, summed up by their
# median on each day. We read the final size on day 427, when the slowest runs are still rising.
#
# Both teams take $\beta = R_0 \gamma$, and scale the contact matrix $C$ of China to suit. With
# $P_{kj} = N_k / N_j$, and products taken element by element, Prem divides $C$ by the spectral
# radius of $\frac{1}{2}(C + C^{T} P)$. We run that in daily steps, and then as ordinary
# differential equations (ODE), as the report would. The two differ only in the method of solving.

# %%
city = wuhan().scaled_to(params.wuhan.population)
sizes, china, seeded = city.population, sum(city.contacts.values()), params.wuhan.seeded_shares
P = np.divide.outer(sizes, sizes)
r0 = np.linspace(*params.r0_range, params.runs)
setups = list(product(params.wuhan.infectious_days, seeded))
pictured = max(params.wuhan.infectious_days), min(seeded)  # the one in the report's Figure 2


def spectral_radius(matrix):
    return np.abs(np.linalg.eigvals(matrix)).max()


def values_for(infectious_days, r0=r0):
    """The model's values with no hospital and no deaths, and with β = R0 γ for each R0."""
    changes = {"infectious_days": infectious_days, "hospital_percent": {0: 0}}
    mild = disease.without_deaths().model_copy(update=changes)
    values = Experiment(model, mild, city, own_values=own_values).values
    return values | {"beta": np.c_[r0] * values["gamma"]}


def percent_infected(values, contacts, start, step=None, output="M"):
    """Each run's cases so far on each day, in percent of the city."""
    options = {"strata": Strata(sizes, contacts), "sum_over": "age", "step": step, "rtol": 1e-6}
    run = simulate(model, values, start, params.wuhan.days, [output], **options)
    return 100 * run[output] / sizes.sum()


def against_prem(runs, setup):
    """How an ensemble's median differs from that of Prem's model."""
    both = runs, stepped[setup]
    ours, theirs = (np.median(each, axis=0) for each in both)
    our_peak, their_peak = (np.median(np.diff(each), axis=0).argmax() for each in both)
    return {
        "Prem (%)": theirs[-1],
        "ODE (%)": ours[-1],
        "error (%)": 100 * (ours[-1] / theirs[-1] - 1),
        "shift of the peak (days)": our_peak - their_peak if ours[-1] > 1 else np.nan,
        "largest gap (points)": np.abs(ours - theirs).max(),
    }


prem_contacts = china / spectral_radius((china + china.T * P) / 2)
prem_start = {label: {"I": part * sizes.mean()} for label, part in seeded.items()}
stepped, solved = {}, {}
for days, label in setups:
    stepped[days, label] = percent_infected(values_for(days), prem_contacts, prem_start[label], 1)
    solved[days, label] = percent_infected(values_for(days), prem_contacts, prem_start[label])

benchmark = pd.DataFrame({setup: against_prem(solved[setup], setup) for setup in setups}).T
caption = """Wuhan's final size under Prem's own settings, in daily steps (Prem) and as differential
    equations (ODE), by days infectious (d_I) and seed (I0). A negative shift means that the ODE's
    new cases peak earlier. The gap is the largest between the curves, in percentage points."""
study.table(benchmark.rename_axis(["d_I", "I0"]), "extra_benchmark", caption)

# %% [markdown]
# Our daily steps give the same numbers as Prem's own program, as the ledger at the end checks. The
# differential equations end about half a percent lower, which leaves room for agreement within 1%.
# One thing needs care. $\beta = R_0 \gamma$ treats every case as fully infectious, so a run that is
# called $R_0 = 2.3$ really has $R_0 = 1.8$. We keep that naming, as both teams do.
#
# ## The report's own recipe
#
# The report does not take over Prem's matrix. Its section 6 forms $\frac{1}{2}(C + C^{T} P)\, P$,
# and divides that by its spectral radius. The result goes into its equation 68, whose force of
# infection divides by the *whole* population $N$, where ours has $N_j$.
#
# That division is the trouble. A matrix with a spectral radius of 1 has already shared one person's
# contacts out among the bands. Dividing by $N$ and not by a band's own size shares them out a
# second time, which makes transmission about sixteen times too weak. We run the recipe as it is
# printed, and with three repairs. Two divide by a band's size: that of the people who are met,
# $N_j$, as in our formula above, or that of the people who meet them, $N_k$. The third multiplies
# by 16, as the authors do in
# [version 7.0](https://github.com/mridenti/COVID-19-ITA-WIN/blob/d03a6ac5c1e554bf76a342b49b1b530d2d2598d2/docs/modelo_2D_V7_0.pdf)
# of their report.


# %%
def scaled(matrix, denominator):
    """The recipe's contacts. Our model divides by N_j, so this undoes that first."""
    return matrix / spectral_radius(matrix) * sizes / denominator


adapted = (china + china.T * P) / 2 * P
readings = {
    "As printed, divided by N": scaled(adapted, sizes.sum()),
    "Divided by N_k": scaled(adapted, sizes[:, None]),
    "Divided by N_j": scaled(adapted, sizes),
    "Times 16, as in version 7.0": 16 * scaled(adapted, sizes.sum()),
}
medians, rows = {"Prem's model": np.median(stepped[pictured], axis=0)}, {}
for (reading, contacts), (days, label) in product(readings.items(), setups):
    runs = percent_infected(values_for(days), contacts, {"S": sizes, "I": seeded[label] * sizes})
    rows[reading, days, label] = against_prem(runs, (days, label))
    if (days, label) == pictured:
        medians[reading] = np.median(runs, axis=0)
draw("extra_printed_equations", charts.by_day(medians, "Cases so far (% of Wuhan), median run", 4))

repairs = pd.DataFrame(rows).T.rename_axis(["reading", "d_I", "I0"])
caption = """Four readings of the ITA report's recipe against Prem's model, by days infectious (d_I)
    and seed (I0): the final size, its relative error, and how much later new cases peak."""
study.table(repairs[["ODE (%)", "error (%)", "shift of the peak (days)"]], "extra_repairs", caption)

# %% [markdown]
# As printed, the true reproduction number is 0.064 of the intended one, and the seed dies out. No
# repair gives back Prem's matrix, so whether the recipe is within 1% of Prem depends on the repair.
# The errors are relative, and are not percentage points. In the setup that the report pictures,
# $d_I = 7$ and $I_0 = 200$, dividing by $N_k$ ends 0.7% above Prem and dividing by $N_j$ ends 1.5%
# below. The two peak 12 and 19 days early. The factor of 16 ends 7.6% above.
#
# ## The report's Figure 2
#
# The report's one figure of results shows its curve and Prem's close together. We read from the
# drawing that both are at half height near day 145, and that its own ends at 67.3% and Prem's at
# 67.5%. Yet the stated settings end near 60%, in Prem's program as in ours. Where do the curves
# come from?
#
# **The curve labelled Prem** may be another model. Prem's code also has a plain SEIR, in which
# everyone gets symptoms, and that study's own values of $R_0$ have a median of 2.02.
#
# **The report's own curve** shows an epidemic, although the authors' program too divides by the
# whole population, in
# [`sum_beta`](https://github.com/mridenti/COVID-19-ITA-WIN/blob/32d75d656070b97b61a176f428c98f967733efb3/src/models.cpp#L15).
# Its benchmark survives, commented out, as
# [`run_trial` and `run_benchmark`](https://github.com/mridenti/COVID-19-ITA-WIN/blob/3c4829d1282d24794404ab33dbe01b1e40966ba6/src/scenario.cpp),
# and differs from our reading of the text in four ways. From one run to the next, $R_0$ should rise
# by 0.007. After run number $i$ the program adds $i$ times that, so that $R_0$ climbs to 140 and
# its median is 36. It seeds 200 people, all in the middle band. It multiplies $P$ by the seeded
# share. And its products are matrix products. We run that with the report's other values, and again
# with products element by element.

# %%
days, label = pictured
everyone_ill = values_for(days, [params.wuhan.posterior_median_r0]) | {"rho": 1}
[plain_seir] = percent_infected(everyone_ill, prem_contacts, prem_start[label], step=1)

step = (r0[-1] - r0[0]) / len(r0)
climbing = values_for(days, r0[0] + step * np.cumsum([0, *range(len(r0) - 1)]))
in_one_band = {"I": label * (np.arange(len(sizes)) == len(sizes) // 2)}
small_P = P * seeded[label]

curves, rows = {"Plain SEIR at Prem's median $R_0$": plain_seir}, {}
for name, times in {"matrix products": np.matmul, "element by element": np.multiply}.items():
    contacts = scaled(times(china + times(china.T, small_P), small_P), sizes.sum())
    median = np.median(percent_infected(climbing, contacts, in_one_band), axis=0)
    curves[f"The program, {name}"] = median
    rows[name] = {
        "true R0, median": np.median(reproduction_number(model, climbing, Strata(sizes, contacts))),
        "final size (%)": median[-1],
        "day of half height": np.argmax(median >= median[-1] / 2),
    }
draw("fig02_wuhan", charts.figure_2(solved[pictured], curves, read={145: 67.27 / 2, 399: 67.27}))

program = pd.DataFrame(rows).T.rename_axis("reading")
caption = """The benchmark in the ITA authors' program, as we rebuild it. The report's figure ends
    at 67.3%, and is at half height near day 145."""
study.table(program, "extra_program", caption)

# %% [markdown]
# The plain SEIR model ends where the report's "Prem" curve does. And the program's two slips nearly
# cancel: an $R_0$ that is sixteen times too large makes up for contacts that are sixteen times too
# weak. With its matrix products it ends a point below the report's curve, but rises two months
# late. Element by element it ends at 67.0% and is at half height on day 141, which is close on both
# counts. That is the nearest of sixteen variants that we tried, with the figure in view, and we do
# not have the inputs behind it. So this may be how the figure came about, and is no proof.
#
# ## Conclusion
#
# **The models are sound,** once a few slips are mended, and the formulas for $R_0$ are right. Given
# Prem's own matrix and $\beta$, the report's SEAIR ends within 1% of Prem's model in all four
# setups.
#
# **The printed recipe is not.** It divides by the whole population, as the program does, and gives
# no epidemic at the stated $R_0$. The authors' next version mends that with a factor of 16. Smaller
# slips, such as a minus sign on deaths, are listed in the [errata](../docs/errata.md).
#
# **The agreement in Figure 2 remains unresolved.** Of three repairs, one is within 1% of Prem. Our
# best match for the figure compares two different models at different values of $R_0$, and if that
# is what it shows, their agreement was luck. The gap may also be ours.
#
# ## What to try
#
# - Set `overrides` to `{"disease.alpha": 1}`, so that everyone is equally infectious. Prem's
#   epidemic grows from 61% to 74%, although its $R_0$ keeps the same label.
# - Let immunity wane. In the model, add the parameter `"omega": rate("loss of immunity")` and the
#   flow `"waning": Flow("R", "S", "omega * R")`, and set `own_values = {"omega": 1 / 180}`. Run the
#   cells again, or `epilib run --only 07 --edited`. Cases so far no longer level off, and can pass
#   100% because each infection counts. The edit reaches every run of Wuhan, Prem's too, but not the
#   SIR, SEIR and SEAIR without ages.
# - Go on to [notebook 08](08_ita_scenarios.ipynb), which fits this model and runs the report's
#   scenarios, and [notebook 09](09_ita_spatial.ipynb), which adds regions. Both divide by $N_j$ and
#   take $\beta$ from the next-generation matrix, so that their $R_0$ is the true one.

# %% [markdown] tags=["paper", "ledger"]
# ## The ledger
#
# The ledger holds each number above against the report, or, where a row is marked *ours*, against a
# value that was computed independently. Where our number differs from the report's, the test says
# *ours is pinned*: it checks only that our number stays as we found it.

# %% jupyter={"source_hidden": true} tags=["paper", "ledger"]
fatality, _, hospital, natural = (one_band.by_band(by_age).item() for _, by_age in tables.values())
five_r0 = values_for(days, [1.6, 2, 2.3, 2.5, 3])
single_runs = percent_infected(five_r0, prem_contacts, prem_start[label], 1, "E + M")
labelled, printed = values_for(days, [2.3]), "As printed, divided by N"
in_figure = repairs.xs(pictured, level=["d_I", "I0"])
checks = {
    "r0_formulas": global_models["R0 from the flows"],
    "weighted_tables": [fatality, hospital],
    "hospital_fatality": [fatality / 0.15, 100 * fatality / hospital],
    "natural_deaths": natural / 365_000,
    "prem": benchmark["Prem (%)"],
    "solver": benchmark["error (%)"],
    "attack_rates": single_runs[:, -1],
    "prem_r0": reproduction_number(model, labelled, Strata(sizes, prem_contacts)).item(),
    "true_r": reproduction_number(model, labelled, Strata(sizes, readings[printed])).item() / 2.3,
    "as_printed": in_figure.loc[printed, "ODE (%)"],
    "final_size": in_figure["error (%)"].drop(printed),
    "rise": in_figure["shift of the peak (days)"].drop(printed),
    "plateau": benchmark.loc[pictured, "ODE (%)"],
    "prem_plateau": plain_seir[-1],
    "program": program[["final size (%)", "day of half height"]].stack(),
}
for key, value in checks.items():
    study.check(key, value)
study.verdicts()
