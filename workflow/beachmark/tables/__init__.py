"""Tables in and out, and the units of their columns."""
