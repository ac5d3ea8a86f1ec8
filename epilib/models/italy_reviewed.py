"""Three of the models that the Italy paper reviews. The fourth is its own SEIRD."""

from collections.abc import Mapping

from epilib.engine import Flow, Model, Schedule, number, people, rate, share, steps

__all__ = ["SEPIAHQRD", "SIDARTHE", "SIRD", "in_phases"]

# Calafiore, Novara and Possieri. Compartments count people in units of alpha, the under-reporting.
SIRD = Model(
    "SIRD",
    compartments={"S": "susceptible", "I": "active cases", "R": "recovered", "D": "dead"},
    parameters={
        "beta": rate("transmission rate"),
        "gamma": rate("recovery rate"),
        "nu": rate("death rate"),
        "alpha": number("infections for each one that is reported"),
    },
    flows={
        "infection": Flow("S", "I", "beta * S * I / (S + I)"),
        "recovery": Flow("I", "R", "gamma * I"),
        "death": Flow("I", "D", "nu * I"),
    },
    definitions={"deaths": "alpha * D"},
    infected=["I"],
)

# Gatto et al., in one community, with the two terms that the review drops.
SEPIAHQRD = Model(
    "SEPIAHQRD",
    compartments={
        "S": "susceptible",
        "E": "exposed",
        "P": "presymptomatic",
        "I": "symptomatic",
        "A": "asymptomatic",
        "H": "in hospital",
        "Q": "in quarantine",
        "R": "recovered",
        "D": "dead",
    },
    parameters={
        **{f"beta_{name}": rate(f"transmission from {name}") for name in "PIA"},
        **{f"delta_{name}": rate(f"1 / time in {name}") for name in "EP"},
        **{f"gamma_{name}": rate(f"recovery from {name}") for name in "IAHQ"},
        **{f"alpha_{name}": rate(f"death rate in {name}") for name in "IH"},
        "sigma": share("share who get symptoms"),
        "eta": rate("isolation rate of the symptomatic"),
        "zeta": share("share of the isolated who stay at home"),
    },
    definitions={
        "N": "S + E + P + I + A + R",
        "lamda": "(beta_P * P + beta_I * I + beta_A * A) / N",
    },
    flows={
        "infection": Flow("S", "E", "lamda * S"),
        "incubation": Flow("E", "P", "delta_E * E"),
        "onset": Flow("P", "I", "sigma * delta_P * P"),
        "no_onset": Flow("P", "A", "(1 - sigma) * delta_P * P"),
        "admission": Flow("I", "H", "(1 - zeta) * eta * I"),
        "quarantine": Flow("I", "Q", "zeta * eta * I"),
        **{f"recovery_{name}": Flow(name, "R", f"gamma_{name} * {name}") for name in "IAHQ"},
        **{f"death_{name}": Flow(name, "D", f"alpha_{name} * {name}") for name in "IH"},
    },
    infected=["E", "P", "I", "A"],
)

# Giordano et al. Its letters are its own: R is "recognised", H "healed" and E "extinct".
SIDARTHE = Model(
    "SIDARTHE",
    compartments={
        "S": "susceptible",
        "I": "no symptoms, undetected",
        "D": "no symptoms, detected",
        "A": "symptoms, undetected",
        "R": "symptoms, detected",
        "T": "life threatened",
        "H": "healed",
        "E": "dead",
    },
    parameters={
        "N": people("population"),
        "alpha": rate("transmission from I"),
        "beta": rate("transmission from D"),
        "gamma": rate("transmission from A"),
        "delta": rate("transmission from R"),
        "epsilon": rate("detection of I"),
        "theta": rate("detection of A"),
        "zeta": rate("onset of symptoms in I"),
        "eta": rate("onset of symptoms in D"),
        "mu": rate("worsening of A"),
        "nu": rate("worsening of R"),
        "tau": rate("death rate of T"),
        "lamda": rate("healing of I"),
        "rho": rate("healing of D"),
        "kappa": rate("healing of A"),
        "xi": rate("healing of R"),
        "sigma": rate("healing of T"),
    },
    flows={
        "infection": Flow("S", "I", "Phi * S"),
        "detection_I": Flow("I", "D", "epsilon * I"),
        "detection_A": Flow("A", "R", "theta * A"),
        "onset_I": Flow("I", "A", "zeta * I"),
        "onset_D": Flow("D", "R", "eta * D"),
        "worsening_A": Flow("A", "T", "mu * A"),
        "worsening_R": Flow("R", "T", "nu * R"),
        "healing_I": Flow("I", "H", "lamda * I"),
        "healing_D": Flow("D", "H", "rho * D"),
        "healing_A": Flow("A", "H", "kappa * A"),
        "healing_R": Flow("R", "H", "xi * R"),
        "healing_T": Flow("T", "H", "sigma * T"),
        "death": Flow("T", "E", "tau * T"),
    },
    definitions={
        "Phi": "(alpha * I + beta * D + gamma * A + delta * R) / N",
        "active": "I + D + A + R + T",
        "diagnosed": "detection_I + detection_A + worsening_A",
    },
    infected=["I", "D", "A", "R"],
)


def in_phases(changes: Mapping[int, Mapping[str, float]]) -> dict[str, Schedule]:
    """Steps from the values of a first day and, by later day, those that change."""
    days, phases = sorted(changes), list[dict[str, float]]()
    for day in days:
        phases.append({**(phases[-1] if phases else {}), **changes[day]})
    return {name: steps(days[1:], [phase[name] for phase in phases]) for name in phases[0]}
