"""Case and death counts of one place, from JHU's final release or from any ordinary file.

A file passes through these steps, which `loading` joins up:

1. `tables` and `workbooks` read its cells as text.
2. `columns`, `headings` and `date_columns` tell what each column holds, and `keys` what kind of
   label each of the others is. The words that they know are in vocabulary.yaml.
3. `rows` reads dated counts, through `dating`, `dates` and `numbers`. On the way, `choosing` picks
   the place, `versions` the newest rows, and `parts` decides which of them may be added up.
4. `meaning` tells what the numbers are, and `totals` and `periods` make a total for each day.
5. `cleaning` mends the totals with `repairs`, and `incomplete` checks their last days.
"""

from epilib.data.series.cleaning import clean
from epilib.data.series.incomplete import without_incomplete
from epilib.data.series.loading import Series, load_series, places_in, require_enough, to_csv
from epilib.data.series.notes import Caution, Note
from epilib.params.reading import ReadOptions

__all__ = [
    "Caution",
    "Note",
    "ReadOptions",
    "Series",
    "clean",
    "load_series",
    "places_in",
    "require_enough",
    "to_csv",
    "without_incomplete",
]
