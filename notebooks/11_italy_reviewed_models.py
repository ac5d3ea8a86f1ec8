# %% [markdown]
# # Four models of Italy's first wave
#
# Italy was the first country in Europe with a large outbreak of COVID-19, and within weeks several
# groups had modelled it. All of them sorted the population into groups, called *compartments*, and
# wrote down how fast people move from one to the next. But they chose from four to nine
# compartments, and very different ways of finding the rates. **What does each model add, and how
# far can each be trusted?**
#
# Our guide is Cristhian Grundmann and Igor Patrício Michels (2020), *COVID-19 na Itália*,
# <https://github.com/IgorMichels/MM4>, whose own model is in notebook 05. Its first section prints
# the equations of four published models, and we call it "the review". Of the four originals we read
# only the abstracts, so a result that we cannot match may well be our failure and not the authors'.
# A result is *refitted* if we estimated the rates from data, and *replayed* if we ran published
# ones. Terms are explained as they come, and again in the [glossary](../docs/glossary.md).

# %% [markdown] tags=["paper"]
# ## What we find
#
# Three of the models follow the reported cases for a time, each for another reason. (We run Gatto's
# against no data.) None is safe beyond what it was fitted to: Calafiore's puts the peak two weeks
# early, Giordano's has a seventeenth of the deaths reported by 5 April, and in our fits of Loli
# Piccolomini's a case may infect anything from nobody to over 60 others. The review's equations for
# Gatto's model lose 7% of the people.

# %% [markdown]
# After the data comes a section for each model: (1) SIRD, (2) SEPIAHQRD, (3) SIDARTHE and (4) the
# forced SEIRD. Then follow the conclusion, what to try, and the review's claims. Each model keeps
# its authors' letters, so $\alpha$ changes its meaning. The declarations below are the ones that
# are run, so you can edit them. A test holds them equal to the copies in `epilib.models`.

# %% tags=["parameters"]
overrides = {}  # changes to params/italy_reviewed.yaml, such as {"calafiore.forgetting": 0.8}

# %%
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from epilib import engine
from epilib.engine import Flow, Model, duration, number, people, rate, share, simulate, steps
from epilib.inference.fitting import least_squares
from epilib.papers.captions import drawer
from epilib.papers.italy import reviewed_charts as charts
from epilib.papers.italy import tables
from epilib.papers.italy.data import civil_protection
from epilib.report.charts import fit_panels
from epilib.report.diagram import diagram
from epilib.report.text import glossary, show, typeset
from epilib.study import Study

study = Study("11_italy_reviewed_models", overrides)
params, draw = study.params, drawer(study, "italy")

# If you add a parameter to a model, give its value here, as in "SEIRD": {"omega": 1 / 180}.
added = {"SIRD": {}, "SEPIAHQRD": {}, "SIDARTHE": {}, "SEIRD": {}}

# %% [markdown]
# ## The data
#
# Italy's Civil Protection Department published three counts each day from 24 February 2020, for
# the country and for each region. *Active* cases are people who have tested positive and have not
# yet been declared recovered or died. The other two are the running totals of the recovered and of
# the dead. The three add up to the total of reported cases.

# %%
italy = civil_protection()
draw("extra_first_wave", charts.first_wave(italy[:"2020-06-30"]))

# %% [markdown]
# ## 1. Calafiore, Novara and Possieri: a simple model, early
#
# Giuseppe C. Calafiore, Carlo Novara and Corrado Possieri (2020), *A Modified SIR Model for the
# COVID-19 Contagion in Italy*, is a preprint of 31 March,
# [arXiv:2003.14391](https://arxiv.org/abs/2003.14391). Its model is called SIRD after its four
# compartments: the *susceptible* $S$, who can still catch the disease, the infected $I$, the
# recovered $R$ and the dead $D$. It moves in steps of one day. Each day an infected person infects
# $\beta$ others if nearly everyone is susceptible, a share $\gamma$ of the infected recover, and a
# share $\nu$ die. Each `Flow` says where people come from, where they go, and how many go in a day.
#
# The modification allows for infections that are never reported. Suppose that there are $\alpha$
# infections for each reported one. Dividing every compartment by $\alpha$ leaves the equations as
# they are, and makes $I$ and $R$ the reported counts. Deaths are different, because all of them are
# taken to be reported. The reported deaths are therefore $\alpha D$.

