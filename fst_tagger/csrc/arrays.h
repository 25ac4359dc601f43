/* Lets a kernel read and write numpy arrays of 32-bit words in place. Include Python.h first. */
#ifndef ARRAYS_H
#define ARRAYS_H

#include "containers.h"

typedef struct {
    Py_buffer views[24];
    int count;
} Borrowed;

/* Points each vector at the array in the same place of a tuple. */
static inline int borrow(Borrowed *borrowed, PyObject *arrays, Vector *const *vectors, Py_ssize_t count) {
    for (Py_ssize_t i = 0; i < count; i++) {
        PyObject *array = PyTuple_GetItem(arrays, i);
        Py_buffer *view = borrowed->views + borrowed->count;
        if (!array || PyObject_GetBuffer(array, view, PyBUF_C_CONTIGUOUS)) return 0;
        borrowed->count++;
        vectors[i]->at = view->buf;
        vectors[i]->size = (size_t)view->len / sizeof(u32);
    }
    return 1;
}

static inline void give_back(Borrowed *borrowed) {
    while (borrowed->count) PyBuffer_Release(borrowed->views + --borrowed->count);
}

static inline PyObject *as_bytes(const Vector *vector) {
    return PyBytes_FromStringAndSize((const char *)vector->at, (Py_ssize_t)(vector->size * sizeof(u32)));
}

#endif
