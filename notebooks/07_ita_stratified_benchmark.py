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
# It is a working report in Portuguese, dated 23 March 2020. It was written for quick circulation
# in an emergency, was not peer-reviewed, and was revised afterwards. We test its text and have not
# run its program, so a slip in a printed equation need not have reached the authors' results. The
# model that it is compared with is this one, which we call Prem's:
#
# > Prem, Liu, Russell, Kucharski, Eggo, Davies and others (2020). The effect of control strategies
# > to reduce social mixing on outcomes of the COVID-19 epidemic in Wuhan, China: a modelling study.
# > *The Lancet Public Health*. [The article](https://doi.org/10.1016/S2468-2667(20)30073-6) and
# > [its code](https://github.com/kieshaprem/covid19-agestructureSEIR-wuhan-social-distancing).
#
# Nothing here is fitted: every run **replays** published settings. Terms are explained as they
# come, and are gathered in the [glossary](../docs/glossary.md). The sources are in the
# [references](../docs/references.md).

# %% tags=["parameters"]
overrides = {}  # changes to params/ita.yaml, such as {"runs": 50}

# %%
from itertools import product

import numpy as np
import pandas as pd

from epilib import engine
from epilib.data.demography import Demography, wuhan
from epilib.engine import Strata, reproduction_number, simulate
from epilib.models.ita import MODELS, SEAHIR_Q, SEAIR, SEIR
from epilib.papers.ita.scenarios import Experiment
from epilib.papers.ita.wuhan import prem_settings, spectral_radius
from epilib.report.diagram import diagram
from epilib.report.style import PALETTE, band, legend_above, panels
from epilib.report.text import glossary, show, typeset
from epilib.study import Study

study = Study("07_ita_stratified_benchmark", overrides)
params = study.params
disease = params.disease

# %% [markdown]
# ## Five models, each inside the next
#
# A *compartmental model* sorts people into a few boxes by their state of health, and says how fast
# they flow from box to box. Its name lists the boxes. In **SIR**, the susceptible $S$ catch the
# disease and become infectious, $I$, until they recover, $R$, or die, $D$. **SEIR** adds the
# exposed, $E$, who are infected but not yet infectious. **SEAIR** lets some of them become
# asymptomatic, $A$: they never feel ill, and pass the disease on less readily. **SEAHIR** adds a
# hospital, $H$. The largest, **SEAHIR-Q**, lets a positive test send people with or without
# symptoms into quarantine, $Q_I$ or $Q_A$. Nobody in hospital or in quarantine infects anyone.

# %%
places = {"S": (0.2, 0), "E": (1, 0), "I": (2, 1), "A": (2, -1), "Q_I": (3, 1), "Q_A": (3, -2)}
places |= {"H": (4, 2.3), "R": (4, -1), "D": (4.9, 2.3)}
study.figure(
    diagram(SEAHIR_Q, places),
    "fig01_seahir_q",
    """The ITA report's largest model, SEAHIR-Q, with the misprints in its equations corrected.
    People flow from susceptible (S) through exposed (E) to symptomatic (I) or asymptomatic (A),
    perhaps into quarantine (Q) or hospital (H), and end recovered (R) or dead (D). Each arrow is
    labelled with the number of people who take it in a day.""",
    needs_data=False,
    alt="A flow diagram of nine boxes, joined by arrows that are labelled with their rates.",
)
show(glossary(SEAHIR_Q))

# %% [markdown]
# Each arrow is a number of people a day, and each box changes by what flows in less what flows out.
# The benchmark uses SEAIR, so here are its equations. $N$ is the number of the living, and $M$
# counts all cases so far, with or without symptoms. The *force of infection* $\lambda$ is the rate
# at which one susceptible person is infected. It grows with the share of people who are infectious,
# and an asymptomatic person counts as $\alpha$ of a symptomatic one.

# %%
typeset(engine.equations(SEAIR))

# %% [markdown]
# The report states its outcomes as shares, and the odd-looking fractions turn those into rates. If
# people leave $I$ by recovery at the rate $\gamma$ and by death at $\gamma T_C / (1 - T_C)$, then
# just the share $T_C$ of them die. SEAHIR-Q, below, uses the same device three times. The share
# $\phi$ who need a hospital gives the rate of admission $\gamma_H$. The share $T_{LC}$ of patients
# who die gives their death rate $\mu_{cov}$. And the shares $x_I$ and $x_A$ who are tested give the
# rates of entering quarantine, $\gamma_{QI}$ and $\gamma_{QA}$. $L$ counts the patients who need
# intensive care.