# %% tags=["model"]
SIRD = Model(
    "SIRD",
    compartments={"S": "susceptible", "I": "active cases", "R": "recovered", "D": "dead"},
    parameters={
        "beta": rate("transmission rate"),
        "gamma": rate("recovery rate"),
        "nu": rate("death rate"),
        "alpha": number("infections for each one that is reported"),
    },
    flows={
        "infection": Flow("S", "I", "beta * S * I / (S + I)"),
        "recovery": Flow("I", "R", "gamma * I"),
        "death": Flow("I", "D", "nu * I"),
    },
    definitions={"deaths": "alpha * D"},
    infected=["I"],
)

# %%
draw("extra_sird", diagram(SIRD))

# %% [markdown]
# We did not have the published rates, so we **refit** them to the reports up to 30 March. From each
# day's report we take one step, and compare the result with the next day's report. A
# *least-squares* search then finds the values that make the sum of the squared gaps smallest.
# Conditions were changing quickly, so recent days matter most: for each day of its age, a squared
# gap is multiplied once more by a *forgetting factor* of 0.9.
#
# The unknowns are $\beta$, $\gamma$, the product $\alpha \nu$, and the size $S_0$ of the pool of
# people whom the epidemic can reach, which is also divided by $\alpha$. The review does not mention
# this pool, but with constant rates a wave can turn only by running short of susceptible people,
# and all of Italy would be far too many. We repeat the fit for several fixed values of $\alpha$.
# The first guesses and ranges of all our searches are in `params/italy_reviewed.yaml`.

# %%
calafiore = params.calafiore
known = italy[: str(calafiore.end)]


def step_from(reports, unknowns, alpha, days):
    """Start from each of these reports, and take so many daily steps."""
    # The new axis lets each trial value of an unknown meet every report.
    theta = {name: np.asarray(value)[..., None] for name, value in unknowns.items()}
    state = {"I": reports.active, "R": reports.recovered, "D": reports.deaths / alpha}
    state["S"] = theta["S_0"] - sum(state.values()).to_numpy()
    rates = {"beta": theta["beta"], "gamma": theta["gamma"], "nu": theta["alpha_nu"] / alpha}
    rates |= {"alpha": alpha} | added["SIRD"]
    run = simulate(SIRD, rates, state, days, ["I", "R", "deaths"], step=1)
    return {"active": run["I"], "recovered": run["R"], "deaths": run["deaths"]}


def fit_sird(alpha):
    """The rates with which each day's report best predicts the next."""
    today, tomorrow = known[:-1], known[1:]
    age = np.arange(len(today))[::-1]
    weights = np.sqrt(calafiore.forgetting**age)

    def gaps(unknowns):
        predicted = step_from(today, unknowns, alpha, days=1)
        misses = [run[..., -1] - tomorrow[name].to_numpy() for name, run in predicted.items()]
        return np.hstack([weights * miss for miss in misses])

    return least_squares(gaps, calafiore.parameters)


def forecast_sird(fit, alpha, days=90):
    """Active cases from the last report on."""
    [active] = step_from(known[-1:], fit.values, alpha, days)["active"]
    return pd.Series(active, pd.date_range(known.index[-1], periods=days + 1), name="I")


sird = {}
for alpha in calafiore.under_reporting:
    fit = fit_sird(alpha)
    active = forecast_sird(fit, alpha)
    sird[alpha] = fit.values | {"cost": fit.sse, "peak": active.max(), "on": active.idxmax()}
caption = """The SIRD model refitted for several degrees of under-reporting, alpha. The cost is the
    sum of squares, and the peak is that of the active cases which the fit then forecasts."""
study.table(pd.DataFrame.from_dict(sird, "index").rename_axis("alpha"), "extra_sird_fits", caption)

# %% [markdown]
# The cost hardly changes with $\alpha$. The model fits about equally well whether every infection
# is found or only one in dozens, so the reports cannot tell how much went unreported. Fortunately
# the forecast hardly changes either. Here is the one for the first row.

# %%
alpha = calafiore.under_reporting[0]
sird_fit = fit_sird(alpha)
sird_forecast = forecast_sird(sird_fit, alpha)
spring_active = italy.active[: sird_forecast.index[-1]]
draw("extra_sird_forecast", charts.forecast(spring_active, sird_forecast))

