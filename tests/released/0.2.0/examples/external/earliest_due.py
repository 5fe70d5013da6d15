#!/usr/bin/env python3
"""An external policy that plays earliest due date.

    tourloop run round.yaml --external 'mine=python3 earliest_due.py' --policy mine --policy dp
"""

import json
import math
import sys
from typing import Any


class EarliestDue:
    def __init__(self, scenario: dict[str, Any]) -> None:
        self.stops = scenario["stops"]
        self.due = [math.inf if stop["due"] is None else stop["due"] for stop in self.stops]
        self.late_at_completion = scenario["due_at"] == "completion"

    def next_stop(self, allowed: list[int]) -> int:
        return min(allowed, key=self.due.__getitem__)

    def stopover(self, at: int, time: float) -> float:
        stop = self.stops[at]
        longest: float = stop["stopover"]
        shortest: float = stop["min_stopover"]
        if not self.late_at_completion or stop["weight"] <= stop["stopover_cost"]:
            return longest
        begin = time if stop["ready"] is None else max(time, stop["ready"])
        time_left: float = self.due[at] - begin
        return max(shortest, min(longest, time_left))


def answer(message: dict[str, float]) -> None:
    sys.stdout.write(json.dumps(message) + "\n")
    sys.stdout.flush()


def main() -> None:
    hello = json.loads(sys.stdin.readline())
    policy = EarliestDue(hello["scenario"])
    answer({"protocol": 1})
    for line in sys.stdin:
        message = json.loads(line)
        if message["type"] == "depart":
            answer({"next": policy.next_stop(message["allowed"])})
        elif message["type"] == "arrive":
            answer({"stopover": policy.stopover(message["at"], message["time"])})


if __name__ == "__main__":
    main()
