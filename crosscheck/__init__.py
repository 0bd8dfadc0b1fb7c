"""Put a solver for directed multiway cut under test: generate → ask → judge → shrink → report.

The public interface is the command line, and ``crosscheck.testing``.
"""
