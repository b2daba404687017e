"""Tells the line breaks that end a heading, an item or a message from those that only wrap."""

from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from ._places cimport *

# These are widths in characters.
cdef enum:
    NARROWEST = 22  # of text that is wrapped
    WIDE = 40  # enough that lines of about one width are no accident
    WIDEST = 200

# A line counts as full from this share of the usual width.
cdef float FULL = 0.9
# One that is this much wider was not wrapped with the others.
cdef float OVERFULL = 1.5

cdef struct Line:
    int start, end, width
    int reach  # the width with the first word of the next line
    bint is_item, is_last  # of its paragraph
    bint is_even  # about as wide as its neighbours
    bint is_wrapped, has_stop
    uint32_t stop  # the flags of the next final mark, if the text seems to run on to one


cdef void read_layout(vector[Place]& places) noexcept nogil:
    """Drop the breaks of wrapped lines, and flag the words that must start a sentence."""
    cdef vector[Line] lines = find_lines(places)
    if lines.size() < 2:
        return
    look_ahead(places, lines)
    cdef float width = find_wrapping(places, lines)
    cdef int row
    cdef Line line
    cdef Place* first
    cdef bint is_full
    for row in range(<int>lines.size() - 1):
        line, first = lines[row], &places[lines[row].end]
        is_full = width > 0 and line.reach >= FULL * width and line.width <= OVERFULL * width
        if line.is_last or starts_item(places, lines, row + 1, is_full):
            first.facts.flags |= STARTS
        elif line.is_wrapped:
            first.line_breaks = 0
        elif is_full and (lines[row + 1].stop or last_flags(places, line) & ENDS):
            first.line_breaks = 0
            first.facts.flags |= AFTER_FULL_LINE
        elif may_run_into_name(places, lines, row):
            first.line_breaks = 0
            first.facts.flags |= AFTER_FULL_LINE
        elif not first.facts.flags & (CLINGS | COMMA):
            first.facts.flags |= STARTS


cdef vector[Line] find_lines(const vector[Place]& places) noexcept nogil:
    cdef vector[Line] lines
    cdef int at, start = 0, width = 0, size = places.size()
    for at in range(1, size + 1):
        width += places[at - 1].length + places[at - 1].has_space
        if at == size or places[at].line_breaks:
            lines.push_back(Line(
                start, at, width, width + (places[at].length if at < size else 0),
                has_marker(places, start, at), at == size or places[at].line_breaks > 1,
                False, False, False, 0,
            ))
            start, width = at, 0
    return lines


cdef bint has_marker(const vector[Place]& places, int start, int end) noexcept nogil:
    """Return whether the line starts with a bullet, a dash, an emoji, `1.` or `а)`."""
    cdef uint32_t flags = places[start].facts.flags
    if flags & (BULLET | PICTURE | DASH):
        return True
    if end - start < 3 or places[start].has_space:
        return False
    cdef uint32_t after = places[start + 1].facts.flags
    if flags & ORDINAL:
        return after & (FULL_STOP | CLOSING_BRACKET)
    return places[start].length == 1 and flags & (LOWER | CAPITALISED) and after & CLOSING_BRACKET


cdef inline uint32_t last_flags(const vector[Place]& places, const Line& line) noexcept nogil:
    return places[line.end - 1].facts.flags


cdef inline uint32_t head_flags(const vector[Place]& places, const Line& line) noexcept nogil:
    """Return the flags of the line's first word, past the marks that open it."""
    cdef int at = line.start
    while at + 1 < line.end and places[at].facts.flags & (QUOTE | DASH | OPENING_BRACKET | BULLET):
        at += 1
    return places[at].facts.flags


cdef bint is_unfinished(const vector[Place]& places, const Line& line) noexcept nogil:
    """Return whether the line's last word needs another after it."""
    cdef uint32_t flags = last_flags(places, line)
    if flags & LEADS_ON:  # after a number it is a unit
        return line.end - line.start < 2 or not places[line.end - 2].facts.flags & NUMBER
    return flags & (LINKS | OPENING_BRACKET) and not flags & BEFORE_PICTURE


