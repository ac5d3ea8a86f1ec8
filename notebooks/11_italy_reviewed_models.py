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
# <https://github.com/IgorMichels/MM4>. It is a short report in Portuguese, apparently coursework
# and not peer-reviewed, whose first section reviews four published models and prints their
# equations. We call it "the review". (Notebook 05 is about its authors' own model.) We worked from
# the review and from the abstracts of the four originals, not from their full texts. So each
# section says where its numbers come from, and a result that we cannot match may well be our
# failure and not the authors'.
#
# A result is *refitted* if we estimated the rates from data, and *replayed* if we ran published
# rates as they are. Each model keeps its authors' letters, so a symbol such as $\alpha$ changes its
# meaning from one section to the next. The two numbered figures have the numbers that they have in
# the review. Terms are explained as they come, and again in the [glossary](../docs/glossary.md);
# sources are in the [references](../docs/references.md).

# %% tags=["parameters"]
overrides = {}  # changes to params/italy_reviewed.yaml, such as {"calafiore.forgetting": 0.8}

# %%
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from epilib import engine
from epilib.engine import Flow, reproduction_number, simulate, steps
from epilib.inference.fitting import least_squares
from epilib.models.italy import SEIRD, continuous_levels, forced
from epilib.models.italy_reviewed import SEPIAHQRD, SIDARTHE, SIRD, in_phases
from epilib.papers.italy import reviewed_charts as charts
from epilib.papers.italy.data import civil_protection
from epilib.report.charts import fit_panels
from epilib.report.diagram import diagram
from epilib.report.text import day_of, glossary, say, show, typeset
from epilib.study import Study

study = Study("11_italy_reviewed_models", overrides)
params = study.params

# %% [markdown]
# ## The data
#
# Italy's Civil Protection Department published three counts each day from 24 February 2020, for
# the country and for each region. *Active* cases are people who have tested positive and have not
# yet been declared recovered or died. The other two are the running totals of the recovered and of
# the dead. The three add up to the total of reported cases.

# %%
italy = civil_protection()
study.figure(
    charts.first_wave(italy[:"2020-06-30"]),
    "extra_first_wave",
    """Italy's first wave as its Civil Protection Department reported it. Active cases peaked in the
    second half of April, about six weeks after the national lockdown of 9 March.""",
    alt="Three series of points from February to June 2020. Active cases rise and fall.",
)

# %% [markdown]
# ## 1. Calafiore, Novara and Possieri: a simple model, early
#
# Giuseppe C. Calafiore, Carlo Novara and Corrado Possieri (2020), *A Modified SIR Model for the
# COVID-19 Contagion in Italy*, is a preprint of 31 March,
# [arXiv:2003.14391](https://arxiv.org/abs/2003.14391). Its model is called SIRD after its four
# compartments: the *susceptible* $S$, who can still catch the disease, the infected $I$, the
# recovered $R$ and the dead $D$. It moves in steps of one day:
#
# $$\begin{aligned}
# S(t+1) &= S(t) - \beta \frac{S(t) I(t)}{S(t) + I(t)} \\
# I(t+1) &= I(t) + \beta \frac{S(t) I(t)}{S(t) + I(t)} - \gamma I(t) - \nu I(t) \\
# R(t+1) &= R(t) + \gamma I(t) \\
# D(t+1) &= D(t) + \nu I(t)
# \end{aligned}$$
#
# Each day, an infected person infects $\beta$ others if nearly everyone is susceptible. A share
# $\gamma$ of the infected recover, and a share $\nu$ die.
#
# The modification allows for infections that are never reported. Suppose that there are $\alpha$
# infections for each reported one. Dividing every compartment by $\alpha$ leaves the equations as
# they are, and makes $I$ and $R$ the reported counts. Deaths are different, because all of them are
# taken to be reported. The reported deaths are therefore $\alpha D$, and grow by $\alpha \nu I$ a
# day.

# %%
study.figure(
    diagram(SIRD),
    "extra_sird",
    "The SIRD model of Calafiore et al. Each arrow carries the people who move along it in a day.",
    needs_data=False,
    alt="Boxes joined by arrows: susceptible, active cases, and then recovered or dead.",
)

