"""Raw results as JSON lines. A line is a sitting: stabletree and some peers, one right after the other."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from bench.answer import Answer
from bench.program import BenchError

SCHEMA = 1


@dataclass(frozen=True)
class Setting:
    """Only sittings with the same setting are compared."""

    problem: str
    threads: int
    time_limit: float


@dataclass
class Sitting:
    instance: str
    ours: Answer
    peers: dict[str, Answer] = field(default_factory=dict)
    capped: list[str] = field(default_factory=list)
    """The peers that were stopped early because another had already won."""


def best_peer(peers: dict[str, Answer]) -> str:
    """The quickest to close; failing that, the one with the highest bound."""
    return min(peers, key=lambda name: (0, peers[name].seconds) if peers[name].closed else (1, -peers[name].lower))


def latest_peers(sittings: list[Sitting], *, with_capped: bool) -> dict[str, Answer]:
    return {
        name: answer
        for sitting in sittings
        for name, answer in sitting.peers.items()
        if with_capped or name not in sitting.capped
    }


def append(path: Path, setting: Setting, sitting: Sitting) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a") as file:
        file.write(json.dumps({"schema": SCHEMA, "setting": asdict(setting), **asdict(sitting)}) + "\n")


def load(path: Path, setting: Setting) -> dict[str, list[Sitting]]:
    """The sittings of each instance, oldest first."""
    sittings: dict[str, list[Sitting]] = {}
    for number, line in enumerate(path.read_text().splitlines() if path.exists() else [], start=1):
        try:
            row = json.loads(line)
            if row["schema"] != SCHEMA:
                raise BenchError(f"{path}:{number}: unknown schema {row['schema']}")
            if row["setting"] == asdict(setting):
                peers = {name: Answer(**answer) for name, answer in row["peers"].items()}
                sitting = Sitting(row["instance"], Answer(**row["ours"]), peers, row["capped"])
                sittings.setdefault(sitting.instance, []).append(sitting)
        except (ValueError, KeyError, TypeError) as error:
            raise BenchError(f"{path}:{number}: not a recorded sitting") from error
    return sittings
