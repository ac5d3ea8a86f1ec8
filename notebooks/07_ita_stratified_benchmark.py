# %% [markdown]
# # Age bands, and the Wuhan benchmark
#
# In March 2020 a task force at Brazil's ITA set out a family of models with age bands and regions.
# Its report has one numerical result: that its SEAIR model matches the model of Prem et al. for
# Wuhan within 1%. Does it?

# %% tags=["parameters"]
overrides = {}  # changes to params/ita.yaml, such as {"runs": 50}

# %%
from itertools import product

import numpy as np
import pandas as pd

from epilib import engine
from epilib.data.demography import wuhan
from epilib.engine import Strata, reproduction_number, simulate
from epilib.models.ita import SEAHIR_Q, SEAIR, SEIR
from epilib.report.diagram import diagram
from epilib.report.study import Study
from epilib.report.style import PALETTE, band, legend_above, panels
from epilib.report.text import glossary, say, show, typeset
from epilib.studies.scenarios import Experiment
from epilib.studies.wuhan import prem_settings, spectral_radius

study = Study("07_ita_stratified_benchmark", overrides)
params = study.params

# %% [markdown]
# ## The models
#
# The largest is SEAHIR-Q, in which a positive test sends people into quarantine. Without testing it
# is SEAHIR; without the hospital, SEAIR; then SEIR and SIR.

# %%
places = {"S": (0.2, 0), "E": (1, 0), "I": (2, 1), "A": (2, -1), "Q_I": (3, 1), "Q_A": (3, -2)}
places |= {"H": (4, 2.3), "R": (4, -1), "D": (4.9, 2.3)}
study.figure(diagram(SEAHIR_Q, places), "fig01_seahir_q", "The SEAHIR-Q model, corrected.")
typeset(engine.equations(SEAHIR_Q))
show(glossary(SEAHIR_Q))

# %% [markdown]
# $M$ counts cases and $L$ intensive care. With age bands, each band $k$ has these equations, and
# feels $\lambda_k = \beta \sum_j C_{kj} (I_j + \alpha A_j) / N_j$, where one person of band $k$
# meets $C_{kj}$ people of band $j$ a day.
#
# **Errata.** The report divides by the whole population in place of $N_j$; we will see what that
# does. It also drops the incubation rate from several equations, sums over regions where ages are
# meant, gives deaths a minus sign, and feeds $R$ from quarantine at the rate of admission, which
# loses people. `docs/errata.md` lists them all.
#
# ## The report's tables

# %%
disease = params.disease
rows = [
    ("R0", "reproduction number", "3.28 (1.4 to 6.49)", "{} to {}".format(*params.r0_range)),
    ("d_I", "days infectious", "3 to 7", disease.infectious_days),
    ("d_L", "days of incubation", "4.6 to 9", disease.incubation_days),
    ("d_A", "days in hospital or intensive care", "8 (4 to 15)", disease.hospital_days),
    ("γ, a, γ_HR", "the rates of those three", "1 − exp(−1/d)", "the same"),
    ("α", "infectiousness of the asymptomatic", "0.25", disease.alpha),
    ("ρ", "share with symptoms", "0.4 under 20, else 0.8", "by age, from params"),
    ("T_C", "share who die", "3.7%", "Table 2"),
    ("φ", "share who need a hospital", "15%", "Table 4"),
    ("η", "share who need intensive care", "5%", f"{disease.icu_share:.3g} φ"),
    ("T_LC", "share of patients who die", "about 8%", "T_C / φ"),
    ("Λ", "births per person and day", "3.9e-5", disease.births_per_day),
    ("μ_eq", "natural deaths per person and day", "1.6e-5", "Table 5"),
    ("d_C, d_H, d_U, d_O", "other durations", "15, 6, 8, 14", "in no equation"),
]
table = pd.DataFrame(rows, columns=["symbol", "meaning", "report", "used here"]).astype(str)
study.table(table, "table1_parameters", "The report's parameters.")

