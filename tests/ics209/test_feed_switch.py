"""What a running feed does when the center switches the 209 off."""

from tests.ics209.test_feed import follow, names, said, wfigs  # noqa: F401
from workflows.settings import actions, table


def switch(center, on):
    with center.acting(center.admin) as act:
        [group, *_] = table.groups(act.policy, {"209": "ICS-209"})
        actions.change(act, group, {"workflows.209": on})


def test_it_adds_no_fire_and_stops_after_the_last_final(center, wfigs):  # noqa: F811
    follow(center)
    switch(center, False)
    wfigs.put("Later", 900)
    center.advance(minutes=10)
    assert names(center) == ["Cedar"]
    assert "has stopped" not in said(center.admin)
    wfigs.file("Cedar", "F", PercentContained=100)
    center.advance(minutes=10)
    before = wfigs.service.requests
    center.advance(hours=4)
    assert wfigs.service.requests == before
    assert said(center.admin).count("The WFIGS feed has stopped") == 1


def test_switched_on_again_it_finds_the_fires_that_it_passed_over(center, wfigs):  # noqa: F811
    follow(center)
    switch(center, False)
    wfigs.put("Later", 900)
    center.advance(minutes=45)
    wfigs.put("Cedar", 600)
    center.advance(minutes=10)
    switch(center, True)
    center.advance(minutes=5)
    assert names(center) == ["Cedar", "Later"]
