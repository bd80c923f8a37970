# The arrays of the checked build: memoryviews, which know their length.
ctypedef double[::1] doubles
ctypedef int[::1] ints
ctypedef unsigned long long[::1] words

# A cast cannot make an empty view, so a longer one is cut down.
cdef inline doubles as_doubles(void* data, Py_ssize_t count):
    cdef double[::1] view = <double[:count + 1]><double*>data
    view.shape[0] = count
    return view

cdef inline ints as_ints(void* data, Py_ssize_t count):
    cdef int[::1] view = <int[:count + 1]><int*>data
    view.shape[0] = count
    return view

cdef inline words as_words(void* data, Py_ssize_t count):
    cdef unsigned long long[::1] view = <unsigned long long[:count + 1]><unsigned long long*>data
    view.shape[0] = count
    return view

cdef inline double* doubles_at(double[::1] data, Py_ssize_t first, Py_ssize_t count) except? NULL:
    if first < 0 or count < 0 or first + count > data.shape[0]:
        raise IndexError("run outside its array")
    return &data[first] if first < data.shape[0] else NULL

cdef inline int* ints_at(int[::1] data, Py_ssize_t first, Py_ssize_t count) except? NULL:
    if first < 0 or count < 0 or first + count > data.shape[0]:
        raise IndexError("run outside its array")
    return &data[first] if first < data.shape[0] else NULL
