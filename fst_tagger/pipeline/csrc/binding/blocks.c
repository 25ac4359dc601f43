#include "blocks.h"

#include "../../../formats/readers/csrc/conllu_reader.h"
#include "../../../formats/readers/csrc/csv_reader.h"
#include "../../../formats/readers/csrc/json_reader.h"
#include "../../../formats/readers/csrc/plain_reader.h"
#include "../../../formats/readers/csrc/records.h"
#include "../../../formats/writers/csrc/arrow_writer.h"
#include "../../../formats/writers/csrc/conllu_writer.h"
#include "../../../formats/writers/csrc/csv_writer.h"
#include "../../../formats/writers/csrc/json_writer.h"
#include "../../../formats/writers/csrc/match_writer.h"
#include "../../../formats/writers/csrc/plain_writer.h"
#include "../../../text/csrc/terms.h"
#include "bytes.h"

typedef struct { const char *name; Pass pass; } NamedPass;

static const NamedPass readers[] = {
    {"text", fst_read_text},     {"tokens", fst_read_tokens},     {"tagged", fst_read_tagged},
    {"vertical", fst_read_vertical}, {"conllu", fst_read_conllu}, {"jsonl", fst_read_json_tokens},
    {"csv field", fst_read_csv}, {"json field", fst_read_json_field}, {"texts", fst_read_texts},
    {NULL, NULL},
};

static const NamedPass writers[] = {
    {"slash", fst_write_slash}, {"tsv", fst_write_tsv}, {"conllu", fst_write_conllu},
    {"jsonl", fst_write_json},  {"csv", fst_write_csv}, {"parquet", fst_write_arrow},
    {"matches", fst_write_matches}, {NULL, NULL},
};

static Pass pass_named(const NamedPass *each, const char *name) {
    while (each->name && strcmp(each->name, name)) each++;
    return each->pass;
}

/* The batch's context, unless that is an ArrowTable. */
typedef struct {
    PyObject *function;
    PyThreadState *thread;
} Spilling;

static PyObject *take_output(Batch *batch) {
    size_t size = batch->written;
    batch->written = 0;
    return fst_hand_over(&batch->buffers->output, size);
}

static int spill_to_python(Batch *batch) {
    Spilling *spilling = batch->context;
    PyEval_RestoreThread(spilling->thread);
    PyObject *output = take_output(batch), *result = output ? PyObject_CallOneArg(spilling->function, output) : NULL;
    Py_XDECREF(output);
    Py_XDECREF(result);
    spilling->thread = PyEval_SaveThread();
    return result != NULL;
}

static int add_arrow_column(PyObject *columns, const char *key, ArrowColumn *column, size_t rows, PyObject *names) {
    PyObject *ends = column->ends.at ? fst_hand_over(&column->ends, (rows + 1) * sizeof(u32)) : Py_NewRef(Py_None);
    PyObject *used = fst_hand_over(&column->used, names == Py_None ? 0 : (size_t)PyTuple_GET_SIZE(names));
    PyObject *parts = Py_BuildValue("NNON", fst_hand_over(&column->items, column->size), ends, names, used);
    int sound = parts && !PyDict_SetItemString(columns, key, parts);
    Py_XDECREF(parts);
    return sound;
}

static PyObject *arrow_columns(Worker *worker, const Batch *batch, ArrowTable *table) {
    static const char *const places[] = {"row", "sentence", "start", "end"};
    PyObject *columns = PyDict_New();
    for (int i = 0; columns && i < PLACE_COLUMNS; i++)
        if (table->places[i].size && !add_arrow_column(columns, places[i], table->places + i, 0, Py_None)) Py_CLEAR(columns);
    for (int i = 0; columns && i <= COLUMN_COUNT; i++) {
        if (!table->columns[i].size) continue;
        int named = i == COLUMN_COUNT ? TAGS : i;
        PyObject *names = batch->columns[named].numbers ? fst_column_names(worker, batch, named) : Py_None;
        if (!names || !add_arrow_column(columns, fst_column_key(batch, i), table->columns + i, table->rows, names))
            Py_CLEAR(columns);
    }
    return columns;
}

static void free_arrow_columns(ArrowColumn *columns, size_t count) {
    for (size_t i = 0; i < count; i++) free(columns[i].ends.at), free(columns[i].items.at), free(columns[i].used.at);
}

