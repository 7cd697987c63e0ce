"""Model-written programs for the exercises, and tools that make wrong ones from them.

Each file of `<assignment>/` is a right submission in one style, written from the statement and the
course and not from the reference. A trailing `# west`, `# east`, `# south`, `# north` or
`# interior` says which equations a line belongs to.
"""
