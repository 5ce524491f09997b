from django.urls import path

from forecasting import charts, views

urlpatterns = [
    path("recommendations/", views.RecommendationList.as_view(), name="recommendation-list"),
    path("parts/<int:pk>/", views.PartPage.as_view(), name="part"),
    path("fits/<int:pk>/weibull.svg", charts.weibull_plot, name="weibull-plot"),
    path("forecasts/<int:pk>/demand.svg", charts.demand_chart, name="demand-chart"),
    path("forecasts/<int:pk>/service.svg", charts.service_chart, name="service-chart"),
]
