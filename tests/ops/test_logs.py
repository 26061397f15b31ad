import json
import logging

from bot.server import logs
from storage.engine.database import Database


def test_the_log_says_where_a_fault_rose_and_quotes_nothing(caplog):
    try:
        Database("sqlite:///:memory:?timeout=xoxb-secret")
    except ValueError as error:
        logs.log_failure("opening", error)
        logging.getLogger("slack_sdk").exception("Failed with %s", "xoxb-secret")
    logging.getLogger("slack_sdk").error("Payload: %s", "xoxb-secret")
    lines = [logs._JsonLines().format(record) for record in caplog.records]
    assert ["secret" in line for line in lines] == [False] * 3
    assert "storage.engine.database:" in json.loads(lines[0])["event"]
