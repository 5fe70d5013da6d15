"""An external policy that appends each message to a file, with the number of its process."""

import json
import os
import sys

with open(sys.argv[1], "a", buffering=1) as log:
    for line in sys.stdin:
        message = json.loads(line)
        if message["type"] == "hello":
            stops = message["scenario"]["stops"]
            print(json.dumps({"protocol": 1, **json.loads(sys.argv[2] if sys.argv[2:] else "{}")}), flush=True)
            continue
        log.write(json.dumps({**message, "process": os.getpid()}) + "\n")
        if message["type"] == "depart":
            print(json.dumps({"next": message["allowed"][0]}), flush=True)
        elif message["type"] == "arrive":
            print(json.dumps({"stopover": stops[message["at"]]["stopover"]}), flush=True)
