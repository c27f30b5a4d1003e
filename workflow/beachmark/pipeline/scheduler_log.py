"""Following a run by what Snakemake writes to its standard error."""

import json
import os
import re
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from beachmark.errors import StudyError

# The variable in which `beachmark run` gives the Snakefile its config.
COMMAND_CONFIG = "BEACHMARK_CONFIG"

_WHOLE_RUN = "beachmark makes: "
_NOTE = "beachmark notes: "
_STOP = "beachmark stops:"
_JOB = re.compile(r"(?:(?P<error>Error in )|local)?rule (?P<rule>\w+):")
_DETAIL = re.compile(r"    (?P<key>jobid|log|wildcards): (?P<value>.*?)(?: \(check log file.*)?")
_FINISHED = re.compile(r"Finished jobid: (\d+) .*")
_PROGRESS = re.compile(r"(\d+) of (\d+) steps .* done")
_TOTAL = re.compile(r"total +(\d+)")
_WILDCARD = re.compile(r"(?:^|, )(?:study|analysis|program|case|batch)=")


def announce_whole_run(results: Path, layouts: Mapping[str, str | None]) -> None:
    """Tells `beachmark run` which reports will be current. Options after `--` may have changed them."""
    if COMMAND_CONFIG in os.environ:
        print(_WHOLE_RUN + json.dumps({"results": str(results), "studies": dict(layouts)}), file=sys.stderr)


def note(message: str) -> None:
    print(_NOTE + message, file=sys.stderr)


@contextmanager
def refusing() -> Iterator[None]:
    """A fault in the block ends Snakemake with its message, and no traceback."""
    try:
        yield
    except (StudyError, OSError) as error:
        sys.exit(f"{_STOP}\n{error}" if COMMAND_CONFIG in os.environ else str(error))


@dataclass
class Job:
    rule: str
    failed: bool = False
    details: dict[str, str] = field(default_factory=dict)

    @property
    def subject(self) -> str:
        """Such as `pumps/weibull`."""
        return "/".join(filter(None, _WILDCARD.split(self.details.get("wildcards", ""))))


@dataclass
class SchedulerLog:
    results: Path
    # Each with its paper's layout, if it has one. There are none, unless all their results were asked for.
    studies: dict[str, str | None] = field(default_factory=dict)
    ran: bool = False  # jobs started, or all were up to date
    done: int = 0
    total: int = 0
    jobs: dict[str, Job] = field(default_factory=dict)  # by id, from start to success
    notes: list[str] = field(default_factory=list)
    other_lines: list[str] = field(default_factory=list)
    _described: Job | None = None
    _finished: Job | None = None

    def read(self, line: str) -> Job | None:
        """Takes the next line, and returns the job that it shows to be done, if any."""
        if line.startswith(_WHOLE_RUN):
            told = json.loads(line.removeprefix(_WHOLE_RUN))
            self.results, self.studies = Path(told["results"]), told["studies"]
        elif match := _JOB.fullmatch(line):
            self._described, self.ran = Job(match["rule"], failed=bool(match["error"])), True
        elif self._described and (match := _DETAIL.fullmatch(line)):
            self._note(self._described, match["key"], match["value"])
        elif match := _FINISHED.fullmatch(line):
            self._finished = self.jobs.pop(match[1], None)
        elif match := _PROGRESS.fullmatch(line):
            self.done, self.total = int(match[1]), int(match[2])
            return self._finished
        elif match := _TOTAL.fullmatch(line):
            self.total = int(match[1])
        else:
            self._read_other(line)
        return None

    def _read_other(self, line: str) -> None:
        self.ran |= line.startswith("Nothing to be done")
        if line.startswith(_NOTE):
            self.notes.append(line.removeprefix(_NOTE))
        elif line == _STOP:
            self.other_lines.clear()  # the reason follows, and is all that matters
        else:
            self.other_lines.append(line)

    def _note(self, job: Job, key: str, value: str) -> None:
        job.details[key] = value
        if key == "jobid":
            # The report of an error does not repeat the wildcards.
            job.details = self.jobs.get(value, job).details | job.details
            self.jobs[value] = job

    @property
    def failed(self) -> list[Job]:
        return [job for job in self.jobs.values() if job.failed]
