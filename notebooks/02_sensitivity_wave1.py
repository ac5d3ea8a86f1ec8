# %% [markdown]
# # The SEIARD model, and which of its parameters matter in a first wave
#
# In 2020 many people who caught the coronavirus were never tested, and went about their lives while
# those who were tested stayed at home. How does one put that into a model? And since such a model
# has ten adjustable numbers, which of them decide how high a wave gets, and which matter so little
# that a value from the literature will do? We follow the first half of this paper:
#
# > Eduardo Corrêa Araujo (2020). *Modelagem Matemática da Dinâmica da Epidemia do COVID-19 na
# > Alemanha* (Mathematical modelling of the dynamics of the COVID-19 epidemic in Germany).
# > [Text and code on GitHub](https://github.com/eduardocorrearaujo/Avaliacoes-MM4-).
#
# The paper is coursework in Portuguese from Fundação Getulio Vargas in Brazil, and was not
# peer-reviewed. Numbered figures and tables keep its numbers. Terms are explained as they come, and
# in the [glossary](../docs/glossary.md). Sources are in the [references](../docs/references.md).
#
# ## What we find
#
# With the paper's example values, testing and isolation stop an epidemic only if 88% of infections
# are detected. The share detected also matters most to the peaks of detected cases and of deaths,
# mainly because both count only the detected. Four of the ten parameters hardly matter to either.
# We reproduce the paper's formulas and its bar chart of what matters, apart from two misprints.
# Nothing here is fitted to data, so the results are the same for every country.
#
# The sections are: the model; when an epidemic grows; which parameters matter; the paper's own
# bars; the conclusion; and what to try. The next cell holds your changes to `params/germany.yaml`.

# %% tags=["parameters"]
country = None  # another country, such as "Peru"
data = None  # or a file of your own counts
overrides = {}  # other changes to params/germany.yaml, such as {"sobol.base": 1024}

# %%
from functools import partial

import numpy as np
import pandas as pd
import sympy

from epilib import engine
from epilib.engine import Flow, Model, logistic, people, rate, share, simulate
from epilib.inference.sobol import sobol
from epilib.papers.captions import drawer
from epilib.papers.germany import sensitivity as report
from epilib.report.diagram import diagram
from epilib.report.text import glossary, say, show, typeset
from epilib.study import Study

study = Study("02_sensitivity_wave1", overrides, country, data)
params, draw = study.params, drawer(study, "germany")

# %% [markdown]
# ## The model
#
# A *compartmental model* sorts $N$ people into groups, the compartments. Each *flow* says how many
# people a day move from one to another. The paper extends the classic four (susceptible, exposed,
# infectious and recovered) to seven. The diagram, the equations and every result below are made
# from this cell, so they follow your edits. (A test keeps it equal to the copy in the package.)

# %% tags=["model"]
SEIARD = Model(
    "SEIARD",
    compartments={
        "S": "susceptible",
        "E": "exposed",
        "I": "infectious, undetected",
        "I_D": "infectious, detected",
        "R": "recovered, undetected",
        "R_D": "recovered, detected",
        "D": "dead",
    },
    parameters={
        "N": people("population"),
        "beta": rate("transmission rate"),
        "q": share("infectiousness of a detected case, relative to an undetected one"),
        "sigma": rate("1 / incubation time"),
        "p": share("share of infections that are detected"),
        "gamma": rate("recovery rate of undetected cases"),
        "gamma_D": rate("recovery rate of detected cases"),
        "delta": share("share of detected cases who die"),
    },
    flows={
        "infection": Flow("S", "E", "beta * S * (I + q * I_D) / N"),
        "missed": Flow("E", "I", "(1 - p) * sigma * E"),
        "detection": Flow("E", "I_D", "p * sigma * E"),
        "recovery": Flow("I", "R", "gamma * I"),
        "discharge": Flow("I_D", "R_D", "gamma_D * I_D"),
        "death": Flow("I_D", "D", "gamma_D * delta / (1 - delta) * I_D"),
    },
    definitions={"C": "I_D + R_D + D"},
    infected=["E", "I", "I_D"],
)
added = {}  # values for any parameters that you add to the model, such as {"omega": 1 / 180}

# %% jupyter={"source_hidden": true}
# Where each box is drawn. A compartment that you add needs a place here.
places = {"S": (0, 0), "E": (1, 0), "I": (2, 1), "I_D": (2, -0.5)}
places |= {"R": (3, 1), "R_D": (3, 0), "D": (3, -1)}
if any(flow.source == "R" for flow in SEIARD.flows.values()):
    places["R"] = (1, 1)  # leaves room for an arrow back to S
