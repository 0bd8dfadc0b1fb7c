"""Put a solver for directed multiway cut on trial: generate → ask → judge → shrink → report.

The public interface is the command line, and ``crosscheck.testing``.
"""
