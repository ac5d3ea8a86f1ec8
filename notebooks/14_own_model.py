# %% [markdown]
# # Your own model on your own data
#
# In January 1978, influenza swept through an English boarding school of 763 boys, and the school
# counted how many were in bed each day. **How contagious was it, and can a simple model be trusted
# to say what would have helped?** The outbreak was reported without an author's name in the
# *British Medical Journal* (1978, volume 1). We have the counts from the R package
# [outbreaks](https://cran.r-project.org/package=outbreaks), as de Vries et al. (2006) read them
# from that report's figure. Terms are explained as they come, and in the
# [glossary](../docs/glossary.md).
#
# This notebook follows no paper. It is the one to copy for a study of your own: save it as
# `notebooks/21_mine.py`, save `params/own_model.yaml` as `params/mine.yaml`, and write `"21_mine"`
# in the second cell of code. [A study of your own](../docs/own-study.md) and
# [Fitting a model](../docs/fitting.md) have the details.
#
# ## What we find
#
# With the settings as they come, one case at the start infects about three others, a number called
# R0. The model's *band*, the range that should hold 95% of the counts, does hold them. Yet the
# model ends the outbreak too slowly, and has far more boys fall ill than really did. A fit that
# looks good is not enough.
#
# We declare the model, fit it, check the fit, ask which parameter matters when, and try a what-if.

# %% tags=["parameters"]
overrides = {}

# %%
import warnings

import numpy as np
import pandas as pd

import epilib
from epilib.engine import Flow, Model, people, rate, simulate, steps
from epilib.inference.sobol import sobol
from epilib.report.style import PALETTE, band, curve, legend_above, panels, points
from epilib.report.text import latex
from epilib.study import Study

study = Study("14_own_model", overrides)
params = study.params

# %% [markdown]
# ## The model and the data
#
# We use the SIR model of [notebook 00](00_overview.ipynb). Susceptible boys $S$ become infectious,
# $I$, at a pace set by the transmission rate $\beta$, and recover at the rate $\gamma$. The data
# are a table by date. Ours come from the params file, which names their source. Yours can be any
# DataFrame, or a CSV or Excel file, with a blank wherever nothing was observed. That file also
# bounds the rates, and assumes one infectious boy on day 0, the day before the first count.

# %%
model = Model(
    "SIR",
    compartments={"S": "susceptible", "I": "infectious", "R": "recovered"},
    parameters={"N": people("boys"), "beta": rate("transmission"), "gamma": rate("recovery")},
    flows={
        "infection": Flow("S", "I", "beta * S * I / N"),
        "recovery": Flow("I", "R", "gamma * I"),
    },
    infected=["I"],
)
dates = pd.date_range(params.first_count, periods=len(params.in_bed))
table = pd.DataFrame({"in_bed": params.in_bed}, index=dates)

# %% [markdown]
# ## The fit
#
# One call finds the values that make the counts likeliest. It needs two assumptions from us. The
# first is what each column means: we take the boys in bed to be the infectious, `BED = "I"`.
# A column of new cases would be the flow `"infection"` instead. The second is the *noise*, the way
# in which counts scatter about the model. *Negative binomial* noise suits most counts: it grows
# with the count, by an amount that is fitted too.

# %%
BED = "I"  # the fit, the Sobol analysis and the what-if all read this compartment


def fitted(counts):
    """The model, fitted to a table of boys in bed. Any doubt about the fit is shown once."""
    with warnings.catch_warnings(action="ignore"):
        fit = epilib.fit(
            model,
            counts,
            {"in_bed": BED},
            params.parameters,
            params.initial,
            params.start,
            params.noise,
        )
    for doubt in fit.warnings:
        study.warn(f"The fit to {counts.in_bed.count()} counts is in doubt.", doubt)
    return fit


