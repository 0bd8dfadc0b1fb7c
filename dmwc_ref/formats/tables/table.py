"""The shape of a delimited table: its delimiter, its header, and where its data begin."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from dmwc_ref.errors import quoted
from dmwc_ref.formats.graph import Request
from dmwc_ref.formats.source import Row, Source, is_number
from dmwc_ref.formats.tables.columns import chosen_ends, guessed_ends, named_ends
from dmwc_ref.formats.tables.comments import COMMENT, Comments

_SPACED_NUMBERS = re.compile(r"\d+( *\t *| +)\d+(( *\t *| +)[\d.,eE+-]++)*+")
_SAMPLE = 200
_MOST_TITLES = 6
_MOST_COLUMNS = 2000


@dataclass(frozen=True)
class Table:
    source: Source
    delimiter: str | None
    names: list[str]
    #: The columns of an edge's two ends.
    ends: tuple[int, int]
    #: The last line that is no data.
    after: int
    notes: list[str]
    #: Whether the ends were named by the file or the user, and not taken for being first.
    is_sure: bool
    #: Rows above the data that count vertices or edges.
    counts: list[Row]

    def rows(self) -> Iterator[Row]:
        return _rows(self.source, self.delimiter, self.after)


def read_table(source: Source, request: Request) -> Table:
    delimiter, after = _delimiter(source)
    sample = list(islice(_rows(source, delimiter, after), _SAMPLE))
    if not sample:
        raise source.error("there is no graph in this file", 1)
    line, widest = max(sample, key=lambda row: len(row[1]))
    if len(widest) > _MOST_COLUMNS or (
        len(sample) == 1 and len(widest) > 5 and not request.columns
    ):
        cause = f"{len(widest):,} fields on one line, where an edge list has a line for each edge"
        raise source.error(f"{cause}; for lists of neighbours say --format adjlist", line)
    if counts := _counts(sample) if request.header is not False else []:
        after = counts[-1][0]
        sample = sample[len(counts) :]
    skipped = _preamble(source, delimiter, sample, request)
    notes = [f"line {line} was skipped as a title" for line, _ in sample[: max(0, skipped - 1)]]
    if skipped:
        after, names = sample[skipped - 1]
    else:
        names = _commented_names(source, sample[0]) if request.header is None else []
    known = chosen_ends(source, names, request) or named_ends(names)
    guessed = known or guessed_ends(names)
    ends = guessed or (0, 1)

    if not skipped and ends != (0, 1) and not request.columns:
        notes.append(
            f"by the comment above them, edges run from column {ends[0] + 1} to {ends[1] + 1}"
        )
    elif skipped and len(names) < 2:
        notes.append(f"line {after} was skipped as a title")
    elif skipped and not known:
        tail, head = (quoted(names[end]) for end in ends)
        notes.append(f"line {after} was taken as a header, with edges from {tail} to {head}")
    return Table(source, delimiter, names, ends, after, notes, bool(guessed), counts)


def all_rows(source: Source) -> Iterator[Row]:
    """The rows, titles and header among them."""
    return _rows(source, *_delimiter(source))


def comments_of(source: Source) -> Comments:
    return Comments.of(source, _delimiter(source)[0])


def _rows(source: Source, delimiter: str | None, after: int) -> Iterator[Row]:
    comments = Comments.of(source, delimiter)
    if delimiter is None:
        for number, line in source.lines(empty=False):
            plain = "#" not in line and "{" not in line and '"' not in line and line.isascii()
            fields = line.split() if plain else _split_with_care(line, comments)
            if fields and number > after and not comments.starts(line):
                yield number, fields
        return
    lines = (
        "\n" if number <= after or comments.starts(line) else line + "\n"
        for number, line in source.lines()
    )
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if row and row[-1].endswith("\n") and reader.line_num >= source.last_line:
                raise source.error("a quotation mark is never closed", reader.line_num)
            if any(fields := [field.strip() for field in row]):
                yield reader.line_num, fields
    except csv.Error as error:
        raise source.error(f"not a well-formed table: {error}", reader.line_num) from None


def _split_with_care(line: str, comments: Comments) -> list[str]:
    """Split at spaces, but for quoted labels, networkx's ``{...}`` and a closing comment."""
    fields: list[str] = []
    if len(re.findall(r"\S+", line, re.ASCII)) < 2:  # else a no-break space is part of its field
        line = " ".join(line.split())
    for inside, bare in re.findall(r'"([^"]*)"|(\{(?:.*\}|.*)|\S+)', line.strip(), re.ASCII):
        if bare.startswith("#") and comments.starts(bare) and len(fields) != 1:
            break
        fields.append(inside or bare.strip())
    return fields


