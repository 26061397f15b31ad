"""The tick: run the jobs and queue the reminders whose time has come."""

import threading
from datetime import datetime, timedelta

from sqlalchemy.exc import OperationalError

from bot.server import metrics
from bot.server.logs import log_failure
from bot.ui.router import Router
from storage.engine.deadlines import Deadline, needing_reminder, next_reminder_at
from storage.engine.jobs import Job, find_job, next_job
from storage.engine.outbox import Urgency
from storage.engine.reminders import HeldReminder, next_release_at, released
from workflows.engine import audience, messages
from workflows.engine.act import Act, Office
from workflows.engine.deadlines.reminding import remind
from workflows.engine.routes import MessageRoute

_FAILURES_BEFORE_TELLING = 3
_MOST_JOBS_BEFORE_REMINDING = 50
# More would keep acks waiting. Fewer would more often split what one person is sent.
_MOST_DEADLINES_IN_AN_ACT = 200
_LONGEST_PUT_OFF = timedelta(hours=1)


class Ticker:
    def __init__(self, office: Office, routes: Router, stopping: threading.Event) -> None:
        self._office, self._routes, self._stopping = office, routes, stopping
        self.ticks = metrics.Pulse()

    def next_due(self) -> datetime | None:
        with self._office.reading() as act:
            job = next_job(act.session)
            times = [next_reminder_at(act.session), next_release_at(act.session)]
        return min(filter(None, [*times, job.run_at if job else None]), default=None)

    def tick(self) -> bool:
        """Say whether there was anything to do. An idle tick is three index lookups."""
        worked = False
        while (due := self.next_due()) and due <= self._office.clock():
            # Jobs go first, since one may settle or move a deadline that is about to remind.
            for _ in range(_MOST_JOBS_BEFORE_REMINDING):
                if self._stopping.is_set():
                    return worked
                if not self._run_next_job():
                    break
                self.ticks.beat()
            self._remind()
            worked = True
        self.ticks.beat()
        return worked

    def _run_next_job(self) -> bool:
        with self._office.acting() as act:
            job = next_job(act.session)
            if job is None or job.run_at > act.now:
                return False
            name, ref, act.meant_for = job.name, job.ref, job.run_at
            try:
                # The job and its removal commit together, so it runs exactly once.
                with act.session.begin_nested():
                    act.session.delete(job)
                    act.session.flush()
                    self._routes.jobs[name](act, ref)
            except Exception as error:
                log_failure(f"job {name}", error)
                if failed := find_job(act.session, name, ref):
                    _put_off(act, failed)
        return True

    def _remind(self) -> None:
        try:
            with self._office.acting() as act:
                came_up = needing_reminder(act.session, act.now, _MOST_DEADLINES_IN_AN_ACT)
                remind(act, came_up, released(act.session, act.now, _MOST_DEADLINES_IN_AN_ACT))
        except OperationalError:
            raise
        except Exception:
            self._remind_singly()

    def _remind_singly(self) -> None:
        """One deadline that fails must not silence the rest."""
        with self._office.acting() as act:
            for deadline in needing_reminder(act.session, act.now, _MOST_DEADLINES_IN_AN_ACT):
                if not _try_reminding(act, deadline, None):
                    deadline.next_at = act.now + _LONGEST_PUT_OFF
            for held in released(act.session, act.now, _MOST_DEADLINES_IN_AN_ACT):
                if not _try_reminding(act, act.get(Deadline, held.deadline_id), held):
                    held.until = act.now + _LONGEST_PUT_OFF


def _try_reminding(act: Act, deadline: Deadline, held: HeldReminder | None) -> bool:
    try:
        with act.session.begin_nested():
            remind(act, [] if held else [deadline], [held] if held else [])
    except Exception as error:
        log_failure(f"reminding of deadline {deadline.id}", error)
        task = f"the reminder “{deadline.title}”"
        urgency = Urgency(deadline.urgency)
        messages.send(act, audience.COORDINATORS, MessageRoute.JOB_FAILING, task, urgency=urgency)
        return False
    return True


def _put_off(act: Act, job: Job) -> None:
    job.run_at = act.now + min(timedelta(minutes=2 ** min(job.failures, 10)), _LONGEST_PUT_OFF)
    job.failures += 1
    if job.failures == _FAILURES_BEFORE_TELLING:
        messages.send(act, audience.COORDINATORS, MessageRoute.JOB_FAILING, job.name)
