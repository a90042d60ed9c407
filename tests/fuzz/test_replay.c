/* Runs the fuzz target on inputs that fuzzing has singled out, and on seeded random ones. */
#include "support/random.h"
#include "support/test.h"
#include "target.h"

#include <stdlib.h>

/* As `xxd -p` shows the files that libFuzzer leaves. */
static const char *const findings[] = {
    /* A match on a triangle one ulp thick, which can only stall. */
    ("f6c2877f49ba525cc4d162f96e641496738538b20501f6d1afc2a8c16525a682cf6e2f4e8ec43cfc1694ae02"
     "3128f3ca685124d3b7def395"),
    /* The same, with cells that no weight can revive. */
    ("069e935340d27916b3411b4c98a19825caf47461b3f328656b72fe1c0be5ae54117d8e64728a9927dc795331"
     "8ff7a03c3e74989c0f9492a5603cdcc6b84b699538bd675bacdb5526d83d3628"),
    /* A mesh whose mass lies in a triangle 1e8 times smaller than its hull. */
    ("c2f282678ff570862a3aca90cd89033fd1d137b26fa19d897994a7bd1065e808df03f9d548b8d09809cb1142"
     "5bf790ef12b42fcf"),
    /* Two slivers 1e8 times as long as wide, and a site at 1e43. */
    ("36c3fb7b4f49ecc0dad3eddfa59625378c0525e7c332e9da1b12153f27595327e4d192d2b5dd5856620d5760"
     "25971eeb076ae77ac348cb362ce58bb995250024fc87ea29e6e6d4f3c8a81f61bfd2910e64d4997dd845310e"
     "57194c3af5f61dc9705625d81ecbd7b8ddb7c61d84c6eb3166cf276277fcf4cd2c4b75859b5f93bd4c7363e9"
     "30f534a1258f3bffd2ce248eaf67d50a18e4"),
    /* Two sites so close that Theta overflows, and is refused. */
    ("441a262ddd1a21211a1a1a8eb6b60505a7fc30fafa85f604315906001a1acecece34cecece3dce81dc000017"
     "001a1aff0000001a1aff2932323232003a7e000032d032323232323733ececececececececececececececec"
     "ecececececececececececececececececececececececececececececececececececececececececececec"
     "ecececececececec3f313930da1031e5e5e5cdcdd5"),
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
