"""Starts `horarium serve`, and uses it as a browser without scripts would."""

import html
import os
import re
import subprocess
import sys
import time
from html.parser import HTMLParser

import pytest
import requests

PASSWORD = "a long invented password"


def require(found, reason):
    """What a developer's machine may lack, CI may not."""
    if not found:
        (pytest.fail if os.environ.get("HORARIUM_CI") else pytest.skip)(reason)


def wait_for(condition):
    deadline = time.monotonic() + 180
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return found


class Server:
    def __init__(self, folder, database="", *flags):
        self.folder, self.flags = folder, flags
        self.env = os.environ | {"DATABASE_URL": database, "LC_ALL": "C.UTF-8"}

    def __enter__(self):
        command = [
            sys.executable,
            "-m",
            "horarium",
            "serve",
            "--port",
            "0",
            "--no-browser",
            "--data",
            self.folder,
            *self.flags,
        ]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=self.env)
        self.url = re.search(r"http://[\d.:]+", self.process.stdout.readline())[0]
        return self

    def __exit__(self, *failure):
        self.process.kill()
        self.process.communicate()

    def setup_link(self):
        return self.process.stdout.readline().split()[-1]

    def first_account(self):
        user = User(self)
        user.used_link = self.setup_link().removeprefix(self.url)
        user.submit(user.used_link, username="coordinator", password1=PASSWORD, password2=PASSWORD)
        return user

    def sign_in(self, username="coordinator", password=PASSWORD):
        user = User(self)
        user.answer = user.submit("/sign-in/", username=username, password=password)
        return user


class Fields(HTMLParser):
    """The values that the fields of a page's main part hold as it arrives."""

    def __init__(self, text):
        super().__init__()
        self.values, self._select = {}, None
        self.feed(text.partition("<main")[2])

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "select":
            self._select = attrs["name"]
        elif tag == "datalist":
            self._select = None
        elif tag == "option" and self._select and ("selected" in attrs or self._select not in self.values):
            self.values[self._select] = attrs.get("value", "")
        elif tag == "input" and "name" in attrs and attrs.get("type") != "checkbox":
            self.values[attrs["name"]] = attrs.get("value", "")


class User:
    def __init__(self, server):
        self.server, self.session = server, requests.Session()
        self.session.trust_env = False

    def get(self, path, **options):
        return self.session.get(self.server.url + path, **options)

    def text(self, path):
        response = self.get(path)
        assert response.status_code == 200, response.text
        return html.unescape(response.text)

    def form(self, path):
        return Fields(self.get(path).text).values

    def post(self, path, data=(), **options):
        if "csrftoken" not in self.session.cookies:
            self.get("/sign-in/")
        data = dict(data) | {"csrfmiddlewaretoken": self.session.cookies["csrftoken"]}
        response = self.session.post(self.server.url + path, data, **options)
        response.words = html.unescape(response.text)
        return response

    def submit(self, path, changes=(), **more):
        return self.post(path, self.form(path) | dict(changes) | more)

    def new_term(self, file=None, start="example:small"):
        response = self.post(
            "/", {} if file else {"start": start}, files=file and {"file": (file.name, file.read_bytes())}
        )
        assert response.status_code == 200, response.text
        return response.url.removeprefix(self.server.url)

    def start(self, term, what, **options):
        """The address of the task's status, or None if it is over already."""
        page = self.post(f"{term}run/", {"what": what, "time_limit": 600, **options}).text
        return next(iter(re.findall(r'data-status="([^"]+)"', page)), None)

    def run(self, term, what, **options):
        if status := self.start(term, what, **options):
            wait_for(lambda: not self.get(status).json()["active"])

    def links(self, path, kind):
        return re.findall(rf'value="http://[^/]+(/{kind}/[^"]+)"', self.text(path))
