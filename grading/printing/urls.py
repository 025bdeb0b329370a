from django.urls import path

from grading.printing import views

urlpatterns = [path("<slug:name>/", views.progress, name="printing-progress")]
