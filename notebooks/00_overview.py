# %% [markdown]
# # Five COVID-19 papers, rebuilt and checked
#
# How can a few equations describe an epidemic, and how far can we trust what they say? In 2020,
# five papers tried such equations on COVID-19 in Germany, Italy and Brazil. These notebooks rebuild
# each paper from its equations and its data, and compare the results with what the paper printed.
#
# This first notebook explains the ideas that all the others use, and is the map to them. You need
# some calculus and some Python, and you need not have read any of the papers. Each notebook can be
# read and run alone. There is also a [glossary](../docs/glossary.md), and a list of
# [references](../docs/references.md).
#
# ## What we find
#
# An epidemic model is a short list of flows, and one number, the reproduction number, says whether
# the epidemic grows. Most of what the papers computed can be computed again. But quite different
# rates of infection and recovery often match the reported cases and deaths equally well, and then a
# close match says little about the future.
#
# The sections are:
#
# 1. **A first model.**
# 2. **What does a lockdown do?**
# 3. **When chance matters.**
# 4. **The five papers,** and the notebooks that follow them.
# 5. **How to read a check.**
# 6. **Making it your own:** other settings, other assumptions, and your own data.
# 7. **Conclusion,** and what to try.

# %%
import pandas as pd

from epilib import engine
from epilib.engine import Flow, Model, people, rate, simulate, steps
from epilib.report.diagram import diagram
from epilib.report.style import PALETTE, curve, legend_above, panels, picture
from epilib.report.text import show, typeset

# %% [markdown]
# ## A first model
#
# A *compartmental model* sorts a population of $N$ people into a few groups, called compartments,
# and says how fast people move between them. The SIR model has three. The *susceptible* people,
# $S$, can catch the disease. The *infectious*, $I$, have it and can pass it on. The *recovered*,
# $R$, have had it and are immune.
#
# Each movement from one compartment to another is a *flow*, measured in people a day. SIR has two:
#
# - **Infection.** Each infectious person has $\beta$ contacts a day that are close enough to pass
#   on the disease. A share $S/N$ of those contacts are with susceptible people, so there are
#   $\beta S I / N$ new infections a day. We call $\beta$ the *transmission rate*.
# - **Recovery.** Each day a share $\gamma$ of the infectious recover, which makes $\gamma I$
#   recoveries a day. A person is therefore infectious for $1/\gamma$ days on average.
#
# In epilib, the Python package behind these notebooks, a model is declared by listing just these
# things. The argument `infected` names the compartments that carry the infection, and `people` and
# `rate` give each parameter its unit. Every flow must come out in people a day, and a formula that
# does not, as when the $/N$ is forgotten, is refused.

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
picture(diagram(sir), alt="Three boxes, S, I and R, with an arrow from S to I and from I to R.")

# %% [markdown]
# The diagram has a box for each compartment and an arrow for each flow. A compartment changes by
# what flows in less what flows out, so the differential equations follow from the declaration too.

# %%
typeset(engine.equations(sir), R_0=engine.basic_reproduction_number(sir))

# %% [markdown]
# The last line is the *basic reproduction number*, $R_0$, which has nothing to do with the
# compartment $R$. It is the number of people whom one case infects while everyone else is still
# susceptible: $\beta$ a day, for $1/\gamma$ days. An outbreak can grow only if $R_0$ is above 1.
#
# Later on, some contacts are with people who are already immune, and $\beta$ may have changed too.
# The number whom one case infects on day $t$ is then the *effective reproduction number*,
# $R_t = (\beta / \gamma) \, S / N$. The equation for $I$ can be written
# $dI/dt = \gamma (R_t - 1) I$, so the number of infectious people rises while $R_t$ is above 1, and
# falls once it is below.
#
# ## What does a lockdown do?
#
# Take an imaginary city of a million people, 100 of whom are infectious on day 0. Let
# $\beta = 0.3$ and $\gamma = 0.1$ a day, so that a case lasts ten days and $R_0 = 3$. On day 35,
# the city cuts its contacts by some share, and keeps them cut. These values are made up, and so
# every curve in this notebook is synthetic.
#
# The function `simulate` solves the equations, given the parameters and the numbers on day 0. We
# give only $I$, and everyone else starts susceptible. A parameter may change in time: `steps` takes
# the days on which it changes, and its values before, between and after them.

# %%
POPULATION, BETA, GAMMA = 1_000_000, 0.3, 0.1
LOCKDOWN_DAY = 35


def epidemic(cut):
    """The epidemic if transmission falls by this share on the day of the lockdown."""
    beta = steps([LOCKDOWN_DAY], [BETA, BETA * (1 - cut)])
    return simulate(sir, {"N": POPULATION, "beta": beta, "gamma": GAMMA}, {"I": 100}, days=300)


