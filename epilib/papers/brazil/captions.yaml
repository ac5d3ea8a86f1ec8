# The captions of notebook 06's figures. ../captions.py explains the keys.

extra_data:
  caption: "The data to be fitted: cumulative cases in {place} up to {params.end}, when they stood at {total:,.0f}."
  alt: Two charts of the same rising total of cases, on ordinary and logarithmic scales.
extra_si:
  caption: "The SI model, which is the logistic curve, refitted to cumulative cases in {place}: once from a single case,
    and once with the first count $i_0$ free."
  alt: Cumulative cases by date as points, with two fitted logistic curves through them.
fig01_fit:
  caption: The SIR model against cumulative cases in {place}, over the days to which it was fitted. The refit misses by
    {error:,.0f} cases on a typical day.
  alt: Cumulative cases by date as points, with the SIR model's curve rising along them.
fig02_plateau:
  caption: The SIR model for {place}, carried on until the refit has reached {total} cases. Only the points shown were fitted.
  alt: The SIR model's cumulative cases, carried on far past the points at the lower left.
extra_plateau_fan:
  caption: SIR fits to {place} with different infectious periods $1/\alpha$, in days. Curves that hide one another on the
    days fitted (left) can part later (right).
  alt: The same SIR curves over the fitted days, and carried on, where they fan out.
extra_what_happened:
  caption: The models' forecasts for {place}, made at the dotted line, against all the cases reported up to {last}. The
    scale is logarithmic.
  alt: Reported cumulative cases and the SI and SIR forecasts, on a logarithmic scale.
