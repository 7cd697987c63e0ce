"""The exercises of the assignment `advanced`."""