# %%
typeset(engine.equations(SEAHIR_Q))

# %% [markdown]
# ### The reproduction number
#
# The *basic reproduction number* $R_0$ is how many people one case infects when everyone else is
# susceptible. An epidemic can start only if it is above 1. It is the transmission rate $\beta$
# times the days that an average case spends infectious. The report gives it in its equations 114
# and 116. For SIR and SEIR, and then for the models with asymptomatic cases,
#
# $$R_0 = \frac{\beta}{\text{rate of leaving } I}, \qquad
#   R_0 = \beta \left( \frac{\rho}{\text{rate of leaving } I}
#                    + \frac{\alpha (1 - \rho)}{\text{rate of leaving } A} \right),$$
#
# where $\rho$ is the share of cases who get symptoms. The report first presents its models
# as *global* ones, with no ages and no regions, so we begin there too. We give each model the
# $\beta$ that these formulas ask for at $R_0 = 2.5$, with the report's values averaged over
# Brazil's ages. As a test of the formulas, we also let the solver work $R_0$ out from the flows.

# %%
brazil_ages = pd.DataFrame([params.report_ages_percent])
one_band = Demography(brazil_ages, np.array([0]), {"home": np.ones((1, 1))}).scaled_to(1e6)


def days_infectious(model, values):
    """The bracket of the report's formula for R0, for a model in which nobody is tested."""
    other_exit = values["phi"] if "H" in model.compartments else values["T_C"]
    in_i = (1 - other_exit) / values["gamma"]
    if "A" not in model.compartments:
        return in_i
    return values["rho"] * in_i + values["alpha"] * (1 - values["rho"]) / values["gamma"]


figure, axes = panels()
global_models = {}
for name in "SIR", "SEIR", "SEAIR", "SEAHIR":
    model = MODELS[name]
    values = Experiment(model, disease, one_band).values
    values = values | {"beta": 2.5 / days_infectious(model, values)}
    run = simulate(model, values, {"S": 1e6 - 100, "I": 100}, 250, ["I", "M", "D"])
    axes.plot(run["I"][0] / 1e4, "--" if name == "SEAHIR" else "-", label=name)
    global_models[name] = {
        "R0 from the flows": reproduction_number(model, values).item(),
        "infected (%)": run["M"][0, -1] / 1e4,
        "dead (%)": run["D"][0, -1] / 1e4,
        "day of the peak": run["I"].argmax(),
    }
axes.set(xlabel="Day", ylabel="People in I (%)")
legend_above(figure)
study.figure(
    figure,
    "extra_global_models",
    """Four of the ITA report's models without ages, each at R0 = 2.5, from 100 cases in a million
    people. Incubation (SEIR) delays and lowers the peak. Asymptomatic cases (SEAIR) lower it again,
    since they are not counted in I, and the hospital (SEAHIR) barely changes it. Simulated.""",
    needs_data=False,
    alt="Four bell-shaped curves over 250 days. SIR peaks first and highest; the rest peak later.",
)
global_models = pd.DataFrame.from_dict(global_models, "index").rename_axis("model")
show(global_models)

# %% [markdown]
# The formulas are right: every model has the $R_0$ that we asked for. All four also have nearly the
# same final size, because without ages it depends on little but $R_0$. What the extra boxes change
# is the timing, and how many of the infected fall ill. SEAHIR-Q is not drawn, since without testing
# it is SEAHIR.
#
# ## The report's values
#
# The report turns a duration of $d$ days into the rate $1 - e^{-1/d}$. That is the chance of
# leaving within one day, and is a little below the usual $1/d$. We keep it, as Prem's model does.
# The last column shows what we use, here and in notebooks 08 and 09. The report's equations also
# have births and natural deaths, which we leave out unless `vital_dynamics` is switched on in those
# two notebooks.

# %%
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

# %% [markdown]
# Four more tables give values by age. Each column holds from its age up to the next column's.

