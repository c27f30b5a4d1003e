"""What people read: the review of a fit, pages, papers' layouts and verdicts against print."""
