"""The options of the commands that read a user's graph, and those that every command has."""

from crosscheck.options import table, values
from crosscheck.options.table import Option, under
from crosscheck.options.values import FLAG, choice, path, text, text_or_number
from dmwc_ref.formats.detect import READERS

(JSON,) = under(
    table.REPORTS,
    Option(
        "json",
        path(),
        "Write JSON; '-' is standard output.",
        stored_as="json_file",
        writes=True,
        is_a_report=True,
    ),
)
EVERYWHERE = (
    JSON,
    Option(
        "config",
        path(),
        "Read this in place of crosscheck.toml or pyproject.toml.",
        None,
        table.FILE,
    ),
    Option("no-config", FLAG, "Read no file of options.", heading=table.FILE),
)

READING = under(
    table.READING,
    Option("terminals", text("A,B,C"), "In the file's labels; quoted as in CSV."),
    Option("kind", values.KIND, "What a cut deletes; vertex unless the file says."),
    Option("budget", text_or_number("P"), "Decide whether a cut of weight at most P exists."),
    Option("weight", text_or_number("NAME|COLUMN"), "Count these weights."),
    Option(
        "format",
        text("NAME"),
        f"One of {', '.join(READERS)}. By default it is told from content and name.",
    ),
    Option("columns", text("TAIL,HEAD"), "A table's two ends, by name or number."),
    Option("label", text("NAME"), "The node attribute that names the vertices."),
    Option("sheet", text("NAME"), "The sheet of a spreadsheet that has several."),
    Option("relation", text_or_number("NAME"), "One relation of a Pajek file that has several."),
    Option("ignore", text("A,B"), "Fields of the file that are not to change its arcs."),
    Option("undirected", FLAG, "Take every edge as two-way."),
    Option("header", FLAG, "Whether an edge list has a header row; --no-header if it has none."),
    Option("encoding", text("NAME"), "For text that is not UTF-8 or UTF-16."),
    Option("deletable-terminals", FLAG, "Let a cut delete terminals too."),
    Option("pairs", text("S1,T1,S2,T2"), "Directed multicut: cut S1 from T1, S2 from T2."),
)

_SOLVE = under(
    table.DONE,
    Option(
        "method",
        choice(["auto", "sat", "ilp", "fpt", "brute", "approx"]),
        "All are exact but approx, which pays at most twice the optimum.",
        "auto",
    ),
    Option("backend", text("NAME"), "With --method ilp: search with this back end of PuLP's."),
    Option("timeout", values.SECONDS, "Then give up, with the best bounds so far."),
    Option("certificate", path(), "Write a proof of the answer.", writes=True),
    Option(
        "draw",
        path(),
        "Draw the cut and its shadows: .svg, .html, .dot, or .tex for TikZ.",
        writes=True,
        is_a_report=True,
    ),
    Option("explain", FLAG, "With --method fpt, tell each pass of the paper's algorithm."),
)
_VERIFY = Option("certificate", path(), "Check this proof of the answer too.", heading=table.DONE)
_EXPORT = Option(
    "certificate",
    path(),
    "Export this certificate's formula (.cnf) and its proof (.drup) instead.",
    heading=table.DONE,
)

#: These commands need no feature, and so start without loading any.
GRAPH_COMMANDS = {
    "solve": table.by_field([*_SOLVE, *READING, *EVERYWHERE]),
    "verify": table.by_field([_VERIFY, *READING, *EVERYWHERE]),
    "export": table.by_field([_EXPORT, *READING, *EVERYWHERE]),
}
