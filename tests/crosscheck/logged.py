"""A solver that logs each call, and that misbehaves at those which a script names.

It is a function, and a program that takes a stream. Once it has lied, crashed or hung on a
question, it does so there every time, unless the script says ``once``.
"""

import json
import os
import signal
import sys
import time
from pathlib import Path

from dmwc_ref import Answer, Status, format_answer, format_instance, solve_sat
from dmwc_ref.formats import load
from dmwc_ref.formats.graph import Request
from dmwc_ref.formats.source import Source

SCRIPT = Path("script.json")
LOG = Path("calls.jsonl")
SIGNALS = {"interrupt": "SIGINT", "hang up": "SIGHUP"}
PAUSE_SECONDS = 1.5


def parse_instance(text):
    return load(Source("a question", text), Request(format="dmwc")).instance


def calls():
    return [json.loads(line) for line in LOG.read_text().split("\n")[:-1]]


def solver(instance):
    script = json.loads(SCRIPT.read_text())
    text = format_instance(instance)
    earlier = calls()
    deed = script["deeds"].get(str(len(earlier)))
    if not script["once"]:
        deeds = (call["deed"] for call in earlier if call["text"] == text)
        deed = next((each for each in deeds if each in ("lie", "crash", "hang")), deed)
    if not deed and instance.m % 5 == script.get("gives up on"):
        deed = "give up"
    with LOG.open("a") as log:
        log.write(json.dumps({"text": text, "deed": deed}) + "\n")
    if deed == "crash":
        raise RuntimeError("as the script says")
    if deed in SIGNALS:
        os.kill(script["pid"], getattr(signal, SIGNALS[deed]))
    if deed == "give up":
        return Answer(Status.UNKNOWN)
    time.sleep(600 if deed in ("hang", *SIGNALS) else PAUSE_SECONDS if deed == "pause" else 0)
    return Answer(Status.CUT, frozenset({10**6})) if deed == "lie" else solve_sat(instance)


def has_few_edges(instance):
    return instance.m <= 9


if __name__ == "__main__":
    lines = []
    for line in sys.stdin:
        if line.strip() == "end":
            print(format_answer(solver(parse_instance("".join(lines)))) + "end", flush=True)
            lines.clear()
        else:
            lines.append(line)