# %% [markdown]
# The review reports a forecast peak of 80,000 to 90,000 active cases in early April, and our refit
# lands at the lower end of that range. The real peak was 108,257, on 19 April. The model saw growth
# slowing, and could explain that only as a pool of about 130,000 people running dry. The likelier
# cause was the lockdown, which slowed infection without ending it.
#
# ## 2. Gatto and colleagues: transmission without symptoms
#
# Marino Gatto and colleagues (2020), *Spread and dynamics of the COVID-19 epidemic in Italy*, is a
# peer-reviewed article in [PNAS 117, 10484–10491](https://doi.org/10.1073/pnas.2004978117). Its
# model, SEPIAHQRD, follows the course of an infection much more closely.
#
# A newly infected person is first *exposed*, $E$, and not yet infectious, and then
# *presymptomatic*, $P$: infectious but still feeling well. A share $\sigma$ go on to have symptoms,
# $I$, and the rest stay *asymptomatic*, $A$. Those with symptoms may be isolated, in hospital, $H$,
# or in quarantine at home, $Q$, where they infect nobody. The *force of infection* $\lambda$, which
# is the rate at which each susceptible person is infected, has one term for each of $P$, $I$ and
# $A$. (Python reserves the word `lambda`, so the code has `lamda`.) Time is continuous here. The
# declaration includes two corrections of ours, to which we return below.

# %% tags=["model"]
SEPIAHQRD = Model(
    "SEPIAHQRD",
    compartments={
        "S": "susceptible",
        "E": "exposed",
        "P": "presymptomatic",
        "I": "symptomatic",
        "A": "asymptomatic",
        "H": "in hospital",
        "Q": "in quarantine",
        "R": "recovered",
        "D": "dead",
    },
    parameters={
        **{f"beta_{name}": rate(f"transmission from {name}") for name in "PIA"},
        **{f"delta_{name}": rate(f"1 / time in {name}") for name in "EP"},
        **{f"gamma_{name}": rate(f"recovery from {name}") for name in "IAHQ"},
        **{f"alpha_{name}": rate(f"death rate in {name}") for name in "IH"},
        "sigma": share("share who get symptoms"),
        "eta": rate("isolation rate of the symptomatic"),
        "zeta": share("share of the isolated who stay at home"),
    },
    definitions={
        "N": "S + E + P + I + A + R",
        "lamda": "(beta_P * P + beta_I * I + beta_A * A) / N",
    },
    flows={
        "infection": Flow("S", "E", "lamda * S"),
        "incubation": Flow("E", "P", "delta_E * E"),
        "onset": Flow("P", "I", "sigma * delta_P * P"),
        "no_onset": Flow("P", "A", "(1 - sigma) * delta_P * P"),
        "admission": Flow("I", "H", "(1 - zeta) * eta * I"),
        "quarantine": Flow("I", "Q", "zeta * eta * I"),
        **{f"recovery_{name}": Flow(name, "R", f"gamma_{name} * {name}") for name in "IAHQ"},
        **{f"death_{name}": Flow(name, "D", f"alpha_{name} * {name}") for name in "IH"},
    },
    infected=["E", "P", "I", "A"],
)

# %%
draw("fig01_sepiahqrd", charts.flow_chart(SEPIAHQRD))
typeset(engine.equations(SEPIAHQRD), R_0=engine.basic_reproduction_number(SEPIAHQRD))

# %% [markdown]
# The last line is the *basic reproduction number* $R_0$: how many people one case infects when
# everyone else is susceptible. An outbreak grows if it is above 1. The formula has a term for each
# infectious compartment, which is the chance of getting there, times the time spent there, times
# the rate of transmission.
#
# The original couples 107 provinces by travel. We run a single community, with rates that are
# **second-hand**: they are those of `parameters.m` and `beta_equations.m` in [a reimplementation on
# GitHub](https://github.com/SeriestPier/covid_19_spreading_control/tree/6e425db97e51c6dbef7f5e9a2aef557c93c53ee3),
# and we could not check them against the article. They give the three $\beta$ only in proportion to
# one another, so we scale them to the abstract's $R_0$ of 3.60, which is thus an input here.

# %%
gatto = params.gatto
relative = gatto.values | added["SEPIAHQRD"]
scale = gatto.R_0 / engine.reproduction_number(SEPIAHQRD, relative)
betas = {name: scale * relative[name] for name in ("beta_P", "beta_I", "beta_A")}
gatto_rates = relative | betas
show(glossary(SEPIAHQRD).join(pd.Series(gatto_rates, name="value", dtype=float), "symbol", "inner"))

gatto_r0 = {
    "R0": gatto.R_0,
    "without the presymptomatic": engine.reproduction_number(
        SEPIAHQRD, gatto_rates | {"beta_P": 0}
    ),
    "under the restrictions": gatto.R_0 * np.prod(gatto.restrictions),
}
show(pd.DataFrame([gatto_r0], dtype=float).round(2))

