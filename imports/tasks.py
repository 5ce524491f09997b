from uuid import UUID

from celery import shared_task

from imports import jobs


@shared_task
def tick() -> None:
    for record_id, token in jobs.lease_due_imports():
        work.delay(record_id, str(token))
    jobs.discard_abandoned()


@shared_task
def work(record_id: int, token: str) -> None:
    jobs.work_on(record_id, UUID(token))
