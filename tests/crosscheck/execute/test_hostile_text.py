"""Whatever a solver prints is parsed within a cap on memory and on processor time."""

import subprocess
import sys
from contextlib import suppress
from random import Random

import pytest

from crosscheck.execute.crashes import crashed
from dmwc_ref import InputError
from dmwc_ref.formats.answers import parse_answer
from dmwc_ref.formats.source import Source
from dmwc_ref.proofs.certificate import parse_certificate
from tests.support import ENV

PIECES = [
    *(
        "s CUT\n",
        "s VALUE ",
        "s LABELS\nl ",
        "v ",
        "e ",
        "9",
        "1e",
        " ",
        "\n",
        '"',
        "\\",
        "[",
        "(",
        ":",
        "a.",
        "/",
    ),
    *(
        "Traceback (most recent call last):\n",
        '  File "a", line 1',
        "java.lang.Error: x\n",
        "\tat A.b(A.java:1)\n",
    ),
    *(
        "panic: ",
        "thread 'main' panicked at ",
        "Assertion `",
        "ERROR: AddressSanitizer: ",
        "    #0 0x1 in ",
        "what():  ",
    ),
    *(
        '{"format": "dmwc-certificate", "version": 2, ',
        '"paths": ',
        '{"node": 3, "labels": []}, ',
        '"lower_bound": ',
    ),
]
LENGTH = 200_000


def parse_many():
    random = Random(0)
    for _ in range(150):
        opening = "".join(random.choices(PIECES, k=random.randint(0, 3)))
        repeated = "".join(random.choices(PIECES, k=random.randint(1, 2)))
        text = opening + repeated * (LENGTH // len(repeated))
        crashed(1, text.encode(), 0)
        for parse in (parse_answer, parse_certificate):
            with suppress(InputError):
                parse(Source("text", text))


@pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's limits")
@pytest.mark.slow
def test_no_text_costs_more_than_its_length():
    """The cap is far above linear time, and far under quadratic time."""
    code = f"""
import resource
from {__name__} import parse_many
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
parse_many()
"""
    subprocess.run([sys.executable, "-c", code], check=True, env=ENV)
