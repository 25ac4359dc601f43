/* Hands a link from links.py to the checker. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "link.h"

/* The arrays are those of both machines, then the tests, their two tables, and the changes. */
enum { MACHINE_ARRAYS = 5, ARRAYS = 2 * MACHINE_ARRAYS + 4 };

static Machine machine_in(const Py_buffer *views, u32 width) {
    size_t words[MACHINE_ARRAYS];
    for (int i = 0; i < MACHINE_ARRAYS; i++) words[i] = (size_t)views[i].len / sizeof(u32);
    return (Machine){views[0].buf,     views[1].buf,     views[2].buf, views[3].buf, views[4].buf,
                     words[0] / width, words[1] / CHUNK, words[2] / 2, words[3] - 1};
}

static PyObject *call_check_link(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *arrays;
    Py_buffer v[ARRAYS];
    Py_ssize_t limit;
    Link link;
    if (!PyArg_ParseTuple(args, "OIIIn", &arrays, &link.old_tag, &link.tag_bits,
                          &link.deepest_patch, &limit))
        return NULL;
    for (int i = 0; i < ARRAYS; i++) {
        PyObject *array = PyTuple_GetItem(arrays, i);
        if (!array || PyObject_GetBuffer(array, v + i, PyBUF_C_CONTIGUOUS)) {
            while (i) PyBuffer_Release(v + --i);
            return NULL;
        }
    }
    link.tests = v[10].buf, link.by_tag = v[11].buf, link.by_symbol = v[12].buf;
    link.changes = v[13].buf;
    link.test_count = (u32)((size_t)v[10].len / sizeof(Test));
    link.condition_count = link.tests[link.test_count - 1].condition + 1;
    link.width = (u32)((size_t)v[12].len / sizeof(u32) / CHUNK);
    link.limit = (size_t)limit;
    for (int side = BEFORE; side <= AFTER; side++)
        link.machines[side] = machine_in(v + side * MACHINE_ARRAYS, link.width);

    u32 *path = NULL;
    size_t length = 0;
    PyThreadState *thread = PyEval_SaveThread();
    int fits = link.test_count <= MAX_TESTS && link.tag_bits <= MAX_TAG_BITS;
    Outcome outcome = fits ? check_link(&link, &path, &length) : TOO_LARGE;
    PyEval_RestoreThread(thread);
    for (int i = 0; i < ARRAYS; i++) PyBuffer_Release(v + i);
    PyObject *result = outcome == NO_MEMORY
                           ? PyErr_NoMemory()
                           : Py_BuildValue("iy#", (int)outcome, path ? (const char *)path : "",
                                           (Py_ssize_t)(length * sizeof(u32)));
    free(path);
    return result;
}

static PyMethodDef methods[] = {
    {"check_link", call_check_link, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef_Slot slots[] = {
#ifdef Py_mod_gil
    {Py_mod_gil, Py_MOD_GIL_NOT_USED}, /* the module has no state, and a call only reads its arrays */
#endif
    {0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_prover", .m_methods = methods,
                                 .m_slots = slots};

PyMODINIT_FUNC PyInit__prover(void) { return PyModuleDef_Init(&definition); }
