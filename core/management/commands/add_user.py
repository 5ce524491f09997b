import sys
from argparse import ArgumentParser
from getpass import getpass
from typing import Any

from django.core.management import CommandError

from core.commands import SparecastCommand
from core.models import Role, Site, User
from core.services import issue_token, save_account


class Command(SparecastCommand):
    help = "Creates a user, with a password or with an API token."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument(
            "--site", action="append", default=[], metavar="CODE", help="default: all sites"
        )
        parser.add_argument(
            "--token", action="store_true", help="ask for no password, and print an API token"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        sites = Site.objects.in_bulk(options["site"], field_name="code")
        if unknown := [code for code in options["site"] if code not in sites]:
            raise CommandError(f"No site has the code '{unknown[0]}'.")
        account = User(username=options["name"], role=options["role"], all_sites=not sites)
        account.full_clean(exclude=["password"])  # Before anyone types a password in vain.
        password = "" if options["token"] else self.ask_password()
        save_account(user=None, account=account, sites=sites.values(), password=password)
        self.notice(f"Created the {account.role} {account.username}.")
        if options["token"]:
            self.stdout.write(issue_token(owner=account, name="Made with add_user"))

    def ask_password(self) -> str:
        if not sys.stdin.isatty():
            password = sys.stdin.readline().rstrip("\r\n")
        elif (password := getpass("Password: ")) != getpass("Password again: "):
            raise CommandError("The two passwords differ.")
        if not password:
            raise CommandError("Give a password on standard input, or use --token.")
        return password