draw("fig03_seiard", diagram(SEIARD, places, like={"I": "A"}))
study.table(glossary(SEIARD), "table2_symbols", "The SEIARD model's symbols. Shares have unit 1.")

# %% [markdown]
# Follow one person from left to right. She starts out *susceptible* ($S$). Once infected she is
# *exposed* ($E$): she carries the virus but cannot yet pass it on. She moves on at the rate
# $\sigma$. A rate is the inverse of a mean waiting time, so $\sigma = 1/5$ per day means five days.
# With probability $p$ she is then *detected*, and joins $I_D$. Otherwise she joins $I$, who have
# mild symptoms or none, and all recover. (Despite the model's name, it has no compartment $A$.)
#
# The detected recover at the rate $\gamma_D$, or die at some rate $m$. The share who die, the
# *fatality*, is then $\delta = m / (\gamma_D + m)$. That share is easier to compare with data, so
# we write $m = \gamma_D \, \delta / (1 - \delta)$. A stay in $I_D$ lasts $(1 - \delta) / \gamma_D$.
#
# An undetected person makes $\beta$ infectious contacts a day, the *transmission rate*. A detected
# person is isolated, and makes only $q\beta$. A share $S/N$ of these are with someone susceptible.
# Each compartment changes by what flows in less what flows out, which gives the equations. $C$ is
# everyone who was ever detected, the model's version of a country's cumulative cases.

# %%
typeset(engine.equations(SEIARD))

# %% [markdown]
# The units can be removed. If we count people as shares of the population, $S^* = S/N$ and so on,
# and count time in infectious periods, $\tau = \gamma t$, the equations become:

# %%
scaled = engine.dimensionless(SEIARD, "gamma")
typeset(scaled)

# %% [markdown]
# The population size has gone. So a large country and a small one have the same epidemic in this
# model, if the same *share* of each is infected at the start. Below we work in shares.
#
# ## When does an epidemic grow?
#
# An *equilibrium* is a state in which nothing changes, and here that is any state with nobody
# infected. Do a few new infections die out near it? The usual tool is the *Jacobian* $J$, the
# derivatives of each equation with respect to each compartment. If all its eigenvalues have
# negative real parts, small disturbances fade. We take its part for $S$, $E$, $I$ and $I_D$, and
# call it $J_0$ at the equilibrium.

# %%
J = engine.jacobian(SEIARD, ["S", *SEIARD.infected])
nobody_infected = {sympy.Symbol(name): 0 for name in SEIARD.infected}
typeset(J=J, J_0=J.subs(nobody_infected))

# %% [markdown]
# The first column of $J_0$ is zero, so one eigenvalue is zero, and as the paper says, this test
# does not decide. With nobody infected, a change in $S$ neither grows nor fades.
#
# So we look at the infected alone. The *effective reproduction number* $R_t$ is the number of
# people whom one of them infects at time $t$, and infections grow if it is above 1. While everyone
# is susceptible it is the *basic* one, $R_0$. (Neither has to do with the compartment $R$.) The
# *next-generation method* (van den Driessche and Watmough, 2002) computes it from two matrices over
# $E$, $I$ and $I_D$. $F$ holds the rates of new infections, and $V$ those at which the infected
# move on. Then $V^{-1}$ holds the time spent in each compartment, $FV^{-1}$ the infections caused
# in that time, and its largest eigenvalue is $R_t$.

# %%
F, V = engine.next_generation(SEIARD)
R0 = engine.basic_reproduction_number(SEIARD)
typeset(F=F, V=V, R_0=R0, R_t=engine.effective_reproduction_number(SEIARD))

# %% [markdown]
# The two terms of $R_0$ are the two paths of the diagram. A share $1 - p$ of infections go unseen,
# and infect $\beta$ people a day for $1/\gamma$ days. A share $p$ are detected, and infect $q\beta$
# people a day for $(1 - \delta)/\gamma_D$ days. Two of these numbers are in a government's hands:
# testing raises $p$, and better isolation lowers $q$. Let us vary each in turn.


# %%
def r0_with(**changes):
    """R0 at the example values, with some of them changed."""
    return engine.reproduction_number(SEIARD, params.r0_example | added | changes)


shares = np.linspace(0, 1, 101)
report.draw_r0(study, pd.Series(r0_with(p=shares), shares), pd.Series(r0_with(q=shares), shares))

# %% [markdown]
# **With the paper's example values,** $R_0$ drops below 1 only once 88% of infections are detected.
# If half are detected, even perfect isolation leaves it at 1.35, because the unseen half sustains
# the epidemic alone. (The paper does not state this figure's $\delta$. We deduced it from the
# curves.)
#
# ## Which parameters matter?
#
# In a first wave people change their behaviour. So the paper lets $\beta$ slide from an early level
# $\beta_0$ to a late one $\beta_1$ along a smooth step, the *logistic curve*
# $\beta(t) = \beta_1 + (\beta_0 - \beta_1) / (1 + e^{k (t - x_0)})$. The change is half done on day
# $x_0$, and is the more abrupt the larger $k$ is.


