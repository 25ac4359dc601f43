#ifndef FST_BINDING_FILES_H
#define FST_BINDING_FILES_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

void fst_ask_for_huge_pages(void *start, size_t size);
PyObject *fst_python_count_newlines(PyObject *module, PyObject *block);
PyObject *fst_python_plain_lines(PyObject *module, PyObject *block);
PyObject *fst_python_large_buffer(PyObject *module, PyObject *number);

#endif
