from django.urls import path

from forecasting.policy.planning import views

urlpatterns = [
    path("plans/", views.PlanList.as_view(), name="plan-list"),
    path("plans/add/", views.AddPlan.as_view(), name="plan-add"),
    path("plans/<int:pk>/", views.PlanPage.as_view(), name="plan"),
    path("plans/<int:pk>/curve.svg", views.CurveChart.as_view(), name="plan-curve"),
    path("plans/<int:pk>/withdraw/", views.WithdrawPlan.as_view(), name="plan-withdraw"),
    path("plans/<int:pk>/discard/", views.DiscardPlan.as_view(), name="plan-discard"),
    path("parts/<int:pk>/schemes/", views.SchemesPage.as_view(), name="part-schemes"),
]
