# Tasks use whichever Celery app is loaded, so ours must be there in every process.
from config.celery import app as app
