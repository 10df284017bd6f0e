"""Opens a page in headless Chromium, saves it in PICTURES as two screens and a PDF, and prints JSON.

Usage: open_report.py PAGE PICTURES. The browser is `chromium` on the path, or $CHROMIUM.
"""

import base64
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--window-size=1200,900",
    "--remote-debugging-pipe",
]
SURVEY = """({
  title: document.title,
  scripts: document.scripts.length,
  cells: [...document.querySelectorAll('td')].map(cell => cell.textContent.trim()),
  pictures: [...document.images].map(image => image.naturalWidth),
  overflows: document.documentElement.scrollWidth > window.innerWidth,
  dead_links: [...document.links].filter(link => !document.getElementById(link.hash.slice(1))).length,
})"""


class Browser:
    """Speaks the DevTools protocol, which Chromium reads from descriptor 3 and answers on 4."""

    def __init__(self, profile: Path) -> None:
        command = [os.environ.get("CHROMIUM", "chromium"), *FLAGS, f"--user-data-dir={profile}"]
        # Chromium has no sandbox for root, and will not start until told so.
        command += ["--no-sandbox"] if os.geteuid() == 0 else []
        shell = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >&2', "sh", *command]
        self.process = subprocess.Popen(shell, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.events: list[Any] = []
        self.unread = bytearray()
        self.session: dict[str, str] = {}

    def receive(self) -> Any:
        assert self.process.stdout
        while (end := self.unread.find(0)) < 0:
            self.unread += os.read(self.process.stdout.fileno(), 1 << 20) or sys.exit("Chromium has stopped")
        message, self.unread = json.loads(self.unread[:end]), self.unread[end + 1 :]
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method: str, **params: object) -> Any:
        assert self.process.stdin
        self.process.stdin.write(json.dumps({"id": 1, "method": method, "params": params} | self.session).encode())
        self.process.stdin.write(b"\0")
        self.process.stdin.flush()
        while "id" not in (message := self.receive()):
            pass
        return message["result"] if "result" in message else sys.exit(f"{method}: {message}")

    def heard(self, *methods: str) -> list[Any]:
        return [event["params"] for event in self.events if event["method"] in methods]

    def close(self) -> None:
        self.process.communicate(b'{"id": 2, "method": "Browser.close"}\0', timeout=60)


def look(browser: Browser, page: Path, pictures: Path) -> dict[str, Any]:
    target = browser.call("Target.createTarget", url="about:blank")["targetId"]
    browser.session = {"sessionId": browser.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]}
    for domain in ("Page", "Network", "Log", "Runtime"):
        browser.call(f"{domain}.enable")
    browser.events.clear()
    browser.call("Page.navigate", url=page.as_uri())
    while not browser.heard("Page.loadEventFired"):
        browser.receive()
    found: dict[str, Any] = browser.call("Runtime.evaluate", expression=SURVEY, returnByValue=True)["result"]["value"]
    screen, paper = browser.call("Page.captureScreenshot"), browser.call("Page.printToPDF", preferCSSPageSize=True)
    (pictures / "report.png").write_bytes(base64.b64decode(screen["data"]))
    (pictures / "report.pdf").write_bytes(base64.b64decode(paper["data"]))
    browser.call("Emulation.setDeviceMetricsOverride", width=360, height=1500, deviceScaleFactor=1, mobile=True)
    width = browser.call("Runtime.evaluate", expression="document.documentElement.scrollWidth")
    (pictures / "phone.png").write_bytes(base64.b64decode(browser.call("Page.captureScreenshot")["data"]))
    urls = [event["request"]["url"] for event in browser.heard("Network.requestWillBeSent")]
    return found | {
        "phone_width": width["result"]["value"],
        "requests": [url for url in urls if url != page.as_uri() and not url.startswith("data:")],
        "console": browser.heard("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"),
    }


if __name__ == "__main__":
    folder = Path(sys.argv[2]).resolve()
    chromium = Browser(folder / "profile")
    try:
        print(json.dumps(look(chromium, Path(sys.argv[1]).resolve(), folder)))
    finally:
        chromium.close()
