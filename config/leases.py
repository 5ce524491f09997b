from forecasting import scheduling as forecasts
from forecasting.planning import scheduling as plans
from imports import jobs as uploads


def release_all_leases() -> None:
    """For when the workers that held them are known to be gone."""
    forecasts.release_leases()
    plans.release_leases()
    uploads.release_leases()
