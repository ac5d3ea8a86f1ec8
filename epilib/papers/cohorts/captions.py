"""What notebook 10's figures say of themselves: a caption, and a text for who cannot see them."""

from matplotlib.figure import Figure

from epilib.report.text import day_of, escape
from epilib.study import Study

_FIGURES = {
    "fig01_data": (
        "New cases and deaths reported each day in {place}, from {start} to {end}.",
        "Two charts by date, of daily cases and daily deaths, each with its 7-day mean as a line.",
    ),
    "fig02_model": (
        """The two-cohort model, as we reconstruct it. Each arrow is a flow of people per day.
        Behaviour $B$ and the lockdown $K$ both cut the rate of infection $\\lambda$.""",
        "A box for each group of people, joined by arrows. The two cuts point at the first arrow.",
    ),
    "extra_traces": (
        """Two of the MCMC's chains under each reading, for four of the parameters. Chains that have
        converged look like noise, with no drift, and cover the same values wherever they began.""",
        "Eight charts of a parameter's value against the step, each with two overlapping chains.",
    ),
    "extra_posterior_bands": (
        """Weekly cases and deaths in {place}, against the cohort model's median predictions. The
        90% bands allow both for the uncertain parameters and for the scatter of the reports, so
        about one point in ten should lie outside them.""",
        "Four charts of weekly reports as points, with the model's line inside a shaded band.",
    ),
    "extra_corner": (
        """The posterior for {place}, by pairs of parameters. The outlines hold 50% and 90% of the
        draws, and each axis spans the parameter's whole range. Times $T$ are in days.""",
        "A triangle of small charts, with outlines for pairs of parameters and histograms on top.",
    ),
    "extra_cuts": (
        """The two cuts in transmission that the model finds for {place} (top), and the reproduction
        number that results (bottom), as posterior medians and 90% bands. The epidemic shrinks
        where $R_t$ is below the level line at 1.""",
        "For each reading, the two cuts rising from zero by date, and below them Rt falling.",
    ),
    "extra_cohorts": (
        """The people who are ill on each day in the model for {place}, by cohort: posterior medians
        and 90% bands. The data hold no ages, so the split rests on the assumed share $f$.""",
        "For each reading, the numbers of old and of young people who are ill, as curves by date.",
    ),
    "extra_fit": (
        """Running totals in {place}, against the cohort model. Each refit is the most probable draw
        of a posterior that was fitted to weekly cases and deaths alone.""",
        "A chart by date for each series of reported totals, with the model's curves along them.",
    ),
    "extra_counterfactuals": (
        """Total cases in {place}, on a logarithmic scale, if one thing is changed in the refit in
        which only the young transmit. Nobody in the model reacts, so these are not forecasts.""",
        "Curves of total cases by date on a logarithmic scale, which branch from the fitted one.",
    ),
}


def present(study: Study, name: str, figure: Figure) -> None:
    """Save a figure under its name, and show it with its caption."""
    params, (caption, alt) = study.params, _FIGURES[name]
    days = {"start": day_of(params.start), "end": day_of(params.end)}
    caption = caption.format(place=escape(params.country), **days)
    study.figure(figure, name, caption, needs_data=name != "fig02_model", alt=alt)
