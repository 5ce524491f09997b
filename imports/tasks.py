from celery import shared_task

from imports import jobs


@shared_task
def tick() -> None:
    for offer in jobs.offer_imports():
        work.delay(*offer)
    jobs.discard_abandoned()


@shared_task
def work(record_id: int, token: str) -> None:
    jobs.work_on(record_id, token)
