"""The command lines of mvsl-experiment and mvsl-demo."""
