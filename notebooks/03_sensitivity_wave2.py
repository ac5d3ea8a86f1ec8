# %% [markdown]
# # Which parameters matter in a second wave?
#
# A second wave of COVID-19 need not be a copy of the first. More people are tested, doctors have
# learnt how to treat the disease, and the patients may be younger, so that fewer of the reported
# cases die. A model that allows for this needs more parameters. Do the new ones matter, and to
# what? We repeat the second sensitivity analysis of this paper:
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
# Of the four parameters that describe a changing fatality, only the late level matters much, and
# only to deaths. None of them moves the cases, which are all that the paper goes on to fit. Its
# bars come back. Nothing here is fitted to data, so the results are the same for every country.
#
# The sections are:
#
# 1. The model
# 2. The experiment
# 3. The paper's own bars
# 4. Conclusion, and what to try
#
# The first cell below holds your changes to the settings in `params/germany.yaml`. The `Study` in
# the second loads those settings and saves what we draw.

# %% tags=["parameters"]
overrides = {}  # changes to params/germany.yaml, such as {"sobol.base": 1024}

# %%
import numpy as np
import pandas as pd

from epilib.engine import Flow, Model, logistic, people, rate, share, simulate
from epilib.inference.sobol import sobol
from epilib.papers.germany import sensitivity as report
from epilib.report.text import latex, say, show
from epilib.study import Study

study = Study("03_sensitivity_wave2", overrides)
params = study.params

# %% [markdown]
# ## The model
#
# The model, called SEIARD, sorts a population of $N$ people into seven groups. The susceptible
# ($S$) can be infected. The exposed ($E$) are infected but not yet infectious, for $1/\sigma$ days
# on average. A share $p$ of them are then detected ($I_D$), and the rest are not ($I$). The
# undetected recover ($R$) at the rate $\gamma$ per day. The detected recover ($R_D$) at the rate
# $\gamma_D$ or die ($D$) at the rate $\gamma_D \delta / (1 - \delta)$. Together they leave $I_D$ at
# the rate $\gamma_D / (1 - \delta)$, so the share of them who die is $\delta$, the *fatality*.
#
# An undetected person makes $\beta$ infectious contacts a day, which is the *transmission rate*. A
# detected person is isolated, and makes only $q$ times as many. $C$ counts everyone who was ever
# detected. Each *flow* below says how many people a day move from one group to another, and
# notebook 02 explains them one by one. This cell is the model that we run, so an edit to it reaches
# every result. (A test keeps it equal to the copy in the package.)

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

# %% [markdown]
# In the second wave, both transmission and fatality change with time. Each follows a *logistic
# curve*, a smooth step from one level to another:
#
# $$\beta(t) = \beta_6 + \frac{\beta_5 - \beta_6}{1 + e^{-k (t - x_0)}}, \qquad
# \delta(t) = \delta_1 + \frac{\delta_0 - \delta_1}{1 + e^{\mu (t - \mathit{dat})}}.$$
#
# Transmission moves from $\beta_6$ early in the wave to $\beta_5$ late in it. (The numbering is
# that of the paper's tables.) The change is half done on day $x_0$, and is the more abrupt the
# larger $k$ is. In the same way, fatality moves from $\delta_0$ to $\delta_1$ around day
# $\mathit{dat}$, with the steepness $\mu$. ($\mathit{dat}$ is a single symbol, the paper's name for
# that date.) The paper prints another form of $\delta(t)$, to which we return at the end. The
# picture shows the two curves for example values.


# %% tags=["model"]
def second_wave(beta_6, beta_5, x_0, k, delta_0, delta_1, dat, mu, **constants):
    """The model's values in the second wave: transmission and fatality each move once."""
    beta, delta = logistic(beta_6, beta_5, x_0, k), logistic(delta_0, delta_1, dat, mu)
    return constants | {"beta": beta, "delta": delta}


# %%
example = {"beta_6": 0.24, "beta_5": 0.3, "x_0": 77, "k": 0.25}
example |= {"delta_0": 0.048, "delta_1": 0.009, "dat": 21, "mu": 0.25}
report.draw_curves(second_wave(**example), example)

