from forecasting.policy.planning.plan_api import PlannedLevelViewSet, PlanViewSet
from forecasting.policy.planning.sheet_api import AllocateViewSet

ROUTES = {"allocate": AllocateViewSet, "plans": PlanViewSet, "planned-levels": PlannedLevelViewSet}
