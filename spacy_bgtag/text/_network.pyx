"""This small network answers yes or no from sparse features.

Each feature has a vector, and they are summed. The first unit counts as it is. Of the others,
which pass through ReLU, the odd ones speak for yes and the even ones for no. Several such
networks can stand side by side in the weights, and then their answers are averaged.
"""

cimport cython
from libc.math cimport exp, sqrt
from libc.stdint cimport int8_t, int32_t, uint8_t, uint64_t

from ..hashing cimport ABSENT, prefetch

cdef enum:
    UNITS = 16
    MAX_MEMBERS = 8

WIDTH = UNITS
# Stored weights are whole numbers of this step.
STEP = 1.0 / 64

cdef float step = STEP


cdef inline float slope(const float* sums, int unit) noexcept nogil:
    return 1 if unit == 0 else 0 if sums[unit] <= 0 else 0.5 if unit % 2 else -0.5


cdef inline float output(const float* sums) noexcept nogil:
    cdef float total = 0
    cdef int unit
    for unit in range(UNITS):
        total += slope(sums, unit) * sums[unit]
    return total


@cython.final
cdef class Network:
    def __cinit__(self, const uint64_t[::1] keys not None, const int8_t[:, ::1] weights not None):
        cdef Py_ssize_t members = weights.shape[1] // UNITS, rest = weights.shape[1] % UNITS
        if weights.shape[0] != keys.shape[0] or rest or not 0 < members <= MAX_MEMBERS:
            raise ValueError("the features and their weights do not match")
        cdef int row
        self.weights = weights
        for row in range(keys.shape[0]):
            self.rows.put(keys[row], row)

    cdef float score(self, const vector[uint64_t]& keys) noexcept nogil:
        """Return the log odds of yes."""
        cdef int32_t steps[UNITS * MAX_MEMBERS]
        cdef float sums[UNITS * MAX_MEMBERS]
        cdef const int8_t* weights
        cdef float total = 0
        cdef size_t i
        cdef int row, unit, width = self.weights.shape[1]
        for unit in range(width):
            steps[unit] = 0
        for i in range(keys.size()):
            self.rows.expect(keys[i])
        for i in range(keys.size()):
            row = self.rows.get(keys[i])
            if row != ABSENT:
                prefetch(&self.weights[row, 0])
        for i in range(keys.size()):
            row = self.rows.get(keys[i])
            if row != ABSENT:
                weights = &self.weights[row, 0]
                for unit in range(width):
                    steps[unit] += weights[unit]
        for unit in range(width):
            sums[unit] = steps[unit]
        for unit in range(width // UNITS):
            total += output(&sums[unit * UNITS])
        return step * total / (width // UNITS)


def learn(
    const int32_t[:, ::1] rows not None,
    const uint8_t[::1] answers not None,
    float[:, ::1] weights not None,
    float[::1] squares not None,
    float rate,
):
    """Run one pass of AdaGrad. An example lists rows of `weights`; other numbers are skipped."""
    cdef Py_ssize_t example, column, count = weights.shape[0]
    if rows.shape[0] != answers.shape[0] or squares.shape[0] != count or weights.shape[1] != UNITS:
        raise ValueError("the arrays do not match")
    cdef float[UNITS] sums
    cdef float error, change
    cdef int row, unit
    with nogil:
        for example in range(rows.shape[0]):
            for unit in range(UNITS):
                sums[unit] = 0
            for column in range(rows.shape[1]):
                row = rows[example, column]
                if 0 <= row < count:
                    for unit in range(UNITS):
                        sums[unit] += weights[row, unit]
            error = 1 / (1 + exp(-output(sums))) - answers[example]
            for unit in range(UNITS):
                sums[unit] = slope(sums, unit)
            for column in range(rows.shape[1]):
                row = rows[example, column]
                if 0 <= row < count:
                    squares[row] += error * error
                    change = rate * error / sqrt(squares[row])
                    for unit in range(UNITS):
                        weights[row, unit] -= change * sums[unit]
