from django.urls import path

from reliability.studies import views

PAGES = [
    ("", views.StudyList, "study-list"),
    ("add/", views.StudyAdd, "study-add"),
    ("<int:pk>/", views.StudyPage, "study"),
    ("<int:pk>/edit/", views.StudyEdit, "study-edit"),
    ("<int:pk>/refresh/", views.StudyRefresh, "study-refresh"),
    ("<int:pk>/conclusions/", views.StudyConclude, "study-conclude"),
    ("<int:pk>/approve/", views.StudyApprove, "study-approve"),
    ("<int:pk>/delete/", views.StudyDelete, "study-delete"),
    ("<int:pk>/report.pdf", views.StudyReport, "study-report"),
    ("<int:pk>/data.csv", views.StudyData, "study-data"),
    ("<int:pk>/charts/<slug:name>.svg", views.StudyChart, "study-chart"),
]
urlpatterns = [path(f"studies/{route}", page.as_view(), name=name) for route, page, name in PAGES]
