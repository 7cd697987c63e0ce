"""The steps of `grader.submission`: unpack, recognise and choose among the files handed in."""
