"""A folder of results: how it is written, resumed and read."""
