"""Prepare a campaign's numbered instances a block at a time, in the oracles' process.

The jobs are threads, and only one of them can run Python at a time. So the drawing and admitting
are moved to where the oracles are, which also saves the messages between the two. An instance
depends only on the plan and its index, so it is the same wherever it is prepared. Whatever a block
leaves undone is prepared when its turn comes, and any failure is then laid to its own instance.
"""

import time
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from itertools import count

from crosscheck.campaign.preparing import Prepared, prepare
from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.instances.question import Case
from crosscheck.instances.user_code import UserCode
from crosscheck.judging.judge import Judge, Terms
from crosscheck.solvers.helpers import Oracles
from crosscheck.trial.admission import Admission
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Record
from crosscheck.trial.worker import Worker

#: A run's first instances are prepared one by one, since it may well end on one of them.
_ONE_BY_ONE = 32
#: A block has so many of a shard's instances, and starts no more of them after so long.
_BLOCK = 16
_BLOCK_SECONDS = 1.0
#: Jobs that wait for a block prepare at most so many more. A block is kept until so many follow it.
_BLOCKS_AHEAD = 32
_BLOCKS_KEPT = 128

#: For each index, its instance, and a record if the oracles failed on it.
_Block = dict[int, tuple[Prepared, Record | None]]


def prepared(worker: Worker, item: int | Case) -> Prepared:
    """What ``prepare`` gives. A user's family or test has a sandbox of its own, and stays there."""
    if isinstance(item, int) and not worker.plan.users_code:
        is_under_way = next(worker.shared(prepared, count())) >= _ONE_BY_ONE
        if is_under_way and (found := _block_of(worker, item).pop(item, None)):
            ready, failures = found
            if failures:
                worker.record.add(failures)
            return ready
    return prepare(worker.admission, item)


def _block_of(worker: Worker, index: int) -> _Block:
    """The job also prepares the next block, and more while another job is still at this one."""
    blocks: dict[int, Future[_Block]] = worker.shared(_block_of, {})
    own = index // worker.plan.share.step // _BLOCK
    wanted = _claimed(worker, blocks, own)
    for number in range(own + 1, own + _BLOCKS_AHEAD):
        _claimed(worker, blocks, number)
        if wanted.done():
            break
    return wanted.result()


def _claimed(worker: Worker, blocks: dict[int, Future[_Block]], number: int) -> Future[_Block]:
    """The first job to ask for a block prepares it."""
    if claim := blocks.get(number):
        return claim
    own: Future[_Block] = Future()
    claim = blocks.setdefault(number, own)
    if claim is own:
        blocks.pop(number - _BLOCKS_KEPT, None)
        _fill(claim, worker, number)
    return claim


def _fill(claim: Future[_Block], worker: Worker, number: int) -> None:
    """The claim is settled whatever happens, since other jobs may wait for it."""
    plan = replace(worker.plan, solvers=())
    span = _BLOCK * plan.share.step
    end = (number + 1) * span
    indices = range(number * span, min(end, plan.n or end))[plan.share]
    judge = worker.judge
    block: _Block = {}
    try:
        with suppress(DisagreementError, NoVerdictError):
            block = worker.oracles.call(judge.patience, _prepared_block, plan, judge.terms, indices)
    finally:
        claim.set_result(block)


def _prepared_block(plan: Plan, terms: Terms, indices: range) -> _Block:
    """It runs in the oracles' process. It ends at the first trouble, so that none is lost."""
    record = Record()
    admission = Admission(plan, UserCode(), Judge(plan.subject, Oracles(), terms), record)
    end = time.monotonic() + _BLOCK_SECONDS
    block: _Block = {}
    for index in indices:
        try:
            ready = prepare(admission, index)
        except Exception:  # it comes again when the instance is prepared in its turn
            break
        has_failed = bool(record.findings or record.doubts)
        block[index] = ready, record if has_failed else None
        if has_failed or time.monotonic() > end:
            break
    return block