# %% [markdown]
# Each dotted line marks the day on which a change is half done. Here transmission rises a little in
# the middle of the wave, and fatality falls steeply near its start. Nothing forces those
# directions: if $\beta_5$ is below $\beta_6$, transmission falls instead. But each curve can change
# only once.
#
# ## The experiment
#
# There are thirteen parameters in all. To find those that matter, we draw each at random from a
# wide range, run the model for every draw, and watch how some output $Y$ varies from run to run.
# *Sobol's indices* share the variance of $Y$ out among the parameters $X_i$:
#
# $$S_i = \frac{\operatorname{Var}\big(\operatorname{E}[Y \mid X_i]\big)}{\operatorname{Var}(Y)},
# \qquad
# S_{T_i} = \frac{\operatorname{E}\big[\operatorname{Var}(Y \mid X_{\sim i})\big]}
# {\operatorname{Var}(Y)}.$$
#
# Here $\operatorname{E}$ is a mean over the draws, and neither it nor $S_i$ has anything to do with
# the groups $E$ and $S$. The *first-order index* $S_i$ is the share of the variance that $X_i$
# causes on its own. The *total index* $S_{T_i}$ is the share that would be left if we knew every
# parameter except $X_i$ (that is, all of $X_{\sim i}$), so it adds what $X_i$ does in combination
# with the others. A joint effect counts for each parameter that takes part in it, so total indices
# can add up to more than 1. A parameter whose total index is near zero can be *fixed*: held at any
# one value in its range, with little effect on $Y$.
#
# The answers depend on the ranges, so here they are. The paper does not print them, so we take them
# from the author's code. Rates are per day.

# %%
ranges, design = params.wave2.ranges, params.sobol
show(report.ranges_table(ranges))
say(f"""Each run lasts {design.days} days. It starts with {100 * design.infected:g}% of the
    population in $I$ and everyone else susceptible.""")

# %% [markdown]
# So these runs start afresh, and not from the end of a first wave. We look at three outputs, all as
# shares of the population: the peak of $I_D$, which is the largest number of detected cases who are
# ill at one time; the peak of new deaths a day; and the sum of the two. The function `peaks` is the
# experiment, and runs the model once for each set of values. Let us try it on the example above,
# with the other parameters in the middle of their ranges, and then with $\delta_1$ doubled.


# %%
def peaks(theta):
    """The heights of the wave, as shares of everyone. `theta` holds an array for each parameter."""
    values = second_wave(**added | theta, N=1)
    run = simulate(SEIARD, values, {"I": design.infected}, design.days, ["I_D", "D"], rtol=1e-5)
    cases, deaths = run["I_D"].max(axis=1), np.diff(run["D"]).max(axis=1)
    return {
        "Peak of detected cases": cases,
        "Peak of daily deaths": deaths,
        "Sum of the two peaks": cases + deaths,
    }


middle = {name: np.mean(ends) for name, ends in ranges.items()}
trial = {"delta_1": example["delta_1"] * np.array([1, 2])}
show(pd.DataFrame(trial | peaks(middle | example | trial)))

# %% [markdown]
# Doubling the late fatality about doubles the peak of deaths, and hardly moves that of cases. But
# this is one point among all that the ranges allow. The library SALib makes such a comparison all
# over them, by the method of Saltelli and colleagues (2010), which notebook 02 writes out. It draws
# two sets of values and runs both. It then reruns the first set thirteen times, each time with one
# value taken from the second. These fifteen runs are repeated for many pairs of sets, and the
# number of pairs is called the *base*.

# %%
indices = sobol(peaks, ranges, design.base, params.seed)
report.draw_indices(study, "fig08_sobol_wave2", "second", indices)

totals = report.totals(indices)
largest = totals.max(axis=1)
negligible = ", ".join(map(latex, largest.index[largest < 0.05])) or "none"
say(f"These have a total index under 0.05 for every output: {negligible}.")

# %% [markdown]
# The third panel all but repeats the first. Far more people are ill at one time than die in a day,
# so the sum of the two peaks is almost the peak of cases.
#
# Our question was about the four parameters of the fatality curve, and most of their bars are too
# small to read. Here are their total indices as numbers.

