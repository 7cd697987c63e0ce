"""Result records and their views: terminal, HTML and tables."""
