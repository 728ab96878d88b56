"""Opens a report in headless Chromium, driven over its DevTools pipe. Leaves page.png behind."""

import base64
import json
import os
import pathlib
import signal
import subprocess
import sys

SOURCE = """\
// </td></table><script>document.title = 'ran'</script> &amp; <img src=x> <!-- "
var größe = repeat(0, 100) in
/* é<b> */ var next = größe in
\tnext[0] = 1 in

if next[0] < größe[next[1]] ? 1 ! 0
"""

# Chromium reads commands from descriptor 3 and answers on 4.
LAUNCH = 'exec chromium "$@" 3<&0 4>&1 </dev/null >&2'
FLAGS = ["--headless", "--no-sandbox", "--disable-gpu", "--remote-debugging-pipe",
         "--disable-background-networking", "--disable-component-update", "--no-first-run",
         "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1100,600"]


class Tab:
    def __init__(self, browser, page):
        self.browser, self.session, self.count = browser, {}, 0
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Page.enable")
        self.call("Page.navigate", url=page.as_uri())
        while not self.value("location.protocol == 'file:' && document.readyState == 'complete'"):
            pass

    def receive(self):
        message = bytearray()
        while (byte := self.browser.stdout.read(1)) != b"\0":
            assert byte, "Chromium has ended"
            message += byte
        return json.loads(message)

    def call(self, method, **params):
        self.count += 1
        message = {"id": self.count, "method": method, "params": params, **self.session}
        self.browser.stdin.write(json.dumps(message).encode() + b"\0")
        self.browser.stdin.flush()
        while (answer := self.receive()).get("id") != self.count:
            pass
        assert "result" in answer, answer
        return answer["result"]

    def value(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def texts(self, selector):
        """The text of each match that can be seen."""
        return self.value(f"[...document.querySelectorAll('{selector}')]"
                          ".filter(e => e.checkVisibility()).map(e => e.innerText)")

    def point_at(self, selector):
        box = self.value(f"document.querySelector('{selector}').getBoundingClientRect().toJSON()")
        self.call("Input.dispatchMouseEvent", type="mouseMoved", x=box["x"] + 3, y=box["y"] + 3)

    def press_tab(self):
        for event in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=event, key="Tab", windowsVirtualKeyCode=9)


def check(tab, folder):
    assert tab.value("document.title") == "Copies in <i>&.mvs"
    assert tab.texts(".code") == SOURCE.splitlines(), tab.texts(".code")
    assert tab.value("document.querySelectorAll('script, img, link, [src]').length") == 0
    assert tab.texts("#source thead th") == ["Line", "Source", "naive", "full"]
    assert tab.texts("#line3 .code .site") == ["größe"]
    assert tab.texts("#line3 .cost") == ["800 B", "800 B"]
    assert tab.texts("#line2 .cost") == ["800 B, all wasted", ""]
    assert tab.texts(".tip") == []

    tab.point_at("#line3 .code .site")
    [tip] = tab.texts(".tip")
    assert "naive: copy kept" in tip and "full: copy kept" in tip, tip
    assert "`größe` is read again at 6:19" in tip, tip
    (folder / "page.png").write_bytes(base64.b64decode(tab.call("Page.captureScreenshot")["data"]))

    tab.point_at("h1")
    assert tab.texts(".tip") == []
    for _ in range(len(tab.texts("#totals a")) + 1):
        tab.press_tab()
    [tip] = tab.texts(".tip")
    assert "full: copy moved by move-temporaries" in tip, tip


def main(folder):
    (folder / "<i>&.mvs").write_text(SOURCE, encoding="utf-8")
    subprocess.run(["mvsl", "explain", "<i>&.mvs", "-O0", "--format=html", "--strategy=naive",
                    "--strategy=full", "-o", "page.html"], cwd=folder, check=True)
    browser = subprocess.Popen(["sh", "-c", LAUNCH, "sh", *FLAGS, f"--user-data-dir={folder}/data"],
                               stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                               env={**os.environ, "HOME": str(folder)})
    signal.signal(signal.SIGALRM, lambda *_: sys.exit("Chromium did not answer"))
    signal.alarm(120)
    try:
        check(Tab(browser, folder / "page.html"), folder)
    finally:
        browser.terminate()
        browser.wait()


main(pathlib.Path(sys.argv[1]).resolve())
