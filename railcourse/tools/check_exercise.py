"""Check exercise files: read them, and solve their variants."""

import argparse
import json

from calculations.text import Text
from calculations.worksheets.files.trying import GENERATED_TRIED, examine
from calculations.worksheets.registry import library
from calculations.worksheets.variants import printed_names
from railcourse.tools import available_tables
from railcourse.tools.exercise_files import content_of

_SOUND = Text(
    "{file}: вправа {name} без помилок. Кроків: {steps}. Розв’язано приклад, друковані варіанти ({printed}) "
    "і згенеровані ({generated}).",
    "{file}: the exercise {name} is sound. Steps: {steps}. The example, {printed} printed variants "
    "and {generated} generated ones are solved.",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="an exercise file; - is standard input")


def run(options: argparse.Namespace) -> int:
    tables = available_tables()
    status = 0
    for file in options.files:
        exercise, problems = examine(content_of(file), library(), tables)
        status |= bool(problems)
        if options.json:
            found = [problem.to_json() for problem in problems]
            report = {"file": file, "exercise": exercise.name if exercise else None, "problems": found}
            print(json.dumps(report, ensure_ascii=False))
        elif exercise and not problems:
            counts = {"steps": len(exercise.steps), "printed": len(printed_names(exercise, tables))}
            print(_SOUND.format(file=file, name=exercise.name, generated=GENERATED_TRIED, **counts))
        else:
            print(*(f"{file}: {problem.described}" for problem in problems), sep="\n")
    return status
