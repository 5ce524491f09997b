import json
from datetime import UTC, datetime

from django.core.files.uploadedfile import SimpleUploadedFile

from core.sheets import limits
from imports.models import Import, Mapping, State
from inventory.models import Part
from reliability.models import Installation
from tests.imports.builders import as_file, upload


def send(pages, kind, file, **fields):
    return pages.post("/imports/add/", {"kind": kind, "file": file, **fields}, follow=True)


def test_an_open_question_is_asked_and_the_answer_is_kept_for_the_next_file(plant):
    pages, header = plant.pages(), "site,date,equipment,part"
    send(pages, "replacements", as_file(header, "A,03/04/2015,M1,PUMP"))
    url = Import.objects.get().get_absolute_url()
    assert "3 April 2015" in pages.get(url).text
    pages.post(url, {"date_order": "mdy"})
    assert not Installation.objects.exists()
    pages.post(url, {"name": "monthly"})
    assert Installation.objects.get().installed_at == datetime(2015, 3, 4, tzinfo=UTC)

    review = send(
        pages, "parts", as_file(header, "A,05/06/2015,M1,PUMP"), mapping=Mapping.objects.get().pk
    )
    pages.post(review.request["PATH_INFO"])
    assert Installation.objects.first().installed_at == datetime(2015, 5, 6, tzinfo=UTC)


def test_bad_rows_are_left_out_only_if_the_user_says_so(plant):
    pages = plant.pages()
    url = upload(
        plant.manager, "parts", "code,unit_cost", "P1,5", "P2,<b>x</b>", accept=False
    ).get_absolute_url()
    assert "&lt;b&gt;x&lt;/b&gt;" in pages.post(url).text
    assert not Part.objects.filter(code="P1").exists()
    pages.post(url, {"skip_bad_rows": "on"})
    assert [part.code for part in Part.objects.all()] == ["P1", "PUMP"]
    assert b"is not a number" in pages.get(url + "left-out/").getvalue()
    pages.post(url + "undo/")
    assert [part.code for part in Part.objects.all()] == ["PUMP"]


def test_a_guessed_encoding_is_shown_and_another_can_be_chosen(plant):
    pages = plant.pages()
    page = send(pages, "parts", SimpleUploadedFile("p.txt", "code,name\nP1,čep".encode("cp1250")))
    assert "its encoding is a guess" in page.text
    page = pages.post(page.request["PATH_INFO"], {"encoding": "cp1250"}, follow=True)
    assert "name (čep)" in page.text


def test_a_file_that_is_no_table_gets_its_cause_on_every_step(plant):
    pages = plant.pages()
    send(pages, "parts", SimpleUploadedFile("p.xlsx", b"PK\x03\x04 cut short"))
    for step in ("", "columns/", "rows/"):
        assert "cannot be opened" in pages.get(Import.objects.get().get_absolute_url() + step).text


def test_a_file_over_the_limit_is_not_stored(plant, monkeypatch):
    monkeypatch.setattr(limits.SIZE, "most", 5)
    assert "over the limit" in send(plant.pages(), "parts", as_file("code", "P1")).text
    assert not Import.objects.exists()


def test_the_api_imports_with_the_same_choices_and_undoes(plant):
    api, lines = plant.api(), ("Wann;Wo;Was;Art", "01.02.2015;M1;PUMP;Z1")
    columns = {"date": "Wann", "equipment": "Wo", "part": "Was", "reason": "Art"}
    body = {"kind": "work orders", "file": as_file(*lines), "columns": json.dumps(columns)}
    answer = api.post("/api/v1/imports/", {**body, "create_missing": True}, format="multipart")
    assert (answer.status_code, answer.data["state"]) == (400, State.REFUSED)
    assert answer.data["report"]["questions"][0]["option"] == "date_order"

    url = f"/api/v1/imports/{answer.data['id']}/"
    more = {"date_order": "dmy", "values": {"reason": {"Z1": "failure"}}, "defaults": {"site": "A"}}
    assert api.post(url + "accept/", more).data["state"] == State.DONE
    exported = api.get("/api/v1/imports/export/?kind=history").getvalue()
    assert b"A,M1,PUMP,PUMP,2015-02-01 00:00:00" in exported
    assert api.post(url + "accept/", more).status_code == 400
    assert api.post(url + "undo/").data["state"] == State.UNDONE
    assert not Installation.objects.exists()
