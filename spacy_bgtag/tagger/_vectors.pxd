from libc.stdint cimport int8_t, int32_t


cdef extern from "vectors.h" nogil:
    enum:
        LANES
        MAX_WIDTH
    float dot(const float* a, const float* b, int width)
    void add_scaled(float* total, const float* row, float scale, int width)
    void multiply(float* scores, const float* vector, const float* matrix, int width, int count)
    void add_quantised(
        float* total, const int8_t* table, const int32_t* rows, int count, float scale, int width
    )
    int next_above(const float* values, int start, int count, float floor)
    void rectify(float* values, int count)
    void adagrad(
        float* weights, float* squares, const float* direction, float scale, float rate, int width
    )
