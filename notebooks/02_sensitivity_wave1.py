# %% [markdown]
# # The SEIARD model, and what matters in the first wave
#
# Araujo's model asks what happens when many infections go unseen. A share $p$ of them is detected
# and isolated, which scales their infectiousness by $q$. The rest walk free. Only detected cases
# die, a share $\delta$ of them. Which of these numbers must be fitted, and which can be fixed?

# %% tags=["parameters"]
overrides = {}  # changes to params/germany.yaml, such as {"sobol.base": 1024}

# %%
import numpy as np
import sympy

from epilib import engine
from epilib.inference.sobol import sobol
from epilib.models.germany import SEIARD, first_wave
from epilib.report.charts import sobol_bars
from epilib.report.diagram import diagram
from epilib.report.study import Study
from epilib.report.style import panels
from epilib.report.text import glossary, latex, say, typeset
from epilib.studies.sensitivity import beside_published, peaks

study = Study("02_sensitivity_wave1", overrides)
params = study.params

# %% [markdown]
# ## The model

# %%
places = {"S": (0, 0), "E": (1, 0), "I": (2, 1), "I_D": (2, -0.5)}
places |= {"R": (3, 1), "R_D": (3, 0), "D": (3, -1)}
figure = diagram(SEIARD, places, like={"I": "A"})
study.figure(figure, "fig03_seiard", "The SEIARD model, with each flow in people per day.")
typeset(engine.equations(SEIARD))

# %%
study.table(glossary(SEIARD), "table2_symbols", "The symbols. C counts the detected cases.")

# %% [markdown]
# The units of every flow were checked when the model was declared. Counting people as shares of
# $N$, and time as $\tau = \gamma t$, leaves no units at all:

# %%
scaled = engine.dimensionless(SEIARD, "gamma")
typeset(scaled)

# %% [markdown]
# ## Equilibria and $R_0$
#
# Nothing changes once nobody is infected, whatever the number of susceptibles. The Jacobian of
# $(S, E, I, I_D)$ shows what happens near such a state.

# %%
[disease_free] = engine.equilibria(SEIARD)
J = engine.jacobian(SEIARD, ["S", "E", "I", "I_D"])
say("Equilibria: " + ", ".join(f"{latex(k.name)} = {v}" for k, v in disease_free.items()))
typeset(J=J, J_0=J.subs(disease_free))

# %% [markdown]
# The first column of $J_0$ is zero, so one eigenvalue is too, and the paper leaves stability open.
# The next-generation matrix $FV^{-1}$ settles it: a few infections grow when $R_t > 1$.

# %%
F, V = engine.next_generation(SEIARD)
R0 = engine.basic_reproduction_number(SEIARD)
typeset(F=F, V=V, R_0=R0, R_t=engine.effective_reproduction_number(SEIARD))

# %% [markdown]
# **Errata.** The paper's $R_0$ is right, though it is defined there for a fully *immune*
# population where a susceptible one is meant. Its Jacobian has a minus sign in row 2, column 1.
# It writes $\gamma_S$ for $\gamma_D$ in the equation for $D$, scales $R - D$ where $R_D$ belongs,
# and labels the arrow to $D$ with $\delta$, which is a probability and not the rate.

# %%
beta, p, q, delta, gamma, gamma_D = sympy.symbols("beta p q delta gamma gamma_D")
printed_R0 = beta * (gamma_D * (1 - p) + gamma * (1 - delta) * p * q) / (gamma * gamma_D)
S, I, I_D = sympy.symbols("S^* I^* I_D^*")
study.check("r0_formula", sympy.simplify(R0 - printed_R0) == 0)
study.check("dimensionless", sympy.simplify(scaled[0].rhs + beta * S * (I + q * I_D) / gamma) == 0)
study.check("jacobian_sign", sympy.simplify(J[1, 0] / J[0, 0]))
study.check("zero_eigenvalue", J.subs(disease_free).det() == 0)

# %% [markdown]
# More testing lowers $R_0$, and leakier isolation raises it, both in straight lines.

# %%
shares = np.linspace(0, 1, 101)
figure, axes = panels(1, 2, sharey=True)
for panel, name in zip(axes, "pq", strict=True):
    numbers = engine.reproduction_number(SEIARD, params.r0_example | {name: shares})
    panel.plot(shares, numbers)
    panel.set(
        xlabel=f"{latex(name)}, {SEIARD.parameters[name].meaning.split(',')[0]}", ylabel="$R_0$"
    )
    study.check(f"r0_against_{name}", numbers[[0, 99]])
caption = "R0 against detection and against isolation. The paper's δ is not stated; it is deduced."
study.figure(figure, "fig06_r0", caption)
study.verdicts()

# %% [markdown]
# ## Sobol indices
#
# In the first wave, transmission moves from $\beta_0$ to $\beta_1$ along a logistic curve with
# midpoint $x_0$ and steepness $k$. Let all ten parameters vary over wide ranges. A *first-order*
# index is the share of an output's variance that one parameter causes alone. A *total* index adds
# what it causes together with others; near zero, the parameter can be fixed.

# %%
ranges, design = params.wave1.ranges, params.sobol
outputs = peaks(first_wave, design.infected, design.days)
indices = sobol(outputs, ranges, design.base, params.seed)
caption = f"""Sobol indices of the first wave with 95% intervals,
    from {design.base * (len(ranges) + 2):,} runs (base {design.base:,})."""
study.figure(sobol_bars(indices), "fig07_sobol_wave1", caption)

# %%
total = indices.query("order == 'ST'").groupby("parameter").value.max()
idle = total.index[total < 0.05]
say(f"""{latex(total.idxmax())} leads, with a total index of up to {total.max():.2f}.
    {", ".join(map(latex, idle))} stay under 0.05 for every output.""")

# %% [markdown]
# The paper drew a much smaller sample. Drawing the very same points should give its very bars.

# %%
small = {"base": design.paper_base, "second_order": True, "skip": design.paper_base}
designs = {"its sample": sobol(outputs, ranges, **small), "our sample": indices}
designs["peak of D itself"] = sobol(
    peaks(first_wave, design.infected, design.days, daily=False), ranges, **small
)
table = beside_published(params.published.wave1_total_indices, designs)
study.table(
    table.round(3), "extra_sobol_wave1", "Total indices of the first wave, and the paper's."
)

# %%
gaps = table.sub(table.paper, axis=0).abs().max()
say(f"""**Erratum.** The paper calls its second output the peak of $D$. Its bars match the peak of
    *daily* deaths within {gaps["its sample"]:.4f}, and miss the peak of $D$ by up to
    {gaps["peak of D itself"]:.2f}. Its ranking holds in our larger sample.""")
study.check("same_design", gaps["its sample"])
study.check("large_design", gaps["our sample"])
study.check("peak_of_d", gaps["peak of D itself"])
study.check("negligible", total[["gamma", "k", "x_0", "sigma"]].max())
study.verdicts()
