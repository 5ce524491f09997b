import pytest

from reliability.models import Event

FAILURES = "/api/v1/failures/"


@pytest.fixture
def failure(plant):
    plant.position("M1", "main")
    when = plant.ago(2).isoformat()
    return {"equipment": "M1", "position": "main", "occurred_at": when, "remedy": "replaced_new"}


def test_four_fields_make_a_signed_report(plant, failure):
    answer = plant.api(plant.technician).post(FAILURES, failure)
    assert answer.status_code == 201
    signed = {"part": "PUMP", "site": "A", "recorded_by": "technician", "quantity": 1}
    assert signed.items() <= answer.json().items()


def test_a_retry_with_the_same_key_returns_the_first_report(plant, failure):
    api = plant.api()
    first, second = (api.post(FAILURES, failure, HTTP_IDEMPOTENCY_KEY="k") for _ in range(2))
    assert first.json()["id"] == second.json()["id"]
    assert plant.on_hand() == -1


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("equipment", "M9"),
        ("position", "other"),
        ("occurred_at", "yesterday"),
        ("occurred_at", "2199-01-01"),
        ("remedy", "glued"),
        ("labour_cost", -1),
        ("restarted_at", "2001-01-01"),
        ("ocurred_at", "2020-01-01"),
    ],
)
def test_a_bad_field_is_named(plant, failure, field, value):
    answer = plant.api().post(FAILURES, {**failure, field: value})
    assert (answer.status_code, list(answer.json())) == (400, [field])
    assert not Event.objects.exists()


def test_what_the_server_derives_cannot_be_written(plant, failure):
    forged = {"site": "B", "voided_at": plant.now.isoformat()}
    shown = plant.api().post(FAILURES, {**failure, **forged}).json()
    assert (shown["site"], shown["voided_at"]) == ("A", None)


def test_a_report_is_corrected_and_voided(plant, failure):
    api = plant.api(plant.technician)
    url = f"{FAILURES}{api.post(FAILURES, failure).json()['id']}/"
    assert api.patch(url, {"quantity": 3, "cause": "Wear"}).json()["cause"] == "Wear"
    assert plant.on_hand() == -3
    assert api.post(f"{url}void/", {"reason": "Twice"}).json()["voided_at"]
    assert plant.on_hand() == 0


def test_a_plant_can_be_built_through_the_api_alone(plant):
    api = plant.api(plant.admin)
    place = {"equipment": "EX 1/2", "position": "wheel"}
    for route, body in [
        ("sites", {"code": "N", "time_zone": "Europe/Bucharest"}),
        ("suppliers", {"code": "S"}),
        ("parts", {"code": "TEETH", "supplier": "S", "unit_cost": 38}),
        ("equipment", {"code": "EX 1/2", "site": "N", "conditions": ["Dust", "dust "]}),
        ("positions", {"equipment": "EX 1/2", "code": "wheel", "quantity": 120}),
        ("meters", {"equipment": "EX 1/2", "planned_per_day": 10}),
        ("usage-plans", {"equipment": "EX 1/2", "starts_on": "2024-06-01", "per_day": 12}),
        ("meter-readings", {"equipment": "EX 1/2", "value": 40}),
        ("installations", {**place, "part": "TEETH", "installed_at": "2024-01-01"}),
        ("movements", {"part": "TEETH", "warehouse": "N", "kind": "receipt", "quantity": 200}),
        ("preventive-replacements", {**place, "occurred_at": "2024-02-01"}),
    ]:
        answer = api.post(f"/api/v1/{route}/", body)
        assert answer.status_code == 201, (route, answer.json())
    assert api.get("/api/v1/equipment/EX 1/2/").json()["conditions"] == ["dust"]
    assert api.get("/api/v1/stock/?part=TEETH").json()["results"][0]["on_hand"] == 80


def test_lists_are_paged(plant):
    for number in range(3):
        plant.machine(f"M{number}")
    api = plant.api(plant.reader)
    first = api.get("/api/v1/equipment/?page_size=2").json()
    second = api.get(first["next"]).json()
    assert [row["code"] for row in first["results"] + second["results"]] == ["M0", "M1", "M2"]
    assert second["next"] is None