/* The rows of an Arrow column, whose bytes are read in place. */
static int take_texts(Batch *batch, Settings *settings, const Py_buffer *bytes, const Py_buffer *starts) {
    const int64_t *at = settings->text_starts = starts->buf;
    size_t count = (size_t)starts->len / sizeof *at;
    int sound = count && !((uintptr_t)at % sizeof *at) && at[0] >= 0 && at[count - 1] <= bytes->len;
    for (size_t i = 1; sound && i < count; i++) sound = at[i - 1] <= at[i] && at[i] - at[i - 1] <= MAX_BYTES;
    if (sound) batch->source = bytes->buf, batch->size = count - 1;
    return sound;
}

static int fits(Pass read, Pass write, const Settings *settings, unsigned steps) {
    int has_cells = read == fst_read_csv, has_records = has_cells || read == fst_read_json_field;
    if (!read || !write || !(steps & ADD_TAGS) || steps & TAKE_TAGS ||
        (has_cells && settings->place >= settings->width))
        return 0;
    if (settings->needs_tags &&
        (write == fst_write_arrow || (read != fst_read_tagged && read != fst_read_vertical && read != fst_read_conllu)))
        return 0;
    if (write == fst_write_matches) return 1;
    if (read == fst_read_texts || write == fst_write_arrow) return write == fst_write_arrow && !has_records;
    return write == fst_write_csv
               ? has_cells
               : !has_records || (write == fst_write_json && has_cells == !!settings->headings.start);
}

static PyObject *run_block(Worker *worker, Pass read, unsigned steps, Pass write, Settings *settings, const Py_buffer *source,
                           const Py_buffer *starts, Spilling *spilling, PyObject *program) {
    Batch batch = fst_new_batch(worker->workspace, settings);
    ArrowTable table = {.rows = 0};
    if (!fst_prepare_search(worker, &batch, program)) return NULL;
    Pass passes[MOST_PASSES] = {read}, *end = fst_list_steps(worker, &batch, steps, passes + 1);
    if (!end) return NULL;
    *end = read == fst_read_conllu && write == fst_write_conllu ? fst_fill_conllu : write;
    batch.context = write == fst_write_arrow ? (void *)&table : spilling;
    if (read == fst_read_texts ? !take_texts(&batch, settings, source, starts) : (size_t)source->len > MAX_TEXT_BYTES)
        Py_RETURN_NONE;
    spilling->thread = PyEval_SaveThread();
    if (read != fst_read_texts) fst_copy_source(&batch, (fst_string){source->buf, (size_t)source->len});
    if (!batch.buffers->output.at) fst_reserve(batch.memory, &batch.buffers->output, worker->last_output);
    fst_status status = fst_run(&batch, passes);
    PyEval_RestoreThread(spilling->thread);
    worker->last_output = batch.written < 4 << 20 ? batch.written : 0;
    PyObject *output = status ? NULL : write == fst_write_arrow ? arrow_columns(worker, &batch, &table) : take_output(&batch);
    free_arrow_columns(table.places, PLACE_COLUMNS);
    free_arrow_columns(table.columns, COLUMN_COUNT + 1);
    if (!output) return PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
    return Py_BuildValue("NII", output, batch.taken, batch.missing_texts);
}

static int take_string(PyObject *bytes, void *string) {
    Py_ssize_t length;
    char *start;
    if (PyBytes_AsStringAndSize(bytes, &start, &length)) return 0;
    *(fst_string *)string = (fst_string){start, (size_t)length};
    return 1;
}

