import csv
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

HEADER = (
    "part,unit_cost,central_days,site,demand_per_year,local_repair_share,local_repair_days,"
    "transfer_days"
)
SHERBROOKE = [f"LRU,100,9.238,{site},23.2,0.2,3.65,3.65" for site in "ABCDE"]
URL = "/api/v1/allocate/"


@pytest.fixture
def allocate(command, tmp_path):
    def run(rows, *options, header=HEADER):
        (tmp_path / "network.csv").write_text("\n".join([header, *rows]))
        return command("allocate", tmp_path / "network.csv", *options)

    return run


def test_a_budget_between_two_units_buys_sherbrookes_best_mix(allocate):
    result = allocate(SHERBROOKE, "--budget", 799, "--json")
    assert result["cost"] == 700
    assert result["expected_backorders"] == pytest.approx(0.3615, abs=2e-4)
    assert result["stock"] == [
        {"part": "LRU", "location": location, "quantity": 2 if location == "central" else 1}
        for location in ["central", *"ABCDE"]
    ]
    assert "Expected backorders: 0.3615" in allocate(SHERBROOKE, "--budget", 799)


def test_the_order_of_the_rows_does_not_matter(allocate):
    rows = SHERBROOKE + [row.replace("LRU", "TWIN") for row in SHERBROOKE]
    forwards, backwards = (allocate(r, "--budget", 900, "--json") for r in (rows, rows[::-1]))
    assert forwards == backwards


def test_targets_of_downtime_and_availability_buy_the_least_that_meets_them(allocate):
    assert allocate(SHERBROOKE, "--downtime", 365, "--json")["cost"] == 500
    rows, header = [f"{row},10" for row in SHERBROOKE], f"{HEADER},machines"
    result = allocate(rows, "--availability", 0.99, "--json", header=header)
    assert (result["cost"], result["availability"]) == (700, pytest.approx(1 - 0.3615 / 50, 1e-5))
    with pytest.raises(CommandError, match="needs each site's machines"):
        allocate(SHERBROOKE, "--availability", 0.99)


def test_dear_warehouses_are_not_kept(allocate):
    rows, header = [f"{row},1000" for row in SHERBROOKE], f"{HEADER},running_cost"
    result = allocate(rows, "--budget", 800, "--choose-warehouses", "--json", header=header)
    assert result["closed"] == list("ABCDE")
    assert result["expected_backorders"] == pytest.approx(1.1610, abs=2e-4)


def test_a_site_with_no_demand_or_only_local_repair_is_planned(allocate):
    result = allocate(["P,1,30,A,0,,,2", "Q,1,30,A,36.5,1,10,2"], "--budget", 1, "--json")
    assert [row["quantity"] for row in result["stock"]] == [0, 0, 0, 1]
    assert result["expected_backorders"] == pytest.approx(0.367879, abs=1e-6)  # 1/e


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("P,,30,B,1,0,0,2", "row 3, column unit_cost: is empty"),
        ("Q,0,30,B,1,0,0,2", "row 3, column unit_cost: 0 is not from"),
        ("P,6,30,B,1,0,0,2", "unit_cost: differs from the 5 given for 'P'"),
        ("P,5,31,B,1,0,0,2", "central_days: differs from the 30"),
        ("P,5,30,A,1,0,0,2", "'A' already has a row"),
        ("P,5,30,Central,1,0,0,2", "name of the central warehouse"),
        ("P,5,30,B,-1,0,0,2", "demand_per_year: '-1' is negative"),
        ("P,5,30,B,1,20,1,2", "local_repair_share: 20 is not from 0 to 1"),
        ("P,5,30,B,1,0.5,,2", "local_repair_days: is empty"),
        ("P,5,30,B,1e8,0,0,2", "the limit is 20,000"),
    ],
)
def test_a_bad_row_is_refused_with_its_cause(allocate, row, cause):
    with pytest.raises(CommandError, match=cause):
        allocate(["P,5,30,A,1,0,0,2", row], "--budget", 10)


def test_the_api_answers_as_the_command_does_for_a_file_and_for_rows(plant, allocate):
    expected = {**allocate(SHERBROOKE, "--budget", 600, "--json"), "notices": []}
    text, api = "\n".join([HEADER, *SHERBROOKE]), plant.api()
    upload = SimpleUploadedFile("network.csv", text.encode())
    assert api.post(URL, {"file": upload, "budget": 600}, format="multipart").json() == expected
    rows = list(csv.DictReader(io.StringIO(text)))
    assert api.post(URL, {"rows": rows, "budget": 600}).json() == expected

    for body, cause in [
        ({"rows": rows}, "exactly one of budget"),
        ({"budget": 1}, "either a file or rows"),
        ({"rows": rows, "budgte": 1}, "no such field"),
        ({"rows": rows, "budget": "nan"}, "budget"),
        ({"rows": [{**rows[0], "unit_cost": None}], "budget": 1}, "unit_cost: is empty"),
    ]:
        answer = api.post(URL, body)
        assert (answer.status_code, cause in answer.text) == (400, True)
