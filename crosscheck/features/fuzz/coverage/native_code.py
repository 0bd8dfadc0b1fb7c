"""The source of a compiled solver, which binutils find by its debugging information."""

import linecache
import os
import re
import subprocess
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import chain, pairwise
from typing import NamedTuple

from crosscheck.features.fuzz.coverage.code import Place, Reach, shortened
from crosscheck.features.fuzz.coverage.counters import Counters

_HOOK = "__sanitizer_cov_trace_pc"
_MOST_SECONDS = 20
_BRACES = ("{", "}", "};")
#: The standard libraries of C, C++, Rust, Zig and D, Cargo's packages, and our own header.
_NOT_OWN = re.compile(
    r"^\?|^/usr/(local/)?(include|lib)|/include/c\+\+/|/lib/(gcc|clang)/|/sysroot/|\.sdk/"
    r"|^/rustc/|^/rust/deps/|/rustlib/|/\.cargo/(registry|git)/|/lib/(zig/)?std/|/include/d/"
    r"|/coverage/coverage\.h$"
)
_INSTRUCTION = re.compile(r"(?m)^ *([0-9a-f]+):\t(?:(?:addr32|bnd|notrack) )?(\S+) *(.*)")
#: The mnemonics of x86-64 and AArch64.
_CALL = re.compile(r"call.?|blr?")
_JUMP = re.compile(r"j\w+|ret.?|ud2|br?|b\.\w+|[ct]bn?z")


class _ToolError(Exception):
    """Binutils are missing, or could not read the program."""


class _Instruction(NamedTuple):
    address: int
    mnemonic: str
    operands: str

    @property
    def is_hook(self) -> bool:
        return self.operands.endswith(f"<{_HOOK}>") and bool(_CALL.fullmatch(self.mnemonic))


class NativeCode:
    def __init__(self, counters: Sequence[Counters]) -> None:
        self._counters = counters

    def places(self, steps: Iterable[int]) -> dict[int, list[Place]]:
        blocks = {step: self._counters[0].blocks(step) for step in steps}
        offsets = defaultdict(set)
        for each in blocks.values():
            for module, offset in each:
                offsets[module].add(offset)
        found = {}
        try:
            for module in offsets:
                # A return address lies just behind the call, and perhaps on the next line.
                last_byte = _hook_address(module) - 1
                frames = _frames(module, [last_byte + offset for offset in offsets[module]])
                for offset in offsets[module]:
                    found[module, offset] = _named(frames.get(last_byte + offset, []))
        except _ToolError:
            return {}
        places = {step: [p for block in blocks[step] for p in found[block]] for step in blocks}
        return {step: each for step, each in places.items() if each}

    def reach(self) -> Reach:
        if any(counters.is_full for counters in self._counters):
            return Reach(gaps=["it has more branches than there are counters"])
        offsets = defaultdict(set)
        for counters in self._counters:
            for step in counters.all_steps():
                for module, offset in counters.blocks(step):
                    offsets[module].add(offset)
        reach = Reach()
        dead: set[tuple[str, int]] = set()
        live: set[tuple[str, int]] = set()
        try:
            for module in offsets:
                _survey(module, offsets[module], reach, dead, live)
        except _ToolError as error:
            return Reach(gaps=[str(error)])
        if offsets and not live:
            reach.gaps.append("it was built without -g")
        for file, line in sorted(dead | live):
            lines = reach.never_ran.setdefault(shortened(file), [])
            if (file, line) not in live and linecache.getline(file, line).strip() not in _BRACES:
                lines.append(line)
        return reach


