from calculations.catalog.models import Edit
from calculations.worksheets.registry import all_parameters
from tests.routes import ANY_INSTRUCTOR, ITS_INSTRUCTOR, Route


def _shared(world):
    return ["locomotives"]


def _own(world):
    return [world.course.pk, "locomotives"]


def _batch(world, course=None):
    by = world.course.instructors.first()
    return Edit.objects.create(table="locomotives", course=course, key="ЧС4", new={"series": "ЧС4"}, by=by).batch


ROUTES = [
    Route("tables", ANY_INSTRUCTOR),
    Route("to-confirm", ANY_INSTRUCTOR),
    Route("parameter", ANY_INSTRUCTOR, lambda world: [next(iter(all_parameters()))]),
    *(Route(name, ANY_INSTRUCTOR, _shared) for name in ("table", "table-row", "table-download", "table-upload")),
    Route("table-undo", ANY_INSTRUCTOR, lambda world: [*_shared(world), _batch(world)]),
    Route("course-tables", ITS_INSTRUCTOR, lambda world: [world.course.pk]),
    *(Route(f"course-table{page}", ITS_INSTRUCTOR, _own) for page in ("", "-row", "-download", "-upload", "-shared")),
    Route("course-table-own", ITS_INSTRUCTOR, _own, "post", 302),
    Route("course-table-undo", ITS_INSTRUCTOR, lambda world: [*_own(world), _batch(world, world.course)]),
]
