# The captions of notebook 10's figures. ../captions.py explains the keys.

fig01_data:
  caption: New cases and deaths reported each day in {place}, from {params.start} to {params.end}.
  alt: Two charts by date, of daily cases and daily deaths, each with its 7-day mean as a line.
fig02_model:
  caption: The two-cohort model, as we reconstruct it. Each arrow is a flow of people per day. Behaviour $B$ and the
    lockdown $K$ both cut the rate of infection $\lambda$.
  alt: A box for each group of people, joined by arrows. The two cuts point at the first arrow.
  without_data: true
extra_traces:
  caption: Two of the MCMC's chains under each reading, for four of the parameters. Chains that have converged look like
    noise, with no drift, and cover the same values wherever they began.
  alt: Eight charts of a parameter's value against the step, each with two overlapping chains.
extra_posterior_bands:
  caption: Weekly cases and deaths in {place}, against the cohort model's median predictions. The 90% bands allow both for
    the uncertain parameters and for the scatter of the reports, so about one point in ten should lie outside them.
  alt: Four charts of weekly reports as points, with the model's line inside a shaded band.
extra_corner:
  caption: The posterior for {place}, by pairs of parameters. The outlines hold 50% and 90% of the draws, and each axis
    spans the parameter's whole range. Times $T$ are in days.
  alt: A triangle of small charts, with outlines for pairs of parameters and histograms on top.
extra_cuts:
  caption: The two cuts in transmission that the model finds for {place} (top), and the reproduction number that results
    (bottom), as posterior medians and 90% bands. The epidemic shrinks where $R_t$ is below the level line at 1.
  alt: For each reading, the two cuts rising from zero by date, and below them Rt falling.
extra_cohorts:
  caption: "The people who are ill on each day in the model for {place}, by cohort: posterior medians and 90% bands. The
    data hold no ages, so the split rests on the assumed share $f$."
  alt: For each reading, the numbers of old and of young people who are ill, as curves by date.
extra_fit:
  caption: Running totals in {place}, against the cohort model. Each refit is the most probable draw of a posterior that
    was fitted to weekly cases and deaths alone.
  alt: A chart by date for each series of reported totals, with the model's curves along them.
extra_counterfactuals:
  caption: Total cases in {place}, on a logarithmic scale, if one thing is changed in the refit in which only the young
    transmit. Nobody in the model reacts, so these are not forecasts.
  alt: Curves of total cases by date on a logarithmic scale, which branch from the fitted one.
