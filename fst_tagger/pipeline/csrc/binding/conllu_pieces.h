/* What formats/writers/conllu.py does to each piece of output. _native.pyi describes both. */
#ifndef FST_CONLLU_PIECES_H
#define FST_CONLLU_PIECES_H

#include "versions.h"

PyObject *fst_python_numbered(PyObject *module, PyObject *args);
PyObject *fst_python_doubtful_lines(PyObject *module, PyObject *args);

#endif
