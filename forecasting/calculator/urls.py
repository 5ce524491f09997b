from django.urls import path

from forecasting.calculator.catalogue import TOOLS
from forecasting.calculator.views import CalculatorPage, graph_image

urlpatterns = []
for tool in TOOLS:
    route = "calculator/" if tool is TOOLS[0] else f"calculator/{tool.slug}/"
    urlpatterns.append(path(route, CalculatorPage.as_view(), {"tool": tool}, tool.url_name))
    if tool.x_label:
        name = f"{tool.url_name}-svg"
        urlpatterns.append(path(f"{route}graph.svg", graph_image, {"tool": tool}, name))
