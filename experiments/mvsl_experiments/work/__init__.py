"""What happens on the machine that measures: tasks, and the processes and locks that they need."""