# %% [markdown]
# Without the presymptomatic, $R_0$ would be 0.76, so they cause 79% of the infections. That is the
# model's lesson: isolating people once they feel ill comes too late. The two rounds of restrictions
# in February and March are inputs too. They cut transmission by 18% and then 34%, or 46% in all
# (the abstract has 45%), which slows the outbreak but leaves the reproduction number above 1.
#
# The review's equations differ from those above in two places. First, people leave $Q$ at the rate
# $\gamma_Q Q$ but never arrive in $R$. Second, the denominator of $\lambda$, which counts the
# people who mix with one another, leaves out the recovered. To see what these do, we run both
# versions from a few exposed people, with no restrictions.

# %%
as_printed = replace(
    SEPIAHQRD,
    definitions=SEPIAHQRD.definitions | {"N": "S + E + P + I + A"},
    flows=SEPIAHQRD.flows | {"recovery_Q": Flow("Q", None, "gamma_Q * Q")},
)


def unrestricted(model):
    """Each compartment by day, in percent of the population."""
    initial = {"S": params.population - gatto.exposed, "E": gatto.exposed}
    return 100 * pd.DataFrame(simulate(model, gatto_rates, initial, gatto.days)) / params.population


corrected_run, printed_run = unrestricted(SEPIAHQRD), unrestricted(as_printed)
draw("extra_sepiahqrd_errata", charts.two_versions(corrected_run, printed_run))

# %% [markdown]
# Without the flow from $Q$ to $R$, 6.9% of the population vanishes. Without $R$ in the denominator,
# the recovered no longer take up anyone's contacts, so everyone is infected in the end, where
# otherwise 2.4% escape. The same group's [code for a later
# article](https://github.com/COVID-19-routes/geography-paper/blob/f59838985f8ccf3fde8dc61b1cf389dc9afa3ee0/functions/SEPIA.m)
# has both terms, but we cannot say whether the original prints them. Neither matters in the first
# weeks, when few have recovered, and those are the weeks that the study was about.
#
# ## 3. Giordano and colleagues: who has been diagnosed?
#
# Giulia Giordano and colleagues (2020), *Modelling the COVID-19 epidemic and implementation of
# population-wide interventions in Italy*, is a peer-reviewed article in
# [Nature Medicine 26, 855–860](https://doi.org/10.1038/s41591-020-0883-7). Its model, SIDARTHE,
# sorts the infected in two ways: by whether they have symptoms, and by whether they have been
# diagnosed. People who know that they are infected keep apart from others, so testing becomes a way
# to cut transmission.
#
# Of the letters, only $S$ keeps its meaning. $I$ is *infected* and $D$ *diagnosed*, both without
# symptoms. $A$ is *ailing* and $R$ *recognised*, both with symptoms. $T$ is *threatened*, that is,
# in danger of death, $H$ is *healed*, and $E$ is *extinct*, or dead. The force of infection,
# $\Phi$, has a term for each of $I$, $D$, $A$ and $R$. (The review calls $T$ the hospitalised,
# which is a much larger group, and calls several of the rates probabilities.)

# %% tags=["model"]
SIDARTHE = Model(
    "SIDARTHE",
    compartments={
        "S": "susceptible",
        "I": "no symptoms, undetected",
        "D": "no symptoms, detected",
        "A": "symptoms, undetected",
        "R": "symptoms, detected",
        "T": "life threatened",
        "H": "healed",
        "E": "dead",
    },
    parameters={
        "N": people("population"),
        "alpha": rate("transmission from I"),
        "beta": rate("transmission from D"),
        "gamma": rate("transmission from A"),
        "delta": rate("transmission from R"),
        "epsilon": rate("detection of I"),
        "theta": rate("detection of A"),
        "zeta": rate("onset of symptoms in I"),
        "eta": rate("onset of symptoms in D"),
        "mu": rate("worsening of A"),
        "nu": rate("worsening of R"),
        "tau": rate("death rate of T"),
        "lamda": rate("healing of I"),
        "rho": rate("healing of D"),
        "kappa": rate("healing of A"),
        "xi": rate("healing of R"),
        "sigma": rate("healing of T"),
    },
    flows={
        "infection": Flow("S", "I", "Phi * S"),
        "detection_I": Flow("I", "D", "epsilon * I"),
        "detection_A": Flow("A", "R", "theta * A"),
        "onset_I": Flow("I", "A", "zeta * I"),
        "onset_D": Flow("D", "R", "eta * D"),
        "worsening_A": Flow("A", "T", "mu * A"),
        "worsening_R": Flow("R", "T", "nu * R"),
        "healing_I": Flow("I", "H", "lamda * I"),
        "healing_D": Flow("D", "H", "rho * D"),
        "healing_A": Flow("A", "H", "kappa * A"),
        "healing_R": Flow("R", "H", "xi * R"),
        "healing_T": Flow("T", "H", "sigma * T"),
        "death": Flow("T", "E", "tau * T"),
    },
    definitions={
        "Phi": "(alpha * I + beta * D + gamma * A + delta * R) / N",
        "active": "I + D + A + R + T",
        "diagnosed": "detection_I + detection_A + worsening_A",
    },
    infected=["I", "D", "A", "R"],
)

