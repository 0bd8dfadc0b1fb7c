"""JUnit XML: a test case for each finding, one for each solver without any, and the verdict."""

from collections import Counter
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from crosscheck.errors import Exit
from crosscheck.report import summary, text
from crosscheck.report.escaping import printable
from crosscheck.report.report import Report
from crosscheck.report.saving import file_of


def junit_xml(report: Report) -> str:
    root = Element("testsuites")
    suite = SubElement(root, "testsuite", name="crosscheck", time=f"{report.wall:.3f}")

    taken: Counter[str] = Counter()

    def case(group: str, name: str) -> Element:
        taken[name] += 1  # GitLab shows only the first case of a name
        if taken[name] > 1:
            name += f" ({taken[name]})"
        return SubElement(suite, "testcase", classname=f"crosscheck.{group}", name=printable(name))

    findings = report.findings
    code, verdict = report.outcome()
    for finding in report.all_findings:
        file = finding.origin.replayed or file_of(report, finding).name
        tag = "failure" if finding in findings else "skipped"
        problem = SubElement(
            case("findings", f"{finding.solver}: {finding.fault} in {file}"),
            "error" if finding.against_oracles else tag,
            type=finding.fault,
            message=printable(finding.evidence.reason[:300]),
        )
        problem.text = text.finding_text(report, finding)
    for solver in report.plan.under_test:
        if all(finding.solver != solver.name for finding in findings):
            passed = case("solvers", solver.name)
            if code not in (Exit.AGREED, Exit.WRONG):
                SubElement(passed, "skipped", message="the run as a whole has no verdict")
    overall = case("campaign", "every question got a verdict")
    if code not in (Exit.AGREED, Exit.WRONG):
        SubElement(overall, "error", type=code.name.lower(), message=printable(verdict))
    lines = [summary.header(report.plan), summary.summary(report), printable(verdict)]
    SubElement(overall, "system-out").text = "\n".join(lines)

    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for attribute, tag in tags.items():
        suite.set(attribute, str(len(list(suite.iter(tag)))))
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'
