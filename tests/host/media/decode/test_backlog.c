// A live source that outruns its playback is told from a film, which is ahead too.
#include "media/decode/backlog.h"
#include "tests/support/testing.h"

enum { PIPE_BYTES = 1 << 20 };

// Plays a minute at 30 frames/s. The writer begins with `burst` frames, and then writes at `rate`
// for as long as the pipe has room.
static int count_warnings(double rate, int burst, int64_t frame_bytes)
{
    struct ik_backlog backlog = {0};
    int warnings = 0;
    for (int64_t frame = 0; frame < 1800; frame++) {
        int64_t consumed = (frame + 1) * frame_bytes;
        int64_t written = (1 + burst + (int64_t)(rate * (double)frame / 30)) * frame_bytes;
        int64_t waiting = IK_MIN(IK_MAX(written - consumed, 0), PIPE_BYTES);
        warnings += ik_backlog_is_growing(
            &backlog, (struct ik_backlog_sample){(uint64_t)frame * 1000000 / 30, consumed + waiting,
                                                 consumed, waiting >= PIPE_BYTES / 2});
    }
    return warnings;
}

static void a_source_that_gains_slowly_earns_one_warning(void **state)
{
    assert_int_equal(count_warnings(31, 0, 5000), 1);
    assert_int_equal(count_warnings(60, 0, 5000), 1);
    assert_int_equal(count_warnings(60, 15, 5000), 1);
    assert_int_equal(count_warnings(31, 0, 50000), 1);
}

static void a_film_or_a_source_that_keeps_pace_earns_none(void **state)
{
    assert_int_equal(count_warnings(30, 0, 5000), 0);
    assert_int_equal(count_warnings(30, 60, 5000), 0);
    assert_int_equal(count_warnings(20, 0, 5000), 0);
    assert_int_equal(count_warnings(300, 0, 500), 0);
    assert_int_equal(count_warnings(3000, 0, 5000), 0);
    assert_int_equal(count_warnings(60, 0, 3000000), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_source_that_gains_slowly_earns_one_warning),
        cmocka_unit_test(a_film_or_a_source_that_keeps_pace_earns_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
