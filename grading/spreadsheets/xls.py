"""The old binary Excel format, through calamine in a process of its own.

Calamine reserves memory for whatever size a file claims, and a failed reservation aborts the process.
"""

import json
import subprocess
import sys

from calculations.text import InputError
from grading.spreadsheets.rows import DAMAGED, MOST_ROWS, TITLE_ROWS, Tab, collect

_SECONDS = 20
_READER = """
import contextlib, io, itertools, json, sys
from python_calamine import CalamineWorkbook, SheetVisibleEnum
with contextlib.suppress(ImportError, ValueError):
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
sheets = []
for found in book.sheets_metadata:
    if found.visible == SheetVisibleEnum.Visible:
        rows = book.get_sheet_by_name(found.name).to_python(skip_empty_area=False)
        filled = ((line, row) for line, row in enumerate(rows, 1) if any(str(cell).strip() for cell in row))
        sheets.append((found.name, list(itertools.islice(filled, int(sys.argv[1])))))
json.dump(sheets, sys.stdout, default=str)
"""


def read_xls(data: bytes) -> list[Tab]:
    command = [sys.executable, "-P", "-c", _READER, str(MOST_ROWS + TITLE_ROWS + 1)]
    try:
        answer = subprocess.run(command, input=data, capture_output=True, check=True, timeout=_SECONDS)
    except subprocess.SubprocessError as error:
        raise InputError(DAMAGED) from error
    return [collect(name, lines) for name, lines in json.loads(answer.stdout)]
