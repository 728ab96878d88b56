"""From an experiment file to a plan. Every mistake in the file is found here."""