# %% [markdown]
# We did not have the published rates, so we **refit** them to the reports up to 30 March. From each
# day's report we take one step, and compare the result with the next day's report. A
# *least-squares* search then finds the values that make the sum of the squared gaps smallest.
# Conditions were changing quickly, so recent days matter most: for each day of its age, a squared
# gap is multiplied once more by a *forgetting factor* a little below 1.
#
# There are four unknowns: $\beta$, $\gamma$, the product $\alpha \nu$, and the size $S_0$ of the
# pool of people whom the epidemic can reach, in the same units as the reports. The review does not
# mention this last one, but the model needs it. With constant rates, a wave can turn only by
# running short of susceptible people, and all of Italy would be far too many. We fix $\alpha$, and
# repeat the fit for several values of it.
#
# In the code, `step_from` steps from all the reports at once. The index `[..., None]` adds an axis
# so that each trial value of an unknown meets every report, and `[..., -1]` picks the end of each
# run.

# %%
calafiore = params.calafiore
known = italy[: str(calafiore.end)]


def search_ranges(parameters):
    """Where the search for each unknown starts, and its bounds."""
    return pd.DataFrame({name: vars(free) for name, free in parameters.items()}).T.rename_axis(
        "unknown"
    )


def step_from(reports, unknowns, alpha, days):
    """Start from each of these reports, and take so many daily steps."""
    theta = {name: np.asarray(value)[..., None] for name, value in unknowns.items()}
    state = {"I": reports.active, "R": reports.recovered, "D": reports.deaths / alpha}
    state["S"] = theta["S_0"] - sum(state.values()).to_numpy()
    rates = {"beta": theta["beta"], "gamma": theta["gamma"], "nu": theta["alpha_nu"] / alpha}
    run = simulate(SIRD, rates | {"alpha": alpha}, state, days, ["I", "R", "deaths"], step=1)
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


show(search_ranges(calafiore.parameters), f"A day counts {calafiore.forgetting:g} of the next.")

# %%
sird = {}
for alpha in calafiore.under_reporting:
    fit = fit_sird(alpha)
    active = forecast_sird(fit, alpha)
    sird[alpha] = fit.values | {"cost": fit.sse, "peak": active.max(), "on": active.idxmax()}
study.table(
    pd.DataFrame.from_dict(sird, "index").rename_axis("alpha"),
    "extra_sird_fits",
    """The SIRD model refitted for several degrees of under-reporting, alpha. The cost is the sum of
    squares, and the peak is that of the active cases which the fit then forecasts.""",
)

# %% [markdown]
# The cost hardly changes with $\alpha$. The model fits about equally well whether every infection
# is found or only one in dozens, so the reports cannot tell how much went unreported. Fortunately
# the forecast hardly changes either. Here is the one for the first row.

# %%
alpha = calafiore.under_reporting[0]
sird_fit = fit_sird(alpha)
sird_forecast = forecast_sird(sird_fit, alpha)
spring_active = italy.active[: sird_forecast.index[-1]]
study.figure(
    charts.forecast(spring_active, sird_forecast),
    "extra_sird_forecast",
    f"""Italy's active cases, and the forecast of the SIRD model refitted to the reports up to
    {day_of(calafiore.end)}. The forecast turns too early and too low.""",
    alt="Points rise to 108,000 in late April. The line turns at about 80,000 in early April.",
)

