/* Jobs from Python's objects to Python's objects. _native.pyi says what each gives. */
#ifndef FST_OBJECTS_H
#define FST_OBJECTS_H

#include "engine.h"

PyObject *fst_engine_objects(Engine *self, PyObject *const *args, Py_ssize_t count);
PyObject *fst_engine_tag_sents(Engine *self, PyObject *sentences);

#endif