# %%
draw("fig02_sidarthe", charts.flow_chart(SIDARTHE))

# %% [markdown]
# Here `active` is everyone who is infected now, diagnosed or not. `diagnosed` counts new diagnoses,
# and anyone who reaches $T$ is taken to be found.
#
# The rates change five times, as measures and the policy on testing change. We **replay** them from
# 20 February 2020, which is day 1. They are **second-hand**, from [a copy of the authors'
# script](https://github.com/dungltr/sidarthe/blob/27087cc2277790864ea9347a573af1e3fade055e/Sidarthe_Simulation.m)
# that someone else keeps and has edited.

# %%
sidarthe = params.sidarthe
by_phase = pd.DataFrame(sidarthe.phases).sort_index(axis=1).ffill(axis=1)
fixed = {"N": params.population} | added["SIDARTHE"]
phased = {name: steps(row.index[1:], row.to_numpy()) for name, row in by_phase.iterrows()} | fixed
show(by_phase.add_prefix("day ").rename_axis("rate"), "The rates per day, from each phase's start.")

r0 = pd.Series({d: float(engine.reproduction_number(SIDARTHE, phased, day=d)) for d in by_phase})
caption = "SIDARTHE's reproduction number in each phase, computed from the replayed rates."
study.table(
    r0.rename_axis("from day").to_frame("R0"), "extra_sidarthe_r0", caption, needs_data=False
)

# %% [markdown]
# These agree with the six values that we have, at second hand, as the article's. The first two, and
# the peaks below, are quoted in [an exercise on this
# model](https://github.com/ChrisRackauckas/ASKEM_Evaluation_Staging/blob/0139c0eba5f5bfb44cda87c07b2f781940dfb675/docs/src/Scenario2/Evaluation_Scenario_2.md).
# For the other four we can name no source that we could check. The number rises in the third phase,
# when fewer people without symptoms are tested, and falls below 1 only on 19 March, ten days into
# the lockdown. Now we compare everyone who was ever diagnosed, and the dead, with the reports.


# %%
def replay(rates):
    """The infected now, and the totals of the infected, the diagnosed (C) and the dead (D)."""
    days, outputs = np.arange(1, sidarthe.days + 1), ["active", "infection", "diagnosed", "E"]
    run = simulate(SIDARTHE, rates, sidarthe.initial, days, outputs)
    run["diagnosed"] += sidarthe.initial["D"] + sidarthe.initial["R"]
    day_zero = pd.Timestamp(sidarthe.day_one) - pd.Timedelta(days=1)
    return run.dated(day_zero).rename(columns={"diagnosed": "C", "E": "D"})


with_measures = replay(phased)
without_measures = replay(by_phase.iloc[:, 0].to_dict() | fixed)
spring = italy.loc[:"2020-05-31", ["cases", "deaths"]]
figure = fit_panels(spring, {}, {"SIDARTHE, replayed": with_measures[:"2020-05-31"]})
draw("extra_sidarthe_replay", figure)

# %% [markdown]
# The review says that the curves resemble the data, and for cases they do: on 5 April, the date of
# the counts in the article's abstract, the model is 4% below the reports. It falls further behind
# later in April. With the measures, about 0.2% of the population is infected at the peak. Had the
# first phase's rates stayed, it would have been 60%.
#
# The model's deaths are another matter. It has 908 by 5 April, when 15,887 had been reported. In
# this model a person must pass through $T$, and then wait there, before dying. The authors'
# script says that deaths were left out of their fit, so this is no error, but these rates should
# not be used to project them.
#
# ## 4. Loli Piccolomini and Zama: rates that change
#
# Elena Loli Piccolomini and Fabiana Zama (2020), *Monitoring Italian COVID-19 spread by a forced
# SEIRD model*, is a peer-reviewed article in
# [PLOS ONE 15, e0237417](https://doi.org/10.1371/journal.pone.0237417). It keeps the model small
# and puts the detail into time. Its SEIRD is SIRD with an exposed stage, $E$, in a population of
# $N$. People go from susceptible to exposed at a rate set by $\beta$, and become infectious at the
# rate $\alpha$. They stay so for $T_I$ days on average, after which a share $f$ die and the rest
# recover. Here $R_0 = \beta T_I$.

