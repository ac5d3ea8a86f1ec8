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
# The paper is coursework, written in Portuguese for a course on modelling biological phenomena at
# Fundação Getulio Vargas (FGV) in Brazil. It was not peer-reviewed. Figures and tables with a
# number keep the number that they have in the paper. The project has a
# [glossary](../docs/glossary.md) and a list of [references](../docs/references.md), but you need
# neither to follow this notebook.
#
# ## What we find
#
# With the paper's example values, testing and isolation stop an epidemic only if 88% of infections
# are detected. The share detected also matters most to the height of a wave, while four of the ten
# parameters hardly matter to it. The paper's formulas and its bars come back, apart from two
# misprints. Nothing here is fitted to data, so the results are the same for every country.
#
# The sections are:
#
# 1. The model
# 2. When does an epidemic grow?
# 3. Which parameters matter?
# 4. The paper's own bars
# 5. Conclusion, and what to try
#
# The first cell below holds your changes to the settings in `params/germany.yaml`. The `Study` in
# the second loads those settings and saves what we draw.

# %% tags=["parameters"]
overrides = {}  # changes to params/germany.yaml, such as {"sobol.base": 1024}

# %%
from functools import partial

import numpy as np
import pandas as pd
import sympy

from epilib import engine
from epilib.engine import Flow, Model, logistic, people, rate, share, simulate
from epilib.inference.sobol import sobol
from epilib.papers.germany import sensitivity as report
from epilib.report.diagram import diagram
from epilib.report.text import glossary, latex, say, show, typeset
from epilib.study import Study

study = Study("02_sensitivity_wave1", overrides)
params = study.params

# %% [markdown]
# ## The model
#
# A *compartmental model* sorts a population of $N$ people into a few groups, the compartments, and
# says how fast people move from one to another. The classic SEIR model has four: susceptible,
# exposed, infectious and recovered. The paper extends it to seven, and calls the result SEIARD.
# Despite the name, no compartment is called $A$: those without symptoms are among the undetected,
# $I$.
#
# Here is the whole model. Each *flow* takes people from one compartment to another, and its formula
# says how many a day. The diagram, the equations and every result below are made from this cell, so
# if you edit it they all follow. (A test keeps it equal to the copy in the package.)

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
study.figure(
    diagram(SEIARD, places, like={"I": "A"}),  # I takes the colour of the asymptomatic
    "fig03_seiard",
    """The SEIARD model. Each box is a group of people, and each arrow is labelled with the number
    who move along it in a day. Infections are either missed (upper path) or detected (lower path),
    and only detected cases can die.""",
    alt="""A flow diagram. Susceptible leads to exposed, which branches into undetected and detected
    infectious. The undetected recover. The detected recover or die.""",
)

# %% [markdown]
# Follow one person from left to right. She starts out *susceptible* ($S$), which means that she can
# be infected. Once infected she is *exposed* ($E$): she carries the virus but cannot yet pass it
# on. She leaves that compartment at the rate $\sigma$. A rate is the inverse of a mean waiting
# time, so $\sigma = 1/5$ per day means that this takes five days on average.
#
# Then the path forks. With probability $p$ her infection is *detected*, and she joins $I_D$.
# Otherwise she joins the undetected infectious, $I$, who have mild symptoms or none, and who all
# recover ($R$) at the rate $\gamma$. The detected either recover ($R_D$), at the rate $\gamma_D$,
# or die ($D$). The share of them who die is $\delta$, the *fatality*.
#
# It remains to say how people get infected. An undetected person makes $\beta$ infectious contacts
# a day, and $\beta$ is called the *transmission rate*. A detected person is isolated, though not
# perfectly, and makes only $q\beta$. A share $S/N$ of all these contacts are with someone
# susceptible.
#
# Each compartment changes by what flows in less what flows out, which gives the equations. The last
# line defines $C$, everyone who was ever detected. It is the model's version of the cumulative
# cases that a country reports.

# %%
typeset(engine.equations(SEIARD))

# %% [markdown]
# **Why the death rate has $\delta / (1 - \delta)$ in it.** The share of detected cases who die is
# easier to compare with data than a rate of dying, so we write the rate in terms of the share.
# Suppose that people leave $I_D$ by recovering at the rate $\gamma_D$ and by dying at some rate
# $m$. The share who take the second exit is $m / (\gamma_D + m)$. Setting this equal to $\delta$
# gives $m = \gamma_D \, \delta / (1 - \delta)$. The two exits together then have the rate
# $\gamma_D / (1 - \delta)$, so a person stays in $I_D$ for $(1 - \delta) / \gamma_D$ days.
#
# Here are all the symbols in one place. A unit of 1 marks a share.

