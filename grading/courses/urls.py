from django.urls import path

from grading.courses.views import courses

urlpatterns = [
    path("courses/", courses.course_list, name="courses"),
    path("courses/new/", courses.course_new, name="course-new"),
    path("courses/<int:course_id>/", courses.course, name="course"),
    path("courses/<int:course_id>/hand-out/", courses.course_hand_out, name="course-hand-out"),
    path("courses/<int:course_id>/settings/", courses.course_settings, name="course-settings"),
    path("courses/<int:course_id>/copy/", courses.course_copy, name="course-copy"),
    path("courses/<int:course_id>/delete/", courses.course_delete, name="course-delete"),
]
