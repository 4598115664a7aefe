"""What concerns the whole process: its limits, its memory, its faults and its end."""