# %%
tables = {
    "table2_fatality": ("percent who die", disease.fatality_percent),
    "table3_ages": ("percent of Brazil", params.report_ages_percent),
    "table4_hospital": ("percent who need a hospital", disease.hospital_percent),
    "table5_natural_deaths": ("deaths per 1,000 a year", disease.deaths_per_1000_a_year),
}
averages = {}
for name, (meaning, by_age) in tables.items():
    table = pd.DataFrame([by_age], index=pd.Index([meaning], name="from age"))
    study.table(table, name, f"The ITA report's values by age: {meaning}.")
    averages[name] = one_band.by_band(by_age).item()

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
# Prem's model is this SEAIR without deaths, advanced in steps of one day. The report compares four
# setups. People are infectious for $d_I$ = 3 or 7 days, and the epidemic starts from a small or
# a large seed, labelled $I_0$ = 200 or 2000. These are only labels: the seeds are 0.02% and 0.2% of
# the city, or about 2,000 and 20,000 people. Each setup is an *ensemble*: 200 runs with $R_0$
# spread evenly from 1.6 to 3.0, summed up by their median on each day.
#
# We first rebuild Prem's model, and then solve the very same settings as ordinary differential
# equations (ODE), as the ITA report would. This shows how much the method of solving matters by
# itself.

# %%
people, size = wuhan(), params.wuhan.population
r0 = np.linspace(*params.r0_range, params.runs)
cases = list(product(params.wuhan.infectious_days, params.wuhan.seeded_shares))
pictured = max(params.wuhan.infectious_days), min(params.wuhan.seeded_shares)  # in its Figure 2


def prem(case, r0=r0):
    """Prem's settings for one of the four setups, as the arguments of `simulate`."""
    infectious_days, label = case
    return prem_settings(params, people, r0, infectious_days, params.wuhan.seeded_shares[label])


def percent_infected(settings, output="M", **changes):
    """Each run's cases so far on each day, in percent of the city."""
    run = simulate(**settings | changes, outputs=[output], sum_over="age", rtol=1e-6)
    return 100 * run[output] / size


def peak_day(runs):
    """The day on which the median of the runs' new cases is highest."""
    return np.median(np.diff(runs), axis=0).argmax() + 1


def against_prem(runs, case):
    """How an ensemble's median differs from that of Prem's model."""
    ours, theirs = np.median(runs, axis=0), np.median(stepped[case], axis=0)
    return {
        "Prem (%)": theirs[-1],
        "ODE (%)": ours[-1],
        "error (%)": 100 * (ours[-1] / theirs[-1] - 1),
        "shift of the peak (days)": peak_day(runs) - peak_day(stepped[case]),
        "largest gap (points)": np.abs(ours - theirs).max(),
    }


stepped = {case: percent_infected(prem(case), step=1) for case in cases}
solved = {case: percent_infected(prem(case)) for case in cases}
benchmark = pd.DataFrame.from_dict({c: against_prem(solved[c], c) for c in cases}, "index")
study.table(
    benchmark.rename_axis(["d_I", "I0"]),
    "extra_benchmark",
    """The share of Wuhan that is infected in the end under Prem's own settings, in daily steps
    (Prem) and as ordinary differential equations (ODE). This compares two ways of solving one
    model, and is not yet the ITA report's comparison. d_I is the days infectious and I0 labels the
    seed. The error is relative to Prem, a negative shift means that the ODE's new cases peak
    earlier, and the gap is the largest between the two curves, in percentage points.""",
)

# %% [markdown]
# Our daily steps give the same numbers as Prem's own program, as the ledger at the end checks. The
# differential equations end about half a percent lower. So the method of solving leaves room for
# agreement within 1%.
#
# One thing needs care. Prem and colleagues choose $\beta$ as if every case were fully infectious:
# it is $R_0 \gamma$ over the spectral radius of a symmetrised contact matrix. But people without
# symptoms are only a quarter as infectious, so a run that they call $R_0 = 2.3$ really has
# $R_0 = 1.8$. We keep their naming here, so that the curves can be laid over each other.
#
# ## The report's own recipe
#
# The report does not take over Prem's matrix and $\beta$. Its section 6 builds them in three steps,
# from the contact matrix $C$ of China. First it averages $C$ with its transpose and weights it by
# the bands' sizes: with $P_{kj} = N_k / N_j$, and products taken element by element, it forms
# $\frac{1}{2}(C + C^{T} P)\, P$. Then it divides that by its spectral radius. Last, it multiplies
# by $\beta = R_0 \gamma$. The result goes into its equation 68, whose force of infection divides by
# the *whole* population $N$, where ours has $N_j$.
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
sizes, china = prem(pictured)["strata"].population, prem(pictured)["strata"].contacts
P = np.divide.outer(sizes, sizes)
adapted = (china + china.T * P) / 2 * P
adapted /= spectral_radius(adapted)

