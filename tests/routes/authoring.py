from tests.authors import make_own, make_version
from tests.routes import ANY_INSTRUCTOR, ITS_INSTRUCTOR, Route


def _own(world):
    own = make_own(world.instructor)
    make_version(own)
    return [own.name]


ROUTES = [
    Route("exercises", ANY_INSTRUCTOR),
    Route("exercise-new", ANY_INSTRUCTOR, method="post", status=302),
    *(
        Route(f"exercise{page}", ITS_INSTRUCTOR, _own)
        for page in ("", "-file", "-delete", "-edit", "-publish", "-try", "-preview")
    ),
]
