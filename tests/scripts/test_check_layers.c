// Tests that the check of layers in `make lint` fails on code that breaks the layering.
#include "tests/support/shell.h"

#define CHECK SOURCE "/scripts/check-layers"

static struct outcome check_with(const char *file, const char *include)
{
    return shell("rm -rf host; mkdir -p sim $(dirname %s); echo '#include %s' >%s; " CHECK, file,
                 include, file);
}

static void an_include_must_point_down_and_name_its_folder(void **state)
{
    static const char *const wrong[][2] = {
        {"host/lib/link/a.c", "\"lib/panel/board.h\""},
        {"host/lib/link/a.c", "\"lib/link/../panel/board.h\""},
        {"host/lib/link/a.c", "\"stream.h\""},
        {"host/lib/api/a.c", "\"icekeys_media.h\""},
        {"host/cli/commands/a.h", "<media/play/track.h>"},
        {"host/fronts/web/a.c", "\"fronts/pipe/pipe.h\""},
        {"host/attic/a.c", "\"base/util.h\""},
    };
    assert_int_equal(check_with("host/lib/panel/a.c", "\"lib/link/stream.h\"").status, 0);
    for (size_t i = 0; i < IK_COUNT(wrong); i++) {
        struct outcome outcome = check_with(wrong[i][0], wrong[i][1]);
        assert_int_equal(outcome.status, 1);
        assert_contains(outcome.err, wrong[i][0]);
    }
}

static void a_circle_of_calls_is_named(void **state)
{
    shell_ok("rm -rf host; mkdir -p host sim; echo 'void b(void); void a(void) { b(); }' >a.c;"
             "echo 'void a(void); void b(void) { a(); }' >b.c; cc -c a.c b.c && " CHECK " a.o");
    struct outcome outcome = shell(CHECK " a.o b.o");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "b.o");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_include_must_point_down_and_name_its_folder),
        cmocka_unit_test(a_circle_of_calls_is_named),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
