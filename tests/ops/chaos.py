"""Real processes killed, starved and cut off, with a count of what was lost and repeated.

    python -m tests.ops.chaos [SEED [FAULT ...]]

runs each at full size. `test_chaos.py` runs them small. The seed fixes the moments chosen, though
not what the processes happen to be doing then.
"""

import re
import resource
import sys
import time
from contextlib import ExitStack, closing, suppress
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlmodel import select

from bot.sandbox.inbox import Pager
from storage.assignment import Assignment
from storage.engine.drafts import QueuedSubmission
from storage.engine.incident import Incident
from storage.engine.outbox import Medium, Message
from storage.engine.people import Person
from storage.ics209 import Ics209Filing
from storage.wfigs import By, Ics209Feed, Ics209FeedChoice, current_feed
from tests.ics209.wfigs import Wfigs
from tests.ops.notes import Tally, queue
from tests.ops.postgres import OwnPostgres
from tests.ops.process import until
from tests.ops.trial import UNPACED, Crowd, SlowToAnswer, Trial, counted
from tests.rig.center import MOUNTAIN
from workflows.engine import messages
from workflows.engine.routes import MessageRoute
from workflows.entrapment import actions as entrapments

# Three times as many as make a queue of acts a rush.
IN_A_RUSH = 60


def killed_while_sending(trial, kills):
    trial.rig.faults.delay("chat.postMessage", 0.1, times=None)
    for _ in range(kills):
        trial.add_work(50)
        server = trial.start()
        trial.mid_send()
        server.kill()
    return trial.finish(trial.start().ready())


def killed_while_submitting(trial, kills):
    """Whoever got no answer presses Submit again. Each fire must be on record once."""
    fires, server = [], trial.start().ready()
    for _ in range(kills):
        trial.rig.connect(server.url)
        people = trial.people[:5]
        for person in people:
            fires.append(f"Fire {len(fires)}")
            trial.open_form(person, fires[-1])
        crowd = Crowd(people)
        time.sleep(trial.chance.uniform(0, 0.3))
        server.kill()
        server = trial.start().ready()
        crowd.press_again(server)
    until(lambda: server.health()[1]["unsent"] == 0, "the alerts")
    recorded, alerts = trial.fires_on_record(), trial.admin.text
    lost = [fire for fire in fires if fire not in recorded or f"on {fire}\n" not in alerts]
    return Tally(len(lost), len(recorded) - len(set(recorded)))


def killed_in_a_rush(trial, rushes):
    """Killed among the acks, and again while the next process applies what was stored.

    Each person must have one record, and each who was promised the result must be told it.
    """
    with trial.office.acting() as act:
        act.add(Incident(name="Cedar", zone=MOUNTAIN))
    people = [trial.rig.user(f"Faller {n}") for n in range(rushes * IN_A_RUSH)]
    server, promised, left = trial.start().ready(), [], 0
    until(lambda: len(trial.column(Person.id)) > len(people), "the directory")
    for turn in range(rushes):
        trial.rig.connect(server.url)
        theirs = people[turn::rushes]
        for person in theirs:
            person.send_action("assignment.record")
            until(lambda person=person: person.in_modal, "the form")
            person.fill({"Incident": "Cedar", "Day 1": "today"})
        # Acts queue up behind one of ours, however quick the machine.
        with trial.office.acting():
            crowd = Crowd(theirs)
            time.sleep(2)
        until(crowd.promised, "a stored submission")
        server.kill()
        if stored := len(trial.column(QueuedSubmission.id)):
            server = trial.start().ready()
            trial.partway(lambda: -len(trial.column(QueuedSubmission.id)), min(stored, 8), -stored)
            server.kill()
        left += stored
        server = trial.start().ready()
        crowd.press_again(server)
        promised += crowd.promised()
    with suppress(AssertionError):
        until(lambda: all("Recorded." in person.text for person in promised))
    until(lambda: not trial.column(QueuedSubmission.id), "the last stored submission")
    records = counted([person.id for person in people], trial.column(Assignment.person_id))
    untold = sum("Recorded." not in person.text for person in promised)
    # Applied twice, a submission would be refused as an overlap, and its sender told so.
    refused = sum("not submitted" in person.text for person in people)
    print(f"{len(promised)} were promised the result. {left} stored ones outlived a kill.")
    return Tally(records.lost + untold, records.repeated + refused)