# %%
study.table(
    glossary(SEIARD), "table2_symbols", "The compartments and parameters of the SEIARD model."
)

# %% [markdown]
# Units give a first test of any model, since every flow must come out in people per day. They can
# also be removed. If we count people as shares of the population, $S^* = S/N$ and so on, and count
# time in infectious periods, $\tau = \gamma t$, the equations become:

# %%
scaled = engine.dimensionless(SEIARD, "gamma")
typeset(scaled)

# %% [markdown]
# The population size has gone, and the rates appear only as ratios to $\gamma$. So a large country
# and a small one have the same epidemic in this model, provided that the same *share* of each is
# infected at the start. We use this below, where we work in shares.
#
# ## When does an epidemic grow?
#
# An *equilibrium* is a state in which nothing changes. Setting every derivative to zero shows that
# the equilibria are the states in which nobody is infected, $E = I = I_D = 0$. The number of
# susceptibles can be anything. Does a handful of new infections die out near such a state, or grow?
#
# The usual tool is the *Jacobian* $J$, the matrix of the derivatives of each equation with respect
# to each compartment. If all its eigenvalues have negative real parts, small disturbances fade. We
# need only the rows and columns of $S$, $E$, $I$ and $I_D$, since the other three compartments
# affect nothing. $J_0$ is the Jacobian at the equilibrium.

# %%
J = engine.jacobian(SEIARD, ["S", *SEIARD.infected])
nobody_infected = {sympy.Symbol(name): 0 for name in SEIARD.infected}
typeset(J=J, J_0=J.subs(nobody_infected))

# %% [markdown]
# The first column of $J_0$ is zero, so one eigenvalue is zero, and as the paper says, this test
# does not decide stability. The zero has a plain meaning: with nobody infected, a change in the
# number of susceptibles neither grows nor fades.
#
# The question that matters can be answered by looking at the infected alone. The *basic
# reproduction number* $R_0$ is the number of people whom one infected person infects when everyone
# else is susceptible. The *effective* reproduction number $R_t$ is the same count at time $t$, when
# only a share $S/N$ still is. Infections grow if it is above 1, and die out if it is below.
# (Neither number has anything to do with the compartments $R$ and $R_D$.)
#
# The *next-generation method* (van den Driessche and Watmough, 2002) computes it from two matrices,
# with rows and columns for $E$, $I$ and $I_D$. $F$ holds the rates at which new infections are
# made, and $V$ the rates at which the infected move on. Then $V^{-1}$ holds the time spent in each
# compartment, $FV^{-1}$ holds the infections caused in that time, and its largest eigenvalue is
# $R_t$. Setting $S = N$ gives $R_0$.

# %%
F, V = engine.next_generation(SEIARD)
R0 = engine.basic_reproduction_number(SEIARD)
typeset(F=F, V=V, R_0=R0, R_t=engine.effective_reproduction_number(SEIARD))

# %% [markdown]
# The two terms of $R_0$ are the two paths of the diagram. A share $1 - p$ of infections go unseen,
# and infect $\beta$ people a day for $1/\gamma$ days. A share $p$ are detected, and infect $q\beta$
# people a day for $(1 - \delta)/\gamma_D$ days.
#
# Two of these numbers are in a government's hands: testing raises $p$, and better isolation lowers
# $q$. Let us vary each in turn, with the others held at these example values.

# %%
show(pd.DataFrame([params.r0_example]), "The example values of the parameters. Rates are per day.")


def r0_with(**changes):
    """R0 at the example values, with some of them changed."""
    return engine.reproduction_number(SEIARD, params.r0_example | added | changes)


shares = np.linspace(0, 1, 101)
report.draw_r0(study, pd.Series(r0_with(p=shares), shares), pd.Series(r0_with(q=shares), shares))

# %% [markdown]
# Both are straight lines, because $R_0$ is linear in $p$ and in $q$. Where a line lies under 1,
# testing and isolation are enough to stop an epidemic without any other measure.

# %% [markdown]
# **With the paper's example values,** that takes a great deal. $R_0$ drops below 1 only once 88% of
# infections are detected. And if half are detected, even perfect isolation leaves it at 1.35,
# because the unseen half sustains the epidemic alone. The paper does not state the $\delta$ of this
# figure, so we deduced it from the curves.

# %% [markdown]
# ## Which parameters matter?
#
# In a first wave people change their behaviour, so $\beta$ cannot be constant. The paper lets it
# slide from an early level $\beta_0$ to a late level $\beta_1$ along a *logistic curve*, a smooth
# step:
#
# $$\beta(t) = \beta_1 + \frac{\beta_0 - \beta_1}{1 + e^{k (t - x_0)}}.$$
#
# The change is half done on day $x_0$, and it is the more abrupt the larger $k$ is. These four
# parameters, with $p$, $q$, $\sigma$, $\gamma$, $\gamma_D$ and $\delta$, make ten, which is too
# many to estimate from one curve of cases.