runs = {"No cut": epidemic(0), "Cut by 40%": epidemic(0.4), "Cut by 70%": epidemic(0.7)}

figure, axes = panels()
for label, run in runs.items():
    curve(axes, pd.Series(run["I"]), label)
axes.axvline(LOCKDOWN_DAY, color="grey", linestyle=":", label="Lockdown")
axes.set(xlabel="Day", ylabel="Infectious people", xlim=(0, 200))
legend_above(figure)
picture(figure, alt="Infectious people by day. A deeper cut on day 35 gives a lower peak.")

# %% [markdown]
# With no cut, the epidemic grows until so few people are susceptible that $R_t$ falls below 1. A
# cut of 40% leaves $R_t$ above 1 at first, so the epidemic goes on growing, but more slowly and to
# a lower peak. A cut of 70% takes $R_t$ below 1 at once, and the curve turns on the day of the
# lockdown. The table gives each peak, and the share of the city that is ever infected, which is
# known as the *attack rate*. We compute it as $1 - S/N$ on day 300, which is right only because
# infection is the one flow into or out of $S$.


# %%
def outcome(run):
    """The peak of an epidemic, and its attack rate."""
    return {
        "infectious at the peak": run["I"].max(),
        "day of the peak": run["I"].argmax(),
        "ever infected (%)": round(100 * (1 - run["S"][-1] / POPULATION)),
    }


show(pd.DataFrame([{"lockdown": label} | outcome(run) for label, run in runs.items()]))

# %% [markdown]
# The smaller cut halves the peak, which matters to hospitals, and yet most of the city is still
# infected in the end. The deeper cut spares most people. But they stay susceptible, so the epidemic
# would come back if the cut were lifted while some cases remained.
#
# ## When chance matters
#
# Differential equations treat people as a fluid, which is reasonable when thousands are infected.
# With a handful of cases, luck decides: the first case may recover before infecting anyone. A
# *stochastic* run moves whole people, and draws each infection and recovery at random. Asking
# `simulate` for `replicates` gives that many such runs of the same model, and the `seed` makes the
# random draws repeatable. Here are 2,000 outbreaks that each begin with a single case, with no
# lockdown. We say that one has died out if nobody is infectious on day 40. The figure shows the
# first 20 days of 20 of them, so a run that dies out late is still alive at its right edge. Runs
# that take off leave through the top, and runs with equal counts hide one another.

# %%
values = {"N": POPULATION, "beta": BETA, "gamma": GAMMA}
outbreaks = simulate(sir, values, {"I": 1}, days=40, replicates=2000, seed=2020)["I"]
died_out = outbreaks[:, -1] == 0

figure, axes = panels()
for label, chosen, colour in [
    ("Takes off", ~died_out, PALETTE[0]),
    ("Dies out", died_out, PALETTE[1]),
]:
    lines = axes.plot(outbreaks[:20][chosen[:20]].T, color=colour, linewidth=1, alpha=0.7)
    lines[0].set_label(label)
smooth = simulate(sir, values, {"I": 1}, days=40)["I"]
curve(axes, pd.Series(smooth), "The differential equations", color="black")
axes.set(xlabel="Day", ylabel="Infectious people", xlim=(0, 20), ylim=(-0.3, 14))
axes.locator_params(integer=True)
legend_above(figure)
picture(figure, alt="Twenty jagged curves from one case. Some fall to zero and the rest take off.")

# %% [markdown]
# The equations always give the same smooth rise. The stochastic runs take off at different times,
# and some fall to zero and stay there. Theory says how many should.
#
# Let $q$ be the chance that an outbreak from one case dies out. That case recovers at the rate
# $\gamma$ and infects at the rate $\beta$, so it recovers first with probability
# $\gamma / (\beta + \gamma)$, and the outbreak is over. Otherwise there are two cases, and the
# outbreaks from both must die out, which has the chance $q^2$. So
# $q = (\gamma + \beta q^2) / (\beta + \gamma)$. The roots are 1 and $\gamma / \beta = 1/R_0$, and
# the chance is the smaller of the two.

# %%
shares = {"in our runs": died_out.mean(), "in theory": GAMMA / BETA}
show(pd.DataFrame([shares]).round(3), "The share of outbreaks that die out.")

