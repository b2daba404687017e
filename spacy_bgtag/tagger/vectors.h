// Vector arithmetic. Widths are multiples of LANES, and sums run in a fixed order, so the
// vector code that the CPU selects at run time gives the same bits as the plain one.
#pragma once
#include <cmath>
#include <cstddef>
#include <cstdint>

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define VECTORIZED static __attribute__((target_clones("avx2", "default"), unused))
#define INLINED static inline __attribute__((always_inline))
#else
#define VECTORIZED static inline
#define INLINED static inline
#endif

enum { LANES = 16, MAX_WIDTH = 512 };

VECTORIZED float dot(const float* __restrict a, const float* __restrict b, size_t width) {
#if defined(__GNUC__)
    // Compilers do not vectorise a sum of floats unless it is spelt out.
    typedef float eight __attribute__((vector_size(32), aligned(4), may_alias));
    eight low = {0}, high = {0};
    for (size_t i = 0; i < width; i += LANES) {
        low += *(const eight*)(a + i) * *(const eight*)(b + i);
        high += *(const eight*)(a + i + 8) * *(const eight*)(b + i + 8);
    }
    eight lanes = low + high;
#else
    float lanes[LANES] = {0};
    for (size_t i = 0; i < width; i++) lanes[i % LANES] += a[i] * b[i];
    for (size_t i = 0; i < 8; i++) lanes[i] += lanes[i + 8];
#endif
    return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) +
           ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
}

VECTORIZED void add_scaled(float* __restrict sum, const float* __restrict row, float scale, size_t width) {
    for (size_t i = 0; i < width; i++) sum[i] += scale * row[i];
}

// scores = vector × matrix, where the matrix has `width` rows of `count` values.
VECTORIZED void multiply(float* __restrict scores, const float* __restrict vector,
                         const float* __restrict matrix, size_t width, size_t count) {
    for (size_t i = 0; i < count; i++) scores[i] = 0;
    for (size_t row = 0; row < width; row += 4) {
        const float *a = matrix + row * count, *b = a + count, *c = b + count, *d = c + count;
        const float* v = vector + row;
        for (size_t i = 0; i < count; i++)
            scores[i] += (v[0] * a[i] + v[1] * b[i]) + (v[2] * c[i] + v[3] * d[i]);
    }
}

// Adds rows of a quantised table. 256 rows of int8 cannot overflow an int16.
template <size_t BLOCK>
INLINED void add_block(float* __restrict sum, const int8_t* __restrict table,
                             const int32_t* rows, size_t count, float scale, size_t width) {
    for (size_t first = 0; first < count; first += 256) {
        int16_t total[BLOCK] = {0};
        for (size_t r = first; r < count && r < first + 256; r++) {
            const int8_t* row = table + rows[r] * width;
            for (size_t i = 0; i < BLOCK; i++) total[i] += row[i];
        }
        for (size_t i = 0; i < BLOCK; i++) sum[i] += scale * total[i];
    }
}

// A block of a fixed width stays in registers.
VECTORIZED void add_quantised(float* __restrict sum, const int8_t* __restrict table,
                              const int32_t* rows, size_t count, float scale, size_t width) {
    size_t i = 0;
    for (; i + 4 * LANES <= width; i += 4 * LANES)
        add_block<4 * LANES>(sum + i, table + i, rows, count, scale, width);
    for (; i < width; i += LANES) add_block<LANES>(sum + i, table + i, rows, count, scale, width);
}

// Returns the first place from `start` on whose value is above `floor`, or else `count`.
VECTORIZED size_t next_above(const float* values, size_t start, size_t count, float floor) {
#if defined(__GNUC__)
    typedef float eight __attribute__((vector_size(32), aligned(4), may_alias));
    typedef int64_t four __attribute__((vector_size(32)));
    for (; start + LANES <= count; start += LANES) {
        const eight* block = (const eight*)(values + start);
        four above = (four)((block[0] > floor) | (block[1] > floor));
        if (above[0] | above[1] | above[2] | above[3]) break;
    }
#endif
    while (start < count && !(values[start] > floor)) start++;
    return start;
}

VECTORIZED void rectify(float* values, size_t count) {
    for (size_t i = 0; i < count; i++) values[i] = values[i] > 0 ? values[i] : 0;
}

VECTORIZED void adagrad(float* __restrict weights, float* __restrict squares,
                        const float* __restrict direction, float scale, float rate, size_t width) {
    for (size_t i = 0; i < width; i++) {
        float gradient = scale * direction[i];
        squares[i] += gradient * gradient;
        weights[i] -= rate * gradient / std::sqrt(squares[i]);
    }
}
