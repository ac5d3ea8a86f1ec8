# %% [markdown]
# # What matters in the second wave
#
# The second wave keeps the model of notebook 02 and changes two schedules. Transmission moves
# from $\beta_6$ to $\beta_5$ around day $x_0$. Fatality falls from $\delta_0$ to $\delta_1$ around
# day $dat$, with steepness $\mu$. That makes thirteen parameters. Do the new ones matter?

# %% tags=["parameters"]
overrides = {}  # changes to params/germany.yaml, such as {"sobol.base": 1024}

# %%
from functools import partial

from epilib.inference.sobol import sobol
from epilib.models.germany import second_wave
from epilib.report.charts import sobol_bars
from epilib.report.study import Study
from epilib.report.text import latex, say
from epilib.studies.sensitivity import beside_published, peaks

study = Study("03_sensitivity_wave2", overrides)
params = study.params

# %% [markdown]
# As before, a *first-order* index is the share of an output's variance that a parameter causes
# alone, and a *total* index includes what it causes with others.

# %%
ranges, design = params.wave2.ranges, params.sobol
outputs = peaks(partial(second_wave, rising=False), design.infected, design.days)
indices = sobol(outputs, ranges, design.base, params.seed)
caption = f"""Sobol indices of the second wave with 95% intervals,
    from {design.base * (len(ranges) + 2):,} runs (base {design.base:,})."""
study.figure(sobol_bars(indices), "fig08_sobol_wave2", caption)

# %%
total = indices.query("order == 'ST'").groupby("parameter").value.max()
say(f"""{latex(total.idxmax())} leads again, at {total.max():.2f}. Of the new parameters, the late
    fatality $\\delta_1$ reaches {total.delta_1:.2f}, for deaths. The early one reaches
    {total.delta_0:.2f}, the date of the change {total.dat:.2f} and its steepness
    {total.mu:.3f}.""")

# %% [markdown]
# None of the four moves the peak of detected cases. The paper goes on to fit three of them to
# cases alone; notebook 04 shows what comes of that.
#
# ## Against the paper

# %%
same = sobol(outputs, ranges, design.paper_base, second_order=True, skip=design.paper_base)
designs = {"its sample": same, "our sample": indices}
table = beside_published(params.published.wave2_total_indices, designs)
study.table(
    table.round(3), "extra_sobol_wave2", "Total indices of the second wave, and the paper's."
)

# %%
gaps = table.sub(table.paper, axis=0).abs().max()
say(f"""The paper's own sample gives its bars within {gaps["its sample"]:.4f}, and our larger one
    moves them by {gaps["our sample"]:.3f} at most.""")
study.check("same_design", gaps["its sample"])
study.check("large_design", gaps["our sample"])
study.check("negligible", total[["gamma", "k", "x_0", "sigma", "mu", "dat"]].max())
study.verdicts()

# %% [markdown]
# **Erratum.** The paper's formula for this wave names its transmission levels $\beta_4$ (early) and
# $\beta_5$ (late). Its tables and figures use $\beta_6$ (early) and $\beta_5$ (late), as we do.
