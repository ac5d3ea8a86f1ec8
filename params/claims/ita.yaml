# What the ITA task force's report (2020) claims, by the notebook that checks it.
# The report prints no result for Brazil; tests hold those runs to independent ones.

07_ita_stratified_benchmark:
  weighted_tables:
    {claim: "T_C, φ and T_C/φ in percent, from the tables by age", where: Tables 1 to 4, basis: derived, published: [3.7, 15, 8], expected: [1.18, 4.26, 27.7], tolerance: 1%, needs_data: false,
     differs: Table 1 contradicts Tables 2 to 4.}
  natural_deaths: {claim: "Natural deaths per person and day, from the table by age", where: Tables 1 and 5, basis: derived, published: 1.6e-5, tolerance: 5%, needs_data: false, note: Table 5 gives no unit of time; it is per year.}
  prem: {claim: "Median final size of Prem's scheme in the four cases, in percent", where: Section 6, basis: replay, published: none, expected: [60.7480, 60.9518, 60.6410, 60.8445], tolerance: 0.001, note: Held to the output of Prem's own program.}
  final_size: {claim: "Error in final size against Prem in the four cases, in percent", where: Section 6, basis: replay, published: under 1, at_most: 1, note: With the force of infection corrected.}
  rise: {claim: "Largest shift of the peak in days, and gap in points", where: Section 6, basis: replay, published: good agreement, at_most: [4, 3]}
  attack_rates: {claim: "Prem's attack rate at R0 = 1.6, 2, 2.3, 2.5 and 3, in percent", where: Section 6, basis: replay, published: none, expected: [21.938, 50.290, 60.641, 65.822, 75.015], tolerance: 0.001}
  figure_gap: {claim: "Gap between the two curves at the end, in percent", where: Fig 2, basis: replay, published: -0.37, tolerance: 0.1, note: "Read from the figure. Our curves end near 60%, and its curves near 67%."}
  plateau:
    {claim: "The plateau under the stated protocol, in percent", where: Fig 2, basis: replay, published: 67.3, expected: 60.37, tolerance: 0.05,
     differs: The figure does not follow from the protocol in the text.}
  prem_plateau:
    {claim: "The plateau of Prem's plain SEIR, at the median of Prem's R0 draws", where: Fig 2, basis: replay, published: "67.52, from Prem's model with asymptomatic cases", expected: 67.52, tolerance: 0.1,
     differs: "The curve labelled Prem is matched only by this other model, which we infer that it is."}
  true_r:
    {claim: "The true reproduction number over R0, as printed", where: Equations 68 and 120, basis: derived, published: 1, expected: 0.0637, tolerance: 0.001,
     differs: "The force of infection is divided by the whole population, not by each band's."}
  as_printed:
    {claim: "Final size as printed, in percent", where: Section 6, basis: replay, published: 67.3, expected: 0.025, tolerance: 0.002,
     differs: The printed equations give no epidemic.}

09_ita_spatial:
  size: {claim: "Microregions, and unknowns of SEIR with 17 bands", where: Section 3.5, basis: derived, published: [558, 37944]}
  census: {claim: People and borders in those microregions, where: Section 3.5, basis: derived, published: none, expected: [190755799, 1541]}
  conserved: {claim: Largest relative change in any region's population, where: Section 3.7, basis: derived, published: 0, tolerance: 1e-9, note: With arrivals corrected and return trips added.}