# %%
tables = {
    "table2_fatality": ("percent who die", disease.fatality_percent),
    "table3_ages": ("percent of Brazil", params.report_ages_percent),
    "table4_hospital": ("percent who need a hospital", disease.hospital_percent),
    "table5_natural_deaths": ("deaths per 1,000 a year", disease.deaths_per_1000_a_year),
}
for name, (meaning, values) in tables.items():
    table = pd.DataFrame([values], index=pd.Index([meaning], name="from age"))
    study.table(table, name, f"By age: {meaning}.")

# %%
ages = pd.Series(params.report_ages_percent)
by_age = [pd.Series(values).reindex(ages.index, method="ffill") for _, values in tables.values()]
fatality, _, hospital, natural = (np.average(values, weights=ages) for values in by_age)
say(f"""The tables disagree. Over Brazil's ages, Tables 2 and 4 give a fatality of {fatality:.2f}%
    and a hospital share of {hospital:.2f}%, about a third of Table 1's. We use the values by
    age.""")
study.check("weighted_tables", [fatality, hospital, 100 * fatality / hospital])
study.check("natural_deaths", natural / 365_000)
study.verdicts()

# %% [markdown]
# ## The benchmark
#
# Prem's model is SEAIR without deaths, advanced in daily steps. We run the same declaration both
# ways, in steps and as differential equations, **replaying** Prem's settings. Each of four cases is
# an ensemble over $R_0$, summed up by its median.

# %%
people, size = wuhan(), params.wuhan.population
r0 = np.linspace(*params.r0_range, params.runs)
cases = list(product(params.wuhan.infectious_days, params.wuhan.seeded_shares))


def settings(days, label, r0=r0):
    return prem_settings(params, people, r0, days, params.wuhan.seeded_shares[label])


def percent(settings, output="M", **changes):
    """Cumulative cases of each run, in percent of the population."""
    return 100 * simulate(**settings | changes, outputs=[output], sum_over="age")[output] / size


# %%
def peak_day(runs):
    return np.median(np.diff(runs), axis=0).argmax() + 1


stepped = {case: percent(settings(*case), step=1) for case in cases}
solved = {case: percent(settings(*case)) for case in cases}

# %%
rows = []
for case in cases:
    prem, ours = np.median(stepped[case], axis=0), np.median(solved[case], axis=0)
    error, gap = 100 * (ours[-1] / prem[-1] - 1), np.abs(ours - prem).max()
    shift = peak_day(solved[case]) - peak_day(stepped[case])
    rows.append([*case, prem[-1], ours[-1], error, shift, gap])
columns = ["Prem (%)", "ODE (%)", "error (%)", "shift of the peak (days)", "largest gap (points)"]
benchmark = pd.DataFrame(rows, columns=["d_I", "I0", *columns])
study.table(benchmark, "extra_benchmark", "Final sizes in the four cases, and gaps in the rise.")

# %%
say(f"""The two agree within {benchmark["error (%)"].abs().max():.2f}% in final size, so the claim
    holds, for the corrected equations. "I0 = {cases[0][1]}" is a label: it means
    {params.wuhan.seeded_shares[cases[0][1]] * size:,.0f} people.""")
shown = max(params.wuhan.infectious_days), min(params.wuhan.seeded_shares)  # the report's figure
study.check("prem", benchmark["Prem (%)"])
study.check("final_size", benchmark["error (%)"].abs())
study.check("rise", benchmark[columns[3:]].abs().max())
study.check(
    "attack_rates", percent(settings(*shown, [1.6, 2, 2.3, 2.5, 3]), "E + M", step=1)[:, -1]
)

# %% [markdown]
# ## The plateau of Figure 2
#
# The report's figure shows one of these cases, and both of its curves end above 67%.

# %%
prem_r0 = params.wuhan.posterior_median_r0
plain = settings(*shown, prem_r0)
all_clinical = {name: plain["values"][name] for name in SEIR.parameters}
other_model = percent(plain, model=SEIR, values=all_clinical, step=1)

