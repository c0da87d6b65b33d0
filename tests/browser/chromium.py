"""Drives headless Chromium through its DevTools pipe, with real mouse and keyboard events."""

import json
import os
import subprocess
import tempfile


class Chromium:
    def __init__(self):
        self._profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        # The browser reads commands from descriptor 3, and answers on 4.
        self._process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", "chromium", "--headless", "--no-sandbox", "--disable-gpu",
             "--disable-background-networking", "--hide-scrollbars", "--remote-debugging-pipe", f"--user-data-dir={self._profile.name}"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._unread, self._count, self._session, self.events = b"", 0, {}, []
        target = self.send("Target.createTarget", url="about:blank")["targetId"]
        self._session = self.send("Target.attachToTarget", targetId=target, flatten=True)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.send(f"{domain}.enable")

    def close(self):
        self._process.terminate()
        self._process.communicate()
        self._profile.cleanup()

    def _receive(self):
        while b"\0" not in self._unread:
            more = os.read(self._process.stdout.fileno(), 1 << 20)
            assert more, "Chromium has ended"
            self._unread += more
        text, self._unread = self._unread.split(b"\0", 1)
        self.events.append(json.loads(text))
        return self.events[-1]

    def send(self, method, **parameters):
        self._count += 1
        self._process.stdin.write(json.dumps({"id": self._count, "method": method, "params": parameters, **self._session}).encode() + b"\0")
        self._process.stdin.flush()
        while (answer := self._receive()).get("id") != self._count:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def open(self, file, width=1000, with_script=True):
        self.send("Emulation.setDeviceMetricsOverride", width=width, height=1400, deviceScaleFactor=1, mobile=False)
        self.send("Emulation.setScriptExecutionDisabled", value=not with_script)
        self.send("Emulation.setEmulatedMedia", media="screen")
        self.events.clear()
        self.send("Page.navigate", url=file.as_uri())
        while not any(event.get("method") == "Page.loadEventFired" for event in self.events):
            self._receive()

    def complaints(self):
        """Errors of a script, breaches of the policy, dialogs, and any request but that for the page."""
        requests = [event for event in self.events if event.get("method") == "Network.requestWillBeSent"]
        return requests[1:] + [event for event in self.events
                               if event.get("method") in ("Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening")]

    def value_of(self, expression):
        found = self.send("Runtime.evaluate", expression=expression, returnByValue=True)
        assert "exceptionDetails" not in found, found
        return found["result"].get("value")

    def texts(self, selector):
        """Of the elements that are shown."""
        return self.value_of(f"[...document.querySelectorAll({selector!r})].filter(e => e.getClientRects().length).map(e => e.textContent)")

    def middle_of(self, selector):
        """Once it is scrolled into view."""
        return self.value_of(f"""{{ const e = document.querySelector({selector!r});
                                    (e.closest("svg") || e).scrollIntoView({{block: "nearest"}});
                                    const box = e.getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height / 2] }}""")

    def mouse(self, kind, place, **more):
        self.send("Input.dispatchMouseEvent", type="mouse" + kind, x=place[0], y=place[1], **more)

    def click(self, selector):
        self.drag(*[self.middle_of(selector)] * 2)

    def drag(self, start, end):
        self.mouse("Pressed", start, button="left", clickCount=1)
        self.mouse("Moved", end, button="left", buttons=1)
        self.mouse("Released", end, button="left", clickCount=1)

    def press(self, key, code):
        for kind in ("keyDown", "keyUp"):
            self.send("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code)

    def type_into(self, selector, text):
        self.click(selector)
        self.value_of("document.activeElement.select()")
        self.send("Input.insertText", text=text)
