from grading.courses.models.assignments import Assignment, Task
from grading.courses.models.authored import ExerciseVersion, OwnExercise, Picture
from grading.courses.models.people import Course, FailedGuess, Group, LastForm, Student, User

__all__ = [
    "Assignment",
    "Course",
    "ExerciseVersion",
    "FailedGuess",
    "Group",
    "LastForm",
    "OwnExercise",
    "Picture",
    "Student",
    "Task",
    "User",
]
