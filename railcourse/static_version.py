"""Static files are addressed under a hash of them all, so a browser may keep them for good with no build step.

One hash for the whole folder lets a script import its neighbour by a relative name.
"""

import hashlib
from pathlib import Path

LENGTH = 12


def static_version(folder: Path) -> str:
    digest = hashlib.sha256()
    for file in sorted(filter(Path.is_file, folder.rglob("*"))):
        digest.update(file.relative_to(folder).as_posix().encode() + hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()[:LENGTH]
