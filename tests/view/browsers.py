"""Chromium and Firefox, both driven by WebDriver BiDi, so that a test is written once."""

import base64
import io
import itertools
import json
import os
import re
import signal
import subprocess
import time
from contextlib import contextmanager

import numpy as np
from PIL import Image
from websockets.sync.client import connect

PROGRAMS = {"chromium": "chromedriver", "firefox": "firefox-esr"}
PATIENCE = 180  # seconds
CHROMIUM_FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"),
    *("--no-first-run", "--headless", "--disable-gpu", "--enable-unsafe-swiftshader"),
    *("--force-prefers-reduced-motion", "--disable-smooth-scrolling"),
    *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
]
# Under remote control, Firefox turns off its updates and reports by itself. It cannot look up a host either.
FIREFOX_PREFERENCES = {
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "ui.prefersReducedMotion": 1,
    "general.smoothScroll": False,
    "webgl.force-enabled": True,
    "dom.w3c_touch_events.enabled": 1,
}
WITHOUT_SCREEN = {"MOZ_WEBGL_FORCE_EGL": "1", "EGL_PLATFORM": "surfaceless"}  # or Firefox has no WebGL
KEYS = {"Tab": "\ue004", "Enter": "\ue006", "Shift": "\ue008", "Escape": "\ue00c", "End": "\ue010"}
KEYS |= {"Home": "\ue011", "Left": "\ue012", "Up": "\ue013", "Right": "\ue014", "Down": "\ue015"}


def eventually(condition):
    """The first true value of `condition`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


@contextmanager
def launched(name, folder):
    """A session of that browser, which keeps its files in `folder`."""
    if name == "firefox":
        lines = [f'user_pref("{key}", {json.dumps(value)});' for key, value in FIREFOX_PREFERENCES.items()]
        (folder / "user.js").write_text("\n".join(lines))
        arguments, wishes = (
            ["--headless", "--no-remote", "--profile", folder, "--remote-debugging-port=0"],
            {},
        )
    else:
        arguments, wishes = ["--port=0"], {"goog:chromeOptions": {"args": CHROMIUM_FLAGS}}
    with (log := folder / "log.txt").open("w") as out:
        process = subprocess.Popen(
            [PROGRAMS[name], *arguments],
            stdout=out,
            stderr=out,
            env=os.environ | WITHOUT_SCREEN | {"HOME": str(folder), "TMPDIR": str(folder)},
            start_new_session=True,
        )
    try:
        port = eventually(
            lambda: re.search(r"(?:successfully on port |ws://127.0.0.1:)(\d+)", log.read_text())
        )
        with connect(
            f"ws://127.0.0.1:{port[1]}/session", proxy=None, max_size=None, ping_interval=None
        ) as link:
            session = Session(name, link)
            session.send("session.new", capabilities={"alwaysMatch": wishes})
            session.send("session.subscribe", events=["log.entryAdded", "network.beforeRequestSent"])
            yield session
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


class Session:
    def __init__(self, name, link):
        self.name = name
        self._link, self._numbers, self.events = link, itertools.count(1), []

    def send(self, method, **params):
        self._link.send(json.dumps({"id": next(self._numbers), "method": method, "params": params}))
        while (answer := json.loads(self._link.recv(PATIENCE)))["type"] == "event":
            self.events.append(answer["params"])
        assert answer["type"] == "success", answer
        return answer["result"]


class Page:
    """A tab, and a user's hands. A target is a selector or a place, and each action waits for the picture."""

    def __init__(self, session):
        self.session, self.context = session, session.send("browsingContext.create", type="tab")["context"]

    def send(self, method, **params):
        return self.session.send(method, context=self.context, **params)

    def open(self, path, size):
        self.send("browsingContext.setViewport", viewport={"width": size[0], "height": size[1]})
        self.send("browsingContext.navigate", url=path.as_uri(), wait="complete")
        self.settle()

    def value(self, expression):
        script = f"(async () => JSON.stringify(await ({expression}) ?? null))()"
        answer = self.session.send(
            "script.evaluate", expression=script, target={"context": self.context}, awaitPromise=True
        )
        assert answer["type"] == "success", answer
        return json.loads(answer["result"]["value"])

    def settle(self):
        frames = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
        eventually(lambda: self.value(f"{frames}.then(() => plot.ariaBusy)") == "false")

    def each(self, selector, field):
        """That field of each element that matches and is displayed."""
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return self.value(f"{found}.filter((it) => it.checkVisibility()).map((it) => it.{field})")

    def texts(self, selector):
        return self.each(selector, "textContent")

    def text(self, selector):
        return "".join(self.texts(selector))

    def box(self, selector):
        return self.each(selector, "getBoundingClientRect()")[0]

    def place(self, target, across=0.5):
        if not isinstance(target, str):
            return np.array(target)
        box = self.box(target)
        return np.array([box["left"] + across * box["width"], box["top"] + box["height"] / 2])

    def pixels(self):
        """The picture as the screen shows it."""
        png = base64.b64decode(self.send("browsingContext.captureScreenshot")["data"])
        edges = [self.box("#plot")[side] for side in ("left", "top", "right", "bottom")]
        return np.asarray(Image.open(io.BytesIO(png)).convert("RGB").crop(edges), int)

    def _act(self, *sources):
        self.send("input.performActions", actions=sources)
        self.settle()

    def _move(self, target):
        if isinstance(target, str):
            self.value(f"document.querySelector({json.dumps(target)}).scrollIntoView({{block: 'nearest'}})")
        x, y = self.place(target).round().astype(int).tolist()
        return {"type": "pointerMove", "x": x, "y": y}

    def _stroke(self, kind, number, start, end=None):
        way = [] if end is None else np.linspace(self.place(start), self.place(end), 11)[1:]
        down, up = ({"type": name, "button": 0} for name in ("pointerDown", "pointerUp"))
        rest = [{"type": "pause", "duration": 200}] * (end is not None)  # or a fling swallows the next tap
        actions = [self._move(start), down, *map(self._move, way), *rest, up]
        return {
            "type": "pointer",
            "id": f"{kind}{number}",
            "parameters": {"pointerType": kind},
            "actions": actions,
        }

    def point(self, target):
        self._act({"type": "pointer", "id": "mouse0", "actions": [self._move(target)]})

    def click(self, target):
        self._act(self._stroke("mouse", 0, target))

    def drag(self, start, end):
        self._act(self._stroke("mouse", 0, start, end))

    def tap(self, target):
        self._act(self._stroke("touch", 0, target))

    def swipe(self, *fingers):
        """Each finger has a start and an end."""
        self._act(*(self._stroke("touch", number, *ends) for number, ends in enumerate(fingers)))

    def press(self, *chords):
        """A chord is a key, or several with spaces between them."""
        actions = []
        for chord in chords:
            keys = [KEYS.get(key, key) for key in chord.split() or " "]
            actions += [{"type": kind, "value": key} for kind in ("keyDown", "keyUp") for key in keys]
        self._act({"type": "key", "id": "keys", "actions": actions})

    def download(self, selector, folder):
        """The PNG file that a click saves, once it is whole."""
        behaviour = {"type": "allowed", "destinationFolder": str(folder)}
        self.session.send("browser.setDownloadBehavior", downloadBehavior=behaviour)
        self.click(selector)
        return eventually(
            lambda: [file for file in folder.glob("*.png") if file.read_bytes()[-8:-4] == b"IEND"]
        )[0]

    def fill(self, selector, text):
        self.click(selector)
        self.value("document.activeElement.select()")
        self.press(*text)
