"""Reading mail and following its links. Nothing is sent to the public address itself."""

import html
import re
from contextlib import closing
from dataclasses import dataclass
from http.client import HTTPConnection
from urllib.parse import urlencode, urljoin, urlsplit

PUBLIC_URL = "https://center.example/mobdesk"
ADDRESS = "ranger@home.example"
RANGER = f"District Ranger <{ADDRESS}>"


@dataclass
class Seen:
    status: int
    headers: dict
    source: str

    @property
    def text(self):
        return html.unescape(re.sub(r"<[^>]*>", "", self.source.partition("<main>")[2]))

    @property
    def buttons(self):
        """What each posts, by its label."""
        found = re.findall(r'<button[^>]*value="([^"]*)">([^<]*)', self.source)
        return {label: action for action, label in found}


class Visitor:
    def __init__(self, port, settle):
        self.port, self.settle = port, settle

    def open(self, url, method="GET", body=None):
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=30)) as connection:
            connection.request(method, urlsplit(url).path, body)
            response = connection.getresponse()
            seen = Seen(response.status, dict(response.headers), response.read().decode())
        self.settle()
        return self.open(urljoin(url, seen.headers["Location"])) if seen.status == 303 else seen

    def post(self, url, action, words=""):
        return self.open(url, "POST", urlencode({"do": action, "words": words}))

    def press(self, url, label, words=""):
        return self.post(url, self.open(url).buttons[label], words)


def mail_to(center, address=ADDRESS):
    return [mail for mail in center.rig.mail if mail.recipients == [address]]


def answer_links(mail):
    return re.findall(r"https?://\S+", mail.text.partition("\n-- \n")[0])


def stop_link(mail):
    return re.findall(r"https?://\S+", mail.text)[-1]


def assign(fire, who=None, supervisor=RANGER):
    return fire.assign(who, supervisor_id=None, supervisor_name=supervisor)


def ask_the_ranger(fire):
    """An extension to Jul 7 that the resource has agreed to. Gives the links that were mailed."""
    fire.assignment = assign(fire)
    fire.ask(fire.assignment, "7/7")
    fire.boss.tap("I agree")
    return answer_links(mail_to(fire.center)[-1])
