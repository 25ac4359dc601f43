/* What differs between versions and builds of CPython. */
#ifndef FST_VERSIONS_H
#define FST_VERSIONS_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

/* A lock for what the GIL guards, where there is one. */
#ifdef Py_GIL_DISABLED
enum { HAS_GIL = 0 };
typedef PyMutex Lock;
static inline void take_lock(Lock *lock) { PyMutex_Lock(lock); }
static inline void drop_lock(Lock *lock) { PyMutex_Unlock(lock); }
#else
enum { HAS_GIL = 1 };
typedef char Lock;
static inline void take_lock(Lock *lock) { (void)lock; }
static inline void drop_lock(Lock *lock) { (void)lock; }
#endif

/* Before 3.12, any allocation may start a collection. Later, only the interpreter's loop does, and
 * the switch is left alone, since it belongs to all threads. */
static inline int pause_collector(void) { return PY_VERSION_HEX < 0x030C0000 && PyGC_Disable(); }

static inline void resume_collector(int was_running) {
    if (was_running) PyGC_Enable();
}

/* An unfilled instance of a subclass of tuple, unseen by the collector. Only a dict needs tp_alloc's
 * zeros. From 3.14 a tuple caches its hash, and whatever was left there would pass for one. */
static inline PyObject *new_untracked_tuple(PyTypeObject *type, Py_ssize_t size) {
    PyObject *tuple = type->tp_dictoffset ? type->tp_alloc(type, size) : PyObject_GC_NewVar(PyObject, type, size);
    if (tuple && type->tp_dictoffset) PyObject_GC_UnTrack(tuple);
#if PY_VERSION_HEX >= 0x030E0000
    if (tuple) ((PyTupleObject *)tuple)->ob_hash = -1;
#endif
    return tuple;
}

#endif
