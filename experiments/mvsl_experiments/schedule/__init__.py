"""Which task runs where and when: on this machine, or on a Dask cluster."""