# %% [markdown]
# The review reports a forecast peak of 80,000 to 90,000 active cases in early April, and our refit
# lands at the lower end of that range. The real peak was 108,257, on 19 April. The model saw growth
# slowing, and could explain that only as a pool of about 130,000 people running dry. The real cause
# was the lockdown, which slowed infection without ending it.
#
# ## 2. Gatto and colleagues: transmission without symptoms
#
# Marino Gatto, Enrico Bertuzzo, Lorenzo Mari, Stefano Miccoli, Luca Carraro, Renato Casagrandi and
# Andrea Rinaldo (2020), *Spread and dynamics of the COVID-19 epidemic in Italy: Effects of
# emergency containment measures*, is a peer-reviewed article in
# [PNAS 117, 10484–10491](https://doi.org/10.1073/pnas.2004978117). Its model, named SEPIAHQRD after
# its nine compartments, follows the course of an infection much more closely.
#
# A newly infected person is first *exposed*, $E$, and not yet infectious, and then
# *presymptomatic*, $P$: infectious but still feeling well. A share $\sigma$ go on to have symptoms,
# $I$, and the rest stay *asymptomatic*, $A$. Those with symptoms may be isolated, in hospital, $H$,
# or in quarantine at home, $Q$, where they infect nobody. The *force of infection* $\lambda$, which
# is the rate at which each susceptible person is infected, has one term for each of $P$, $I$ and
# $A$. Time is continuous here. Each $\beta$ is a rate of transmission, each $\delta$ of moving on
# to the next stage, each $\gamma$ of recovery and each $\alpha$ of death. People with symptoms are
# isolated at the rate $\eta$, and a share $\zeta$ of the isolated stay at home. The diagram and
# equations below include two corrections of ours, to which we return at the end of the section.

# %%
study.figure(
    charts.sepiahqrd(),
    "fig01_sepiahqrd",
    """The SEPIAHQRD model of Gatto et al., for one community. It includes the flow from quarantine
    to recovery that the review's equations leave out.""",
    needs_data=False,
    alt="Nine boxes. Infection passes through E and P, then splits by symptoms and by isolation.",
)
typeset(engine.equations(SEPIAHQRD), R_0=engine.basic_reproduction_number(SEPIAHQRD))

# %% [markdown]
# The last line is the *basic reproduction number* $R_0$: how many people one case infects when
# everyone else is susceptible. An outbreak grows if it is above 1. The formula has a term for each
# infectious compartment, which is the chance of getting there, times the time spent there, times
# the rate of transmission. (The general recipe for such a formula is the *next-generation matrix*,
# which lists the new infections of each kind that one case of each kind causes. $R_0$ is its
# largest eigenvalue, and that is how the code computes it.)
#
# The original couples 107 provinces by travel, and estimates its rates by Bayesian sampling, which
# draws many sets of rates in proportion to how plausible they are given the data. We run a single
# community, with rates that are **second-hand**, from a reimplementation by others. They give the
# three $\beta$ only in proportion to one another, so we scale them to the $R_0$ of 3.60 in the
# abstract. That number is thus an input here, and not something that we confirm.

# %%
gatto = params.gatto
scale = gatto.R_0 / reproduction_number(SEPIAHQRD, gatto.values)
betas = {name: scale * gatto.values[name] for name in ("beta_P", "beta_I", "beta_A")}
gatto_rates = gatto.values | betas
show(
    glossary(SEPIAHQRD).join(pd.Series(gatto_rates, name="value", dtype=float), "symbol", "inner"),
    "The parameters of SEPIAHQRD, with the values that we replay.",
)

silenced = gatto_rates | {"beta_P": 0}
before_symptoms = 1 - reproduction_number(SEPIAHQRD, silenced) / gatto.R_0
restricted = gatto.R_0 * np.prod(gatto.restrictions)
say(f"""With these rates, {before_symptoms:.0%} of transmission comes from the presymptomatic. The
    restrictions of February and March, also at second hand, leave a reproduction number of
    {restricted:.2f}.""")

# %% [markdown]
# That percentage is the model's lesson: isolating people once they feel ill comes too late to stop
# most infections. And the reproduction number stays above 1, so here these restrictions slow
# the outbreak but do not turn it.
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
study.figure(
    charts.two_versions(corrected_run, printed_run),
    "extra_sepiahqrd_errata",
    """SEPIAHQRD without restrictions, as the review prints it and corrected. As printed, nobody
    escapes infection (left), and part of the population vanishes (right).""",
    needs_data=False,
    alt="Left, the susceptible fall to almost none. Right, the printed total drops to about 93%.",
)

