"""One part, with its crack or its inspections, is one observation. A crack's density lacks a constant factor."""

from beachmark.core.analysis import Pointwise, Posterior
from beachmark.kinds.initial_flaw.fleet import Fleet
from beachmark.kinds.initial_flaw.likelihood import Likelihood
from beachmark.kinds.initial_flaw.settings import Settings


def pointwise(posterior: Posterior[Settings]) -> Pointwise:
    likelihood = Likelihood(posterior.analysis)
    return Pointwise(lambda draws: likelihood.by_record(Fleet.of(draws)), likelihood.counts)
