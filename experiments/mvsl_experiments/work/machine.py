"""Describes the machine that this runs on."""

import contextlib
import os
import platform
import re
from pathlib import Path


def read_field(path: str, pattern: str) -> str:
    with contextlib.suppress(OSError):
        if match := re.search(pattern, Path(path).read_text(errors="replace"), re.MULTILINE):
            return match[1]
    return ""


def describe_machine() -> str:
    """Timings are only ever compared under one description, so it holds nothing that drifts."""
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    governor = read_field("/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor", r"(\w+)")
    parts = [
        read_field("/proc/cpuinfo", r"^model name\s*: (.*)") or platform.machine(),
        f"{os.cpu_count()} logical cores",
        governor and f"{governor} governor",
        f"{memory:.0f} GiB",
        read_field("/etc/os-release", r'^PRETTY_NAME="(.*)"'),
        f"{platform.system()} {platform.release()}",
        " ".join(platform.libc_ver()).strip(),
    ]
    return f"{platform.node()}: {', '.join(filter(None, parts))}"
