"""The commands that work without a server or a database."""

import argparse

from calculations.text import InputError, Text, follow_language, language
from calculations.worksheets.tables import SHIPPED, Tables
from railcourse import environment

_NO_COURSE = Text("На цьому сайті немає курсу з номером {id}.", "This site has no course numbered {id}.")


def add_course_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--course", type=int, metavar="ID", help="use this course's own tables; ID is in its address")


def available_tables(course_id: int | None = None) -> Tables:
    """The site's tables, with the instructors' edits, if there is a site here; else the shipped ones."""
    tables = _site_tables(course_id) if environment.has_database() else None
    if tables is None and course_id is not None:
        raise InputError(_NO_COURSE.format(id=course_id))
    return tables or SHIPPED


def _site_tables(course_id: int | None) -> Tables | None:
    import django
    from django.db import DatabaseError, connection

    chosen = language()
    django.setup()
    follow_language(lambda: chosen)
    from calculations.catalog.tables import current_tables
    from grading.courses.models import Course

    try:
        # Any Django command leaves an empty SQLite file behind, which is no site yet.
        if not connection.introspection.table_names():
            return None
        return current_tables(course_id) if course_id is None or Course.objects.filter(pk=course_id).exists() else None
    except DatabaseError as error:
        problem = Text(
            "Не вдалося прочитати таблиці з бази даних ({cause}). Якщо її ще не підготовлено: railcourse migrate",
            "Cannot read the tables from the database ({cause}). If it is not set up yet: railcourse migrate",
        )
        raise InputError(problem.format(cause=str(error).strip())) from error