# %% [markdown]
# Without the flow from $Q$ to $R$, 6.9% of the population vanishes. That is plainly a slip,
# although we cannot say whether it is the review's or the original's. Without $R$ in the
# denominator, the recovered no longer take up anyone's contacts, so everyone is infected in the
# end, where otherwise 2.4% escape. We take that for a slip too, but could not check it against the
# original. Neither matters in the first weeks, when few have recovered, and those are the weeks
# that the study was about.
#
# ## 3. Giordano and colleagues: who has been diagnosed?
#
# Giulia Giordano, Franco Blanchini, Raffaele Bruno, Patrizio Colaneri, Alessandro Di Filippo,
# Angela Di Matteo and Marta Colaneri (2020), *Modelling the COVID-19 epidemic and implementation of
# population-wide interventions in Italy*, is a peer-reviewed article in
# [Nature Medicine 26, 855–860](https://doi.org/10.1038/s41591-020-0883-7). Its model, SIDARTHE,
# sorts the infected in two ways: by whether they have symptoms, and by whether they have been
# diagnosed. People who know that they are infected keep apart from others, so testing becomes a way
# to cut transmission.
#
# Of the letters, only $S$ keeps its meaning. $I$ is *infected* and $D$ *diagnosed*, both without
# symptoms. $A$ is *ailing* and $R$ *recognised*, both with symptoms. $T$ is *threatened*, that is,
# in danger of death, $H$ is *healed*, and $E$ is *extinct*, or dead. The force of infection,
# $\Phi$, adds up transmission at the rates $\alpha$, $\beta$, $\gamma$ and $\delta$, in a
# population of $N$. Of the other rates, $\epsilon$ and $\theta$ are for diagnosis, $\zeta$ and
# $\eta$ for the onset of symptoms, $\mu$ and $\nu$ for getting worse, $\tau$ for death, and the
# rest for healing. (The review calls $T$ the hospitalised, which is a much larger group, and calls
# several of the rates probabilities.)

# %%
study.figure(
    charts.sidarthe(),
    "fig02_sidarthe",
    """The SIDARTHE model of Giordano et al. The infected move up when they are diagnosed, and to
    the right as they get worse.""",
    needs_data=False,
    alt="Eight boxes. Four groups of the infected lead on to threatened, healed or dead.",
)
typeset(engine.equations(SIDARTHE))

# %% [markdown]
# The last two lines are for counting. Here *active* is everyone who is infected now, diagnosed or
# not. The flow *diagnosed* is the new diagnoses per day, $\theta A + \epsilon I + \mu A$, since
# anyone who reaches $T$ is taken to be found.
#
# The rates change five times, as measures and the policy on testing change. We **replay** them. The
# values are **second-hand**, from public copies of the authors' settings. Day 1 is 20 February
# 2020, and the table gives each rate, per day, from the first day of each phase.

# %%
sidarthe = params.sidarthe
phased = in_phases(sidarthe.phases) | {"N": params.population}
by_phase = pd.DataFrame(sidarthe.phases).sort_index(axis=1).ffill(axis=1).add_prefix("day ")
by_phase = glossary(SIDARTHE).drop(columns="unit").join(by_phase, "symbol", "inner")
# The code's spelling of lambda avoids Python's keyword.
show(by_phase.replace("lamda", "lambda"), "The rates of SIDARTHE in each phase, at second hand.")

r0 = pd.Series({d: float(reproduction_number(SIDARTHE, phased, day=d)) for d in sidarthe.phases})
study.table(
    r0.rename_axis("from day").to_frame("R0"),
    "extra_sidarthe_r0",
    "SIDARTHE's reproduction number in each phase, computed from the replayed rates.",
    needs_data=False,
)

# %% [markdown]
# All six values agree with those that others quote from the article (see the table of claims
# below), which is good evidence that we have the right rates and equations. The number rises in the
# third phase, when fewer people without symptoms are tested, and falls below 1 only in the fifth,
# which begins on 19 March, ten days into the lockdown. Now we run the model, and compare everyone
# who was ever diagnosed, and the dead, with the reports.