def _delimiter(source: Source) -> tuple[str | None, int]:
    """The delimiter (None for any white space), and 1 if the first line only declares it."""
    if declared := re.match(r'"?sep=([^\n"])', source.text, re.IGNORECASE):
        return declared[1], 1
    lines = (line[:1000].strip(" ") for _, line in source.lines(empty=False))
    sample = list(islice((s for s in lines if s.strip("\t;, ") and not COMMENT.match(s)), _SAMPLE))
    sample = sample[min(_MOST_TITLES, len(sample) // 2) :]
    if all(_SPACED_NUMBERS.fullmatch(line) for line in sample):
        return None, 0  # spaces and tabs may be mixed, and a comma is a decimal one
    bare = [re.sub(r'"[^"]*"|\{.*\}|\s#.*', "x", line) for line in sample]
    for delimiter in "\t;,|":
        if 2 * sum(delimiter in line for line in bare) >= len(bare) > 0:
            return delimiter, 0
    return None, 0


def _preamble(source: Source, delimiter: str | None, sample: list[Row], request: Request) -> int:
    """How many leading rows are titles and a header."""
    if request.header is False:
        return 0
    leading = [fields for _, fields in sample[:_MOST_TITLES]]

    def is_vertex(label: str, position: int) -> bool:
        later = _rows(source, delimiter, sample[position][0])
        return not is_number(label) and any(label in fields[:2] for _, fields in later)

    for position, fields in enumerate(leading):
        if all(map(is_number, fields[:2])):
            break
        if ends := named_ends(fields):
            if request.header is None and any(is_vertex(fields[end], position) for end in ends):
                cause = "this may be a header or an edge, as its names come again as vertices"
                raise source.error(f"{cause}; say --header or --no-header", sample[position][0])
            return position + 1
        if request.weight in fields[2:] and not is_number(request.weight or ""):
            return position + 1
        if any(not is_number(name) and name in fields for name in request.columns or ()):
            return position + 1

    # Failing known names: a row is no data if it has one field, or words where data have numbers.
    columns = zip(*(fields for _, fields in sample[len(sample) // 2 :]), strict=False)
    numeric = [c for c, column in enumerate(columns) if all(map(is_number, column))]
    skipped = 0
    for position, fields in enumerate(leading[: len(sample) - 1]):
        alone = sum(map(bool, fields)) == 1 and not is_number(fields[0])
        words = bool(numeric) and not any(is_number(fields[c]) for c in numeric if c < len(fields))
        if not (alone or words) or any(is_vertex(label, position) for label in fields[:2] if label):
            break
        skipped += 1
    if request.header and (not skipped or sum(map(bool, leading[skipped - 1])) == 1):
        return min(skipped + 1, len(sample))
    if not skipped and _looks_like_counts(source, delimiter, sample[0]):
        cause = "this may be an edge, or the numbers of vertices and edges"
        raise source.error(f"{cause}; say --header or --no-header", sample[0][0])
    return skipped


def _counts(sample: list[Row]) -> list[Row]:
    """The leading rows "N" and "M", or a row "N M" over wider ones."""
    filled = [[field for field in fields if field] for _, fields in sample[:4]]
    for shape in ([1, 1], [1], [2]):
        above = filled[: len(shape)]
        below = filled[len(shape) :]
        whole = all(re.fullmatch(r"[0-9]{1,9}", field) for fields in above for field in fields)
        wider = below and all(len(fields) > shape[0] for fields in below)
        if whole and wider and list(map(len, above)) == shape:
            return [(line, fields) for (line, _), fields in zip(sample, above, strict=False)]
    return []


def _looks_like_counts(source: Source, delimiter: str | None, first: Row) -> bool:
    """Whether the first row reads as "N M", over M edges on N vertices."""
    line, fields = first
    if len(fields) != 2 or not all(re.fullmatch(r"[0-9]{1,9}", field) for field in fields):
        return False
    n, m = map(int, fields)
    if not 1 < m < source.last_line:
        return False
    later = [fields for _, fields in islice(_rows(source, delimiter, line), m + 1)]
    ends = {end for row in later for end in row[:2]}
    return len(later) == m and all(
        re.fullmatch(r"[0-9]{1,9}", end) and int(end) <= n for end in ends
    )


def _commented_names(source: Source, first: Row) -> list[str]:
    """Column names from a comment just above the data, as SNAP writes them."""
    above = [line for _, line in islice(source.lines(), first[0] - 1) if line.strip()]
    names = re.split(r"[\s,;]+", above[-1].strip("#% \t")) if above else []
    return names if len(names) == len(first[1]) and named_ends(names) else []
