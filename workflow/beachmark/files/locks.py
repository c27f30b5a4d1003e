"""A lock that ends with its holder, even on a file system that has no locks."""

import errno
from contextlib import ExitStack
from pathlib import Path

from filelock import FileLock, SoftFileLease

_NO_LOCKS = {errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP, errno.ENOSYS}
# A lease that has not been renewed for this long is free. One whose holder died on this machine is free at once.
LEASE_SECONDS = 20


def hold(path: Path, *, wait: bool) -> ExitStack:
    """Held until what it returns is closed. Unless it may `wait`, it raises TimeoutError if another holds it."""
    held = ExitStack()
    try:
        held.enter_context(FileLock(path, timeout=-1 if wait else 0, fallback_to_soft=False))
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
        # Only by watching a lease for its whole term can one tell that a holder on another machine has died.
        timeout = -1 if wait else 1.2 * LEASE_SECONDS
        held.enter_context(SoftFileLease(path.with_suffix(".lease"), lease_duration=LEASE_SECONDS, timeout=timeout))
    return held
