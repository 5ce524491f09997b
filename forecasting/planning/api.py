from forecasting.planning.sheet_api import AllocateViewSet

ROUTES = {"allocate": AllocateViewSet}