# %%
def replay(rates):
    """The infected now, and the totals of the infected, the diagnosed (C) and the dead (D)."""
    days, outputs = np.arange(1, sidarthe.days + 1), ["active", "infection", "diagnosed", "E"]
    run = simulate(SIDARTHE, rates, sidarthe.initial, days, outputs)
    run["diagnosed"] += sidarthe.initial["D"] + sidarthe.initial["R"]
    day_zero = pd.Timestamp(sidarthe.day_one) - pd.Timedelta(days=1)
    return run.dated(day_zero).rename(columns={"diagnosed": "C", "E": "D"})


with_measures = replay(phased)
without_measures = replay(sidarthe.phases[min(sidarthe.phases)] | {"N": params.population})
APRIL_5 = pd.Timestamp("2020-04-05")  # the date of the counts in the article's abstract
spring = italy.loc[:"2020-05-31", ["cases", "deaths"]]
study.figure(
    fit_panels(spring, {}, {"SIDARTHE, replayed": with_measures[:"2020-05-31"]}),
    "extra_sidarthe_replay",
    """SIDARTHE, replayed from second-hand rates, against Italy's reports. It follows the diagnosed
    cases closely into April, but has far fewer deaths than were reported.""",
    alt="Total cases and deaths to May 2020. The line is near the cases, and far below the deaths.",
)

# %% [markdown]
# The review says that the curves resemble the data, and for cases they do: on 5 April, the date of
# the counts in the article's abstract, the model is 4% below the reports. It falls further behind
# later in April. With the measures, about 0.2% of the population is infected at the peak. Had the
# first phase's rates stayed, it would have been 60%.
#
# The model's deaths are another matter. It has 908 by 5 April, when 15,887 had been reported. In
# this model a person must pass through $T$, and then wait there, before dying. The review makes no
# claim about the deaths, so this is no error, but these rates should not be used to project them.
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

# %%
typeset(engine.equations(SEIRD)[: len(SEIRD.compartments)])

# %% [markdown]
# The model is *forced*: time is cut into intervals, and each has its own $\alpha$ and $f$. The rate
# $\beta$ does not jump, but starts each interval where it ended the last. Within the interval that
# begins on day $t_k$, it falls at a pace $\rho_k$, in one of two forms:
#
# $$\text{rational: } \beta(t) = \beta(t_k) \left(1 - \rho_k \frac{t - t_k}{t}\right) \qquad
#   \text{exponential: } \beta(t) = \beta(t_k)\, e^{-\rho_k (t - t_k)}$$
#
# Neither form can rise. That suits a single wave under tightening measures, but not a second wave.
#
# The authors fit two regions, Lombardia and Emilia-Romagna. We did not have their rates or the
# details of their method, so we **refit by a protocol of our own**: least squares on the active,
# recovered and dead of the first three months, starting from the first day's report. Three unknowns
# serve the whole run: $T_I$, the first day's $\beta$, and the number $E_0$ exposed on that day.
# Each interval adds three more, its $\alpha$, $\rho$ and $f$.

# %%
settings = params.forced
regions = {name: civil_protection(name)[: str(settings.end)] for name in settings.regions}
COUNTS = {"I": "active", "R": "recovered", "D": "deaths"}
FORMS, VARYING = ["rational", "exponential"], ["alpha", "rho", "f"]
first_reports = {
    region: {name: reports[column].iloc[0] for name, column in COUNTS.items()}
    for region, reports in regions.items()
}


def run_region(region, form, starts, unknowns, days):
    """The first days of a region's epidemic, with intervals that begin on the days `starts`."""
    each = {name: np.array([unknowns[f"{name}[{k}]"] for k in starts]) for name in VARYING}
    levels = continuous_levels(form, starts, unknowns["beta"], each["rho"])
    rates = {name: steps(starts[1:], each[name]) for name in ("alpha", "f")}
    rates |= {"beta": forced(form, starts, levels, each["rho"]), "T_I": unknowns["T_I"]}
    initial = first_reports[region] | {"E": unknowns["E_0"]}
    rates["N"] = settings.regions[region]
    return simulate(SEIRD, rates, initial, np.arange(1, days + 1), list(COUNTS))


