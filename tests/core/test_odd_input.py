from base64 import b64encode

import pytest
from django.core.management import CommandError


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (r'{"remedy": "\ud800"}', "half a character"),
        (r'{"\ud800": 1}', "half a character"),
        ('{"meter_value": 1e999}', "too large"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=["value", "key", "number", "depth"],
)
def test_json_that_cannot_be_held_is_refused_with_its_cause(plant, body, cause):
    answer = plant.api().post("/api/v1/failures/", body, content_type="application/json")
    assert (answer.status_code, cause in answer.text) == (400, True)


@pytest.mark.parametrize("position", ["x", "%00", "9" * 30])
@pytest.mark.parametrize("route", ["parts", "fits"])
def test_a_cursor_that_no_list_gave_is_refused(plant, route, position):
    cursor = b64encode(f"p={position}".encode()).decode()
    assert plant.api().get(f"/api/v1/{route}/", {"cursor": cursor}).status_code == 404


def test_a_choice_too_large_for_the_database_is_refused_on_the_form(plant):
    form = {"username": "new", "role": "reader", "sites": "9" * 30}
    answer = plant.pages(plant.admin).post("/users/add/", form)
    assert "sites" in answer.context["form"].errors


def test_an_argument_in_another_encoding_is_named(command):
    with pytest.raises(CommandError, match=r"Cluj\\udce3"):
        command("add_user", "new", "--role", "reader", "--site", "Cluj\udce3", "--token")


@pytest.mark.parametrize("query", ["per_page=-1", "page=0", "page=x", "page=99&sort=-repairable"])
def test_a_list_outlives_any_paging(plant, query):
    assert "PUMP" in plant.pages().get(f"/parts/?{query}").text
