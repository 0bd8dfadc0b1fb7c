import pytest

from tests.support import BUGGY


@pytest.mark.slow
def test_exhaustive(cli):
    assert cli("exhaustive", "--max-vertices", 3, "--json", "-").json["instances"] == 232
    assert cli("exhaustive", "--max-vertices", 3, *BUGGY, "--fail-fast").code == 1
