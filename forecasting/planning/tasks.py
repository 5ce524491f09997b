from uuid import UUID

from celery import shared_task

from forecasting.planning import scheduling


@shared_task
def tick() -> None:
    if leased := scheduling.lease_next():
        plan_id, lease = leased
        run_plan.delay(plan_id, str(lease))


@shared_task
def run_plan(plan_id: int, lease: str) -> None:
    scheduling.run(plan_id, UUID(lease))
