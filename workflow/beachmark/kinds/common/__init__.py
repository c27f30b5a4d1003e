"""What several kinds share: specimens, residuals, cracks and detection curves."""
