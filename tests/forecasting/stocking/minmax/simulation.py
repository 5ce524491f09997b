"""An event simulation of min/max stores, which shares no code with the product."""

import heapq
from collections import deque
from dataclasses import dataclass, field

import numpy as np


@dataclass
class Place:
    reorder_point: int
    order_up_to: int
    rate: float = 0.0
    sizes: dict = field(default_factory=lambda: {1: 1.0})
    transfer_days: float = 0.0

    def __post_init__(self):
        self.on_hand = self.position = self.order_up_to
        self.queue = deque()  # Each [units still owed, since when, to which store].
        self.asked = self.filled = self.orders = 0
        self.waited = self.unit_days = self.counted_to = 0.0


def simulate(places, lead_time, review_days, days, pack=1, minimum=1, seed=0):
    """The first place buys. Returns the fill rate, mean stock, orders a year and mean wait."""
    random, (centre, *stores) = np.random.default_rng(seed), places
    events = [(review_days * n, 1, 0, 0) for n in range(1, int(days / review_days))]
    for number, place in enumerate(places):
        times = random.uniform(0, days, random.poisson(place.rate * days))
        sizes = random.choice(list(place.sizes), len(times), p=list(place.sizes.values()))
        events += [
            (t, 2, number, size) for t, size in zip(times.tolist(), sizes.tolist(), strict=True)
        ]
    heapq.heapify(events)

    def serve(place, now, arriving=0):
        place.unit_days += place.on_hand * (now - place.counted_to)
        place.counted_to, place.on_hand = now, place.on_hand + arriving
        while place.queue and place.on_hand:
            owed, since, store = first = place.queue[0]
            sent = min(owed, place.on_hand)
            place.on_hand, first[0] = place.on_hand - sent, owed - sent
            if store:
                heapq.heappush(events, (now + places[store].transfer_days, 0, store, sent))
            if sent == owed:
                place.queue.popleft()
                place.waited += 0 if store else now - since

    def ask(place, now, units, store=0):
        place.position -= units
        place.queue.append([units, now, store])
        serve(place, now)

    while events and events[0][0] < days:
        now, kind, number, units = heapq.heappop(events)
        place = places[number]
        if kind == 0:
            serve(place, now, units)
        elif kind == 2:
            place.asked += 1
            place.filled += place.on_hand >= units
            ask(place, now, units)
        else:
            for number in random.permutation(len(stores)).tolist():
                if (store := stores[number]).position <= store.reorder_point:
                    ask(centre, now, store.order_up_to - store.position, number + 1)
                    store.position = store.order_up_to
            if centre.position <= centre.reorder_point:
                units = -(-max(centre.order_up_to - centre.position, minimum) // pack) * pack
                centre.position, centre.orders = centre.position + units, centre.orders + 1
                heapq.heappush(events, (now + lead_time, 0, 0, units))
    asked = sum(place.asked for place in places)
    return (
        sum(place.filled for place in places) / asked,
        sum(place.unit_days / max(place.counted_to, 1e-9) for place in places),
        centre.orders / days * 365,
        sum(place.waited for place in places) / asked,
    )
