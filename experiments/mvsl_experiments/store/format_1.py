"""What a folder of format 1 leaves unsaid. Its files are never changed by reading them."""

from collections.abc import Sequence
from dataclasses import replace

from ..plan import Plan
from .entries import Check, Entry

COUNTERS = {
    "allocations": "Heap allocations in one run.",
    "frees": "Heap blocks freed in one run.",
    "bytes_allocated": "Bytes allocated on the heap in one run.",
    "peak_bytes": "The most heap bytes alive at once.",
    "buffer_copies": "Buffers duplicated in one run.",
    "bytes_copied": "Bytes copied in one run.",
    "retains": "Increments of a reference count in one run.",
    "releases": "Decrements of a reference count in one run.",
    "uniqueness_checks": "Uniqueness checks in one run.",
    "wasted_bytes": "Bytes copied in one run that it did not need: one buffer would have served.",
    "compile_seconds": "CPU time of one compilation.",
    "code_bytes": "Size of the machine code.",
}
# Only some of the compilers that wrote this format had these.
OPTIONAL = {
    "buffers_made": "Buffers made in one run, whether from the heap, the pool or a spare.",
    "bytes_filled": "Bytes of elements written to fill or grow a buffer in one run.",
}


def with_counters(plan: Plan, entries: Sequence[Entry]) -> Plan:
    recorded = {name for entry in entries if isinstance(entry, Check)
                for name in entry.outcome.counters}
    optional = {name: caption for name, caption in OPTIONAL.items() if name in recorded}
    return replace(plan, counters=COUNTERS | optional)