# %% tags=["model"]
def first_wave(beta_0, beta_1, x_0, k, **constants):
    """The model's values in the first wave: transmission moves from beta_0 to beta_1."""
    return constants | {"beta": logistic(beta_0, beta_1, x_0, k)}


# %% [markdown]
# A *sensitivity analysis* helps to choose among them. The idea is to admit that we do not know the
# parameters, draw each of them independently and uniformly from a wide range, and run the model for
# every draw. Some output $Y$, say the height of the peak, then varies from run to run, and we ask
# how much of its variance each parameter $X_i$ is responsible for. *Sobol's indices* give two
# answers:
#
# $$S_i = \frac{\operatorname{Var}\big(\operatorname{E}[Y \mid X_i]\big)}{\operatorname{Var}(Y)},
# \qquad
# S_{T_i} = \frac{\operatorname{E}\big[\operatorname{Var}(Y \mid X_{\sim i})\big]}
# {\operatorname{Var}(Y)}.$$
#
# Here $\operatorname{E}$ is a mean over the draws, and neither it nor $S_i$ is a compartment. The
# *first-order index* $S_i$ is the share of the variance that would vanish, on average, if we learnt
# $X_i$ and nothing else. The *total index* $S_{T_i}$ is the share that would be left if we learnt
# everything except $X_i$, which is what $X_{\sim i}$ stands for. The total index is never the
# smaller, because it includes what $X_i$ does in combination with other parameters. A parameter
# whose total index is near zero can be fixed anywhere in its range without changing the output
# much.
#
# The answers depend on the ranges, so here they are. The paper does not print them, and we take
# them from the author's code. Rates are per day, and $x_0$ is in days. Since $\beta_0$ and
# $\beta_1$ are drawn independently, transmission can rise in a run as well as fall.

# %%
ranges, design = params.wave1.ranges, params.sobol
show(report.ranges_table(ranges))
say(f"""Each run lasts {design.days} days. It starts with {100 * design.infected:g}% of the
    population in $I$ and everyone else susceptible.""")

# %% [markdown]
# We look at three outputs, all as shares of the population: the peak of $I_D$, which is the largest
# number of detected cases who are ill at one time; the peak of new deaths a day; and the sum of the
# two. The function `peaks` is the experiment. It runs the model once for each set of values, and
# `draw` makes such sets at random.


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


def draw(count):
    """This many random values of each parameter, from anywhere in its range."""
    return {name: random.uniform(low, high, count) for name, (low, high) in ranges.items()}


random = np.random.default_rng(params.seed)
few = draw(5)
show(pd.DataFrame(few | peaks(few)).round(4))

# %% [markdown]
# Each row is one imaginary epidemic, and their peaks differ widely. To learn how much of that is
# due to one parameter, we draw that parameter afresh, keep all the others, and run again. If the
# peak hardly moves, the parameter does not matter. Half the mean squared change is the variance
# that remains when the others are known, so dividing it by the whole variance gives $S_{T_i}$.


# %%
def total_index(name, output="Peak of detected cases", count=2048):
    """The share of an output's variance that is left when all but one parameter are known."""
    theta = draw(count)
    before = peaks(theta)[output]
    after = peaks(theta | {name: draw(count)[name]})[output]
    return np.mean((after - before) ** 2) / 2 / np.var(before)


plain = pd.Series({"p": total_index("p"), "sigma": total_index("sigma")})
show(plain.round(2).rename_axis("parameter").to_frame("total index"))

# %% [markdown]
# So detection accounts for much of the variance, and the incubation time for almost none. The
# library SALib does the same for every parameter, by the method of Saltelli and colleagues (2010).
# It spreads its draws more evenly than chance would, and adds the first-order indices and
# intervals. Each draw takes two runs and one more for each parameter, and the number of draws is
# called the *base*.

# %%
indices = sobol(peaks, ranges, design.base, params.seed)
report.draw_indices(study, "fig07_sobol_wave1", "first", indices)

totals = report.totals(indices)
both = {"our plain function": plain, "SALib": totals["Peak of detected cases"][plain.index]}
show(pd.DataFrame(both).round(2).rename_axis("total index of"))

# %% [markdown]
# The plain function agrees with SALib, to within the chance of its small sample. We call a
# parameter *negligible* if its total index is under 0.05 for every output.

# %%
largest = totals.max(axis=1)
say(f"Negligible: {', '.join(map(latex, largest.index[largest < 0.05])) or 'none'}.")

