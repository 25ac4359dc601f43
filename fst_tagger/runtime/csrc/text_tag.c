/* Tags raw text, and gives each token's place in it. */
#include "internal.h"

fst_status fst_tag_text(fst_workspace *workspace, fst_string text, fst_input input,
                        const fst_token **tokens, size_t *count) {
    const fst_model *m = workspace->model;
    *tokens = NULL;
    *count = 0;
    if (text.length > (size_t)MAX_BYTES + MAX_BYTES / 2) return FST_TOO_LONG;
    if (m->flags & BARE) return FST_NEEDS_TAGS;
    fst_begin(workspace);
    const u8 *padded = fst_padded(workspace, text);
    size_t total = 0;
    for (size_t position = 0; position < text.length && !workspace->out_of_memory;) {
        size_t found = fst_split_text(workspace, padded, text.length, &position, input == FST_TEXT_LINES);
        const Kind *kinds = fst_look_up(workspace, found);
        const u16 *tags = kinds ? fst_walk(workspace, kinds, found) : NULL;
        fst_token *out = fst_reserve(workspace, &workspace->tokens, (total + found) * sizeof *out);
        const Span *spans = workspace->spans.at;
        for (size_t i = 0; tags && out && i < found; i++) {
            if (!spans[i].length) continue;
            out[total++] = (fst_token){spans[i].start, spans[i].start + spans[i].length,
                                       tag_name(m, tags[i]), !spans[i + 1].length};
        }
    }
    if (workspace->out_of_memory) return FST_NO_MEMORY;
    *tokens = workspace->tokens.at;
    *count = total;
    return FST_OK;
}
