from django.urls import include, path

from forecasting import views
from forecasting.backtest import views as backtests
from forecasting.doubts.views import DoubtList
from forecasting.part_page import charts
from forecasting.part_page.use_chart import use_chart
from forecasting.part_page.views import PartPage
from forecasting.recommendations.spending.views import SpendingChart, SpendingPage
from forecasting.store import views as store
from forecasting.store.savings import SavingList
from forecasting.store.surplus import SurplusList

urlpatterns = [
    path("recommendations/", views.RecommendationList.as_view(), name="recommendation-list"),
    path("recommendations/order/", store.OrderChoice.as_view(), name="order-choice"),
    path("surplus/", SurplusList.as_view(), name="surplus-list"),
    path("savings/", SavingList.as_view(), name="saving-list"),
    path("min-max-changes/", include("forecasting.recommendations.changes.urls")),
    path("spending/", SpendingPage.as_view(), name="spending"),
    path("spending/months.svg", SpendingChart.as_view(), name="spending-chart"),
    path("doubts/", DoubtList.as_view(), name="doubt-list"),
    path("status/", views.StatusPage.as_view(), name="status"),
    path("parts/<int:pk>/", PartPage.as_view(), name="part"),
    path("fits/<int:pk>/weibull.svg", charts.weibull_plot, name="weibull-plot"),
    path("forecasts/<int:pk>/use.svg", use_chart, name="use-chart"),
    path("forecasts/<int:pk>/demand.svg", charts.demand_chart, name="demand-chart"),
    path("forecasts/<int:pk>/service.svg", charts.service_chart, name="service-chart"),
    path("backtests/", backtests.BacktestList.as_view(), name="backtest-list"),
    path("backtests/add/", backtests.BacktestAdd.as_view(), name="backtest-add"),
    path("backtests/<int:pk>/", backtests.BacktestPage.as_view(), name="backtest"),
    path(
        "backtests/<int:pk>/coverage.svg",
        backtests.CoverageChart.as_view(),
        name="backtest-coverage",
    ),
    path(
        "backtests/<int:pk>/history.svg", backtests.HistoryChart.as_view(), name="backtest-history"
    ),
]