def fit_region(region, form, length, days=None):
    """Fit a region's first days, or all of them. Returns the fit, and its run over all days."""
    reports = regions[region][:days]
    starts = np.arange(1, len(reports), length)[: max(1, round(len(reports) / length))]
    unknowns = {name: settings.parameters[name] for name in ("beta", "T_I", "E_0")}
    unknowns |= {f"{name}[{k}]": settings.parameters[name] for name in VARYING for k in starts}
    observed = np.concatenate([reports[column] for column in COUNTS.values()])

    def gaps(values):
        run = run_region(region, form, starts, values, len(reports))
        return np.hstack([run[name] for name in COUNTS]) - observed

    fit = least_squares(gaps, unknowns, tolerance=1e-5)
    whole = run_region(region, form, starts, fit.values, len(regions[region]))
    return {"length": length, "fit": fit, "run": pd.DataFrame(whole, regions[region].index)}


def lowest_bic(results):
    """The result whose fit has the lowest BIC."""
    return min(results, key=lambda result: result["fit"].bic)


show(search_ranges(settings.parameters), "The ranges searched for the forced SEIRD model.")

# %% [markdown]
# Shorter intervals bring more unknowns, and so tend to fit better whether or not they describe
# anything real. Like the authors, we choose their length by the *Bayesian information criterion*.
# For $n$ counts, $p$ unknowns and a sum of squares SSE, it is $\text{BIC} = n \ln(\text{SSE}/n) + p
# \ln n$. The second term is a charge for each unknown, and the lowest BIC wins.

# %%
tried = {
    (region, form): [fit_region(region, form, length) for length in settings.interval_days]
    for region, form in product(regions, FORMS)
}
bic = pd.DataFrame(
    [{f"{one['length']} days": one["fit"].bic for one in results} for results in tried.values()],
    pd.MultiIndex.from_tuples(tried, names=["region", "form"]),
)
study.table(
    bic.round(),
    "extra_fseird_bic",
    "BIC of the forced SEIRD refits by length of interval. The lowest in each region wins.",
)

# %% [markdown]
# The review says that BIC chose 14 days for Lombardia and 7 for Emilia-Romagna. Ours chooses 28 and
# 45, and the second is simply the longest on offer. This does not count against the authors. The
# choice depends on what is fitted and on where each search stops, and BIC assumes independent
# errors, which the errors of running totals are not.
#
# Here is the best fit for each region and form. In the table, the error is the sum of the absolute
# daily gaps, as a percentage of the sum of the reported active cases.


# %%
def describe(region, result):
    """How well a fit follows the active cases, and what its rates come to."""
    values, active = result["fit"].estimates, regions[region].active
    fatality = values.filter(like="f[")
    return {
        "days in an interval": result["length"],
        "error of active cases (%)": 100 * (result["run"].I - active).abs().sum() / active.sum(),
        "R0 at first": values.beta * values.T_I,
        "infectious days": values.T_I,
        "least f": fatality.min(),
        "greatest f": fatality.max(),
    }


chosen = {key: lowest_bic(results) for key, results in tried.items()}
study.figure(
    charts.regional_fits(regions, chosen, COUNTS),
    "extra_fseird_fits",
    """The forced SEIRD model refitted to two regions, with reports as points and the model as
    lines. It follows the active cases closely, but not the deaths. Its rates are not plausible: R0
    differs widely between the forms, and in Emilia-Romagna the share who die falls to zero.""",
    alt="Four panels, by region and form. Lines for active, recovered and dead follow the points.",
)
rates = pd.DataFrame(
    [describe(region, result) for (region, _), result in chosen.items()], bic.index
)
study.table(rates.round(2), "extra_fseird_rates", "What the four forced SEIRD refits imply.")

errors = rates["error of active cases (%)"] / 100
misses = {f"active cases in {region} ({form})": error for (region, form), error in errors.items()}
study.judge_fit(misses, "Try other `forced.interval_days`, or an earlier `forced.end`.")
if not all(result["fit"].converged for result in chosen.values()):
    study.warn("A chosen fit did not converge.", "Try other starts in `forced.parameters`.")

