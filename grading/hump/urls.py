from django.urls import path

from grading.hump import views

urlpatterns = [
    path("", views.lab, name="hump-lab"),
    path("runs/<uuid:job_id>/", views.finished_run, name="hump-run"),
]
