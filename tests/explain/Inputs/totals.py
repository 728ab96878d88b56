"""Checks the JSON report of each program against `mvsl run --stats`, under several strategies."""

import json
import subprocess
import sys
import tempfile

STRATEGIES = ["naive", "cow", "static", "full"]
KEYS = ["line", "column", "kind", "outcome", "pass", "reason", "executions", "bytes_copied",
        "wasted_bytes"]


def run(*words):
    done = subprocess.run(["mvsl", *words, "-O0"], capture_output=True, text=True)
    assert done.returncode in (0, 3), (words, done.returncode, done.stderr)
    return done.stdout


def check(path, account):
    with tempfile.TemporaryDirectory() as folder:
        # A profile is taken without the reuse of boxes.
        strategy = account["strategy"] + ",-reuse-boxes"
        run("run", path, "--strategy=" + strategy, f"--stats={folder}/stats")
        with open(f"{folder}/stats") as file:
            stats = json.load(file)
    sites, totals = account["sites"], account["totals"]
    assert totals == {**stats, "wasted_bytes": sum(site["wasted_bytes"] for site in sites)}
    assert sum(site["bytes_copied"] for site in sites) == stats["bytes_copied"]
    checks = [site for site in sites if site["kind"] == "check"]
    assert sum(site["executions"] for site in checks) == stats["uniqueness_checks"]
    assert not any(site["bytes_copied"] for site in checks), "a duplicate has no copy to blame"

    for counter in ("buffers_made", "bytes_filled"):
        assert sum(entry[counter] for entry in account["buffers"]) == stats[counter], counter

    costs = [(site["bytes_copied"], site["executions"]) for site in sites]
    assert costs == sorted(costs, reverse=True)
    assert len({(site["line"], site["column"], site["kind"]) for site in sites}) == len(sites)
    for site in sites:
        assert list(site) == KEYS and site["line"] > 0 and site["reason"], site
        assert "{}" not in site["reason"] and "(null)" not in site["reason"], site
        assert site["wasted_bytes"] <= site["bytes_copied"], site
        assert site["executions"] or not site["bytes_copied"], site
        assert site["outcome"] in ("kept", "hoisted") or not site["executions"], site


for path in sys.argv[1:]:
    report = run("explain", path, "--format=json", *("--strategy=" + name for name in STRATEGIES))
    accounts = json.loads(report)["strategies"]
    assert [account["strategy"] for account in accounts] == STRATEGIES
    for account in accounts:
        print(path, account["strategy"], flush=True)
        check(path, account)
