import numpy as np
import pandas as pd
import pytest

from epilib.data.series import ReadOptions
from epilib.data.series.dated_table import read_dated_table
from epilib.errors import EpilibError

DAYS = pd.DatetimeIndex(["2021-03-13", "2021-03-14", "2021-03-20"], name="date").as_unit("ns")
RIGHT = pd.DataFrame({"hospital": [1200, np.nan, 900], "icu": [2.5, 0, np.nan]}, DAYS)


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (path := tmp_path / "beds.csv").write_text(text, "utf-8")
        return read_dated_table(path, ["hospital", "icu", "absent"], ReadOptions(**options))

    return read


def test_a_file_and_a_frame_give_the_numbers_as_written(read):
    text = 'Our beds\nDay,ICU,Hospital\n20/03/2021,NA,900\n13/03/2021,2.5,"1,200"\n14/03/2021,0,'
    pd.testing.assert_frame_equal(read(text), RIGHT)
    for frame in (RIGHT, RIGHT.reset_index(), RIGHT.rename_axis(None)):
        pd.testing.assert_frame_equal(read_dated_table(frame, list(RIGHT)), RIGHT)


def test_where_chooses_rows(read):
    text = "date,ward,icu\n2021-03-13,A,1\n2021-03-13,B,2"
    assert read(text, where="ward=B").icu.tolist() == [2]


@pytest.mark.parametrize(
    "text, message",
    [
        ("date,icu\n2021-03-13,1\n2021-03-13,2", "beds.csv: Lines 2 and 3 repeat the date"),
        ("date,icu\n2021-03-13,1\n2021-03-14,many", "Line 3: 'many'"),
        ("date,icu\n2021-03-13,1.234\n2021-03-14,2.345", "--decimal"),
        ("date,icu,icu\n2021-03-13,1,2", "Several columns are headed 'icu'"),
        ("date,icu\n1021-03-13,1\n2021-03-14,2", "Line 2: '1021-03-13' is not a date"),
        ("date,beds\n2021-03-13,1", "no column 'hospital' or 'icu'"),
    ],
)
def test_faults_are_named(read, text, message):
    with pytest.raises(EpilibError, match=message):
        read(text)
