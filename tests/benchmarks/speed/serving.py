"""Pages, the API and reports, over HTTP, against the rig's own server on 127.0.0.1."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from itertools import count
from urllib.request import ProxyHandler, Request, build_opener

import numpy as np

from tests.benchmarks.speed.rig import report
from tests.processes import wait_for

REQUESTS, CLIENTS, REPORTS, WATCHED_REPORTS = 20, 8, 2000, 10
LISTS = "recommendations surplus parts stock ledger orders equipment positions installations"
LISTS += " readings reports warranty"
ROUTES = "recommendations fits forecasts parts stock movements equipment positions installations"
ROUTES += " failures"
PAGES = [
    *(f"/{name}/" for name in LISTS.split()),
    *("/parts/{n}/", "/equipment/{n}/", "/equipment/{n}/failure/", "/status/"),
    *("/equipment/?search=T{n}", "/installations/?part=P{n:04}", "/reports/?part=P{n:04}"),
    *(f"/api/v1/{name}/" for name in ROUTES.split()),
    "/api/v1/recommendations/?part=P{n:04}",
]
SIGN_IN = """
from django.test import Client; from core.models import User
client = Client(); client.force_login(User.objects.get(username="{}"))
print(client.cookies["sessionid"].value)
"""
_positions = count()


def pages(rig):
    """Each page for a manager of all sites, then for a manager of one."""
    rig.open()
    opener = build_opener(ProxyHandler({}))
    sessions = [rig.run("shell", "-v0", "-c", SIGN_IN.format(u)) for u in ("manager", "local")]

    def milliseconds(path, session):
        request = Request(rig.url + path, headers={"Cookie": f"sessionid={session.strip()}"})
        began = time.perf_counter()
        with opener.open(request) as answer:
            answer.read()
        assert answer.url == request.full_url
        return 1000 * (time.perf_counter() - began)

    everything = []
    for path in PAGES:
        milliseconds(path.format(n=1), sessions[0])  # The first loads templates.
        times = [[milliseconds(path.format(n=n + 1), s) for n in range(REQUESTS)] for s in sessions]
        report(
            path, "95% within {:.0f} ms; one site {:.0f} ms".format(*np.percentile(times, 95, 1))
        )
        everything += times
    quick = np.mean(np.array(everything) < 200)
    report("all pages", f"95% within {np.percentile(everything, 95):.0f} ms; {quick:.1%} under 200")


def _send_report(rig, number):
    """Each number is a position of its own. Gives the part's code."""
    part = number * 37 % rig.parts
    machine = f"S{number // rig.parts % 5}-T{part // 20}-{number // rig.parts // 5}"
    failure = {"equipment": machine, "position": f"p{part % 20}", "remedy": "replaced_new"}
    rig.request("/api/v1/failures/", {**failure, "occurred_at": datetime.now(UTC).isoformat()})
    return f"P{part:04}"


def _seconds_to_recommendation(rig):
    began = time.perf_counter()
    route = f"recommendations/?part={_send_report(rig, next(_positions))}"
    wait_for(lambda: not any(row["stale"] for row in rig.rows(route)), 600)
    return time.perf_counter() - began


def _keep_the_night_going(rig):
    if rig.parts_due() < 150:
        rig.start_night()


def latency(rig):
    def watch(name, before_each):
        seconds = []
        for _ in range(WATCHED_REPORTS):
            before_each(rig)
            seconds.append(_seconds_to_recommendation(rig))
        figures = f"median {np.median(seconds):.1f} s, longest {max(seconds):.1f} s"
        report(f"report to recommendation, {name}", figures)

    rig.open()
    watch("idle", lambda rig: None)
    watch("nightly run", _keep_the_night_going)
    rig.end_night()


def reports(rig):
    def send(number):
        began = time.perf_counter()
        try:
            _send_report(rig, number)
        except OSError as error:
            print(error, *getattr(error, "__notes__", ()))
            return np.nan
        return 1000 * (time.perf_counter() - began)

    def stored():
        tables = ("reliability_event", "reliability_installation", "inventory_movement")
        held = rig.sql("SELECT sum(on_hand) FROM inventory_stock")[0][0]
        return np.array([*map(rig.count, tables), -int(held)])

    rig.open()
    before, results = stored(), rig.count("forecasting_result")
    rig.start_night()
    began = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as clients:
        sent = [clients.submit(send, next(_positions)) for _ in range(REPORTS)]
        while not all(each.done() for each in sent):
            _keep_the_night_going(rig)
            time.sleep(0.5)
    seconds, times = time.perf_counter() - began, np.array([each.result() for each in sent])
    results, added = rig.count("forecasting_result") - results, stored() - before
    report(
        f"{REPORTS:,} reports by {CLIENTS} clients, during a run",
        f"{seconds:.0f} s, {np.isnan(times).sum()} errors, 95% within "
        f"{np.nanpercentile(times, 95):.0f} ms, longest {np.nanmax(times):.0f} ms",
    )
    report("reports, stays, issues and units taken", f"{added}; {results:,} refits meanwhile")
    rig.wait_until_idle()
    caught_up = time.perf_counter() - began - seconds
    report("all results current", f"{caught_up:.0f} s later, peak {rig.peak_megabytes():.0f} MB")
    assert not np.isnan(times).any()
    assert (added == REPORTS).all()
    assert not rig.count("forecasting_progress WHERE error <> ''")
