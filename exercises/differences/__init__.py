"""The exercises of the assignment `differences`."""