# %% tags=["model"]
SEIRD = Model(
    "SEIRD",
    compartments={
        "S": "susceptible",
        "E": "exposed",
        "I": "infectious",
        "R": "recovered",
        "D": "dead",
    },
    parameters={
        "N": people("population"),
        "beta": rate("transmission rate"),
        "alpha": rate("1 / incubation time"),
        "T_I": duration("infectious period"),
        "f": share("share of cases who die"),
    },
    flows={
        "infection": Flow("S", "E", "beta * S * I / N"),
        "onset": Flow("E", "I", "alpha * E"),
        "recovery": Flow("I", "R", "(1 - f) * I / T_I"),
        "death": Flow("I", "D", "f * I / T_I"),
    },
    definitions={"C": "I + R + D"},
    infected=["E", "I"],
)

# %% [markdown]
# The model is *forced*: time is cut into intervals, and each has its own $\alpha$ and $f$. The rate
# $\beta$ does not jump, but starts each interval where it ended the last. Day 1 is 24 February.
# Within the interval that begins on day $t_k$, it falls at a pace $\rho_k$, in one of two forms:
#
# $$\text{rational: } \beta(t) = \beta(t_k) \left(1 - \rho_k \frac{t - t_k}{t}\right) \qquad
#   \text{exponential: } \beta(t) = \beta(t_k)\, e^{-\rho_k (t - t_k)}$$
#
# Neither form can rise. That suits a single wave under tightening measures, but not a second wave.
#
# The authors fit Lombardia and Emilia-Romagna. We did not have their rates or the details of their
# method, so we **refit by a protocol of our own**: least squares on the active, recovered and dead
# of the first three months. The unknowns are $T_I$, the first day's $\beta$, the number $E_0$
# exposed on that day, and each interval's $\alpha$, $\rho$ and $f$.

# %%
settings = params.forced
regions = {name: civil_protection(name)[: str(settings.end)] for name in settings.regions}
COUNTS = {"I": "active", "R": "recovered", "D": "deaths"}
FORMS = {"rational": "1 - rho * (t - t_k) / t", "exponential": "exp(-rho * (t - t_k))"}
VARYING = ["alpha", "rho", "f"]
first_reports = {name: reports.iloc[0].to_dict() for name, reports in regions.items()}


def continuous_beta(form, starts, first, rhos):
    """β over intervals, each of which begins at the level where the one before it ends."""
    decay = engine.piecewise(FORMS[form], starts[1:], rho=rhos, t_k=starts)
    left = decay(np.nextafter(starts[1:], 0)).T  # the share of β at the end of each interval
    levels = np.cumprod([first, *left], axis=0)
    return engine.piecewise(
        f"level * ({FORMS[form]})", starts[1:], level=levels, rho=rhos, t_k=starts
    )


def run_region(region, form, starts, unknowns, days):
    """The first days of a region's epidemic, with intervals that begin on the days `starts`."""
    alpha, rho, f = (np.array([unknowns[f"{name}[{k}]"] for k in starts]) for name in VARYING)
    rates = {"alpha": steps(starts[1:], alpha), "f": steps(starts[1:], f), "T_I": unknowns["T_I"]}
    rates["beta"] = continuous_beta(form, starts, unknowns["beta"], rho)
    rates |= {"N": settings.regions[region]} | added["SEIRD"]
    initial = {name: first_reports[region][column] for name, column in COUNTS.items()}
    initial["E"] = unknowns["E_0"]
    return simulate(SEIRD, rates, initial, np.arange(1, days + 1), list(COUNTS), rtol=1e-6)


def onward_from(fit):
    """The same unknowns, with a fit's answer as their first guess."""
    return {name: replace(free, start=fit.values[name]) for name, free in fit.free.items()}


