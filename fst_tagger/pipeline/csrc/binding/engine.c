#include "engine.h"

#include "../../../runtime/csrc/annotate_load.h"
#include "../../../runtime/csrc/cache.h"
#include "../../search/csrc/matcher.h"
#include "../steps.h"
#include "bytes.h"

static fst_workspace *new_workspace(Engine *self) {
    fst_workspace *workspace = fst_workspace_new(self->model);
    if (!workspace || !workspace->cache) return workspace;
    fst_ask_for_huge_pages(workspace->own_cache, CACHE_BYTES);
    if (CACHE_IS_SHAREABLE && self->lender) workspace->cache = self->lender->own_cache;
    return workspace;
}

static Worker *new_worker(Engine *self) {
    if (!self->lender) self->lender = new_workspace(self);
    Worker *worker = calloc(1, sizeof *worker);
    if (worker && (worker->workspace = new_workspace(self))) return worker;
    free(worker);
    return NULL;
}

Worker *fst_acquire(Engine *self) {
    take_lock(&self->lock);
    Worker *worker = self->idle ? self->idle : new_worker(self);
    if (worker) self->idle = worker->next_idle;
    drop_lock(&self->lock);
    if (!worker) return (Worker *)PyErr_NoMemory();
    worker->workspace->memory.ran_out = 0;
    return worker;
}

PyObject *fst_give_back(Engine *self, Worker *worker, PyObject *result) {
    if (!worker) return NULL;
    if (worker->workspace->memory.ran_out) {
        Py_XDECREF(result);
        result = PyErr_NoMemory();
    }
    take_lock(&self->lock);
    worker->next_idle = self->idle;
    self->idle = worker;
    drop_lock(&self->lock);
    return result;
}

void fst_free_workers(Engine *self) {
    for (Worker *worker; (worker = self->idle); free(worker)) {
        self->idle = worker->next_idle;
        fst_workspace_free(worker->workspace);
        fst_annotator_free(worker->annotator);
        fst_matcher_free(worker->matcher);
        Py_XDECREF(worker->program);
        for (int i = 0; i < COLUMN_COUNT; i++) Py_XDECREF(worker->names[i]);
    }
    fst_workspace_free(self->lender);
}

/* An annotator caches only what it was opened for, so one that is asked for more starts again. */
static int prepare_annotator(Worker *worker, unsigned steps) {
    unsigned had = worker->annotator ? worker->annotator->opened : 0;
    unsigned wanted = had | !!(steps & ADD_ANNOTATIONS) << OF_FEATURES | !!(steps & ADD_CHUNKS) << OF_CHUNKS;
    const char *cause;
    if (wanted == had) return 1;
    fst_annotator_free(worker->annotator);
    if ((worker->annotator = fst_open_annotator(worker->workspace->model, wanted, &cause)))
        fst_ask_for_huge_pages(worker->annotator->cache, ANNOTATED_BYTES);
    else
        PyErr_SetString(strcmp(cause, "out of memory") ? PyExc_ValueError : PyExc_MemoryError, cause);
    return worker->annotator != NULL;
}

Pass *fst_list_steps(Worker *worker, Batch *batch, unsigned steps, Pass *passes) {
    enum { WITH_LEXICON = 1, WHEN_BARE = 2, IN_SEARCH = 4 };
    static const struct { unsigned steps, models; Pass pass; } all[] = {
        {ADD_TAGS, WITH_LEXICON, fst_add_tags},
        {TAKE_TAGS, WITH_LEXICON, fst_take_tags},
        {ADD_TAGS, WHEN_BARE, fst_walk_given},
        {ADD_K_BEST, WITH_LEXICON | WHEN_BARE, fst_add_k_best},
        {ADD_TAGS, WHEN_BARE, fst_name_results},
        {ADD_ANNOTATIONS | ADD_CHUNKS, IN_SEARCH, fst_keep_candidates},
        {ADD_ANNOTATIONS | ADD_CHUNKS, WITH_LEXICON, fst_look_up_pairs},
        {ADD_ANNOTATIONS, WITH_LEXICON, fst_add_annotations},
        {ADD_CHUNKS, WITH_LEXICON, fst_add_chunks},
        {ADD_TAGS, IN_SEARCH, fst_add_matches},
    };
    unsigned model = worker->workspace->model->flags & BARE ? WHEN_BARE : WITH_LEXICON;
    int has_tags = steps & ADD_TAGS || (steps & TAKE_TAGS && !(steps & ADD_K_BEST) && model == WITH_LEXICON);
    if (steps && !has_tags) return (Pass *)PyErr_Format(PyExc_TypeError, "these steps need tags");
    if (!prepare_annotator(worker, steps)) return NULL;
    batch->annotator = steps & (ADD_ANNOTATIONS | ADD_CHUNKS) ? worker->annotator : NULL;
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        if (all[i].steps & steps && all[i].models & (model | (batch->matcher ? IN_SEARCH : 0))) *passes++ = all[i].pass;
    return passes;
}

int fst_prepare_search(Worker *worker, Batch *batch, PyObject *program) {
    if (!program) return 1;
    if (!PyBytes_CheckExact(program)) return PyErr_Format(PyExc_TypeError, "no such program"), 0;
    if (program != worker->program) {
        fst_matcher_free(worker->matcher);
        Py_CLEAR(worker->program);
        if (!(worker->matcher = fst_matcher_new(PyBytes_AS_STRING(program)))) return PyErr_NoMemory(), 0;
        worker->program = Py_NewRef(program);
    }
    batch->matcher = worker->matcher;
    return 1;
}

static int is_alnum_to_python(u32 point) { return Py_UNICODE_ISALNUM(point); }

Settings fst_model_settings(const Engine *self) {
    return (Settings){.needs_tags = self->flags & BARE, .gives_upos = !!(self->flags & UPOS_TAGS),
                      .gives_labels = !!(self->flags & CHUNK_LABELS), .most_held = SIZE_MAX, .is_alnum = is_alnum_to_python};
}

PyObject *fst_decode_names(const Column *names) {
    PyObject *tuple = PyTuple_New(names->count);
    for (u32 i = 0; tuple && i < names->count; i++) {
        PyObject *name = decoded(string_in(names->text, names->spans[i]));
        if (name)
            PyTuple_SET_ITEM(tuple, i, name);
        else
            Py_CLEAR(tuple);
    }
    return tuple;
}

PyObject *fst_column_names(Worker *worker, const Batch *batch, int column) {
    if (!worker->names[column])
        worker->names[column] = fst_decode_names(column == TAGS ? &batch->tag_names : batch->columns + column);
    return worker->names[column];
}

const char *fst_column_key(const Batch *batch, int column) {
    static const char *const keys[] = {"text", "tag", "lemma", "upos", "feats", "chunk", "k_best"};
    return column == OTHER_TAGS && batch->settings->gives_upos ? "xpos" : keys[column];
}