# %% [markdown]
# **With the paper's ranges,** detection ($p$) leads, and isolation ($q$) and the two levels of
# transmission matter to every output. Fatality ($\delta$) matters for deaths and hardly for cases,
# while $\gamma_D$ matters for the number who are ill at once and little for deaths. The total bars
# stand well above the first-order ones, so the parameters work together: isolation, for example,
# can matter only if cases are detected. The third panel repeats the first, because deaths a day are
# tiny beside the number of people who are ill.
#
# The paper draws the same lesson. It fixes $\gamma$, $\sigma$ and $k$, and confines $x_0$ to the
# days around Germany's ban on gatherings in March 2020. One caution is due. The analysis asks about
# the height of a peak, and a parameter that hardly changes the height can still decide the timing.
# Notebook 04 finds that the data determine $x_0$, which is negligible here, to within about a day.
#
# ## The paper's own bars
#
# The paper used a base of 1,000. Its draws come from a fixed sequence of points, so we can *replay*
# the very same runs, and should get the very same bars. We compare twelve of them: the total
# indices of the six parameters that matter, for the first two outputs. The column `its sample` is
# the replay, and `our sample` is the larger one above. The text of the paper calls the second
# output the peak of $D$, which would be the total of deaths. The last column tries that reading.

# %%
# With `skip`, the points are the fixed sequence that the author used, less its first ones.
its_design = {"base": design.paper_base, "skip": design.paper_base}
designs = {
    "its sample": sobol(peaks, ranges, **its_design),
    "our sample": indices,
    "peak of D itself": sobol(partial(peaks, daily=False), ranges, **its_design),
}
table = report.beside_published(params.published.wave1_total_indices, designs)
study.table(
    table.round(3),
    "extra_sobol_wave1",
    """Total Sobol indices of the first wave: the bars of the paper's Figure 7, our replay of its
    sample, our larger sample, and the replay with total deaths in place of daily deaths.""",
)

# %% [markdown]
# **The paper's bars** come back within 0.002 when the output is the peak of *daily* deaths, and are
# missed by up to 0.09 when it is $D$ itself. So the text misnames what was computed. Our larger
# sample moves none of the twelve by more than 0.04, so the paper's was large enough for its
# purpose.

# %% [markdown]
# ## Conclusion
#
# The SEIARD model splits infections into the detected and the unseen, and its reproduction number
# is the sum of what each group contributes. Sobol's indices then tell which parameters a given
# output depends on, for given ranges. They do not tell which parameters data can determine. That is
# a different question, and notebook 04 asks it.
#
# The paper's mathematics holds: its $R_0$, its equations without units and its zero eigenvalue all
# follow from the model. So does its sensitivity analysis, in all twelve bars that we compared, and
# so does its choice of the parameters to fix. Two statements are misprints that change no
# conclusion. The Jacobian has a minus sign in row 2, column 1, where those who leave $S$ enter $E$
# with a plus. And the second output of the sensitivity analysis is the peak of daily deaths, where
# the text says $D$. [The errata](../docs/errata.md) list a few smaller ones.
#
# ## What to try
#
# After editing a cell, rerun the notebook in Jupyter or with `epilib run --only 02 --edited`. The
# prose will still describe the paper's model.
#
# - **See how much the ranges decide.** Narrow that of $p$, with `{"wave1.ranges.p": [0.3, 0.5]}` in
#   the first cell. Which parameter leads now?
# - **Let immunity wane.** In the model, add the parameter `"omega": rate("loss of immunity")` and
#   the flow `"waning": Flow("R", "S", "omega * R")`, and set `added = {"omega": 1 / 180}`. To give
#   it bars of its own, put `ranges = ranges | {"omega": (0, 0.05)}` after the line that sets
#   `ranges`. Why does $R_0$ not change? (The diagram is clearer with `R` placed at `(1, 1)`.)
# - **Ask about timing.** Add `"Day of the peak": run["I_D"].argmax(axis=1)` to what `peaks`
#   returns. Are the same parameters negligible?
#
# Notebook 03 repeats the analysis for a second wave, in which fatality changes too.

# %% [markdown] tags=["paper", "ledger"]
# ## The paper's claims, checked
#
# The folded cell tests what the paper says against what we computed, for the project's *ledger* of
# such checks. `published` is the paper's value, `reproduced` is ours, and `test` is the rule that
# ours had to meet. The finding `ours` marks a check of our own that the paper has no part in.
# The formulas in the cell are copied from the paper. Where the paper's value does not hold, ours is
# *pinned*: the test then checks that it stays the same from run to run.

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
gaps = table.sub(table.paper, axis=0).abs().max()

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
study.check("negligible", largest[["gamma", "k", "x_0", "sigma"]].max())
study.verdicts()
