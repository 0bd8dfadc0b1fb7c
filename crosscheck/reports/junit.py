"""JUnit XML: a test case for each finding, one for each solver without any, and the verdict."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from crosscheck.exits import Exit
from crosscheck.reports import text
from crosscheck.reports.escaping import printable
from crosscheck.reports.report import Report


def junit_xml(report: Report) -> str:
    root = Element("testsuites")
    suite = SubElement(root, "testsuite", name="crosscheck", time=f"{report.wall:.3f}")

    def case(group: str, name: str) -> Element:
        return SubElement(suite, "testcase", classname=f"crosscheck.{group}", name=printable(name))

    findings, (code, verdict) = report.tally.ordered_findings(), report.outcome()
    for finding in findings:
        name = f"{finding.solver}: {finding.fault} in {report.file_of(finding).name}"
        problem = SubElement(
            case("findings", name),
            "error" if finding.against_oracles else "failure",
            type=finding.fault,
            message=printable(finding.reason[:300]),
        )
        problem.text = text.finding_text(report, finding)
    for solver in report.options["solvers"]:
        if all(finding.solver != solver["name"] for finding in findings):
            passed = case("solvers", solver["name"])
            if code not in (Exit.AGREED, Exit.WRONG):
                SubElement(passed, "skipped", message="the run as a whole has no verdict")
    overall = case("campaign", "every question got a verdict")
    doubtful = report.tally.counts["inconclusive"] > report.allow_inconclusive
    if doubtful or code not in (Exit.AGREED, Exit.WRONG):
        SubElement(overall, "error", type=code.name.lower(), message=printable(verdict))
    SubElement(
        overall, "system-out"
    ).text = f"{text.header(report.options)}\n{text.summary(report)}"

    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for attribute, tag in tags.items():
        suite.set(attribute, str(len(list(suite.iter(tag)))))
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'