PyObject *fst_engine_run(Engine *self, PyObject *args, PyObject *keywords) {
    static char *names[] = {"", "", "", "", "first", "spill", "most_held", "text_starts", "sentences", "lines", "overwrite",
                            "marks_paragraphs", "verbatim", "file", "field", "key_prefix", "separator", "output_separator",
                            "quotes", "spaced", "width", "place", "headings", "taken", "program", "shows", "has_word_lines",
                            "line", "column", NULL};
    Settings s = fst_model_settings(self);
    Spilling spilling = {Py_None, NULL};
    Py_buffer source, starts = {.obj = NULL}, sentences = {.obj = NULL};
    const char *reader, *writer;
    unsigned steps;
    unsigned long long first = 0, line = 0, column = 0;
    PyObject *program = NULL;
    Py_ssize_t most_held = PY_SSIZE_T_MAX, width = 0, place = 0;
    if (!PyArg_ParseTupleAndKeywords(
            args, keywords, "y*sIs|KOny*w*ppppO&O&O&ccppnnO&IOipKK", names, &source, &reader, &steps, &writer, &first,
            &spilling.function, &most_held, &starts, &sentences, &s.lines, &s.overwrite, &s.marks_paragraphs, &s.verbatim,
            take_string, &s.file, take_string, &s.field, take_string, &s.key_prefix, &s.separator, &s.output_separator,
            &s.quotes, &s.spaced, &width, &place, take_string, &s.headings, &s.taken, &program, &s.shows,
            &s.has_word_lines, &line, &column))
        return NULL;
    s.sentences = sentences.len == sizeof *s.sentences ? sentences.buf : NULL;
    s.first = first, s.most_held = (size_t)most_held, s.width = (size_t)width, s.place = (size_t)place;
    s.source = source.buf, s.line = line, s.column = column;
    s.spill = spilling.function == Py_None ? NULL : spill_to_python;
    Pass read = pass_named(readers, reader), write = pass_named(writers, writer);
    Worker *worker = fits(read, write, &s, steps) ? fst_acquire(self) : NULL;
    PyObject *result =
        worker ? fst_give_back(self, worker, run_block(worker, read, steps, write, &s, &source, &starts, &spilling, program))
        : PyErr_Occurred() ? NULL
                           : Py_NewRef(Py_None);
    PyBuffer_Release(&source);
    PyBuffer_Release(&starts);
    PyBuffer_Release(&sentences);
    return result;
}

/* Notes where the last sentence so far starts, and where the one before it ends. Of a learned splitter, it is the stretch. */
static int note_last_sentence(Batch *batch) {
    const Span *spans = batch->places.spans;
    size_t *places = batch->context, first = batch->count;
    if (!first--) return 1;
    if (batch->splitter->options->learned) first = batch->splitter->last_stretch;
    while (first && spans[first - 1].length) first--;
    places[0] = first ? spans[first - 1].start : batch->written_to;
    places[1] = spans[first].start;
    batch->written_to = spans[batch->count - 1].start;
    return 1;
}

PyObject *fst_engine_last_sentence(Engine *self, PyObject *args) {
    static const Pass passes[] = {fst_read_text, note_last_sentence, NULL};
    Settings settings = {.lines = 0};
    size_t places[2] = {0, 0};
    fst_string text;
    if (!PyArg_ParseTuple(args, "O&p", take_string, &text, &settings.lines)) return NULL;
    Worker *worker = text.length > MAX_TEXT_BYTES ? (Worker *)PyErr_Format(PyExc_OverflowError, "the text is too long")
                                                  : fst_acquire(self);
    if (!worker) return NULL;
    Batch batch = fst_new_batch(worker->workspace, &settings);
    batch.context = places;
    fst_copy_source(&batch, text);
    fst_run(&batch, passes);
    return fst_give_back(self, worker, Py_BuildValue("nn", (Py_ssize_t)places[0], (Py_ssize_t)places[1]));
}

PyObject *fst_engine_may_be_in_term(Engine *self, PyObject *args) {
    fst_string text;
    Py_ssize_t at;
    int lines;
    if (!PyArg_ParseTuple(args, "O&np", take_string, &text, &at, &lines)) return NULL;
    if (text.length > MAX_TEXT_BYTES || (size_t)at > text.length) return PyErr_Format(PyExc_IndexError, "no such place");
    Worker *worker = fst_acquire(self);
    if (!worker) return NULL;
    fst_begin(worker->workspace);
    const U8s bytes = {(const u8 *)text.start, text.length};
    int may = fst_term_may_span(&worker->workspace->splitter, bytes, (size_t)at, !lines);
    return fst_give_back(self, worker, PyBool_FromLong(may));
}

PyObject *fst_python_whole_rows(PyObject *module, PyObject *args) {
    Settings s = {.lines = 0};
    Memory memory = {.ran_out = 0};
    Buffer copy = {NULL, 0};
    fst_string text;
    Py_ssize_t width;
    size_t records = 0, end = 0;
    if (!PyArg_ParseTuple(args, "O&cppn", take_string, &text, &s.separator, &s.quotes, &s.spaced, &width)) return NULL;
    s.width = (size_t)width;
    PyThreadState *thread = PyEval_SaveThread();
    u8 *padded = pad_text(&memory, &copy, text.length);
    if (padded) end = fst_whole_rows(&s, memcpy(padded, text.start, text.length), text.length, &records);
    free(padded);
    PyEval_RestoreThread(thread);
    return padded ? Py_BuildValue("nn", (Py_ssize_t)end, (Py_ssize_t)records) : PyErr_NoMemory();
}
