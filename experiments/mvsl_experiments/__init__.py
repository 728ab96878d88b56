"""Measurements, tables and figures, made with the built commands and nothing else of ours."""
