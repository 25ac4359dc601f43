/* Jobs from a block of a file to bytes or to Arrow's buffers. _native.pyi says what each gives. */
#ifndef FST_BLOCKS_H
#define FST_BLOCKS_H

#include "engine.h"

PyObject *fst_engine_run(Engine *self, PyObject *args, PyObject *keywords);
PyObject *fst_engine_may_be_in_term(Engine *self, PyObject *args);
PyObject *fst_engine_last_sentence(Engine *self, PyObject *args);
PyObject *fst_python_whole_rows(PyObject *module, PyObject *args);

#endif
