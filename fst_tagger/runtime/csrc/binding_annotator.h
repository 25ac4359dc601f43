#ifndef FST_BINDING_ANNOTATOR_H
#define FST_BINDING_ANNOTATOR_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "internal.h"

extern PyTypeObject fst_python_annotator_type;

/* The annotator keeps the engine alive, and with it the model. */
PyObject *fst_python_annotator(PyObject *engine, const fst_model *model, PyObject *tag_names);
fst_annotator *fst_annotator_within(PyObject *annotator);

#endif
