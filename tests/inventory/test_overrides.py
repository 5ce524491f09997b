from inventory.services import overrides


def test_the_level_of_a_shared_warehouse_needs_all_of_its_sites(plant):
    store = plant.a.supply.warehouse
    plant.site("C", warehouse=store)
    overrides.set_level(user=plant.manager, part=plant.pump, warehouse=store, level=9, reason="All")
    api = plant.api(plant.user("manager", plant.a, plant.b))
    assert api.get("/api/v1/overrides/").json()["results"] == []
    for warehouse, status in (("A", 403), ("B", 201)):
        body = {"part": "PUMP", "warehouse": warehouse, "level": 0, "reason": "Mine"}
        assert api.post("/api/v1/overrides/", body).status_code == status
