/* The CPython binding's functions for blocks of a file. _native.pyi says what they do. */
#ifndef FST_BINDING_BLOCKS_H
#define FST_BINDING_BLOCKS_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "fst_tagger.h"

PyObject *fst_python_tag_block(fst_workspace *workspace, PyObject *args);
PyObject *fst_python_numbered(PyObject *module, PyObject *args);

#endif