def _survey(
    module: str,
    offsets: Set[int],
    reach: Reach,
    dead: set[tuple[str, int]],
    live: set[tuple[str, int]],
) -> None:
    """Count a module's branches, and add the lines of the instructions that never ran, or may have.

    The compiler puts the hook at the start of each branch. With debugging information, only those
    in the solver's own source count.
    """
    listing = _output("objdump", "--disassemble", "--no-show-raw-insn", module)
    functions = [
        [_Instruction(int(address, 16), *rest) for address, *rest in _INSTRUCTION.findall(text)]
        for text in listing.split("\n\n")
        if f"<{_HOOK}>\n" in text
    ]
    code = list(chain.from_iterable(functions))
    hook = _hook_address(module)
    returned_to = {hook + offset for offset in offsets}
    was_called = {
        call.address: following.address in returned_to
        for call, following in pairwise(code)
        if call.is_hook
    }
    frames = _frames(module, [instruction.address for instruction in code])
    never_run = set(_never_run(code, was_called))

    def lines_at(address: int) -> set[tuple[str, int]]:
        return {(place.file, place.line) for place in frames[address] if _is_own(place)}

    for address in frames:
        (dead if address in never_run else live).update(lines_at(address))
    counted = []
    for function in functions:
        hooks = [each.address for each in function if each.address in was_called]
        # A function that was inlined wherever it is called leaves a copy that cannot run.
        if any(map(was_called.get, hooks)) or all(live.isdisjoint(lines_at(x)) for x in hooks):
            counted += hooks
        # A function's first line also gets its clean-up code, so its instructions tell nothing.
        dead -= lines_at(function[0].address)
    own = [address for address in counted if _is_own(frames[address][0])] or counted
    reach.branches_in_all += len(own)
    reach.branches_taken += sum(was_called[address] for address in own)


def _never_run(code: list[_Instruction], was_called: dict[int, bool]) -> Iterator[int]:
    """The addresses that cannot have run: around a hook that was not called, in its own block."""
    jumps = (each.operands for each in code if _JUMP.fullmatch(each.mnemonic))
    targets = {int(match[1], 16) for each in jumps if (match := re.search(r"(\w+) <", each))}
    is_dead = False
    before: list[int] = []
    for instruction in code:
        if instruction.address in targets:
            is_dead = False
            before.clear()
        before.append(instruction.address)
        if instruction.address in was_called:
            is_dead = not was_called[instruction.address]
        if is_dead:
            yield from before
        is_jump = _JUMP.fullmatch(instruction.mnemonic)
        if is_dead or is_jump or _CALL.fullmatch(instruction.mnemonic):
            before.clear()
        if is_jump:
            is_dead = False


def _hook_address(module: str) -> int:
    if match := re.search(rf"(?m)^([0-9a-f]+) \w {_HOOK}$", _output("nm", module)):
        return int(match[1], 16)
    raise _ToolError("its symbols were stripped")


def _frames(module: str, addresses: Iterable[int]) -> dict[int, list[Place]]:
    """For each address: its own place, and then those into which that was inlined."""
    options = "--addresses", "--functions", "--inlines", "--demangle"
    asked = "".join(f"{address:x}\n" for address in addresses)
    frames: dict[int, list[Place]] = {}
    output = _output("addr2line", *options, "-e", module, text=asked)
    for answer in re.split(r"(?m)^0x", output)[1:]:
        address, *rows = answer.splitlines()
        places = frames[int(address, 16)] = []
        for function, row in zip(rows[::2], rows[1::2], strict=False):
            file, _, line = row.partition(" (discriminator")[0].rpartition(":")
            places.append(
                Place(os.path.normpath(file), function, int(line) if line.isdigit() else 0)
            )
    return frames


def _is_own(place: Place) -> bool:
    return place.line > 0 and not _NOT_OWN.search(place.file)


def _named(frames: list[Place]) -> list[Place]:
    """The innermost place in the solver's own source, if any. A lambda has its owner's name."""
    own = list(filter(_is_own, frames))
    if not own:
        return []
    names = (_plain_name(place.function) for place in own)
    name = next((name for name in names if name != "operator"), "a lambda")
    return [own[0]._replace(function=name)]


def _plain_name(function: str) -> str:
    """Without its types.

    >>> _plain_name("void (anonymous namespace)::Search<int>::run<std::pair<int, int> >(int) const")
    'Search::run'
    """
    name = function.replace("(anonymous namespace)::", "")
    while (shorter := re.sub(r"<[^<>]*>", "", name)) != name:
        name = shorter
    return name.partition("(")[0].rpartition(" ")[2] or function


def _output(*command: str, text: str = "") -> str:
    try:
        run = subprocess.run(
            command, input=text.encode(), capture_output=True, timeout=_MOST_SECONDS, check=True
        )
    except FileNotFoundError:
        raise _ToolError(f"{command[0]}, of binutils, is not installed") from None
    except (OSError, subprocess.SubprocessError):
        raise _ToolError(f"{command[0]} could not read it within {_MOST_SECONDS} s") from None
    return os.fsdecode(run.stdout)
