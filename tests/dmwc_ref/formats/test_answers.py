import pytest
from hypothesis import given
from hypothesis import strategies as st

from dmwc_ref import Answer, InputError, Instance, Status, format_answer
from dmwc_ref.formats.answers import parse_answer
from dmwc_ref.formats.source import Source

CUT = Answer(Status.CUT, frozenset({3, 4}))


def parsed(data, instance=None):
    return parse_answer(Source.from_bytes(data, "answer"), instance)


@pytest.mark.parametrize(
    ("data", "answer"),
    [
        (b"c hello\ns CUT\nv 3\nv 4 3\n", CUT),
        (b"S cut\r\n\r\n V\t3.0;4 ", CUT),
        ("s CUT\nv 3 4\n".encode("utf-16"), CUT),
        (b"s CUT\n", Answer(Status.CUT, frozenset())),
        (b"s VALUE 7\n", Answer(Status.VALUE, weight=7)),
        (b"s NO\n", Answer(Status.NO)),
        (b"s YES\n", Answer(Status.YES)),
        (b"s UNKNOWN\n", Answer(Status.UNKNOWN)),
    ],
)
def test_answers(data, answer):
    assert parsed(data) == parsed(format_answer(answer).encode()) == answer


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "answer: no 's' line"),
        (b"s NO\ns NO\n", "answer:2: a second"),
        (b"s NO\nv 1\n", "answer:2: a 'v' line must follow"),
        (b"s CUT\nv x\n", "answer:2: an ID"),
        (b"s VALUE\n", "answer:1: expected"),
        (b"42\n", "answer:1: expected"),
    ],
)
def test_malformed_answers(data, message):
    with pytest.raises(InputError, match=message):
        parsed(data)


@given(st.lists(st.text(), min_size=4, max_size=4, unique=True))
def test_any_label_survives_an_answer(labels):
    instance = Instance("vertex", 4, [], [], vertex_labels=labels)
    assert parsed(format_answer(CUT, instance).encode(), instance) == CUT


@given(st.binary() | st.text('svCUTNO 019-."\n').map(str.encode))
def test_any_bytes_give_an_answer_or_a_clear_error(data):
    try:
        assert parsed(data).status in Status
    except InputError as error:
        assert str(error).startswith("answer")
