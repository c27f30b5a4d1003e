"""The `geometry`, `loading`, `law` and `retardation` keys that the crack kinds share.

Each `build` returns a physics object in MPa and the caller's length unit, L. Stress intensity is then in MPa √L,
growth in L per cycle, and force in MPa L².
"""