cdef void look_ahead(const vector[Place]& places, vector[Line]& lines) noexcept nogil:
    """Find which lines are even, and the final mark that each seems to run on to."""
    cdef int row, at, widest
    cdef Line* line
    for row in range(<int>lines.size() - 1, -1, -1):
        line = &lines[row]
        if not line.is_last:
            widest = max(line.width, lines[row + 1].width)
            if row and not lines[row - 1].is_last:
                widest = max(widest, lines[row - 1].width)
            line.is_even = NARROWEST <= line.reach >= FULL * widest and line.width <= WIDEST
        for at in range(line.start + (2 if line.is_item else 0), line.end):
            if places[at].facts.flags & ENDS and (
                places[at].facts.flags & IS_MARK or (line.is_last and at + 1 == line.end)
            ):
                line.stop, line.has_stop = places[at].facts.flags, True
                break
        if not (line.stop or line.is_last) and (
            line.is_even
            or is_unfinished(places, line[0])
            or last_flags(places, line[0]) & COMMA
            or head_flags(places, lines[row + 1]) & LOWER
            or (head_flags(places, lines[row + 1]) & NAME and line.reach >= NARROWEST)
        ):
            line.stop = lines[row + 1].stop


cdef float find_wrapping(const vector[Place]& places, vector[Line]& lines) noexcept nogil:
    """Mark the lines that are clearly wrapped, and return their mean width or 0."""
    cdef int row, at, count = 0, total = 0
    cdef uint32_t opening = 0  # the flags of the first word of the sentence under way
    cdef bint in_item = False
    cdef Line* line
    for row in range(<int>lines.size() - 1):
        line = &lines[row]
        if not row or not (lines[row - 1].is_wrapped or lines[row - 1].is_even and opening):
            opening, in_item = 0, line.is_item
        for at in range(line.start, line.end):
            if places[at].facts.flags & FULL_STOP:
                opening = 0
            elif not opening:
                opening = places[at].facts.flags & (LOWER | CAPITALISED)
        line.is_wrapped = not line.is_last and runs_on(places, lines, row, opening, in_item)
        if line.is_wrapped and not lines[row + 1].is_item:
            if line.reach >= NARROWEST and line.width <= WIDEST:
                count, total = count + 1, total + line.width
    return <float>total / count if count else 0


cdef bint runs_on(
    const vector[Place]& places, const vector[Line]& lines, int row, uint32_t opening, bint in_item
) noexcept nogil:
    """Return whether the words show that the sentence goes on in the next line."""
    cdef Line line = lines[row], below = lines[row + 1]
    cdef uint32_t last = last_flags(places, line)
    if is_unfinished(places, line):
        return True
    if last & (STOPS | COLON | BEFORE_PICTURE):
        return False
    if not head_flags(places, below) & LOWER:
        return last & COMMA and line.is_even and line.width >= NARROWEST and below.stop
    if last & (COMMA | DASH):
        return True
    if last & ENDS and not below.stop & IS_MARK:  # both lines end in a unit, as in a price list
        return False
    if in_item and not below.is_item and line.reach >= NARROWEST and line.is_even:
        return True
    if not opening & CAPITALISED:
        return line.is_even and line.width >= WIDE and below.stop & FULL_STOP
    if line.is_even:
        return below.stop or (line.width >= WIDE and not below.is_last)
    return (
        below.stop & FULL_STOP
        and (below.has_stop or line.reach >= NARROWEST)
        and line.reach * OVERFULL >= below.width
    )


cdef bint starts_item(
    const vector[Place]& places, const vector[Line]& lines, int row, bint after_full_line
) noexcept nogil:
    """Wrapping too can put a dash or a number first, so those need a list around them."""
    cdef Line above = lines[row - 1]
    cdef uint32_t flags = places[lines[row].start].facts.flags
    if not lines[row].is_item:
        return False
    if flags & (BULLET | PICTURE) or last_flags(places, above) & COLON:
        return True
    if not (after_full_line or above.is_wrapped):
        return True
    if not lines[row].is_last and lines[row + 1].is_item:
        return True
    cdef bint is_narration = flags & DASH and head_flags(places, lines[row]) & LOWER
    # The item before may itself be wrapped.
    row -= 1
    while row and lines[row - 1].is_wrapped and not lines[row].is_item:
        row -= 1
    return lines[row].is_item and not (
        # In direct speech, the narrator's words follow a dash.
        is_narration and head_flags(places, lines[row]) & CAPITALISED
    )


cdef bint may_run_into_name(
    const vector[Place]& places, const vector[Line]& lines, int row
) noexcept nogil:
    """A wide line without a final mark may be wrapped before a name or a number."""
    cdef Line line = lines[row]
    return (
        line.is_even
        and line.width >= WIDE
        and lines[row + 1].stop
        and not last_flags(places, line) & (ENDS | BEFORE_PICTURE)
        and head_flags(places, lines[row + 1]) & (NAME | NUMBER)
    )
