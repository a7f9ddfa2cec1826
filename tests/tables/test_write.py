import numpy as np

from fishdash.tables.write import to_csv


def test_text_stays_text_and_numbers_stay_exact():
    table = {"=name": ["=1+1", " @x", "pike"], "n": np.array([-0.1 - 0.2, np.inf, np.nan])}
    assert to_csv(table).split("\r\n") == [
        "\ufeff'=name,n",
        "'=1+1,-0.30000000000000004",
        "' @x,",
        "pike,",
        "",
    ]
