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
# We set out the model, derive the condition under which an epidemic grows, and then measure how
# much each parameter matters. Nothing here is fitted to data, so the results are the same for every
# country. Notebook 04 does the fitting.
#
# The first cell below holds your changes to the settings in `params/germany.yaml`. The `Study` in
# the second loads those settings and saves what we draw.

# %% tags=["parameters"]
overrides = {}  # changes to params/germany.yaml, such as {"sobol.base": 1024}

# %%
import numpy as np
import pandas as pd
import sympy

from epilib import engine
from epilib.inference.sobol import sobol
from epilib.models.germany import SEIARD, first_wave
from epilib.papers.germany.sensitivity import (
    beside_published,
    largest_totals,
    peaks,
    ranges_table,
    titled,
)
from epilib.report.charts import sobol_bars
from epilib.report.diagram import diagram
from epilib.report.style import legend_above, panels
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

# %%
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
[disease_free] = engine.equilibria(SEIARD)
J = engine.jacobian(SEIARD, ["S", "E", "I", "I_D"])
typeset(J=J, J_0=J.subs(disease_free))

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
example_values = ", ".join(f"{latex(name)} = {x:.3g}" for name, x in params.r0_example.items())


def r0_with(**changes):
    """R0 at the example values, with some of them changed."""
    return engine.reproduction_number(SEIARD, params.r0_example | changes)


shares = np.linspace(0, 1, 101)
figure, (left, right) = panels(1, 2, sharey=True)
left.plot(shares, r0_with(p=shares), label="$R_0$")
right.plot(shares, r0_with(q=shares))
left.set(xlabel="$p$, the share of infections that are detected", ylabel="$R_0$", ylim=(0, None))
right.set(xlabel="$q$, the relative infectiousness of a detected case")
for axes in left, right:
    axes.axhline(1, color="black", lw=0.7, label="$R_0 = 1$: an epidemic grows above this line")
legend_above(figure)
study.figure(
    figure,
    "fig06_r0",
    f"""The basic reproduction number of the SEIARD model as more infections are detected (left) and
    as the isolation of detected cases gets leakier (right). Whatever is not varied keeps its
    example value: {example_values}.""",
    alt="Two straight lines: R0 against p and R0 against q, with a level line at R0 = 1.",
)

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
#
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
show(ranges_table(ranges))
say(f"""Each run lasts {design.days} days. It starts with {100 * design.infected:g}% of the
    population in $I$ and everyone else susceptible.""")

# %% [markdown]
# We look at three outputs, all as shares of the population: the peak of $I_D$, which is the largest
# number of detected cases who are ill at one time; the peak of new deaths a day; and the sum of the
# two. The indices are estimated by the method of Saltelli and colleagues (2010). It draws two sets
# of parameters and runs the model for each. Then it reruns the first set ten times, each time with
# one parameter taken from the second, to see how much the output moves. These twelve runs are
# repeated for many pairs of sets, and the number of pairs is called the *base*.

# %%
outputs = peaks(first_wave, design.infected, design.days)
indices = sobol(outputs, ranges, design.base, params.seed)
study.figure(
    sobol_bars(titled(indices)),
    "fig07_sobol_wave1",
    f"""How much each parameter of the first wave's model matters to three outputs: Sobol indices
    with 95% intervals, from {design.base * (len(ranges) + 2):,} runs. The first-order index is
    a parameter's effect alone, and the total index adds its effect together with others. A total
    near zero means that the parameter hardly changes that output.""",
    alt="Three bar charts, each with a first-order and a total index for ten parameters.",
)

# %%
total = largest_totals(indices)
negligible = ", ".join(map(latex, total.index[total < 0.05])) or "none"
say(f"""The parameter that matters most is {latex(total.idxmax())}, with a total index of up to
    {total.max():.2f}. These stay under 0.05 for every output: {negligible}.""")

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
with_total_deaths = peaks(first_wave, design.infected, design.days, daily=False)
designs = {
    "its sample": sobol(outputs, ranges, **its_design),
    "our sample": indices,
    "peak of D itself": sobol(with_total_deaths, ranges, **its_design),
}
table = beside_published(params.published.wave1_total_indices, designs)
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

# %% [markdown] tags=["paper"]
# ## The paper's claims, checked
#
# The next cell tests each claim against what we computed, for the project's *ledger*, its list of
# checked claims. The formulas in it are copied from the paper. In the table, `published` is the
# paper's value, `reproduced` is ours, and the finding `ours` marks a check of our own that the
# paper has no part in. The basis is `derived` when we work a value out from the equations, and
# `replay` when we rerun the paper's own settings. Where the paper's value does not hold, ours is
# *pinned*: the test then checks that our value stays the same from run to run.

# %% tags=["paper"]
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
study.check("negligible", total[["gamma", "k", "x_0", "sigma"]].max())
study.verdicts()

# %% [markdown]
# ## What held in the paper, and what did not
#
# The paper's mathematics holds: its $R_0$, its equations without units and its zero eigenvalue all
# follow from the model. So does its sensitivity analysis, in all twelve bars that we compared, and
# so does its choice of the parameters to fix.
#
# Two statements are wrong, and neither changes a conclusion. The Jacobian has a minus sign in row
# 2, column 1, where those who leave $S$ enter $E$ with a plus. And the second output of the
# sensitivity analysis is the peak of daily deaths, where the text says $D$. There are also a few
# misprints, such as $\gamma_S$ for $\gamma_D$ in the equation for $D$, which [the
# errata](../docs/errata.md) list.

# %% [markdown]
# ## Conclusion
#
# The SEIARD model splits infections into the detected and the unseen, and its reproduction number
# is the sum of what each group contributes. Sobol's indices then tell which parameters a given
# output depends on, for given ranges. They do not tell which parameters data can determine. That is
# a different question, and notebook 04 asks it.
#
# To see how much the ranges decide, narrow that of $p$ with `{"wave1.ranges.p": [0.3, 0.5]}` and
# run the notebook again. Notebook 03 repeats the analysis for a second wave, in which fatality
# changes too.
