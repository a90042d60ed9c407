/* Runs the fuzz target on inputs that once broke an invariant, and on seeded random ones. */
#include "support/random.h"
#include "support/test.h"
#include "target.h"

#include <stdlib.h>

/* As `xxd -p` shows the files that libFuzzer leaves. */
static const char *const findings[] = {
    "00",
};

START_TEST(replays_a_finding)
{
    const char *digits = findings[_i];
    size_t size = strlen(digits) / 2;
    uint8_t *bytes = test_allocate(size, 1);
    for (size_t k = 0; k < size; k++) {
        bytes[k] = (uint8_t)strtol((char[]){digits[2 * k], digits[2 * k + 1], 0}, NULL, 16);
    }
    LLVMFuzzerTestOneInput(bytes, size);
    free(bytes);
}
END_TEST

START_TEST(survives_random_bytes)
{
    uint64_t state = 1;
    for (int k = 0; k < 2000; k++) {
        uint8_t bytes[256];
        for (int b = 0; b < COUNT(bytes); b++) {
            bytes[b] = (uint8_t)random_integer(&state, 0, 255);
        }
        LLVMFuzzerTestOneInput(bytes, sizeof bytes);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, replays_a_finding, 0, COUNT(findings));
    tcase_add_test(tests, survives_random_bytes);
}
