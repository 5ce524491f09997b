import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from inventory.models import PresentLevel
from inventory.services.present_levels import set_present_levels

URL = "/api/v1/present-levels/"


def levels():
    return list(PresentLevel.objects.values_list("warehouse__code", "min", "max"))


def shelves(plant):
    return [(plant.pump.pk, site.supply.warehouse_id) for site in (plant.a, plant.b)]


def test_many_are_set_at_once_and_only_changes_count(plant):
    a, b = shelves(plant)
    assert set_present_levels(user=plant.manager, levels={a: (2, 6), b: (-1, 0)}) == 2
    assert set_present_levels(user=plant.manager, levels={a: (2, 6), b: (1, 1)}) == 1
    assert levels() == [("A", 2, 6), ("B", 1, 1)]


def test_many_are_set_all_or_none(plant):
    a, b = shelves(plant)
    for bad in ({b: (-2, 3)}, {b: (3, 0)}, {(0, b[1]): (1, 2)}):
        with pytest.raises(ValidationError):
            set_present_levels(user=plant.manager, levels={a: (2, 6), **bad})
    with pytest.raises(PermissionDenied):
        set_present_levels(user=plant.user("manager", plant.a), levels={a: (2, 6), b: (2, 6)})
    assert not levels()


def test_the_api_replaces_changes_and_deletes(plant):
    api, shelf = plant.api(), {"part": "PUMP", "warehouse": "A"}
    api.post(URL, {**shelf, "min": 2, "max": 6})
    level = api.post(URL, {**shelf, "min": 1, "max": 1}).json()
    assert (level["reorder_point"], levels()) == (0, [("A", 1, 1)])
    url = f"{URL}{level['id']}/"
    assert api.patch(url, {"max": 4}).json()["reorder_point"] == 1
    assert list(api.patch(url, {"warehouse": "B"}).json()) == ["warehouse"]
    assert (api.delete(url).status_code, levels()) == (204, [])


def test_the_pages_add_edit_and_delete(plant):
    pages, (part, warehouse) = plant.pages(), shelves(plant)[0]
    pages.post("/present-levels/add/", {"part": part, "warehouse": warehouse, "min": 2, "max": 6})
    url = f"/present-levels/{PresentLevel.objects.get().pk}/"
    assert "usual order quantity" in pages.post(f"{url}edit/", {"min": 3, "max": 0}).text
    pages.post(f"{url}edit/", {"min": 3, "max": 3})
    assert "At 2, order up to 3" in pages.get("/present-levels/").text
    pages.post(f"{url}delete/")
    assert not levels()
