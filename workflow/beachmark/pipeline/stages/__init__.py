"""One module for each rule of the workflow: its `run` reads that rule's inputs and writes its outputs."""
