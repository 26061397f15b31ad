"""The baseline for reminders: APScheduler's SQLite job store, one job for each post.

It has its defaults, but for the grace limit, which would drop most of the jobs.
"""

import json
import sys
import time
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

from apscheduler.jobstores.sqlalchemy import SQLAlchemyJobStore
from apscheduler.schedulers.background import BackgroundScheduler
from slack_sdk import WebClient

from benchmarks.harness.processes import TOKEN

_client = cache(WebClient)


def post(api_url: str, content: dict[str, Any]) -> None:
    _client(TOKEN, api_url).chat_postMessage(**content)


def _run(api_url: str, posts: Path) -> None:
    """Prints the moment at which the stored jobs fall due, and runs until it is stopped."""
    store = SQLAlchemyJobStore(f"sqlite:///{posts.with_suffix('.db')}")
    scheduler = BackgroundScheduler(jobstores={"default": store}, timezone=UTC)
    scheduler.start(paused=True)
    for content in json.loads(posts.read_text()):
        when = {"run_date": datetime.now(UTC), "misfire_grace_time": None}
        scheduler.add_job(post, "date", (api_url, content), **when)
    print(time.monotonic(), flush=True)
    scheduler.resume()
    time.sleep(120)


if __name__ == "__main__":
    _run(sys.argv[1], Path(sys.argv[2]))
