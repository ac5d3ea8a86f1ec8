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
# The paper is coursework in Portuguese from Fundação Getulio Vargas in Brazil, and was not
# peer-reviewed. Numbered figures and tables keep its numbers. Terms are explained as they come, and
# in the [glossary](../docs/glossary.md). Sources are in the [references](../docs/references.md).
#
# ## What we find
#
# Of the four parameters that describe a changing fatality, only the late level matters much, and
# only to deaths. They hardly move the peak of cases, yet the paper goes on to fit three of them to
# cases alone. We reproduce its chart of how much each parameter matters. Nothing here is fitted to
# data, so the results are the same for every country.
#
# The sections are: the model; the experiment; the paper's own bars; the conclusion; and what to
# try. The next cell holds your changes to `params/germany.yaml`.

# %% tags=["parameters"]
country = None  # another country, such as "Peru"
data = None  # or a file of your own counts
overrides = {}  # other changes to params/germany.yaml, such as {"sobol.base": 1024}

# %%
import numpy as np
import pandas as pd

from epilib.engine import Flow, Model, logistic, people, rate, share, simulate
from epilib.inference.sobol import sobol
from epilib.papers.germany import sensitivity as report
from epilib.report.text import say, show
from epilib.study import Study

study = Study("03_sensitivity_wave2", overrides, country, data)
params = study.params

# %% [markdown]
# ## The model
#
# The SEIARD model sorts $N$ people into seven groups, and each *flow* says how many a day move from
# one to another. The *exposed* are infected but not yet infectious. A share $p$ of them are then
# detected and isolated, and a share $\delta$ of those die, which is the *fatality*. Notebook 02
# explains each flow. This cell is the model that we run, so every result follows your edits. (A
# test keeps it equal to the copy in the package.)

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
# Each dotted line marks the day on which a change is half done. Either curve may rise or fall, but
# each can change only once.
#
# ## The experiment
#
# There are thirteen parameters in all. We draw each at random from a wide range, run the model for
# every draw, and watch how an output varies. *Sobol's indices* share its variance out among the
# parameters. The *first-order index* is the share that one parameter causes on its own. The *total
# index* is the share that would be left if we knew all the others, so it adds what the parameter
# does together with them. One whose total index is near zero can be *fixed* at any value in its
# range. The answers depend on the ranges, which we take from the author's code. Rates are per day.

# %%
ranges, design = params.wave2.ranges, params.sobol
show(report.ranges_table(ranges))
say(f"""Each run lasts {design.days} days. It starts with {100 * design.infected:g}% of the
    population in $I$ and everyone else susceptible.""")

# %% [markdown]
# So these runs start afresh, and not from the end of a first wave. The function `peaks` is the
# experiment. It measures the most detected cases who are ill at one time, the most deaths in a day,
# and the sum of the two, all as shares of the population. Let us try it on the example above, with
# the other parameters in the middle of their ranges, and then with $\delta_1$ doubled.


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
# over them (Saltelli and colleagues, 2010), as notebook 02 shows. Its number of draws is the
# *base*, here 16,384. Each draw takes 15 runs, which is one for each parameter and two more.

# %%
indices = sobol(peaks, ranges, design.base, params.seed)
report.draw_indices(study, "fig08_sobol_wave2", indices)

# %% [markdown]
# The detected share $p$ matters most to every output. The third panel all but repeats the first,
# since far more people are ill than die in a day. Our question was about the fatality curve, whose
# bars are mostly too small to read. Their total indices, to three decimals, are:

# %%
totals = report.totals(indices)
of_fatality = totals.loc[["delta_0", "delta_1", "dat", "mu"]]
show(of_fatality.round(3))

# %% [markdown]
# **With the paper's ranges,** the only one of these four that matters much is the late fatality
# $\delta_1$, and it matters only for deaths. The early level matters little because in most runs
# deaths peak after day $\mathit{dat}$, which is 50 at the latest. None of the four has a total
# index above 0.001 for the peak of cases. That makes sense, since fatality reaches cases only by
# shortening, very slightly, the time for which a detected person is infectious.
#
# This has a consequence. If fatality hardly moves the cases, then cases say next to nothing about
# fatality. The paper goes on to fit $\delta_0$, $\delta_1$ and $\mathit{dat}$ to cases alone,
# with bounds on the two levels that the author chose by trial to match the deaths. Notebook 04
# shows how that turns out.
#
# ## The paper's own bars
#
# The paper used a base of 1,000, from a fixed sequence of points whose first ones it skips. So we
# can *replay* the very same runs, and should get the very same bars.

# %%
its_design = {"base": design.paper_base, "skip": design.paper_base}
designs = {"its sample": sobol(peaks, ranges, **its_design), "our sample": indices}
gaps = report.compare_bars(study, 2, designs)

# %% [markdown]
# **The twelve total indices** that we compare match the paper's bars within 0.002, and our larger
# sample moves none of them by more than 0.03. So its smaller sample was large enough for its
# purpose.
#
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
# And its formula for $\delta$ has the opposite sign in the exponent, so that it runs from
# $\delta_1$ to $\delta_0$, and rises where the text says that it falls. The bars are those of our
# form, in which $\delta_1$ is the late level. The sign does matter to the paper's fit, and notebook
# 04 returns to it.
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
# The folded cell tests the paper's claims for the project's *ledger*. `published` is the paper's
# value, `reproduced` is ours, and the finding `ours` marks a check of our own.

# %% jupyter={"source_hidden": true} tags=["paper", "ledger"]
study.check("same_design", gaps["its sample"])
study.check("large_design", gaps["our sample"])
study.check("negligible", totals.loc[["gamma", "k", "x_0", "sigma", "mu", "dat"]].max(axis=None))
study.check("fatality_and_cases", of_fatality["Peak of detected cases"].max())
study.verdicts()
