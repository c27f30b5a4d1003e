"""Random streams that depend on a name, so that adding an analysis changes no other's draws."""

from hashlib import sha256


def derive_seed(seed: int, name: str) -> int:
    """A seed for `name`, in the range 1 to 2**31 - 1 that Stan accepts."""
    digest = sha256(f"{seed}/{name}".encode()).digest()
    return int.from_bytes(digest[:8], "big") % (2**31 - 1) + 1
