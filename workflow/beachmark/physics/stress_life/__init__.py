"""S-N curves with scatter, mean stress, and counts of cycles."""
