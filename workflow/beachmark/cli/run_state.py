"""How far a run has got, from the events that the workflow and the logger plugin send."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass
class Job:
    rule: str
    subject: str  # such as pumps/weibull
    logs: list[str]
    failed: bool = False


@dataclass
class RunState:
    results: Path
    # Each with its paper's layout, if it has one. There are none, unless all their results were asked for.
    studies: dict[str, str | None] = field(default_factory=dict)
    is_run: bool = False  # and not, say, a dry run
    refusal: str = ""
    done: int = 0
    total: int = 0
    jobs: dict[int, Job] = field(default_factory=dict)  # by id, from start to success
    notes: list[str] = field(default_factory=list)
    _finished: Job | None = None

    def read(self, event: Mapping[str, Any]) -> Job | None:
        """Takes the next event, and returns the job that it shows to be done, if any."""
        match event["event"]:
            case "run":
                self.is_run, self.results = True, Path(event["results"])
            case "studies":
                self.studies = event["layouts"]
            case "note":
                self.notes.append(event["message"])
            case "refusal":
                self.refusal = event["message"]
            case "started":
                self.jobs[event["id"]] = Job(event["rule"], event["subject"], event["logs"])
            case "failed" if event["id"] in self.jobs:
                self.jobs[event["id"]].failed = True
            case "finished":
                self._finished = self.jobs.pop(event["id"], None)
            case "progress" if self.is_run:
                self.done, self.total = event["done"], event["total"]
                return self._finished
        return None

    @property
    def failed(self) -> list[Job]:
        return [job for job in self.jobs.values() if job.failed]
