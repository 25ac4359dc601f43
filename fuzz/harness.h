/* What the C harnesses share. Each has libFuzzer's entry point, and driver.c stands in for libFuzzer. */
#ifndef HARNESS_H
#define HARNESS_H

#include <stdio.h>

#include "../fst_tagger/runtime/csrc/workspace.h"

#define REQUIRE(holds) \
    ((holds) ? (void)0 : (fprintf(stderr, "%s:%d: not so: %s\n", __FILE__, __LINE__, #holds), abort()))

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);
size_t LLVMFuzzerMutate(u8 *data, size_t size, size_t capacity);
size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t capacity, unsigned seed);

/* A hash of all output, for comparing builds, and how many calls gave any. */
extern u64 digest, answers;

u64 next_random(u64 *state);
u8 *read_file(const char *path, size_t *size);

/* The artifact that FUZZ_MODEL names. */
const fst_model *named_model(void);

/* A workspace that may run out of memory, and what adds to `digest` and `answers`. */
fst_workspace *workspace_for(const fst_model *model, fst_string text);
void absorb(fst_string string);
int is_answer(fst_status status);

/* Each tags with one entry point of the runtime, and checks what holds for any model and text. */
void try_text(const fst_model *model, fst_string text);
void try_blocks(const fst_model *model, fst_string text);
void try_words(const fst_model *model, fst_string text);

#endif
