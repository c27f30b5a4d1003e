"""The cause of a failed compile, picked out of the pages that make and the compiler print."""

import re
from pathlib import Path

_MOST_LINES, _WIDTH = 4, 200
_FAULT = re.compile(
    r"error:|error in '|undefined reference|cannot find|not found|No such file|No space|Killed|Permission denied",
    re.IGNORECASE,
)
# By what the output holds. The first that fits is given.
_CURES = {
    r"(Syntax|Semantic) error": "Mend the Stan program. The line's number counts its includes, as in the log.",
    r"Killed|out of memory|memory exhausted": "A compile needs about 4 GB of memory.",
    r"libtbb|GLIBCXX|CXXABI": "A CmdStan from conda links only while its environment is active. Activate that.",
    r"(make|\+\+)\W*(Command |: )?(not found|No such file)|No such file or directory: 'make'": (
        "Install make and a C++ compiler."
    ),
}


class CompileError(OSError):
    """Shown with no traceback."""


def failure_in_brief(output: str, log: Path) -> str:
    # cmdstanpy reads make's exit status as an errno, and so adds a false "No such file".
    lines = [line.strip() for line in output.splitlines() if line.strip() and "exited with code" not in line]
    causes = list(dict.fromkeys(filter(_FAULT.search, lines))) or lines[-_MOST_LINES:]
    # stanc shows the place between two rules of dashes, and then says what is wrong there.
    causes += [
        " ".join(said.split()) for said in re.findall(r"\^\n.*?-{20,}\n\n?(.+?)(?:\n\n|\nmake|$)", output, re.DOTALL)
    ]
    cure = next((f"{cure} " for sign, cure in _CURES.items() if re.search(sign, output)), "")
    return "\n".join(
        [
            "CmdStan could not compile a Stan program.",
            *(f"  {line[:_WIDTH]}" for line in causes[:_MOST_LINES]),
            f"{cure}The engine stanli needs no compiler. All that the compiler said is in {log}",
        ]
    )
