"""The tick: run the jobs and queue the reminders whose time has come."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.logs import log_failure
from bot.router import Router
from storage.deadlines import next_reminder_at
from storage.jobs import Job, find_job, next_job
from workflows import audience, messages
from workflows.act import Act, Office
from workflows.deadlines.reminding import remind

JOB_FAILING = "message.job-failing"
_FAILURES_BEFORE_TELLING = 3
_MOST_JOBS_BEFORE_REMINDING = 50


@dataclass(frozen=True)
class Ticker:
    office: Office
    routes: Router

    def next_due(self) -> datetime | None:
        with self.office.reading() as act:
            job = next_job(act.session)
            times = (next_reminder_at(act.session), job.run_at if job else None)
        return min(filter(None, times), default=None)

    def tick(self) -> bool:
        """Say whether there was anything to do. An idle tick is two index lookups."""
        worked = False
        while (due := self.next_due()) and due <= self.office.clock():
            worked = True
            # Jobs go first, since one may settle or move a deadline that is about to remind.
            for _ in range(_MOST_JOBS_BEFORE_REMINDING):
                if not self._run_next_job():
                    break
            with self.office.acting() as act:
                remind(act)
        return worked

    def _run_next_job(self) -> bool:
        with self.office.acting() as act:
            job = next_job(act.session)
            if job is None or job.run_at > act.now:
                return False
            name, ref = job.name, job.ref
            try:
                # The job and its removal commit together, so it runs exactly once.
                with act.session.begin_nested():
                    act.session.delete(job)
                    act.session.flush()
                    self.routes.jobs[name](act, ref)
            except Exception as error:
                log_failure(f"job {name}", error)
                if failed := find_job(act.session, name, ref):
                    _put_off(act, failed)
        return True


def _put_off(act: Act, job: Job) -> None:
    job.failures += 1
    job.run_at = act.now + timedelta(minutes=min(2 ** (job.failures - 1), 60))
    if job.failures == _FAILURES_BEFORE_TELLING:
        messages.send(act, audience.COORDINATORS, JOB_FAILING, job.name)
