# The arrays of the fast build: bare pointers.
ctypedef double* doubles
ctypedef int* ints
ctypedef unsigned long long* words

cdef inline doubles as_doubles(void* data, Py_ssize_t count) noexcept:
    return <double*>data

cdef inline ints as_ints(void* data, Py_ssize_t count) noexcept:
    return <int*>data

cdef inline words as_words(void* data, Py_ssize_t count) noexcept:
    return <unsigned long long*>data

cdef inline double* doubles_at(doubles data, Py_ssize_t first, Py_ssize_t count) noexcept:
    return data + first

cdef inline int* ints_at(ints data, Py_ssize_t first, Py_ssize_t count) noexcept:
    return data + first
