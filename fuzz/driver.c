/* A seeded mutator in place of libFuzzer, which gcc lacks.
 *
 *     HARNESS SEED RUNS LAST-INPUT SAMPLE...
 *
 * Prints the digest of all output and the count of answers. The input that crashes or hangs is left
 * in LAST-INPUT. With 0 RUNS the samples are tried as they are, which repeats a failure. */
#define _POSIX_C_SOURCE 200809L
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "harness.h"

#pragma weak LLVMFuzzerCustomMutator

enum { CAPACITY = 1 << 17, HANG_SECONDS = 60 };

static u8 input[CAPACITY];
static size_t input_size;
static const char *last_input;
static u64 state;

const char *__asan_default_options(void) { return "abort_on_error=1"; }
const char *__ubsan_default_options(void) { return "abort_on_error=1:print_stacktrace=1"; }

static void keep_input(int signal_number) {
    _exit(write(creat(last_input, 0644), input, input_size) < 0 ? 1 : 128 + signal_number);
}

static size_t below(size_t bound) { return bound ? next_random(&state) % bound : 0; }

size_t LLVMFuzzerMutate(u8 *data, size_t size, size_t capacity) {
    static const char telling[] = " \n\r\t/.'-\"@:0Aa\0\x80\xBF\xC2\xCC\xE2\xED\xF0\xF4\xFF";
    size_t at = below(size), length = below(below(size - at + 1) + 1), to = below(size + 1);
    if (below(2)) length %= 8;
    switch (size ? below(6) : 5) {
        case 0: data[at] ^= (u8)(1 << below(8)); return size;
        case 1: data[at] = (u8)telling[below(sizeof telling - 1)]; return size;
        case 2: memmove(data + at, data + at + length, size - at - length); return size - length;
        case 3: memmove(data + (to + length <= size ? to : 0), data + at, length); return size;
        case 4: { /* repeats a piece, now and then past the size of a batch */
            size_t added = length * below(below(16) ? 4 : 200);
            if (size + added > capacity) return at;
            memmove(data + at + added, data + at, size - at);
            for (size_t i = 0; i < added; i++) data[at + i] = data[at + added + i % length];
            return size + added;
        }
        default: return to;
    }
}

static void try_input(void) {
    u8 *exact = memcpy(malloc(input_size), input, input_size);
    alarm(HANG_SECONDS);
    LLVMFuzzerTestOneInput(exact, input_size);
    free(exact);
}

int main(int argc, char **argv) {
    REQUIRE(argc > 4);
    state = strtoull(argv[1], NULL, 10);
    size_t runs = strtoull(argv[2], NULL, 10), samples = (size_t)argc - 4;
    last_input = argv[3];
    signal(SIGABRT, keep_input);
    signal(SIGALRM, keep_input);
    for (size_t run = 0; run < samples + runs; run++) {
        u8 *sample = read_file(argv[4 + run % samples], &input_size);
        REQUIRE(input_size <= CAPACITY);
        memcpy(input, sample, input_size);
        free(sample);
        for (size_t changes = run < samples ? 0 : 1 + below(1 + below(8)); changes--;)
            input_size = LLVMFuzzerCustomMutator
                             ? LLVMFuzzerCustomMutator(input, input_size, CAPACITY, (unsigned)next_random(&state))
                             : LLVMFuzzerMutate(input, input_size, CAPACITY);
        try_input();
    }
    printf("%016llx %llu\n", (unsigned long long)digest, (unsigned long long)answers);
    return 0;
}
