#include "bytes.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

void fst_ask_for_huge_pages(void *start, size_t size) {
#ifdef MADV_HUGEPAGE
    madvise(start, size, MADV_HUGEPAGE);
#endif
}

typedef struct {
    PyObject_HEAD
    void *bytes;
    size_t size;
} Owner;

static int show_bytes(Owner *self, Py_buffer *view, int flags) {
    return PyBuffer_FillInfo(view, (PyObject *)self, self->bytes ? self->bytes : "", (Py_ssize_t)self->size, 0, flags);
}

static void free_owner(Owner *self) {
    free(self->bytes);
    Py_TYPE(self)->tp_free(self);
}

static PyBufferProcs owner_buffer = {(getbufferproc)show_bytes, NULL};

PyTypeObject fst_owner_type = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "fst_tagger.pipeline._native.Bytes",
    .tp_basicsize = sizeof(Owner),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_dealloc = (destructor)free_owner,
    .tp_as_buffer = &owner_buffer,
};

PyObject *fst_hand_over(Buffer *buffer, size_t size) {
    Owner *owner = PyObject_New(Owner, &fst_owner_type);
    if (!owner) return NULL;
    owner->bytes = buffer->at, owner->size = size;
    *buffer = (Buffer){NULL, 0};
    PyObject *view = PyMemoryView_FromObject((PyObject *)owner);
    Py_DECREF(owner);
    return view;
}

/* How many bytes are `wanted` in the bits of `mask`. */
static Py_ssize_t count_bytes(const char *text, Py_ssize_t size, u8 mask, u8 wanted) {
    Py_ssize_t count = 0, i = 0;
    for (; i + 192 <= size; i += 192) {
        u8 some = 0; /* a byte-wide sum, which compilers turn into vector instructions */
        for (int j = 0; j < 192; j++) some += (u8)(text[i + j] & mask) == wanted;
        count += some;
    }
    for (; i < size; i++) count += (u8)(text[i] & mask) == wanted;
    return count;
}

PyObject *fst_python_count_characters(PyObject *module, PyObject *block) {
    char *text;
    Py_ssize_t size;
    if (PyBytes_AsStringAndSize(block, &text, &size)) return NULL;
    return PyLong_FromSsize_t(size - count_bytes(text, size, 0xC0, 0x80));
}

/* LF, CR LF and a lone CR are one each. A bytes object has a NUL after its end. */
PyObject *fst_python_count_newlines(PyObject *module, PyObject *block) {
    char *text;
    Py_ssize_t size;
    if (PyBytes_AsStringAndSize(block, &text, &size)) return NULL;
    Py_ssize_t count = count_bytes(text, size, 0xFF, '\n');
    for (const char *at = text; (at = memchr(at, '\r', (size_t)(text + size - at)));) count += *++at != '\n';
    return PyLong_FromSsize_t(count);
}

/* The length of the character at `at`, or 0 if it is not valid or is U+FEFF. A NUL ends the text. */
static size_t plain_length(const u8 *at) {
    size_t length = *at < 0xC2 ? 0 : *at < 0xE0 ? 2 : *at < 0xF0 ? 3 : *at < 0xF5 ? 4 : 0;
    u32 point = *at & 0x7F >> length;
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80) return 0;
        point = point << 6 | (at[i] & 0x3F);
    }
    int is_overlong = point < (length == 4 ? 0x10000u : length == 3 ? 0x800u : 0x80u);
    return is_overlong || point >> 11 == 0xD800 >> 11 || point > 0x10FFFF || point == 0xFEFF ? 0 : length;
}

enum { STRIDE = 128 };
static inline u8 is_later_byte(u8 byte) { return (byte & 0xC0) == 0x80; }

/* The line ends among the characters that start in STRIDE bytes, or -1 unless all are plain and have the usual first
 * bytes, which any later ones may follow. It reads two bytes more. Compilers turn this into vector instructions too. */
static int count_in_usual_text(const u8 *at) {
    u8 feeds = 0, odd = is_later_byte(at[0]) | (is_later_byte(at[1]) ^ (at[0] >= 0xC0));
    for (int i = 0; i < STRIDE; i++) {
        const u8 byte = at[i];
        feeds += byte == '\n';
        odd |= (byte == 0) | (byte == '\r') | ((byte | 1) == 0xC1) | (byte == 0xE0) | (byte >= 0xED);
        odd |= is_later_byte(at[i + 2]) ^ ((at[i + 1] >= 0xC0) | (byte >= 0xE0));
    }
    return odd ? -1 : feeds;
}

static Py_ssize_t count_plain_lines(const u8 *at, const u8 *end) {
    Py_ssize_t count = 0;
    while (at < end) {
        for (; end - at >= STRIDE; at += STRIDE) {
            u8 feeds = 0, odd = 0; /* byte-wide, which compilers turn into vector instructions */
            for (int i = 0; i < STRIDE; i++) {
                feeds += at[i] == '\n';
                odd |= -(u8)((int8_t)at[i] <= 0) | -(u8)(at[i] == '\r');
            }
            if (odd) break;
            count += feeds;
        }
        const int feeds = end - at >= STRIDE + 2 ? count_in_usual_text(at) : -1;
        if (feeds >= 0) {
            count += feeds, at += STRIDE;
            at += is_later_byte(at[0]) + (is_later_byte(at[0]) & is_later_byte(at[1]));
            continue;
        }
        for (const u8 *stop = end - at < STRIDE ? end : at + STRIDE; at < stop;) {
            size_t length = *at < 0x80 ? *at && *at != '\r' : plain_length(at);
            if (!length) return -1;
            count += *at == '\n';
            if (UNLIKELY(length > 1)) at += length - 1;
            at++;
        }
    }
    return count;
}

PyObject *fst_python_plain_lines(PyObject *module, PyObject *block) {
    char *text;
    Py_ssize_t size;
    if (PyBytes_AsStringAndSize(block, &text, &size)) return NULL;
    return PyLong_FromSsize_t(count_plain_lines((const u8 *)text, (const u8 *)text + size));
}

PyObject *fst_python_renumber(PyObject *module, PyObject *args) {
    Py_buffer items, table;
    if (!PyArg_ParseTuple(args, "w*y*", &items, &table)) return NULL;
    const size_t count = (size_t)table.len / sizeof(u16);
    u8 *at = items.buf, *end = at + items.len / 2 * 2;
    for (const u8 *numbers = table.buf; at < end && load16(at) < count; at += 2) memcpy(at, numbers + 2 * load16(at), 2);
    PyBuffer_Release(&items);
    PyBuffer_Release(&table);
    return at < end ? PyErr_Format(PyExc_IndexError, "no such number") : Py_NewRef(Py_None);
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