# %% tags=["model"]
def first_wave(beta_0, beta_1, x_0, k, **constants):
    """The model's values in the first wave: transmission moves from beta_0 to beta_1."""
    return constants | {"beta": logistic(beta_0, beta_1, x_0, k)}


# %% [markdown]
# That makes ten parameters, too many to estimate from one curve of cases. A *sensitivity analysis*
# helps to choose among them. We draw each independently from a wide range, and run the model for
# every draw. An output, say the height of the peak, then varies from run to run, and *Sobol's
# indices* say how much of its variance each parameter is responsible for. The *first-order index*
# is the share that would vanish, on average, if we learnt that parameter alone. The *total index*
# is the share that would be left if we learnt all the others, so it includes what the parameter
# does together with them. One whose total index is near zero can be fixed anywhere in its range.
#
# The answers depend on the ranges, which we take from the author's code. Rates are per day. Since
# $\beta_0$ and $\beta_1$ are drawn independently, transmission can rise in a run as well as fall.

# %%
ranges, design = params.wave1.ranges, params.sobol
show(report.ranges_table(ranges))
say(f"""Each run lasts {design.days} days. It starts with {100 * design.infected:g}% of the
    population in $I$ and everyone else susceptible.""")

# %% [markdown]
# The function `peaks` is the experiment. It measures the most detected cases who are ill at one
# time, the most deaths in a day, and the sum of the two. `simulate` returns the compartments listed
# in its call, with a row for each draw and a column for each day. To see what one parameter does,
# `total_index` draws it afresh, keeps all the others, and runs again. Half the mean squared change
# is the variance that would be left if the others were known.


# %%
def peaks(theta, daily=True):
    """The heights of the wave, as shares of everyone. `theta` holds an array for each parameter."""
    values = first_wave(**added | theta, N=1)
    run = simulate(SEIARD, values, {"I": design.infected}, design.days, ["I_D", "D"], rtol=1e-5)
    cases = run["I_D"].max(axis=1)
    deaths = (np.diff(run["D"]) if daily else run["D"]).max(axis=1)
    return {
        "Peak of detected cases": cases,
        "Peak of daily deaths": deaths,
        "Sum of the two peaks": cases + deaths,
    }


def total_index(name, output="Peak of detected cases", count=2048):
    """The share of an output's variance that is left when all but one parameter are known."""
    random = np.random.default_rng(params.seed)
    theta = {symbol: random.uniform(*ends, count) for symbol, ends in ranges.items()}
    redrawn = theta | {name: random.uniform(*ranges[name], count)}
    before, after = peaks(theta)[output], peaks(redrawn)[output]
    return np.mean((after - before) ** 2) / 2 / np.var(before)


say(rf"The total index is {total_index('p'):.2f} for $p$, {total_index('sigma'):.2f} for $\sigma$.")

# %% [markdown]
# So detection matters greatly to the peak of cases, and the incubation time hardly at all. The
# library SALib does this for every parameter (Saltelli and colleagues, 2010), with more draws,
# spread more evenly. The number of draws is the *base*, and each takes several runs. Our two
# estimates reappear as total bars in the top panel.

# %%
indices = sobol(peaks, ranges, design.base, params.seed)
report.draw_indices(study, "fig07_sobol_wave1", indices)

# %% [markdown]
# **With the paper's ranges,** detection ($p$) leads, and isolation ($q$) and the two levels of
# transmission matter to every output. Fatality ($\delta$) matters for deaths and hardly for cases,
# while $\gamma_D$ matters for the number who are ill at once and little for deaths. The total bars
# stand well above the first-order ones, so the parameters work together: isolation, for example,
# can matter only if cases are detected. The third panel repeats the first, because deaths a day are
# tiny beside the number of people who are ill.
#
# An index does not tell the direction of an effect. A larger $p$ *raises* these peaks on average,
# since only the detected are counted or can die. Its lead is no measure of what testing prevents.
#
# Given these bars, the paper fixes $\gamma$, $\sigma$ and $k$, and confines $x_0$ to the
# days around the ban on gatherings in March 2020. But a parameter that hardly changes a peak's
# height can matter to its timing, and notebook 04 finds that the data determine $x_0$ closely.
#
# ## The paper's own bars
#
# The paper used a base of 1,000, from a fixed sequence of points whose first ones it skips. So we
# can *replay* the very same runs, and should get the very same bars. Its text calls the second
# output the peak of $D$, which would be the total of deaths, and the last column tries that.

