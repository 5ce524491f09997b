from core.api import ListViewSet
from forecasting import filters, serializers
from forecasting.backtest.api import Backtests
from forecasting.models import Fit, Forecast, Recommendation, current


class Fits(ListViewSet):
    """Each part's Weibull life at each site, and over all sites (site null), with 95% bounds."""

    queryset = current(Fit).select_related("site").defer("plot")
    serializer_class = serializers.FitSerializer
    filterset_class = filters.SiteResultFilter


class Forecasts(ListViewSet):
    """Demand in the protection period and in each of the next twelve months."""

    queryset = current(Forecast).select_related("site").defer("failure_chances")
    serializer_class = serializers.ForecastSerializer
    filterset_class = filters.SiteResultFilter


class Recommendations(ListViewSet):
    """What each warehouse should hold and order."""

    queryset = current(Recommendation).select_related("warehouse").prefetch_related("sites")
    serializer_class = serializers.RecommendationSerializer
    filterset_class = filters.RecommendationFilter


ROUTES = {
    "fits": Fits,
    "forecasts": Forecasts,
    "recommendations": Recommendations,
    "backtests": Backtests,
}