# %% [markdown]
# The two differ by less than 0.02, which is about as far as chance alone moves a share of 2,000
# runs (two standard errors). So in this model, even a disease with $R_0 = 3$ fails to take hold in
# one of every three places that a single case reaches.
#
# ## The five papers
#
# The papers add compartments to SIR, such as people who are infected but not yet infectious, or who
# are in hospital. Most of them then *fit* the model: they search for the parameter values that
# bring its curves closest to the reported cases and deaths. The five are student work, a technical
# report and a preprint, not peer-reviewed articles. Four were written in Portuguese, and we have
# the fifth, Bahri's, only as a machine translation into Portuguese. Each notebook gives its paper's
# full citation.
#
# - **Araujo, on Germany,** asks what the control measures did, and how the second wave differed
#   from the first. Notebook [01](01_data.ipynb) presents the data,
#   [02](02_sensitivity_wave1.ipynb) and [03](03_sensitivity_wave2.ipynb) find the parameters that
#   matter, and [04](04_fit_germany.ipynb) fits them.
# - **Grundmann and Michels, on Italy,** follow most of a year with rates that change every 15 days.
#   Notebook [05](05_fit_italy.ipynb) fits their model, and [11](11_italy_reviewed_models.ipynb)
#   rebuilds four earlier models that they review.
# - **Pereira, on Brazil,** estimates from the first months how large the epidemic will be. Notebook
#   [06](06_sir_brazil.ipynb) uses the SIR model that you have just met, with other letters for its
#   rates, so it is a good one to read next.
# - **A task force of Brazil's Instituto Tecnológico de Aeronáutica (ITA)** asks when and where
#   hospitals will fill. Notebook [07](07_ita_stratified_benchmark.ipynb) tests the task force's
#   model, [08](08_ita_scenarios.ipynb) compares kinds of distancing, and [09](09_ita_spatial.ipynb)
#   puts the model on a map.
# - **Bahri, on Germany,** asks whether the lockdown or people's own caution did more. That is
#   notebook [10](10_germany_cohorts.ipynb).
#
# Three more have no paper behind them. Notebook [12](12_new_country.ipynb) writes a report on any
# country, and [13](13_outside_checks.ipynb) compares that report's numbers with what is known from
# elsewhere. Notebook [14](14_own_model.ipynb) shows how to fit your own model to your own data.
#
# ## How to read a check
#
# A notebook that follows a paper computes the paper's numbers afresh, and sets them beside the
# printed ones in a table at its end, called the *ledger*. The [gallery](../figures/README.md) has
# the whole ledger, with every figure. A row of it says how we got our number:
#
# - A **refit** is estimated here, from the data.
# - A **replay** runs the model with the parameter values that the paper gives.
# - A **derived** number follows from the equations or the data alone.
#
# It also says what we conclude, which is one of five *findings*:
#
# | Finding | Meaning |
# |---|---|
# | holds | We get what the paper says. |
# | error in the paper | There is a slip that you can verify yourself, and the row says where. |
# | not supported | The data do not fix the result, so that other values fit just as well. |
# | unresolved | We get something else, and the cause may well be ours. |
# | ours | The check guards a result of our own, of which the paper says nothing. |
#
# Slashes separate several numbers in one row. Where we do not get the paper's number, ours is
# *pinned*: the check asks only that it stays the same from run to run.
#
# Findings do not all weigh the same. A claim that holds may be the result of a model, or may test
# little, like a date read off the data. An error may change a result, or be a misprint. The
# [errata](../docs/errata.md) tell them apart.
#
# ## Making it your own
#
# There are three steps away from the papers, each a little further than the last.
#
# - **Change a setting.** The other notebooks take their numbers from the files in `params/`, and
#   begin with a dictionary called `overrides`, in which you can change any of them. From a
#   terminal, `epilib run --only 06 -p country Peru` runs one notebook on another country. The page
#   on [parameters](../docs/parameters.md) has the details.
# - **Change an assumption.** A paper's notebook declares its model and its way of scoring a fit, so
#   you can add a flow or score in another way by editing a cell. Then run it in Jupyter, or with
#   `epilib run --only 06 --edited`, which leaves the paper's claims unchecked.
# - **Start afresh.** Notebook [14](14_own_model.ipynb), *Your own model on your own data*, fits
#   an SIR model to an outbreak of influenza at a school in 1978, with `epilib.fit`. [A study of
#   your own](../docs/own-study.md) says how to give your notebook its own settings and saved
#   figures.
#
# A run of a paper's notebook with your settings or edits is saved under `results/`, and never
# replaces the papers' figures.
#
# ## Conclusion
#
# A compartmental model is a list of flows, and its reproduction number says whether an epidemic
# grows. Solving one is easy. The hard part, and the subject of the other notebooks, is to learn its
# parameters from reports, since very different values can fit the same past equally well.
#
# ## What to try
#
# - **Wait a week.** Set `LOCKDOWN_DAY` to 42, and see how much the delay costs.
# - **Lift the lockdown.** In `epidemic`, write
#   `steps([LOCKDOWN_DAY, 100], [BETA, BETA * (1 - cut), BETA])`, and see the epidemic come back.
# - **Let immunity fade.** In `sir`, add the parameter `"omega": rate("waning")` and the flow
#   `"waning": Flow("R", "S", "omega * R")`. Give `"omega": 1 / 90` in `epidemic` and in `values`,
#   and see a second wave. The table's last column then no longer counts everyone ever infected.