def fit_region(region, form, length, days=None, improve=None):
    """Fit a region's first days, or all: quickly, or thoroughly if given a fit to `improve`."""
    reports = regions[region][:days]
    starts = np.arange(1, len(reports), length)[: max(1, round(len(reports) / length))]
    unknowns = {name: settings.parameters[name] for name in ("beta", "T_I", "E_0")}
    unknowns |= {f"{name}[{k}]": settings.parameters[name] for name in VARYING for k in starts}
    observed = np.concatenate([reports[column] for column in COUNTS.values()])

    def gaps(values):
        run = run_region(region, form, starts, values, len(reports))
        return np.hstack([run[name] for name in COUNTS]) - observed

    if improve is None:
        fit = least_squares(gaps, unknowns, tolerance=1e-5)
    else:
        fit = least_squares(gaps, onward_from(improve), settings.starts, tolerance=1e-5)
        fit = least_squares(gaps, onward_from(fit), tolerance=1e-8, most_steps=3000)
    whole = run_region(region, form, starts, fit.values, len(regions[region]))
    return {"length": length, "fit": fit, "run": pd.DataFrame(whole, regions[region].index)}


def lowest_bic(results):
    """The result whose fit has the lowest BIC."""
    return min(results, key=lambda result: result["fit"].bic)


# %% [markdown]
# Shorter intervals bring more unknowns, and so tend to fit better whether or not they describe
# anything real. Like the authors, we choose their length by the *Bayesian information criterion*.
# For $n$ counts, $p$ unknowns and a sum of squares SSE, it is $\text{BIC} = n \ln(\text{SSE}/n) + p
# \ln n$. The second term is a charge for each unknown, and the lowest BIC wins.
#
# A search with so many unknowns can stop in a dip that is not the deepest, or on a long, nearly
# level slope. So a quick search only sorts out the lengths that are far behind. Those within
# 35 of the lowest BIC get a thorough one: it tries several first guesses, and follows the best of
# them until even tiny gains have stopped.


# %%
def fit_each_length(region, form):
    """A fit for each length of interval, and a thorough one where that could win."""
    results = {length: fit_region(region, form, length) for length in settings.interval_days}
    limit = lowest_bic(results.values())["fit"].bic + 35
    for length, quick in results.items():
        if quick["fit"].bic < limit:
            results[length] = fit_region(region, form, length, improve=quick["fit"])
    return list(results.values())


tried = {key: fit_each_length(*key) for key in product(regions, FORMS)}
bic = pd.DataFrame(
    [{f"{one['length']} days": one["fit"].bic for one in results} for results in tried.values()],
    pd.MultiIndex.from_tuples(tried, names=["region", "form"]),
)
caption = "BIC of the forced SEIRD refits by length of interval. The lowest in each region wins."
study.table(bic.round(), "extra_fseird_bic", caption)

# %% [markdown]
# The review says that BIC chose 14 days for Lombardia and 7 for Emilia-Romagna. Ours chooses 28 and
# 45. The first beats 21 days by only 2 points, and the second is simply the longest on offer. This
# does not count against the authors. The choice depends on what is fitted and on where each search
# stops, and BIC assumes independent errors, which the errors of running totals are not.
#
# Here is the best fit for each region and form. In the table, the error is the sum of the absolute
# daily gaps, as a percentage of the sum of the reported active cases.

# %%
chosen = {key: lowest_bic(results) for key, results in tried.items()}
draw("extra_fseird_fits", charts.regional_fits(regions, chosen, COUNTS))
rates = tables.regional_rates(study, regions, chosen)

# %% [markdown]
# The curves follow the active cases well, as the review says, with kinks where the rates change.
# They follow the deaths less well: Lombardia's are too low around 1 April, and Emilia-Romagna's
# all but stop rising in April. The sudden drops in the reported active cases come on days when
# thousands were listed as recovered at once, which the model cannot follow.
#
# The rates should not be believed, though. The first day's $R_0$ runs from 0 to 63, and both ends
# are fits to the same reports of Emilia-Romagna, because a change in $\beta$ can be offset by
# $\alpha$. In the fit with an $R_0$ near 0, hardly anyone is infected: the cases are already
# exposed on the first day, and $\alpha$ lets them out. So these values are no estimates, nor even
# bounds. In that region $f$ swings from a half or more to zero. And the "infectious period" of
# about a month really measures how long people stayed on the list of active cases.
#
# ### A forecast from the first 30 days
#
# The review also reports that a fit to the first 30 days came close to the active cases that
# followed. That is a better test, since those days are unseen. We fit the first 30 days alone, by
# the quick search and with the review's lengths of interval, and run on with the last interval's
# rates, so that $\beta$ keeps falling.

# %%
days = settings.early_days
REVIEWED_LENGTHS = {"Lombardia": 14, "Emilia-Romagna": 7}
early = {
    (region, form): fit_region(region, form, REVIEWED_LENGTHS.get(region, 14), days)
    for region, form in tried
}
last_fitted = italy.index[0] + pd.Timedelta(days=days - 1)
draw("extra_fseird_forecast", charts.regional_forecasts(regions, early, last_fitted))
ratios = tables.regional_forecasts(study, regions, early, last_fitted)

