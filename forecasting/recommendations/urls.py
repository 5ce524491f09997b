from django.urls import path

from forecasting.recommendations import views
from forecasting.recommendations.savings import SavingList
from forecasting.recommendations.surplus_page import SurplusList

urlpatterns = [
    path("recommendations/", views.RecommendationList.as_view(), name="recommendation-list"),
    path("recommendations/order/", views.OrderChoice.as_view(), name="order-choice"),
    path("surplus/", SurplusList.as_view(), name="surplus-list"),
    path("savings/", SavingList.as_view(), name="saving-list"),
]