def killed_while_mailing(trial, kills):
    """Letters to people who are not on Slack."""
    mail, numbers = trial.rig.inbox.mail, range(kills * 10)
    for turn in range(kills):
        with trial.office.acting() as act:
            for n in numbers[turn::kills]:
                messages.send(act, f"ranger{n}@unit.example", MessageRoute.MISSED, note=f"No. {n}.")
        server = trial.start(trial.with_mail())
        trial.partway(lambda: len(mail))
        server.kill()
    server = trial.start(trial.with_mail()).ready()
    until(lambda: server.health()[1]["unsent"] == 0, "the mail")
    return counted(numbers, [int(re.search(r"No\. (\d+)\.", each.text)[1]) for each in mail])


def killed_while_paging(trial, kills):
    """Slack takes no post, so each alert must reach two pagers and ten coordinators' mailboxes."""
    trial.rig.faults.error("chat.postMessage", "accesslimited", times=None)
    pagers = [trial.enter_context(closing(Pager())) for _ in range(2)]
    mail, on_call = trial.rig.inbox.mail, trial.people[:10]
    for pager in pagers:
        pager.pages = SlowToAnswer()
    with trial.office.acting() as act:
        for person in on_call:
            address = person.user.email = f"{person.id}@center.example".lower()
            act.session.add(Person(id=person.id, name=person.id, email=address, coordinator=True))
    settings = trial.with_mail() | {"MOBDESK_ALERT_URLS": ",".join(p.address for p in pagers)}
    expected = [*(p.address for p in pagers), *(person.user.email for person in on_call)]

    def reached():
        paged = [pager.address for pager in pagers for _ in pager.pages]
        return paged + [each.recipients[0] for each in mail]

    server, tallies = trial.start(settings).ready(), []
    for turn in range(kills):
        with trial.office.acting(on_call[0].id) as act:
            entrapments.record(act, "entrapment", f"Fire {turn}", act.now, drill=False)
        trial.partway(lambda: len(reached()), begun=0)
        server.kill()
        server = trial.start(settings).ready()
        with suppress(AssertionError):
            until(lambda: not counted(expected, reached()).lost)
        until(lambda: not _pages_unsent(trial), "the last page")
        tallies.append(counted(expected, reached()))
        for kept in (mail, *(pager.pages for pager in pagers)):
            kept.clear()
    return Tally(*map(sum, zip(*tallies, strict=True)))


def _pages_unsent(trial):
    with trial.office.reading() as act:
        pages = act.session.exec(select(Message).where(Message.medium == Medium.PAGE))
        return any(page.is_unsent for page in pages)


def killed_while_following_wfigs(trial, kills):
    """Each poll brings 50 new fires that have filed. Each must be on record once, with its 209."""
    wfigs = trial.enter_context(closing(Wfigs(lambda: datetime.now(UTC))))
    settings = UNPACED | {"MOBDESK_WFIGS_URL": wfigs.service.url}
    with trial.office.acting() as act:
        choice = Ics209FeedChoice(by=By.CENTER, codes=["MTKIC"], person_id=trial.admin.id)
        act.add(Ics209Feed(choice_id=act.add(choice).id))

    def poll():
        # In place of waiting out the dead process's ten minutes.
        with trial.office.acting() as act:
            current_feed(act.session).poll_at = act.now
        return trial.start(settings).ready()

    for _ in range(kills):
        for _ in range(50):
            wfigs.file(f"Fire {len(wfigs.rows)}", "I", acres=500)
        known, server = len(trial.column(Incident.id)), poll()
        trial.partway(lambda: len(trial.column(Incident.id)), most=20, begun=known)
        server.kill()
    began, _ = datetime.now(UTC), poll()
    until(lambda: (at := trial.column(Ics209Feed.polled_at)[0]) and at > began, "a whole poll")
    fires = counted(wfigs.rows, trial.column(Incident.name))
    filings = counted(trial.column(Incident.id), trial.column(Ics209Filing.incident_id))
    return Tally(fires.lost + filings.lost, fires.repeated + filings.repeated)