# %%
its_design = {"base": design.paper_base, "skip": design.paper_base}
designs = {
    "its sample": sobol(peaks, ranges, **its_design),
    "our sample": indices,
    "peak of D itself": sobol(partial(peaks, daily=False), ranges, **its_design),
}
gaps = report.compare_bars(study, 1, designs)

# %% [markdown]
# **The paper's bars** come back within 0.002 when the output is the peak of *daily* deaths, and are
# missed by up to 0.09 when it is $D$ itself. So the text misnames what was computed. Our larger
# sample moves none of the twelve by more than 0.04, so the paper's was large enough.
#
# ## Conclusion
#
# The SEIARD model splits infections into the detected and the unseen, and its reproduction number
# is the sum of what each group contributes. Sobol's indices tell which parameters an output depends
# on, for given ranges. Which parameters data can determine is another question, for notebook 04.
#
# The paper's formulas hold, and so do its sensitivity analysis and its choice of the parameters to
# fix. Two misprints change no conclusion: the name of the second output, and a minus sign in row 2,
# column 1 of the Jacobian. [The errata](../docs/errata.md) list a few smaller ones.
#
# ## What to try
#
# After an edit, rerun in Jupyter or with `epilib run --only 02 --edited`. The figures and tables
# follow your edit, but the prose still describes the original.
#
# - **Narrow the range of $p$,** with `{"wave1.ranges.p": [0.3, 0.5]}` in the first cell. What
#   leads now?
# - **Let immunity wane.** In the model, add the parameter `"omega": rate("loss of immunity")` and
#   the flow `"waning": Flow("R", "S", "omega * R")`, and set `added = {"omega": 1 / 180}`. For bars
#   of its own, add `ranges = ranges | {"omega": (0, 0.05)}` after the line that sets `ranges`. Why
#   does $R_0$ not change?
# - **Ask about timing.** Add `"Day of the peak": run["I_D"].argmax(axis=1)` to what `peaks`
#   returns. Do the same parameters matter?
# - **Count the unseen too.** In `peaks`, add `"I"` to the list `["I_D", "D"]`, and also return
#   `"Peak of all infectious": (run["I"] + run["I_D"]).max(axis=1)`. Does $p$ still lead, and can
#   $\gamma$ still be fixed?

# %% [markdown] tags=["paper", "ledger"]
# ## The paper's claims, checked
#
# The folded cell tests the paper's claims and formulas for the project's *ledger*. `published` is
# the paper's value, `reproduced` is ours, and the finding `ours` marks a check of our own.

# %% jupyter={"source_hidden": true} tags=["paper", "ledger"]
beta, p, q, delta, sigma, gamma, gamma_D = sympy.symbols("beta p q delta sigma gamma gamma_D")
S, E, I, I_D = sympy.symbols("S^* E^* I^* I_D^*")
printed_R0 = beta * (gamma_D * (1 - p) + gamma * (1 - delta) * p * q) / (gamma * gamma_D)
printed_scaled = [
    -beta * S * (I + q * I_D) / gamma,
    (beta * S * (I + q * I_D) - sigma * E) / gamma,
    ((1 - p) * sigma * E - gamma * I) / gamma,
    (p * sigma * E - gamma_D * I_D) / gamma - gamma_D * delta * I_D / (gamma * (1 - delta)),
    I,
    gamma_D * I_D / gamma,
    gamma_D * delta * I_D / (gamma * (1 - delta)),
]
pairs = zip(scaled, printed_scaled, strict=True)
[disease_free] = engine.equilibria(SEIARD)

study.check("dimensionless", all(sympy.simplify(ours.rhs - its) == 0 for ours, its in pairs))
study.check("jacobian_sign", sympy.simplify(J[1, 0] / J[0, 0]))
study.check("zero_eigenvalue", J.subs(disease_free).det() == 0)
study.check("r0_formula", sympy.simplify(R0 - printed_R0) == 0)
study.check("r0_against_p", r0_with(p=[0, 0.99]))
study.check("r0_against_q", r0_with(q=[0, 0.99]))
# R0 is linear in p, so its values at the two ends tell where it crosses 1.
study.check("detection_needed", (r0_with(p=0) - 1) / (r0_with(p=0) - r0_with(p=1)))
study.check("same_design", gaps["its sample"])
study.check("large_design", gaps["our sample"])
study.check("peak_of_d", gaps["peak of D itself"])
study.check("negligible", report.totals(indices).loc[["gamma", "k", "x_0", "sigma"]].max(axis=None))
study.check("plain_index", total_index("p") - report.totals(indices).iloc[0, 0])
study.verdicts()