# %% [markdown]
# Two weeks on, only the exponential form in Lombardia is within a tenth of the reports, and after a
# month none is. The rational form in Emilia-Romagna runs off the top of its panel. Thirty days of a
# rising curve say little about how fast $\beta$ will go on falling, so the assumed form decides the
# forecast. The authors' own method may well do better than ours, and we leave their claim open.

# %% [markdown]
# ## Conclusion
#
# | Model | What it adds | Why growth slows | Main limit here |
# |:--|:--|:--|:--|
# | SIRD | Unreported infections | A fitted pool runs dry | Its peak is early and low |
# | SEPIAHQRD | Spread before symptoms | Restrictions cut β | We ran it against no data |
# | SIDARTHE | Diagnosis and testing | Rates change on set days | It has far too few deaths |
# | Forced SEIRD | Rates fitted by interval | β decays | Very different rates fit alike |
#
# The review found that a model with constant rates underestimates the wave, and that models whose
# rates follow the measures can track it. That holds: Calafiore's forecast and its shortfall,
# SIDARTHE's fit to cases and the close fit of the forced model all come out as described. Its
# equations for SEPIAHQRD lose people. We could not confirm the forced model's lengths of interval
# or its early forecast, and the cause may be our protocol.
#
# There is a wider lesson. The three that we compared with data all follow the reported cases for a
# time, and each explains them differently. What a model says of things that it was not fitted to,
# such as unreported infections, $R_0$ or next month's cases, comes mostly from what was assumed.
#
# ## What to try
#
# After editing a cell, run all the cells again, or use `epilib run --only 11 --edited`. The tables
# and figures will follow your change, but the text and captions will still describe our run.
#
# 1. Put `{"calafiore.end": "2020-04-06"}` in `overrides`, and watch the forecast peak move with it.
# 2. Set `forced.early_days` to 50. Do more data help as much after a month as after a week?
# 3. Set `forced.starts` to 1. Which fits get worse, and what becomes of their $R_0$?
# 4. Let immunity wane in SEPIAHQRD. Add `"omega": rate("loss of immunity")` to its parameters,
#    `"waning": Flow("R", "S", "omega * R")` to its flows, and `"omega": 1 / 180` to its entry in
#    `added`. What becomes of the susceptible after the wave?
#
# Notebook 05 applies the forced model to a whole year with two waves, and shows how to fit it so
# that its rates can be read.

# %% [markdown] tags=["paper", "ledger"]
# ## The review's claims, checked
#
# Each row tests a statement of the review ("Section 1", "the paper") or of an original, or a number
# of ours, by `params/claims/italy.yaml`. "Ours is pinned" marks a row where we differ from the
# review, and test our own number instead.

# %% jupyter={"source_hidden": true} tags=["paper", "ledger"]
percent, APRIL_5 = 100 / params.population, pd.Timestamp("2020-04-05")
on_april_5 = with_measures.reindex([APRIL_5]).iloc[0]
checks = {
    "sird_peak": sird_forecast.max(),
    "sird_peak_day": sird_forecast.idxmax(),
    "sird_rates": sird_fit.estimates,
    "true_peak": [spring_active.max(), spring_active.idxmax()],
    "gatto_betas": list(betas.values()),
    "gatto_lost": 100 - printed_run.iloc[-1].sum(),
    "gatto_escape": [printed_run.S.iloc[-1], corrected_run.S.iloc[-1]],
    "sidarthe_cases": on_april_5.C / italy.cases[APRIL_5],
    "sidarthe_r0": r0,
    "sidarthe_peak": [with_measures.active.max() * percent, with_measures.active.argmax() + 1],
    "sidarthe_unchecked": [
        without_measures.active.max() * percent,
        without_measures.active.argmax(),
    ],
    "sidarthe_end": with_measures[["infection", "C", "D"]].iloc[-1] * percent,
    "sidarthe_deaths": on_april_5.D,
    "fseird_fit": rates["error of active cases (%)"],
    "fseird_lengths": [lowest_bic(chosen[r, form] for form in FORMS)["length"] for r in regions],
    "fseird_r0": rates["R0 at first"].agg(["min", "max"]),
    "fseird_rates": rates["infectious days"].agg(["min", "max"]),
    "fseird_forecast": ratios["after 14 days"],
}
for key, value in checks.items():
    study.check(key, value)
study.verdicts()
