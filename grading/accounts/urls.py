from django.contrib.auth.views import LogoutView
from django.urls import path

from grading.accounts.views import accounts, colleagues

urlpatterns = [
    path("setup/", accounts.setup, name="setup"),
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("activate/", accounts.activate, name="activate"),
    path("account/", accounts.account, name="account"),
    path("colleagues/", colleagues.colleagues, name="colleagues"),
    path("colleagues/<int:user_id>/", colleagues.invitation, name="invitation"),
    path("courses/<int:course_id>/instructors/", colleagues.course_instructors, name="course-instructors"),
    path(
        "courses/<int:course_id>/instructors/<int:user_id>/remove/",
        colleagues.course_instructor_remove,
        name="course-instructor-remove",
    ),
]
