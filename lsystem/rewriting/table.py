"""One step of parallel rewriting: a table look-up, a repeat and a gather.

Every module picks a row of the table, which holds its successor. With A -> AB and B -> A:

    cells     A  B  A             row 0 starts at 0 and is 2 long; row 1 starts at 2 and is 1 long
    word      A     B  A
    parent    0  0  1  2  2       each position, repeated by the length of its row
    cell      0  1  2  0  1       counting on from the start of that row
    result    A  B  A  A  B
"""

from collections.abc import Callable, Iterator

import numpy as np

from .. import chance
from ..arrays import Floats, Ints, Keys, run_starts, where
from ..grammar.parse import BEGIN, CLOSE, Grammar
from ..grammar.rules import Rule
from ..grammar.symbols import QUERIES
from .matching import Context, Match, Option, Step, choose, without_overlaps
from .word import Word

_PADDING = 255
_WIDEST_PADDED = 64
_PIECE = 4096
"""Modules padded at a time, so that the padding never leaves the processor's cache."""

SizeCheck = Callable[[int, int], None]
"""Called before a word is built, with its modules and the values that will be computed for it."""


class RuleTable:
    """A list of rules, laid out for arrays.

    A *row* is a successor: first one for each kind, which leaves it as it is, then one for each rule.
    The rows' modules lie end to end as *cells*.
    """

    def __init__(self, rules: tuple[Rule, ...], grammar: Grammar, context_first: bool) -> None:
        self.place = (rules or (grammar.axiom,))[0].place
        self._codes = codes = grammar.codes
        self._ignored = np.array([grammar.passes_over(kind.symbol) for kind in codes])
        self._ignored[: CLOSE + 1] = False  # every search for context stops at its tree's ends
        self._arity = np.array([kind.arity for kind in codes])
        rows = [[kind] for kind in codes] + [[module.kind for module in rule.successor] for rule in rules]
        rows.append([])  # for the modules after the first in a predecessor of several
        self._length = np.array([len(row) for row in rows])
        self._start = run_starts(self._length)
        self._end = self._start + self._length
        self._cell_kind = np.array(
            [codes[kind] for row in rows for kind in row], np.min_scalar_type(len(codes))
        )
        cell_row = np.arange(len(rows)).repeat(self._length)
        cell_value = np.append(0, self._arity[self._cell_kind].cumsum())
        self._cell_slot = cell_value[:-1] - cell_value[self._start[cell_row]]
        # A lone successor keeps its key, so `F(l) -> F(l*2)` is still the same F, with the same draws.
        # A query takes two places, as a ? and a letter do: which of them it is moves no other module's key.
        place = np.append(0, np.cumsum([1 + (kind in QUERIES) for row in rows for kind in row]))
        self._branches_out = place[self._end] - place[self._start] > 1
        self._branches_out[: len(codes)] = False
        place = place[:-1] - place[self._start[cell_row]]
        self._cell_key = chance.places(place.max() + 1)[place] * self._branches_out[cell_row]

        options: dict[int, list[Option]] = {}
        for row, rule in enumerate(rules, len(codes)):
            siblings = options.setdefault(codes[rule.predecessor.kind], [])
            salts = chance.salts(f"rule {len(siblings)}", rule.draws)
            siblings.append(Option(rule, row, salts, tier=int(context_first and not rule.has_context)))
        self._plain_row = np.arange(len(codes))
        self._options: dict[int, list[Option]] = {}
        for code, siblings in options.items():
            if len(siblings) == 1 and _is_plain(siblings[0].rule):
                self._plain_row[code] = siblings[0].row
            else:
                self._options[code] = siblings
        self._has_plain_rule = self._plain_row >= len(codes)
        self._effort = np.ones(len(codes), np.int64)
        for code, siblings in self._options.items():
            self._effort[code] += sum(_effort(option.rule) for option in siblings)
        self._padded = self._padded_rows()

    def effort(self, census: Ints) -> int:
        """The work of rewriting a word with so many modules of each kind, in module visits."""
        return int(census @ self._effort)

    def apply(self, step: Step, census: Ints, check: SizeCheck) -> Word:
        """The next word, or the same object if no rule fires. `census` counts the modules of each kind."""
        word = step.word
        if self._padded is not None and word.keys is None and word.slots is None and word.fresh is None:
            check(int(census @ self._length[self._plain_row]), 0)
            pieces = (word.kinds[start : start + _PIECE] for start in range(0, len(word), _PIECE))
            padded = (self._padded.take(piece, axis=0).tobytes() for piece in pieces)
            cells = b"".join(piece.translate(None, bytes([_PADDING])) for piece in padded)
            return Word(np.frombuffer(cells, np.uint8), None, None, word.values)

        kinds = word.kinds if word.fresh is None else np.where(word.fresh, word.kinds, BEGIN)
        context = Context(word, self._codes, self._ignored)
        chosen = [
            pair
            for code, options in self._options.items()
            if census[code]
            for pair in choose(options, where(kinds == code), step, context)
        ]
        if not chosen and not census @ self._has_plain_rule:
            return word if word.fresh is None else word.changed(fresh=np.zeros(len(word), bool))
        row = self._plain_row.take(word.kinds)
        if word.fresh is not None:
            row = np.where(word.fresh, row, word.kinds)
        if any(option.rule.rest for option, _ in chosen):
            chosen, taken = without_overlaps(chosen, len(word))
            row[taken] = len(self._length) - 1
        for option, match in chosen:
            row[match.at] = option.row
        counts = self._length.take(row)
        ends = counts.cumsum()
        check(int(ends[-1]), sum(len(match) * len(option.rule.arguments) for option, match in chosen))

        parent = np.arange(len(word)).repeat(counts)
        cell = (self._end.take(row) - ends).take(parent)
        cell += np.arange(len(cell))
        keys, slots, values = None, None, word.values
        if word.keys is not None:
            keys = self._family_keys(word.keys, row).take(parent)
            keys += self._cell_key.take(cell)
        if word.slots is not None:
            slots, values = _computed_values(word.slots, values, chosen)
            slots = slots.take(parent)
            slots += self._cell_slot.take(cell)
        sources = None if word.sources is None else word.sources.take(parent)
        fresh = None if word.fresh is None else (row >= len(self._codes)).take(parent)
        result = Word(self._cell_kind.take(cell), keys, slots, values, sources, fresh)
        spare = len(values) - 2 * len(result) - 100_000
        wasteful = spare > 0 and spare > 4 * int(census @ self._arity)
        return result.compacted(self._arity) if wasteful else result

    @property
    def is_plain(self) -> bool:
        """Whether these are the rules of a D0L-system, with no context, chance or parameters, on bytes."""
        return not self._options and len(self._codes) <= _PADDING

    def censuses(self, census: Ints) -> Iterator[Ints]:
        """Under plain rules, how many modules of each kind the word has after each further step."""
        growth = np.array([np.bincount(cells, minlength=len(census)) for cells in self._plain_successors()])
        while True:
            yield (census := census @ growth)

    def expanded(self, word: Word, censuses: list[Ints]) -> Word:
        """Under plain rules, the word after one step for each census, which is that of the step's start.

        By dynamic programming: what A becomes in n steps is what its successor's modules become in n - 1,
        joined. So the words in between are never built.
        """
        successors = [cells.tolist() for cells in self._plain_successors()]
        becomes = {code: bytes([code]) for code in self._codes.values()}
        for census in reversed(censuses):
            present = where(census > 0).tolist()
            becomes = {code: b"".join([becomes[new] for new in successors[code]]) for code in present}
        kinds = b"".join([becomes[code] for code in word.kinds.tolist()])
        return Word(np.frombuffer(kinds, np.uint8), None, None, word.values)

    def _plain_successors(self) -> list[Ints]:
        return [self._cell_kind[self._start[row] : self._end[row]] for row in self._plain_row]

    def _family_keys(self, keys: Keys, row: Ints) -> Keys:
        """(modules,) the key that each one's successor counts its own keys from."""
        parents = where(self._branches_out.take(row))
        keys = keys.copy()
        keys[parents] = chance.mix(keys.take(parents))
        return keys

    def _padded_rows(self) -> Ints | None:
        """(kinds, width) successors, when all are plain and short: dropping padding beats indexing cells."""
        lengths = self._length[self._plain_row]
        if not self.is_plain or lengths.max() > _WIDEST_PADDED:
            return None
        column = np.arange(lengths.max())
        cells = self._cell_kind.take(self._start[self._plain_row][:, None] + column, mode="clip")
        return np.where(column < lengths[:, None], cells, _PADDING).astype(np.uint8)


def _is_plain(rule: Rule) -> bool:
    return (
        not (rule.has_context or rule.rest or rule.arguments)
        and rule.condition is None
        and rule.weight is None
    )


def _effort(rule: Rule) -> int:
    # Three operations on a module cost about as much as passing it on.
    return len(rule.patterns) + sum(1 for _ in rule.expression_parts()) // 3


def _computed_values(slots: Ints, values: Floats, chosen: list[tuple[Option, Match]]) -> tuple[Ints, Floats]:
    """The pool with every successor's parameters added, and where each old module's successor has them."""
    slots, blocks, size = slots.copy(), [values], len(values)
    for option, match in chosen:
        if arguments := option.rule.arguments:
            block = np.empty((len(match), len(arguments)))
            for column, argument in enumerate(arguments):
                block[:, column] = option.evaluate(argument, match)
            slots[match.at] = np.arange(size, size + block.size, len(arguments))
            blocks.append(block.ravel())
            size += block.size
    return slots, np.concatenate(blocks)
