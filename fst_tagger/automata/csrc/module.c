/* Hands numpy arrays to the kernels, and their results back as bytes. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "../../csrc/arrays.h"
#include "kernels.h"

typedef struct {
    Pool pool;
    PyThreadState *thread;
    Borrowed arrays;
    Machine machine, result;
    Marker marker;
    Vector table;
    Packed packed;
    Py_ssize_t number; /* the limit of states, or the count of columns */
} Call;

enum { FIXED_PARTS = 4, MOST_PARTS = FIXED_PARTS + MOST_LEVELS };

/* Lists a machine's arrays in the order that Python has them in, and returns their count. */
static Py_ssize_t list_parts(Machine *m, Vector **parts) {
    parts[0] = &m->arcs, parts[1] = &m->output_starts, parts[2] = &m->outputs, parts[3] = &m->rows;
    for (u32 level = 0; level < m->levels; level++) parts[FIXED_PARTS + level] = m->nodes + level;
    return FIXED_PARTS + m->levels;
}

static int borrow_machine(Call *call, PyObject *arrays) {
    Machine *m = &call->machine;
    Vector *parts[MOST_PARTS];
    Py_ssize_t count = PyTuple_Size(arrays);
    if (count <= FIXED_PARTS || count > MOST_PARTS) {
        PyErr_SetString(PyExc_ValueError, "a machine has too few or too many levels");
        return 0;
    }
    call->result.levels = m->levels = (u32)(count - FIXED_PARTS);
    if (!borrow(&call->arrays, arrays, parts, list_parts(m, parts))) return 0;
    call->result.width = m->width = (u32)call->arrays.views[FIXED_PARTS - 1].shape[1];
    return 1;
}

static PyObject *as_tuple(Vector *const *vectors, Py_ssize_t count) {
    PyObject *tuple = PyTuple_New(count);
    for (Py_ssize_t i = 0; tuple && i < count; i++) {
        PyObject *bytes = as_bytes(vectors[i]);
        if (bytes)
            PyTuple_SetItem(tuple, i, bytes);
        else
            Py_CLEAR(tuple);
    }
    return tuple;
}

typedef enum { COMPOSE, MINIMIZE, OVERLAY } Kernel;

static int run_kernel(Call *call, Kernel kernel) {
    switch (setjmp(call->pool.exit)) {
        case OUT_OF_MEMORY: return OUT_OF_MEMORY;
        case OVER_BUDGET: return OVER_BUDGET;
        case INTERRUPTED: return INTERRUPTED;
    }
    if (kernel == COMPOSE)
        compose(&call->pool, &call->machine, &call->marker, (size_t)call->number, &call->result);
    else if (kernel == MINIMIZE)
        minimize(&call->pool, &call->machine, &call->result);
    else
        overlay(&call->pool, &call->table, (u32)call->number, &call->packed);
    return 0;
}

/* The pool is the first member of its call. */
static int is_interrupted(void *pool) {
    Call *call = pool;
    PyEval_RestoreThread(call->thread);
    int raised = PyErr_CheckSignals();
    call->thread = PyEval_SaveThread();
    return raised;
}

static PyObject *finish(Call *call, Kernel kernel, int ready) {
    PyObject *result = NULL;
    if (ready) {
        call->pool.is_interrupted = is_interrupted;
        call->thread = PyEval_SaveThread();
        int failure = run_kernel(call, kernel);
        PyEval_RestoreThread(call->thread);
        Vector *machine[MOST_PARTS];
        Py_ssize_t parts = list_parts(&call->result, machine);
        Vector *packed[] = {&call->packed.rows, &call->packed.slots, &call->packed.prototypes};
        if (!failure)
            result = kernel == OVERLAY ? as_tuple(packed, 3) : as_tuple(machine, parts);
        else if (failure == OVER_BUDGET && kernel != MINIMIZE)
            result = Py_NewRef(Py_None);
        else if (failure != INTERRUPTED)
            PyErr_NoMemory();
    }
    pool_free(&call->pool);
    give_back(&call->arrays);
    return result;
}

static PyObject *call_compose(PyObject *module, PyObject *args) {
    Call call = {.number = 0};
    Marker *r = &call.marker;
    Vector *tables[] = {&r->next, &r->flips, &r->draft, &r->last_flips};
    Vector *classes[] = {&r->by_label, &r->by_symbol, &r->marked};
    PyObject *machine, *marker, *bits;
    int ready = PyArg_ParseTuple(args, "OOOn", &machine, &marker, &bits, &call.number) &&
                borrow_machine(&call, machine) && borrow(&call.arrays, marker, tables, 4) &&
                borrow(&call.arrays, bits, classes, 3);
    return finish(&call, COMPOSE, ready);
}

static PyObject *call_minimize(PyObject *module, PyObject *machine) {
    Call call = {.number = 0};
    return finish(&call, MINIMIZE, borrow_machine(&call, machine));
}

static PyObject *call_overlay(PyObject *module, PyObject *args) {
    Call call = {.number = 0};
    Vector *table = &call.table;
    int ready = borrow(&call.arrays, args, &table, 1);
    if (ready) call.number = call.arrays.views[0].shape[1];
    return finish(&call, OVERLAY, ready);
}

static PyMethodDef methods[] = {
    {"compose", call_compose, METH_VARARGS, NULL},
    {"minimize", call_minimize, METH_O, NULL},
    {"overlay", call_overlay, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

/* The module has no state, and a call writes only to memory of its own. */
static PyModuleDef_Slot slots[] = {
#ifdef Py_mod_gil
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_kernels", .m_methods = methods,
                                 .m_slots = slots};

PyMODINIT_FUNC PyInit__kernels(void) { return PyModuleDef_Init(&definition); }
