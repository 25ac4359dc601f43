/* What binding.c calls in binding_text.c. Each takes the arguments of the Engine's method. */
#ifndef FST_BINDING_TEXT_H
#define FST_BINDING_TEXT_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "internal.h"

PyObject *fst_python_tag_text(fst_workspace *workspace, PyObject *tag_names, PyObject *args);
PyObject *fst_python_last_sentence(fst_workspace *workspace, PyObject *args);

#endif
