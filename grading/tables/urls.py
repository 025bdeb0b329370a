from django.urls import path

from grading.tables import views

urlpatterns = [
    path("", views.table_list, name="tables"),
    path("to-confirm/", views.to_confirm, name="to-confirm"),
    path("parameters/<slug:key>/", views.parameter_page, name="parameter"),
    path("<slug:name>/", views.table_page, name="table"),
    path("<slug:name>/row/", views.row_page, name="table-row"),
]