# %%
of_fatality = totals.loc[["delta_0", "delta_1", "dat", "mu"]]
show(of_fatality.round(3))

# %% [markdown]
# **With the paper's ranges,** the only one of these four that matters much is the late fatality
# $\delta_1$, and it matters only for deaths. The early level matters little because most runs peak
# after the change is over. None of the four has a total index above 0.001 for the peak of cases.
# That makes sense, since fatality reaches cases only by shortening, very slightly, the time for
# which a detected person is infectious.
#
# This has a consequence. If fatality hardly moves the cases, then cases say next to nothing about
# fatality. The paper goes on to fit $\delta_0$, $\delta_1$ and $\mathit{dat}$ to cases alone,
# with bounds on the two levels that the author chose by trial to match the deaths. Notebook 04
# shows how that turns out.
#
# ## The paper's own bars
#
# The paper used a base of 1,000. Its draws come from a fixed sequence of points, so we can *replay*
# the very same runs, and should get the very same bars. The column `its sample` does that (`skip`
# leaves out the first points of the sequence, as the author's run did), and `our sample` is the
# larger one above. We compare the six parameters that matter most.

# %%
its_design = {"base": design.paper_base, "skip": design.paper_base}
designs = {"its sample": sobol(peaks, ranges, **its_design), "our sample": indices}
table = report.beside_published(params.published.wave2_total_indices, designs)
study.table(
    table.round(3),
    "extra_sobol_wave2",
    """Total Sobol indices of the second wave: the bars of the paper's Figure 8, our replay of its
    sample, and our larger sample.""",
)

# %% [markdown]
# **The paper's bars** come back within 0.002, and our larger sample moves none of them by more than
# 0.03. So its smaller sample was large enough for its purpose.

# %% [markdown]
# ## Conclusion
#
# Letting fatality change replaces one parameter by four. With the paper's ranges, the late level
# matters to the peak of deaths, and none of the four matters to the peak of cases. The general
# lesson is to run such an analysis on the output that will be fitted, because a parameter that does
# not move that output cannot be estimated from it.
#
# The paper finds that $\gamma$, $\sigma$, $k$, $x_0$, $\mu$ and $\mathit{dat}$ have little
# influence, and fixes $\gamma$, $\sigma$, $k$ and $\mu$ before it fits the rest. Both its bars and
# that finding hold. If you read it beside this notebook, three things will differ. Its text calls
# the second output the peak of $D$, where its bars are those of daily deaths. Its formula for
# $\beta$ names the levels $\beta_4$ and $\beta_5$, where its tables have $\beta_6$ and $\beta_5$.
# And its formula for $\delta$ has the opposite sign in the exponent, so that it rises where the
# text says that it falls. The bars are those of the falling curve. The sign does matter to the
# paper's fit, and notebook 04 returns to it.
#
# ## What to try
#
# - **Let fatality change later,** with `{"wave2.ranges.dat": [50, 150]}` in the first cell. Does
#   the early level $\delta_0$ take over from $\delta_1$?
# - **Ask about the output that the paper fits,** the total of detected cases. In `peaks`, add `"C"`
#   to the list of outputs, and `"All cases": run["C"][:, -1]` to what it returns. Does fatality
#   matter to that? Rerun in Jupyter, or with `epilib run --only 03 --edited`.

# %% [markdown] tags=["paper", "ledger"]
# ## The paper's claims, checked
#
# The folded cell tests what the paper says against what we computed, for the project's *ledger* of
# such checks. `published` is the paper's value, `reproduced` is ours, and `test` is the rule that
# ours had to meet. The finding `ours` marks a check of our own that the paper has no part in.

# %% jupyter={"source_hidden": true} tags=["paper", "ledger"]
gaps = table.sub(table.paper, axis=0).abs().max()
study.check("same_design", gaps["its sample"])
study.check("large_design", gaps["our sample"])
study.check("negligible", largest[["gamma", "k", "x_0", "sigma", "mu", "dat"]].max())
study.check("fatality_and_cases", of_fatality["Peak of detected cases"].max())
study.verdicts()
