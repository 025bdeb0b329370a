from django.urls import path

from grading.submissions.views import conclusions, drafts, offline, practice, results, tasks

urlpatterns = [
    path("tasks/", tasks.task_list, name="tasks"),
    path("tasks/<int:task_id>/", tasks.task_page, name="task"),
    path("tasks/<int:task_id>/draft/", drafts.draft, name="task-draft"),
    path("tasks/<int:task_id>/solution/", results.solution_page, name="task-solution"),
    path("submissions/<int:submission_id>/", results.submission_page, name="submission"),
    path("submissions/<int:submission_id>/note.pdf", results.note, name="submission-note"),
    path("submissions/<int:submission_id>/conclusions/", conclusions.save, name="submission-conclusions"),
    path("practice/", practice.start, name="practice"),
    path("practice/<slug:name>/", practice.start, name="practice"),
    path("practice/<slug:name>/<str:ticket>/", practice.variant_page, name="practice-variant"),
    path("practice/<slug:name>/<str:ticket>/readings/", practice.readings, name="practice-readings"),
    path("practice/<slug:name>/<str:ticket>/solution/", practice.solution_page, name="practice-solution"),
    path("offline-worker.js", offline.worker, name="offline-worker"),
]
