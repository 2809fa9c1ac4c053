"""A reader's own case: from files as people save them, through the models, to a report."""
