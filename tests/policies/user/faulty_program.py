"""An external policy that misbehaves on day 3, at its second departure or arrival.

Usage: faulty_program.py FAULT FOLDER. It starts a helper that never ends, and adds the ids of both
processes to FOLDER/ids. With the fault "record", it keeps what it is sent in FOLDER/sent.
"""

import json
import os
import subprocess
import sys
import time

fault, folder = sys.argv[1:]
helper = subprocess.Popen(["sleep", "600"], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
with open(os.path.join(folder, "ids"), "a") as ids:
    print(os.getpid(), helper.pid, file=ids)

for line in sys.stdin:
    message = json.loads(line)
    if fault == "record":
        with open(os.path.join(folder, "sent"), "a") as sent:
            sent.write(line)
    if message["type"] == "end":
        continue
    if message["type"] == "hello":
        stops = message["scenario"]["stops"]
        answer = {"protocol": 2 if fault == "protocol" else 1}
    elif message["type"] == "arrive":
        strike = message["day"] == 3 and message["at"] == 2 and fault == "stopover"
        answer = {"stopover": 1e6 if strike else stops[message["at"]]["stopover"]}
    elif message["day"] != 3 or message["at"] != 1:
        answer = {"next": message["unvisited"][0]}
    else:
        if fault == "die":
            os._exit(7)
        if fault == "hang":
            open(os.path.join(folder, "hanging"), "w").close()
            time.sleep(600)
        while fault == "flood":
            sys.stdout.write("x" * 10000)
        if fault == "nonsense":
            print("thinking...")
        answer = {"next": {"visited": 1, "fraction": 2.5, "name": "Milano"}.get(fault, 2)}
    print(json.dumps(answer), flush=True)