# The solver always divides by N_j, so any other denominator is folded into the matrix.
readings = {
    "As printed, divided by N": adapted * sizes / size,
    "Divided by N_k": adapted / P,
    "Divided by N_j": adapted,
    "Times 16, as in version 7.0": 16 * adapted * sizes / size,
}


def recipe(case, matrix):
    """The report's settings for one setup: its β, its start, and one reading of its matrix."""
    settings, (_, label) = prem(case), case
    beta = r0[:, None] * settings["values"]["gamma"]
    return settings | {
        "values": settings["values"] | {"beta": beta},
        "initial": {"S": sizes, "I": params.wuhan.seeded_shares[label] * sizes},
        "strata": Strata(sizes, matrix),
    }


by_recipe = {
    (reading, *case): percent_infected(recipe(case, matrix))
    for reading, matrix in readings.items()
    for case in cases
}

figure, axes = panels(height=4)
axes.plot(np.median(stepped[pictured], axis=0), "--", color="black", label="Prem's model", zorder=3)
for reading in readings:
    label = reading.replace("N_k", "$N_k$").replace("N_j", "$N_j$")
    axes.plot(np.median(by_recipe[reading, *pictured], axis=0), label=label)
axes.set(xlabel="Day", ylabel="Cases so far (% of Wuhan), median run")
legend_above(figure, 3)
study.figure(
    figure,
    "extra_printed_equations",
    """The ITA report's recipe for Wuhan beside Prem's model, with the longer infectious period and
    the smaller seed. As printed, it divides by the whole population N and gives no epidemic: that
    line lies along zero. Dividing by an age band's size, or multiplying by 16, restores one, which
    rises earlier than Prem's.""",
    alt="S-shaped curves that level off at 60 to 65%, and one flat line at zero.",
)

# %%
rows = {
    (reading, *case): against_prem(by_recipe[reading, *case], case)
    for reading, case in product(readings, cases)
}
repairs = pd.DataFrame.from_dict(rows, "index").rename_axis(["reading", "d_I", "I0"])
repairs.loc[repairs["ODE (%)"] < 1, "shift of the peak (days)"] = np.nan  # no epidemic, no peak
study.table(
    repairs[["ODE (%)", "error (%)", "shift of the peak (days)"]],
    "extra_repairs",
    """Four readings of the ITA report's recipe against Prem's model: the share infected in the end,
    its relative error, and the shift of the peak of new cases, which is negative if it is earlier
    than Prem's. d_I is the days infectious and I0 labels the seed.""",
)

# %% [markdown]
# As printed, the true reproduction number is 0.064 of the intended one, and the seed simply dies
# out. The authors cannot have run it so, since their figure shows an epidemic, and their next
# version mends it. The slip is in the text.
#
# Whether the repaired recipe is within 1% of Prem depends on the repair. In the setup that the
# report pictures, $d_I = 7$ and $I_0 = 200$, dividing by $N_k$ ends 0.7% above Prem and dividing by
# $N_j$ ends 1.5% below. The two peak 12 and 19 days early. The factor of 16 ends 7.6% above. The
# claim is therefore plausible, but the text does not let us confirm it.
#
# ## The report's Figure 2
#
# The report's one figure of results shows its curve and Prem's lying close together. We read two
# things from the drawing: both curves are at half height near day 145, and its own ends at 67.3%
# and the one labelled Prem at 67.5%. Yet the settings in the text end near 60%, in Prem's program
# as in ours.
#
# We can come close to the curve labelled Prem in another way. Prem's code also has a plain SEIR
# model, with no asymptomatic cases, and Prem and colleagues drew their values of $R_0$ from a
# distribution whose median is 2.02, where the report's even spread has 2.3. The dotted line is that
# plain model at 2.02.

# %%
plain = prem(pictured, params.wuhan.posterior_median_r0)
all_with_symptoms = {name: plain["values"][name] for name in SEIR.parameters}
plain_seir = percent_infected(plain, model=SEIR, values=all_with_symptoms, step=1)

