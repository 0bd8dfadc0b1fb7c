import ast
import sys

import pytest

from crosscheck.features.fuzz.coverage import probes

SOURCE = '''
def f(xs):
    """It stays."""
    total = 0
    for x in xs:
        if x < 0:
            continue
        try:
            total += 6 // x
        except ZeroDivisionError:
            break
    else:
        total += 100
    match total:
        case 0:
            return "none"
    return total
'''


@pytest.mark.parametrize("xs", [[], [1, -1, 2], [0, 1], [-1], [3, 0]])
def test_probes_change_no_result_and_miss_no_line(xs):
    plain = {}
    exec(compile(SOURCE, "f.py", "exec"), plain)
    ran = set()

    def trace(frame, event, _):
        ran.update([frame.f_lineno] * (event == "line"))
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    expected = plain["f"](xs)
    sys.settrace(before)

    tree = ast.parse(SOURCE)
    every = probes.insert_probes(tree, "f.py")
    counts = bytearray(probes.CELLS)
    probed = {probes.COUNTS: counts, probes.NEXT: range(1, 257)}
    exec(compile(tree, "f.py", "exec"), probed)
    assert (probed["f"](xs), probed["f"].__doc__) == (expected, "It stays.")
    lines = {line for each in every for line in each.lines}
    assert {line for each in every if counts[each.cell] for line in each.lines} == ran & lines
