from django.urls import path

from forecasting.recommendations.changes import views

urlpatterns = [
    path("", views.DifferenceList.as_view(), name="level-change-list"),
    path("accepted/", views.WaitingList.as_view(), name="accepted-change-list"),
    path("exports/", views.ExportList.as_view(), name="level-export-list"),
    path("exports/<int:pk>/", views.ExportPage.as_view(), name="level-export"),
]
