/* What makes reading models and text fast from Python. */
#include "binding_files.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "internal.h"

/* Tables that are read at random gain from huge pages, and so does loading them. It is only advice. */
void fst_ask_for_huge_pages(void *start, size_t size) {
#ifdef MADV_HUGEPAGE
    madvise(start, size, MADV_HUGEPAGE);
#endif
}

/* LF, CR LF and a lone CR are one each. A bytes object has a NUL after its end. */
PyObject *fst_python_count_newlines(PyObject *module, PyObject *block) {
    char *text;
    Py_ssize_t size, count = 0, i = 0;
    if (PyBytes_AsStringAndSize(block, &text, &size)) return NULL;
    for (; i + 192 <= size; i += 192) {
        u8 some = 0; /* a byte-wide sum, which compilers turn into vector instructions */
        for (int j = 0; j < 192; j++) some += text[i + j] == '\n';
        count += some;
    }
    for (; i < size; i++) count += text[i] == '\n';
    for (const char *at = text; (at = memchr(at, '\r', (size_t)(text + size - at)));) count += *++at != '\n';
    return PyLong_FromSsize_t(count);
}

/* Uninitialized memory for an image, as a memoryview. */
PyObject *fst_python_large_buffer(PyObject *module, PyObject *number) {
    Py_ssize_t size = PyLong_AsSsize_t(number);
    if (size < 0 || size > PY_SSIZE_T_MAX / 2) return PyErr_NoMemory();
    Py_ssize_t whole_pages = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    PyObject *block = PyByteArray_FromStringAndSize(NULL, whole_pages + HUGE_PAGE);
    PyObject *view = block ? PyMemoryView_FromObject(block) : NULL, *result = NULL;
    if (view) {
        char *start = PyByteArray_AS_STRING(block), *aligned = on_huge_page(start);
        fst_ask_for_huge_pages(aligned, (size_t)whole_pages);
        result = PySequence_GetSlice(view, aligned - start, aligned - start + size);
    }
    Py_XDECREF(view);
    Py_XDECREF(block);
    return result;
}
