"""What students receive: templates, the statement, and a wheel that grades without the solvers."""
