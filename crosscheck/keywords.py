"""The keywords of ``check_solver``, as ``.ci/options_page.py`` writes them."""

from collections.abc import Callable, Iterable
from os import PathLike
from typing import Any, TypedDict

Function = Callable[..., Any]


class Keywords(TypedDict, total=False):
    command: str | Iterable[str] | None
    expect: str | None
    question: str | None
    seed: int | str | None
    duration: str | float | None
    fresh: bool | None
    fail_fast: bool | None
    jobs: int | None
    kind: str | None
    undirected: bool | None
    with_features: str | Iterable[str] | None
    without_features: str | Iterable[str] | None
    max_optimum: int | None
    min_optimum: int | None
    max_cut: int | None
    family: str | Function | Iterable[str | Function] | None
    assume: str | Function | Iterable[str | Function] | None
    min_terminals: int | None
    max_terminals: int | None
    max_vertices: int | None
    max_weight: int | None
    generator_version: int | None
    stream: bool | None
    input: str | None
    output: str | None
    match: str | None
    timeout: float | None
    memory: int | None
    timeout_is_fault: bool | None
    repeat: int | None
    certify: bool | None
    oracle: str | Iterable[str] | None
    allow_inconclusive: int | None
    known: str | Iterable[str] | None
    baseline: str | Function | None
    counter: str | Iterable[str] | None
    max_slowdown: float | None
    min_rate: str | float | None
    min_rate_each: str | float | None
    out: str | PathLike[str] | None
    junit: str | PathLike[str] | None
    html: str | PathLike[str] | None
    plots: str | PathLike[str] | None
    verbose: bool | None
    json: str | PathLike[str] | None
    shard: str | None
    build_id: str | None
    resume: str | PathLike[str] | None
    scheduler: str | None
    config: str | PathLike[str] | None
    no_config: bool | None
