from django.db import OperationalError
from django.test import Client

from core.pages import ListPage


def test_an_unknown_host_is_told_of_the_setting(plant, settings):
    settings.ALLOWED_HOSTS = ["spares.example.com"]
    answer = Client().get("/")
    assert (answer.status_code, "SPARECAST_HOSTS" in answer.text) == (400, True)


def test_an_expired_form_says_that_nothing_was_saved(plant):
    answer = Client(enforce_csrf_checks=True).post("/login/")
    assert (answer.status_code, "Nothing was saved" in answer.text) == (403, True)


def test_a_crash_gets_a_page_without_its_details(plant, monkeypatch):
    def crash(page):
        raise OperationalError("a secret")

    monkeypatch.setattr(ListPage, "get_table", crash)
    pages = plant.pages()
    pages.raise_request_exception = False
    answer = pages.get("/parts/")
    assert answer.status_code == 500
    assert "Something went wrong" in answer.text
    assert "a secret" not in answer.text
