"""A reader's own case. Each folder is one kind, with its keys, compute, report and figure."""
