"""Differential testing of solvers for directed multiway cut: generate, ask, check, shrink, report.

The public interface is the command line, and ``crosscheck.testing``.
"""