figure, axes = panels(height=4.2)
low, middle, high = np.quantile(solved[pictured], [0, 0.5, 1], axis=0)
band(axes, range(len(low)), low, high, PALETTE[0], label="Prem's settings, all runs")
axes.plot(middle, label="Their median, as differential equations")
axes.plot(np.median(stepped[pictured], axis=0), "--", label="Their median, in daily steps")
axes.plot(plain_seir, ":", label="Plain SEIR at Prem's median $R_0$")
axes.plot([145, 399], [67.27 / 2, 67.27], "o", color="black", label="Read from the report's figure")
axes.set(xlabel="Day", ylabel="Cases so far (% of Wuhan)", xlim=(0, 410))
legend_above(figure, 2)
study.figure(
    figure,
    "fig02_wuhan",
    """The Wuhan benchmark. Under the settings that the ITA report states, the median run levels off
    near 60%; the band spans the runs from the lowest R0 to the highest. The report's own curves
    (two points, read from its figure) end near 67%, as does a different model of Prem's, one
    without asymptomatic cases, at the median of Prem's own values of R0.""",
    alt="S-shaped curves in a wide band. Two end at 60%; a dotted one ends on a point at 67%.",
)

# %% [markdown]
# The plain SEIR model ends where the report's "Prem" curve does, so that curve may well come from
# it. This is our inference. We do not have the inputs behind the figure, and no reading of the text
# that we tried gives the report's own curve, so the gap may be ours.
#
# ## The ledger
#
# The ledger holds each number above against the report, or, where a row is marked *ours*, against a
# value that was computed independently. Where our number differs from the report's, the test says
# *ours is pinned*: it checks only that our number stays as we found it.

# %%
fatality, hospital = averages["table2_fatality"], averages["table4_hospital"]
study.check("r0_formulas", global_models["R0 from the flows"])
study.check("weighted_tables", [fatality, hospital])
study.check("hospital_fatality", [fatality / 0.15, 100 * fatality / hospital])
study.check("natural_deaths", averages["table5_natural_deaths"] / 365_000)

study.check("prem", benchmark["Prem (%)"])
study.check("solver", benchmark["error (%)"])
single_runs = percent_infected(prem(pictured, [1.6, 2, 2.3, 2.5, 3]), "E + M", step=1)
study.check("attack_rates", single_runs[:, -1])
labelled = prem(pictured, 2.3)
study.check("prem_r0", reproduction_number(SEAIR, labelled["values"], labelled["strata"]))

printed = recipe(pictured, readings["As printed, divided by N"])
true_r0 = reproduction_number(SEAIR, printed["values"], printed["strata"])
study.check("true_r", np.mean(true_r0 / r0))
in_figure = repairs.xs(pictured, level=["d_I", "I0"])
study.check("as_printed", in_figure.loc["As printed, divided by N", "ODE (%)"])
repaired = in_figure.drop("As printed, divided by N")
study.check("final_size", repaired["error (%)"])
study.check("rise", repaired["shift of the peak (days)"])
study.check("plateau", middle[-1])
study.check("prem_plateau", plain_seir[-1])
study.verdicts()

# %% [markdown]
# ## Conclusion
#
# The report builds five nested models, adds ages to them, and finds that its SEAIR ends within 1%
# of Prem's model of Wuhan.
#
# **What held.** The models are sound once a few slips are mended, and the formulas for $R_0$ are
# right. Given Prem's own matrix and $\beta$, the report's SEAIR ends within 1% of Prem's model in
# all four setups.
#
# **What did not.** The printed equations divide by the whole population and give no epidemic. The
# authors' next version restores one with a factor of 16. Smaller slips, such as a missing
# incubation rate and a minus sign on deaths, are listed in the [errata](../docs/errata.md).
#
# **What we could not settle.** The report's own recipe is within 1% under one repair and not under
# two others, and we could not rebuild its Figure 2.
#
# **What to try next.** Set `disease.alpha` to 1, so that everyone is equally infectious, and watch
# the epidemic grow although its $R_0$ keeps the same label. Then go on to
# [notebook 08](08_ita_scenarios.ipynb), which fits these models to Brazil's reports and runs the
# report's scenarios, and [notebook 09](09_ita_spatial.ipynb), which adds regions. Both divide by
# $N_j$ and take $\beta$ from the next-generation matrix, so that their $R_0$ is the true one.
