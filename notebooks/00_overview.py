# %% [markdown]
# # Five COVID-19 papers, rebuilt and checked
#
# In 2020 five papers fitted or simulated compartmental models of COVID-19 in Germany, Italy and
# Brazil. These notebooks rebuild them from their equations and data. Each follows one question
# to a verdict, and each runs alone. This one is the map.

# %%
import pandas as pd

from epilib import engine
from epilib.engine import Flow, Model, people, rate, simulate, steps
from epilib.params.catalogue import catalogue
from epilib.report.diagram import diagram
from epilib.report.style import curve, legend_above, panels, picture
from epilib.report.text import say, show, typeset

contents = [(name, entry.about) for name, entry in catalogue().items()]
show(pd.DataFrame(contents, columns=["notebook", "what it does"]))

# %% [markdown]
# | Folder in `figures/` | Paper | Notebooks |
# |---|---|---|
# | germany | Araujo, *Modelagem Matemática da Dinâmica da Epidemia do COVID-19 …* | 01 to 04 |
# | italy | Grundmann and Michels, *COVID-19 na Itália* | 05, 11 |
# | brazil | Pereira, *Prova 2, EA616* | 06 |
# | ita | ITA task force, *Modelagem Epidemiológica do COVID-19*, version 6.0 | 07 to 09 |
# | cohorts | Bahri, a cohort SEIR model of Germany, doi:10.1101/2020.12.21.20248605 | 10 |
#
# ## How to read a verdict
#
# The numbers that a paper prints are listed in `params/claims/`, each with a tolerance. A notebook
# computes its own value, and the two meet in a row of the ledger, `figures/ledger.csv`.
#
# - A **refit** is estimated here from the data. A **replay** runs the paper's own parameters.
#   A **derived** value follows from the equations or the data alone.
# - **reproduced**: our value is within the tolerance. **differs**: the paper's number does not
#   hold, and the tolerance then pins our own. **failed** stops the run. **not checked** marks a run
#   on other settings, or on stand-in data.
#
# ## A model in a few lines
#
# Every model here is declared once, as flows of people between compartments.

# %%
sir = Model(
    "SIR",
    compartments={"S": "susceptible", "I": "infectious", "R": "recovered"},
    parameters={"N": people("population"), "beta": rate("transmission"), "gamma": rate("recovery")},
    flows={
        "infection": Flow("S", "I", "beta * S * I / N"),
        "recovery": Flow("I", "R", "gamma * I"),
    },
    infected=["I"],
)

# %% [markdown]
# Its diagram, its equations and its basic reproduction number all come from that declaration.

# %%
picture(diagram(sir))
typeset(engine.equations(sir), R_0=engine.basic_reproduction_number(sir))

# %% [markdown]
# So does a compiled solver. A parameter can change in time, and an array in place of a number
# makes a batch of runs. Here are three synthetic epidemics, with transmission cut on day 35.

# %%
cuts = [0, 0.4, 0.6]
beta = steps([35], [0.3, [0.3 * (1 - cut) for cut in cuts]])
run = simulate(sir, {"N": 1e6, "beta": beta, "gamma": 0.1}, {"I": 100}, days=200)

figure, axes = panels()
for cut, infectious in zip(cuts, run["I"], strict=True):
    curve(axes, pd.Series(infectious), f"Cut by {cut:.0%}")
axes.set(xlabel="Day", ylabel="Infectious people")
legend_above(figure)
picture(figure)

# %%
peaks = run["I"].max(axis=1)
say(f"A cut of {cuts[1]:.0%} lowers the peak from {peaks[0]:,.0f} people to {peaks[1]:,.0f}.")

# %% [markdown]
# The other notebooks take their numbers from `params/`. To change one, edit that file, or the
# `overrides` cell at the top of the notebook, or run `epilib run --only 04 -p KEY VALUE`.
