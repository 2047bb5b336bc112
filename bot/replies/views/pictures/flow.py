"""What a flow chart says: a step for each stage of the pathway, and who leaves it for where."""

from collections import defaultdict
from dataclasses import dataclass
from functools import reduce
from operator import add

from bot.replies.wording import phrases as say
from planner import LOST_MARK, Ending, Strategy
from planner.outcomes import Path
from planner.rounding import Headcount, People


@dataclass(frozen=True)
class Branch:
    stage: int
    onward: int | Ending  # a later stage, or an end
    mark: str  # the result that it follows; empty where that is the tally of several
    reason: str
    people: People


def branches(strategy: Strategy, counts: Headcount) -> list[Branch]:
    """Every arrow of the pathway. Nodes that differ only in the positives so far are drawn as one step."""
    nodes = strategy.pathway
    tallied = len(nodes) > len(strategy.runs)
    groups: dict[tuple[int, int | Ending, str], list[tuple[Path, People]]] = defaultdict(list)
    for path, people in counts.paths:
        for index, mark in zip(path.nodes, path.results, strict=True):
            node, after = nodes[index], nodes[index].after(mark)
            onward = after if isinstance(after, Ending) else nodes[after].stage
            by_tally = tallied and after in (Ending.POSITIVE, Ending.NEGATIVE)
            groups[node.stage, onward, "" if by_tally else mark].append((path, people))
    return [
        Branch(stage, onward, mark, _reason(mark, [path for path, _ in group]), reduce(add, (who for _, who in group)))
        for (stage, onward, mark), group in groups.items()
    ]


def _reason(mark: str, paths: list[Path]) -> str:
    if mark:
        return "did not attend" if mark == LOST_MARK else say.result_word(mark)
    tallies = [path.results.count("+") for path in paths]
    fewest, most = min(tallies), max(tallies)
    return f"{most if fewest == most else f'{fewest}–{most}'} of {len(paths[0].results)} positive"
