import pytest

from dmwc_ref import Instance, format_instance


@pytest.fixture
def ring(tmp_path):
    """A saved instance of optimum 2, with one vertex more that a cut can waste."""
    instance = Instance("vertex", 5, [(1, 3), (3, 2), (2, 4), (4, 1)], [1, 2])
    (tmp_path / "ring.dmwc").write_text(format_instance(instance))
    return "ring.dmwc"
