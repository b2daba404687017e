cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void* container)


cdef inline object untracked(object plain):
    """Hide a container of plain data from the cycle collector, which would visit every item."""
    PyObject_GC_UnTrack(<void*>plain)
    return plain
