"""Where each record's life lies in its fitted distribution."""

from beachmark.core.analysis import RANK_DRAWS, Posterior, Ranks
from beachmark.kinds.life.fleet import record_locations
from beachmark.kinds.life.settings import Settings


def ranks(posterior: Posterior[Settings]) -> Ranks:
    records, life = posterior.records, posterior.settings.life
    step = max(1, posterior.draws[life.centre].size // RANK_DRAWS)
    location, width = record_locations(posterior, slice(None), step)
    low, high = (life.cdf(records[end].to_numpy(), location, width).mean(axis=(0, 1)) for end in ("after", "by"))
    return Ranks(low * (records["after"].to_numpy() > 0), high, records["count"].to_numpy())
