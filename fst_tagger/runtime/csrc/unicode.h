/* A word's normal form and its lower case. Each result lasts until the same function's next use. */
#ifndef FST_UNICODE_H
#define FST_UNICODE_H

#include "workspace.h"

/* Reads the characters that are not ASCII. A text has few, and each takes several searches, so the workspace
 * remembers them. A splitter's lists borrow the workspace, so each model has its own run of places. */
typedef struct {
    const fst_model *model;
    Character *recent; /* or NULL */
    u32 shift;
} Alphabet;

static inline Alphabet alphabet_of(const fst_workspace *workspace) {
    return (Alphabet){workspace->model, workspace->characters, (u32)(uintptr_t)workspace->model * 0x9E3779B1u >> 22};
}

/* Both give the character and the count of its bytes. The result may be in `spare`. */
const Character *fst_read_character(const Alphabet *alphabet, const u8 *at, const u8 *end, Character *spare);

static ALWAYS_INLINE const Character *character_from(const Alphabet *alphabet, const u8 *at, const u8 *end, Character *spare) {
    if (alphabet->recent && end - at > 1) {
        const Character *recent = alphabet->recent + (at[0] * 64u + at[1] + alphabet->shift) % RECENT_CHARACTERS;
        if (recent->bytes == load16(at) && recent->model == alphabet->model) return recent;
    }
    const Alphabet copy = *alphabet; /* so that the caller's stays in registers */
    return fst_read_character(&copy, at, end, spare);
}

fst_string fst_normalize(fst_workspace *workspace, fst_string word);
/* The word itself, unless the model normalizes and the word may need it. */
fst_string fst_normal_form(fst_workspace *workspace, fst_string word);
fst_string fst_lowercase(fst_workspace *workspace, fst_string word);

#endif
