from django.contrib.auth.views import LogoutView
from django.urls import path

from grading.accounts.views import accounts, colleagues, recovery

urlpatterns = [
    path("setup/", accounts.setup, name="setup"),
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("activate/", accounts.activate, name="activate"),
    path("account/", accounts.account, name="account"),
    path("account/join/", accounts.join, name="join"),
    path("account/recovery/", recovery.recovery, name="recovery"),
    path("colleagues/<int:user_id>/recovery/", recovery.colleague_recovery, name="colleague-recovery"),
    path("colleagues/", colleagues.colleagues, name="colleagues"),
    path("colleagues/<int:user_id>/", colleagues.invitation, name="invitation"),
    path("courses/<int:course_id>/instructors/", colleagues.course_instructors, name="course-instructors"),
    path(
        "courses/<int:course_id>/instructors/<int:user_id>/remove/",
        colleagues.course_instructor_remove,
        name="course-instructor-remove",
    ),
]