def one_of_two_replicas_killed(trial, messages):
    """They start together on an empty database. Until the kill, nothing may repeat."""
    first, second = trial.start(), trial.start()
    for server in (first, second):
        server.ready()
    trial.rig.faults.delay("chat.postMessage", 0.3, times=None)
    trial.add_work(messages)
    assert trial.finish(first) == (0, 0)
    assert first.logged("Message handled")
    assert second.logged("Message handled")
    trial.add_work(messages)
    trial.mid_send()
    first.kill()
    return trial.finish(second)


def postgresql_restarted(trial, postgres, restarts):
    server = trial.start().ready()
    trial.rig.faults.delay("chat.postMessage", 0.1, times=None)
    for _ in range(restarts):
        trial.add_work(50)
        trial.mid_send()
        postgres.crash()
        status, health = server.health()
        assert (status, health["checks"]["database"]) == (503, "cannot be read")
        postgres.start()
    found = trial.finish(server)
    until(lambda: server.health()[0] == 200, "health")
    return found


def disk_full(trial, messages):
    """The server's own limit on file size drops to nothing, so each of its writes fails."""
    trial.rig.faults.delay("chat.postMessage", 0.1, times=None)
    server, person = trial.start().ready(), trial.people[0]
    trial.rig.connect(server.url)
    trial.open_form(person, "Cedar")
    trial.add_work(messages)
    trial.mid_send()
    limits = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (0, limits[1]))
    person.submit()
    assert "nothing was changed" in str(person.modal.errors)
    until(lambda: server.health()[1]["checks"]["database"] == "cannot be written", "health")
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, limits)
    person.submit()
    assert trial.fires_on_record() == ["Cedar"]
    return trial.finish(server)


def alerts_behind_a_backlog(trial, alerts):
    """Seconds from Submit until Slack has the admin's alert, and how many posts it refused."""
    rig, office = trial.rig, trial.office
    rig.faults.real_rate_limits = True
    # The admin is among those with a backlog, so the alert needs room in a busy conversation.
    queue(office, [trial.admin, *trial.people[:3]], range(2000))
    rig.connect(trial.start({}).ready().url)
    waits = []
    for n in range(alerts):
        time.sleep(trial.chance.uniform(1, 3))
        trial.open_form(trial.people[n], f"Fire {n}")
        began = time.monotonic()
        trial.people[n].submit()
        until(lambda n=n: f"on Fire {n}\n" in trial.admin.text, "the alert")
        waits.append(time.monotonic() - began)
    refused = sum(bool(call.error) for call in rig.calls("chat.postMessage"))
    return f"the slowest took {max(waits):.2f} s, and Slack refused {refused} posts"


def main(seed, only):
    def run(fault, size, *, on_postgresql=False):
        if only and fault.__name__ not in only:
            return
        with TemporaryDirectory() as folder, ExitStack() as stack:
            postgres = on_postgresql and stack.enter_context(closing(OwnPostgres()))
            url = postgres.url if postgres else f"sqlite:///{Path(folder, 'mobdesk.db')}"
            more = [postgres] if fault is postgresql_restarted else []
            found = fault(stack.enter_context(Trial(url, seed)), *more, size)
        print(f"{fault.__name__}({size}) on {url.partition(':')[0]}: {found}", flush=True)

    run(killed_while_sending, 10)
    run(killed_while_submitting, 10)
    run(killed_in_a_rush, 5)
    run(killed_in_a_rush, 1, on_postgresql=True)
    run(killed_while_mailing, 10)
    run(killed_while_paging, 5)
    run(killed_while_following_wfigs, 4)
    run(disk_full, 200)
    run(one_of_two_replicas_killed, 200, on_postgresql=True)
    run(postgresql_restarted, 5, on_postgresql=True)
    run(alerts_behind_a_backlog, 10)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1, sys.argv[2:])