# %%
figure, axes = panels(height=4)
low, middle, high = np.quantile(solved[shown], [0, 0.5, 1], axis=0)
band(axes, range(len(low)), low, high, PALETTE[0], label="SEAIR, all runs")
axes.plot(middle, label="SEAIR, median")
axes.plot(np.median(stepped[shown], axis=0), "--", label="Prem's daily steps, median")
axes.plot(other_model, ":", label=f"Prem without asymptomatic cases, $R_0$ = {prem_r0:.2f}")
axes.set(xlabel="Day", ylabel="Cumulative cases (%)", xlim=(0, 400))
legend_above(figure, 2)
study.figure(figure, "fig02_wuhan", "The Wuhan benchmark under the report's stated protocol.")

# %%
ours, prem = np.median(solved[shown][:, -1]), np.median(stepped[shown][:, -1])
say(f"""The stated protocol ends at {ours:.1f}%, not 67%. A different model, Prem's plain SEIR at
    the median $R_0$ of Prem's own draws, ends at {other_model[-1]:.1f}%. So the report's "Prem"
    curve is most likely that model. What its own curve is, we could not find.""")
study.check("figure_gap", 100 * (ours / prem - 1))
study.check("plateau", ours)
study.check("prem_plateau", other_model[-1])
study.verdicts()

# %% [markdown]
# ## What the printed equations give
#
# The report scales its matrix to a spectral radius of 1, sets $\beta = R_0 \gamma$, and multiplies
# by $S_k / N$. That counts each band's small share of the population twice: once in the matrix, and
# once in the denominator. Below we try three denominators, each folded into the matrix.

# %%
base = settings(*shown)
sizes, raw = base["strata"].population, base["strata"].contacts
P = np.divide.outer(sizes, sizes)
printed = (raw + raw.T * P) / 2 * P
printed /= spectral_radius(printed)
readings = {
    "As printed: $S_k / N$": printed * sizes / size,
    "With $S_k / N_k$": printed / P,
    "With $S_k / N_j$": printed,
}

as_printed = base | {"values": base["values"] | {"beta": r0[:, None] * base["values"]["gamma"]}}
as_printed["initial"] = {"S": sizes, "I": params.wuhan.seeded_shares[shown[1]] * sizes}
runs = {
    name: percent(as_printed, strata=Strata(sizes, matrix)) for name, matrix in readings.items()
}

# %%
harmless = disease.without_deaths().model_copy(update={"infectious_days": shown[0]})
proper = Experiment(SEAIR, harmless, people.scaled_to(size))
seeds = params.wuhan.seeded_shares[shown[1]] * size
run = proper.run(r0, seeds, params.wuhan.days, ["M"], sum_over="age")
runs["Reciprocal contacts, true $R_0$"] = 100 * run["M"] / size

# %%
figure, axes = panels(height=4)
axes.plot(np.median(stepped[shown], axis=0), "--", color="black", label="Prem")
for name, run in runs.items():
    axes.plot(np.median(run, axis=0), label=name)
axes.set(xlabel="Day", ylabel="Cumulative cases (%), median")
legend_above(figure, 3)
study.figure(figure, "extra_printed_equations", "The equations as printed, and three repairs.")

# %%
final = [np.median(run[:, -1]) for run in runs.values()]
true_r = (
    reproduction_number(SEAIR, as_printed["values"], Strata(sizes, printed * sizes / size))[0]
    / r0[0]
)
prem_r = reproduction_number(SEAIR, base["values"], base["strata"])[0] / r0[0]
say(f"""As printed there is **no epidemic**: the true reproduction number is {true_r:.3f} $R_0$,
    and cases end at {final[0]:.3f}%. Prem's own $R_0$ is a label too, since the true number is
    {prem_r:.2f} of it. That is why a true $R_0$ gives more, {final[-1]:.1f}%. Notebooks 08 and 09
    use the true one.""")
study.check("true_r", true_r)
study.check("as_printed", final[0])
study.verdicts()