# %% [markdown]
# The curves follow the active cases well, as the review says, with kinks where the rates change.
# They follow the deaths less well: Lombardia's are too low around 1 April, and Emilia-Romagna's
# stop rising in April.
#
# The rates of our refits should not be believed, though. $R_0$ ranges from 7 to 27, and differs up
# to fourfold between two fits of the same data, because a larger $\beta$ can be offset by a smaller
# $\alpha$. In Emilia-Romagna $f$ swings from a half or more to zero. And the "infectious period" of
# about a month really measures how long people stayed on the list of active cases.
#
# ### A forecast from the first 30 days
#
# The review also reports that a fit to the first 30 days came close to the active cases that
# followed. That is a better test, since those days are unseen. We fit the first 30 days alone, with
# the lengths of interval that the review gives, and run on with the last interval's rates, so that
# $\beta$ keeps falling.

# %%
days = settings.early_days
REVIEWED_LENGTHS = {"Lombardia": 14, "Emilia-Romagna": 7}
early = {
    (region, form): fit_region(region, form, REVIEWED_LENGTHS.get(region, 14), days)
    for region, form in tried
}
last_fitted = italy.index[0] + pd.Timedelta(days=days - 1)
study.figure(
    charts.regional_forecasts(regions, early, last_fitted),
    "extra_fseird_forecast",
    f"""Active cases forecast by the forced SEIRD model from the first {days} days, refitted by our
    own protocol. The two forms agree on the days fitted, and then part widely. A forecast
    that runs away is cut off at the top of its panel.""",
    alt="A panel for each region. Two lines follow the points to late March, and then diverge.",
)
horizons = {f"after {n} days": last_fitted + pd.Timedelta(days=n) for n in (7, 14, 30)}
ratios = [result["run"].I / regions[region].active for (region, _), result in early.items()]
ratios = pd.DataFrame(ratios, bic.index).reindex(columns=horizons.values())
ratios.columns = list(horizons)
study.table(
    ratios.round(2),
    "extra_fseird_forecast",
    "Forecast active cases as a multiple of those reported, by days since the last day fitted.",
)

# %% [markdown]
# Two weeks on, only the exponential form in Lombardia is within a tenth of the reports, and after a
# month none is. The rational form in Emilia-Romagna runs off the top of its panel. Thirty days of a
# rising curve say little about how fast $\beta$ will go on falling, so the assumed form decides the
# forecast. The authors' own method may well do better than ours, and we leave their claim open.
#
# ## The review's claims, checked
#
# Each row below tests one statement of the review or of an original, or one number of ours, against
# this run. The tests are in `params/claims/italy.yaml`. "Section 1" and "the paper" mean the
# review. The basis says whether a number was refitted, replayed, or derived without a fit. The
# finding "ours" marks a number with no published counterpart. "Ours is pinned" marks a row where we
# differ from the review, so the test checks that our own number stays the same.

# %%
percent = 100 / params.population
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
    "fseird_fit": 100 * errors,
    "fseird_lengths": [lowest_bic(chosen[r, form] for form in FORMS)["length"] for r in regions],
    "fseird_rates": rates[["R0 at first", "infectious days"]].agg(["min", "max"]).unstack(),
    "fseird_forecast": ratios["after 14 days"],
}
for key, value in checks.items():
    study.check(key, value)
study.verdicts()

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
# **The review found** that a model with constant rates underestimates the wave, and that models
# whose rates follow the measures can track it. Its authors adopt the fourth, the forced SEIRD
# model.
#
# **What held.** Calafiore's forecast and its shortfall, SIDARTHE's reproduction numbers and its fit
# to cases, and the close fit of the forced model all come out as described.
#
# **What did not.** The equations printed for SEPIAHQRD lose people. We could not confirm the
# lengths of interval or the early forecast of the forced model, and the cause may be our protocol.
#
# There is a wider lesson. The three that we compared with data all follow the reported cases for a
# time, and each explains them differently. What a model says of things that it was not fitted to,
# such as unreported infections, $R_0$ or next month's cases, comes mostly from what was assumed.
#
# **What to try next.** Set `calafiore.end` a week earlier or later in `overrides`, and watch the
# forecast peak move with it. Raise `forced.early_days` to see how much data a useful forecast
# needs. Notebook 05 applies the forced model to a whole year with two waves, and shows how to fit
# it so that its rates can be read.
