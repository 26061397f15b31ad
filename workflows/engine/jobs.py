"""Setting work for later. A job runs in an act of its own, once, even across a restart."""

from datetime import datetime

from storage.engine.jobs import Job, find_job
from workflows.engine.act import Act
from workflows.engine.refs import Arg, ref_of
from workflows.engine.routes import RouteName


def schedule(act: Act, name: RouteName, *args: Arg, at: datetime | None = None) -> None:
    """Run at `at`, or as soon as possible. The same name and arguments move the job."""
    ref = ref_of(*args)
    job = find_job(act.session, name, ref) or Job(name=name, ref=ref, run_at=act.now)
    job.run_at = at or act.now
    act.session.add(job)


def cancel(act: Act, name: RouteName, *args: Arg) -> None:
    if job := find_job(act.session, name, ref_of(*args)):
        act.session.delete(job)
