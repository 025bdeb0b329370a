"""Running one measurement in a released commit's tree and in this one."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]


@contextmanager
def both_trees(release):
    with tempfile.TemporaryDirectory() as released:
        archive = subprocess.run(["git", "archive", release], cwd=ROOT, check=True, capture_output=True).stdout
        subprocess.run(["tar", "-x", "-C", released], input=archive, check=True)
        yield released, ROOT


def measured_in(tree, script, *arguments):
    """The JSON that a script prints, with that tree's code to import."""
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "tests.settings", "PYTHONPATH": str(tree)}
    command = [sys.executable, "-P", script, *map(str, arguments)]
    return json.loads(subprocess.run(command, cwd=tree, env=environment, check=True, stdout=subprocess.PIPE).stdout)
