import pytest

from fishdash.figures.format import against_one, number, per_cent


@pytest.mark.parametrize(
    ("function", "value", "text"),
    [
        (number, 61.337, "61.3"),
        (number, 27283.9, "27,300"),
        (number, 999.7, "1,000"),
        (number, -0.002275, "−0.00228"),
        (number, 1.5e-9, "1.5×10⁻⁹"),
        (number, -0.0, "0"),
        (against_one, 1.14939, "1.149"),
        (against_one, 1.000507, "1.00051"),
        (against_one, 0.99999992, "0.999999920"),
        (per_cent, 0.1406, "14%"),
        (per_cent, 1e-9, "under 0.1%"),
        (per_cent, 0.9972, "99.7%"),
        (per_cent, 0.99999, "over 99.9%"),
    ],
)
def test_digits(function, value, text):
    assert function(value) == text
