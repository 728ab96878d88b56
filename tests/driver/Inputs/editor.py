"""Talks to mvsl-lsp-server as an editor does: editor.py FILE...

Opens the files, takes the `// ` out of the first, and asks about the line that it was on.
"""

import json
import subprocess
import sys
from pathlib import Path

server = subprocess.Popen(["mvsl-lsp-server"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def send(method, params, **more):
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.stdin.flush()


def receive():
    length = int(server.stdout.readline().removeprefix(b"Content-Length:"))
    server.stdout.readline()
    return json.loads(server.stdout.read(length))


def ask(method, params):
    send(method, params, id=method)
    return receive()["result"]


def errors():
    found = receive()["params"]["diagnostics"]
    lines = [f"line {each['range']['start']['line'] + 1}: {each['message']}" for each in found]
    return "; ".join(lines) or "no errors"


paths = [Path(name).resolve() for name in sys.argv[1:]]
ask("initialize", {"capabilities": {}})
send("initialized", {})
for path in paths:
    document = {"uri": path.as_uri(), "languageId": "mlir", "version": 1, "text": path.read_text()}
    send("textDocument/didOpen", {"textDocument": document})
    print(f"{path.name}: {errors()}")

before, _, after = paths[0].read_text().partition("// ")
document = {"uri": paths[0].as_uri(), "version": 2}
change = {"textDocument": document, "contentChanges": [{"text": before + after}]}
send("textDocument/didChange", change)
print("after the edit:", errors())


def ask_after(method, text):
    column = len(before.rpartition("\n")[2]) + after.index(text) + len(text)
    position = {"line": before.count("\n"), "character": column}
    return ask(f"textDocument/{method}", {"textDocument": document, "position": position})


print("defined on line", ask_after("definition", "%")[0]["range"]["start"]["line"] + 1)
print("hover:", ask_after("hover", "%")["contents"]["value"].replace("\n", " "))
print("completions:", *sorted(item["label"] for item in ask_after("completion", "")["items"]))
ask("shutdown", None)
send("exit", None)
print("exit status", server.wait())
