"""What the benchmarks of a running server share."""

import contextlib
import os
import re
import statistics
import time
from pathlib import Path

from django.db import connection

from tests.services.processes import Installation

WORKERS = 2


def server(**variables):
    """``railcourse serve`` on the benchmark's database."""
    own = {name: value for name, value in os.environ.items() if name.startswith(("RAILCOURSE_", "DJANGO_"))}
    return Installation(**own | variables).web("--workers", WORKERS)


def create_bare_table():
    """For the bare view of ``urls.py``."""
    key = "integer" if connection.vendor == "sqlite" else "bigserial"
    connection.cursor().execute(f"CREATE TABLE bench_row (id {key} PRIMARY KEY, user_id bigint, text text)")


def conditions():
    return {"database": connection.vendor, "cores": len(os.sched_getaffinity(0)), "web_processes": WORKERS}


def cpu_seconds(service):
    ticks = sum(sum(map(int, stat.rpartition(")")[2].split()[11:13])) for stat in _read(service, "stat"))
    return ticks / os.sysconf("SC_CLK_TCK")


def others_cpu_seconds(service):
    """What the machine has spent on neither the server nor the load."""
    user, nice, system = map(int, Path("/proc/stat").read_text().split()[1:4])
    return (user + nice + system) / os.sysconf("SC_CLK_TCK") - cpu_seconds(service) - time.process_time()


def stolen_seconds():
    """How long a virtual machine's cores have waited for their host."""
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")


def memory_mb(service):
    """The proportional set size, in which a page that the processes share counts once."""
    sizes = [re.search(r"^Pss: +(\d+)", rollup, re.MULTILINE) for rollup in _read(service, "smaps_rollup")]
    return round(sum(int(size[1]) for size in sizes if size) / 1024)


def _read(service, name):
    for pid in service.process_ids():
        with contextlib.suppress(OSError):
            yield Path(f"/proc/{pid}/{name}").read_text()


def latencies(seconds):
    if len(seconds) < 2:
        return {"count": len(seconds)}
    cuts = statistics.quantiles(seconds, n=100, method="inclusive")
    figures = {"p50_ms": cuts[49], "p95_ms": cuts[94], "p99_ms": cuts[98], "max_ms": max(seconds)}
    return {"count": len(seconds)} | {name: round(1000 * value, 1) for name, value in figures.items()}
