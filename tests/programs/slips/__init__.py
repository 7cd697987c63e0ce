"""The catalogued mistakes, as edits to a right program's source, in several forms each.

An edit returns the source unchanged where it does not fit the program's style.
"""

from tests.programs.slips import convection, general, plate, slab, steady, thomas

SLIPS = [
    slip for topic in (thomas, slab, convection, steady, general, plate) for slip in topic.SLIPS
]
