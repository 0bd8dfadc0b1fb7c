import subprocess
import sys

import psutil
import pytest

from tests.support import ENV, wait_until

PARENT = """
import time
from dmwc_ref.apart import Apart
with Apart(lambda: time.sleep(600), 600) as child:
    print(child._pid, flush=True)
    time.sleep(600)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the child has only its alarm")
def test_the_child_ends_with_its_parent():
    with subprocess.Popen(
        [sys.executable, "-c", PARENT], stdout=subprocess.PIPE, env=ENV
    ) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        parent.kill()

    def has_ended():
        try:
            return child.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_until(has_ended)