fit = fitted(table)
study.table(
    fit.estimates,
    "table1_estimates",
    """The fitted rates per day, and R0, the number that one case infects when all others are
    susceptible. Each has its standard error, and a 95% interval from low to high.""",
)
figure = fit.plot()
ticks = dates[:: len(dates) // 8 + 1]
figure.axes[0].set(xticks=ticks, xticklabels=ticks.strftime("%d %b\n%Y"), ylabel="Boys in bed")
study.figure(
    figure,
    "fig1_fit",
    "Boys in bed, and the fitted model. The band should hold 95% of the daily counts.",
)

# %% [markdown]
# The band is wide, and the curve runs below seven counts in a row, from 26 January to 1 February.
# The intervals say how far the counts leave each value open, *if the model is right*. A fit that
# does not converge, ends on a bound, or cannot tell its parameters apart says so in `fit.warnings`.
# `print(fit.report())` shows everything at once.
#
# ## Checks on what the fit never saw
#
# A model is bent towards its data, so agreeing with them proves little. We make two harder checks.
# First we fit the first ten counts alone, and see whether that band holds the last four. Then we
# ask how many boys fell ill in all, which the school reported and no fit has seen. In the model,
# that is everyone infected, $N - S$. For its range we draw parameter values from the *posterior*,
# that is, in proportion to how well they suit the data.

# %%
days = np.arange((dates[-1] - fit.start).days + 1)
early = fitted(table.head(params.days_seen).reindex(dates))
held = table.in_bed.between(early.curve.in_bed_low, early.curve.in_bed_high)[params.days_seen :]

draws = fit.sample(seed=params.seed)
drawn = fit.values | {name: draws[name].to_numpy() for name in fit.values if name in draws}
ill = simulate(model, drawn, fit.initial, days, ["N - S"])["N - S"][:, -1]
low, high = np.quantile(ill, [0.025, 0.975])

checks = {
    "Later counts inside the early fit's band": (f"{held.sum()}", f"{len(held)}"),
    "Boys who fell ill": (f"{low:.0f} to {high:.0f}", f"{params.ill_in_all}"),
}
study.table(
    pd.DataFrame(checks, index=["model", "observed"]).T.rename_axis("check"),
    "table2_checks",
    "The model against what its fit never saw. The range of boys is a 95% one.",
)

# %% [markdown]
# The model fails both. The early fit's band holds one of the four later counts, because the real
# outbreak ended faster. And to keep so many beds filled, the model has over 90% of the school fall
# ill, where two thirds did. The counts add up to 1,559 days in bed, three for each of the 512 boys,
# while the model's mean stay, $1/\gamma$, is under two days. So being in bed is probably not the
# same as being infectious. The interval of R0 allows for none of this.
#
# ## Which parameter matters when?
#
# A *Sobol analysis* varies all the parameters at once, and asks what share of the variance of a
# result is due to each. A parameter's *total index* includes what it does together with others.
# `sobol` hands our function a batch of values, which `simulate` runs in one call.


# %%
def in_bed(theta):
    """The boys in bed on each day, with a row for each set of values in `theta`."""
    return simulate(model, fit.values | theta, fit.initial, days, [BED])


shares = np.array([1 - params.sobol.spread, 1 + params.sobol.spread])
ranges = {name: fit.values[name] * shares for name in fit.values if name in draws}
indices = sobol(in_bed, ranges, params.sobol.base, params.seed)

figure, axes = panels()
for name, rows in indices[indices.order == "ST"].groupby("parameter"):
    axes.plot(rows.day, rows.value, label=latex(name))
axes.set(xlabel=f"Days since {fit.start:%d %B %Y}", ylabel="Total Sobol index of boys in bed")
legend_above(figure)
study.figure(
    figure,
    "fig2_sobol",
    f"""Each parameter's share in the variance of the boys in bed, when each varies by
    {params.sobol.spread:.0%} either way. Day 0 has no indices, since all runs start alike.""",
)

# %% [markdown]
# Transmission rules the rise and also the fall, because it sets how early the outbreak comes. Only
# at the peak, where a shift in time changes little, does recovery matter more.
#
# ## What if the school had acted?
#
# Suppose that the school had cut transmission part-way through, say by keeping the boys apart. The
# size of the cut is our assumption. `steps` makes $\beta$ change on that day, in every draw.

# %%
cut = steps([params.what_if.day], [drawn["beta"], params.what_if.transmission * drawn["beta"]])
worlds = {"As fitted": drawn, "With the cut": drawn | {"beta": cut}}

figure, axes = panels()
points(
    axes, table.in_bed.set_axis((dates - fit.start).days), "Observed", color="#222222", markersize=4
)
for (label, values), colour in zip(worlds.items(), PALETTE, strict=False):
    runs = simulate(model, values, fit.initial, days, [BED])[BED]
    low, middle, high = np.quantile(runs, [0.025, 0.5, 0.975], axis=0)
    curve(axes, pd.Series(middle, days), label, color=colour)
    band(axes, days, low, high, colour)
axes.set(xlabel=f"Days since {fit.start:%d %B %Y}", ylabel="Boys in bed")
legend_above(figure)
study.figure(
    figure,
    "fig3_what_if",
    f"""Boys in bed as fitted, and if transmission had fallen to {params.what_if.transmission:.0%}
    on day {params.what_if.day}, which is an assumption. The bands hold 95% of the posterior's
    curves, without the noise of the counts.""",
)

# %% [markdown]
# Halving transmission on day 4 lowers the peak by more than half, and draws the outbreak out. The
# bands show only our doubt about the parameters. The failed checks show that the doubt about the
# model is larger, so take the direction of this result more seriously than its size.
#
# ## What to try
#
# - Set `overrides = {"noise": "poisson"}`. The intervals shrink, and a warning says why they should
#   not be believed.
# - Set `overrides = {"days_seen": 4}`, so that the second fit sees only the rise. What does it warn
#   of?
# - Keep the boys in bed apart from the infectious. Add a compartment `"B"`, end the recovery flow
#   there, add `Flow("B", "R", "delta * B")`, and set `BED = "B"`. Declare `delta` as `w` is below.
#   Start it at 0.5, with a high of 5. Is that enough to pass both checks?
# - Let immunity wane. Add a parameter `"w": rate("waning")` and a flow `Flow("R", "S", "w * R")` to
#   the model, and `w: {start: 0.01, low: 0, high: 1}` under `parameters` in the params file. Do the
#   counts ask for it? In code, write that range as `epilib.inference.fitting.Free(0.01, 0, 1)`.
