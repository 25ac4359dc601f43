/* An open model as Python holds it, and the memory that each call borrows from it. */
#ifndef FST_ENGINE_H
#define FST_ENGINE_H

#include "versions.h"
#include "../job.h"

/* The steps that a call can ask for. steps.py has the same numbers. */
enum { ADD_TAGS = 1, ADD_K_BEST = 2, ADD_ANNOTATIONS = 4, ADD_CHUNKS = 8, TAKE_TAGS = 16, MOST_PASSES = 16 };

typedef struct Worker {
    fst_workspace *workspace;
    fst_annotator *annotator;      /* once a step has needed it */
    PyObject *names[COLUMN_COUNT]; /* of the columns that have numbers, once a writer has needed them */
    struct Matcher *matcher;       /* of the last pattern, */
    PyObject *program;             /* which is this */
    size_t last_output;            /* how many bytes the last block came to */
    struct Worker *next_idle;
} Worker;

typedef struct {
    PyObject_HEAD
    PyObject *image, *tag_names, *words; /* the last is NULL without own words */
    PyObject *model_tags;                /* the names less those that only own rules know */
    PyObject *phrase_keys[2];            /* of the dict that a text's Spans share */
    unsigned flags;
    fst_model *model;
    Lock lock; /* guards the two below; all else is fixed once the engine has tagged */
    Worker *idle;
    fst_workspace *lender; /* it never tags: all the others start with its cache */
} Engine;

/* A call owns its worker until it returns, whatever other threads or finalizers do meanwhile. The second
 * function passes the result on, or raises MemoryError in its place. It takes a worker of NULL too. */
Worker *fst_acquire(Engine *engine);
PyObject *fst_give_back(Engine *engine, Worker *worker, PyObject *result);
void fst_free_workers(Engine *engine);

/* Lists the steps from `passes` on, prepares the batch for them, and returns the list's end or NULL. */
Pass *fst_list_steps(Worker *worker, Batch *batch, unsigned steps, Pass *passes);
/* Before that, this has the steps find a pattern too, unless its program is NULL. Returns 0 after raising. */
int fst_prepare_search(Worker *worker, Batch *batch, PyObject *program);
/* The settings that follow from the model. */
Settings fst_model_settings(const Engine *engine);

/* A new tuple of a column's names; and the same, borrowed from the worker. */
PyObject *fst_decode_names(const Column *names);
PyObject *fst_column_names(Worker *worker, const Batch *batch, int column);
/* What Python calls a column. COLUMN_COUNT stands for the k-best tags. */
const char *fst_column_key(const Batch *batch, int column);

static inline PyObject *decoded(fst_string string) {
    return PyUnicode_DecodeUTF8(string.start, (Py_ssize_t)string.length, "surrogatepass");
}

#endif
