#include "job.h"

Batch fst_new_batch(fst_workspace *w, const Settings *settings) {
    fst_begin(w);
    Batch batch = {.memory = &w->memory, .buffers = &w->batch, .splitter = &w->splitter, .workspace = w, .settings = settings};
    batch.tag_names = w->model->tags;
    return batch;
}

int fst_copy_source(Batch *batch, fst_string text) {
    batch->source = pad_text(batch->memory, &batch->buffers->source, batch->size = text.length);
    if (batch->source && text.length) memcpy(batch->source, text.start, text.length);
    return batch->source != NULL;
}

fst_status fst_run(Batch *batch, const Pass *passes) {
    int goes_on = !batch->memory->ran_out;
    while (goes_on && batch->end < batch->size) {
        batch->start = batch->end;
        batch->records_before += batch->record_count;
        batch->count = batch->text_size = batch->record_count = 0;
        for (const Pass *pass = passes; goes_on && *pass; pass++) goes_on = (*pass)(batch) && !batch->memory->ran_out;
    }
    return batch->memory->ran_out ? FST_NO_MEMORY : goes_on ? FST_OK : FST_NO_TAG;
}
