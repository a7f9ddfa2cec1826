"""A drag's extra work is done only while the server has time to spare."""

import pytest

import fishdash
from fishdash.ui import routes
from fishdash.ui.occupancy import SPARE_HEADER, Occupancy
from tests.ui.client import post, whole


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


def serve(occupancy, clock, seconds, busy_share):
    """A reply in each tenth of a second."""
    for _ in range(round(10 * seconds)):
        for _ in occupancy.counting(iter(["a line"])):
            clock.now += busy_share / 10
        clock.now += (1 - busy_share) / 10


@pytest.mark.parametrize(
    ("busy_share", "spare"), [(0, True), (0.6, True), (0.8, False), (1, False)]
)
def test_time_is_spare_unless_the_worker_is_mostly_busy_and_soon_is_again(busy_share, spare):
    occupancy = Occupancy(clock := Clock())
    serve(occupancy, clock, 5, busy_share)
    assert occupancy.has_spare_time() is spare
    clock.now += 0.5
    assert occupancy.has_spare_time()


def test_a_sudden_crowd_leaves_none_until_it_has_gone():
    occupancy = Occupancy(Clock())
    replies = [occupancy.counting(iter("ab")) for _ in range(3)]
    assert [next(each) for each in replies] == ["a"] * 3
    assert not occupancy.has_spare_time()
    replies[0].close()
    assert occupancy.has_spare_time()


@pytest.mark.parametrize(("busy_share", "drawn"), [(0, {"biomass", "overview"}), (1, {"biomass"})])
def test_only_spare_time_draws_the_spare_charts_and_invites_more(monkeypatch, busy_share, drawn):
    monkeypatch.setattr(routes, "OCCUPANCY", Occupancy(clock := Clock()))
    serve(routes.OCCUPANCY, clock, 5, busy_share)
    response = post(fishdash.preset("case_3"), charts=["biomass"], spare_charts=["overview"])
    assert set(whole(response)["figures"]) == drawn
    assert (SPARE_HEADER in response.headers) is not bool(busy_share)
