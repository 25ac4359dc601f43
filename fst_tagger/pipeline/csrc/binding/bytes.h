/* What makes reading and writing bytes fast from Python. _native.pyi says what each function gives. */
#ifndef FST_BYTES_H
#define FST_BYTES_H

#include "versions.h"
#include "../../../csrc/memory.h"

/* Tables that are read at random gain from huge pages, and so does loading them. It is only advice. */
void fst_ask_for_huge_pages(void *start, size_t size);

/* Takes the buffer's memory, and gives its first `size` bytes as a memoryview, with no copy. */
PyObject *fst_hand_over(Buffer *buffer, size_t size);
extern PyTypeObject fst_owner_type;

PyObject *fst_python_count_newlines(PyObject *module, PyObject *block);
PyObject *fst_python_plain_lines(PyObject *module, PyObject *block);
PyObject *fst_python_count_characters(PyObject *module, PyObject *block);
PyObject *fst_python_renumber(PyObject *module, PyObject *args);
PyObject *fst_python_large_buffer(PyObject *module, PyObject *size);

#endif
