"""Says why an exercise failed: it names the mistake, or places it, and says what physics it breaks.

Everything here rests on visible cases, so that a student can repeat it, and nothing is guessed.
"""
