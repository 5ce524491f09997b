import os
import threading
from argparse import ArgumentParser
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from waitress import create_server

from config.embedded import supervise
from core.commands import SparecastCommand
from core.models import User


class Command(SparecastCommand):
    help = "Serves the pages and the API. Without REDIS_URL it also runs the worker and beat."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument(
            "--host", type=ip_address, default="127.0.0.1", help="0.0.0.0 lets other devices in"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        from config.wsgi import application

        host, port = options["host"], options["port"]
        if not 0 <= port <= 65535:
            raise CommandError("The port must lie between 0 and 65535.")
        if not host.is_loopback and "SPARECAST_HOSTS" not in os.environ:
            settings.ALLOWED_HOSTS = ["*"]  # Phones reach it by whatever name the plant has.
        try:
            server = create_server(application, host=str(host), port=port, threads=8)
        except OSError as error:
            raise CommandError(f"Cannot listen on {host}:{port}: {error.strerror}") from error

        if settings.REDIS_URL:
            self.notice("Forecasts need `celery -A config worker` and `celery -A config beat`.")
        else:
            threading.Thread(target=supervise, daemon=True).start()
        if not User.objects.exists():
            self.notice("Nobody can sign in yet. Run: sparecast add_user NAME --role admin")
        self.stdout.write(f"Sparecast is at http://{host}:{server.effective_port}/")
        self.stdout.flush()
        server.run()
