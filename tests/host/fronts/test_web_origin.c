// Tests which Host and Origin headers the page accepts. Only root may listen on port 80, so this
// is tested without a server.
#include "fronts/web/origin.h"
#include "tests/support/testing.h"

static void port_80_may_be_left_out(void **state)
{
    assert_true(is_own_origin("127.0.0.1", NULL, 80));
    assert_true(is_own_origin("localhost", "http://localhost", 80));
    assert_true(is_own_origin("127.0.0.1:80", "http://127.0.0.1", 80));
    assert_false(is_own_origin("127.0.0.1", "http://127.0.0.1:8080", 80));
    assert_false(is_own_origin("127.0.0.1", "https://127.0.0.1", 80));
    assert_false(is_own_origin("localhost.example", NULL, 80));
}

static void any_other_port_must_be_named(void **state)
{
    assert_true(is_own_origin("LocalHost:8080", "http://127.0.0.1:8080", 8080));
    assert_false(is_own_origin("127.0.0.1", NULL, 8080));
    assert_false(is_own_origin("127.0.0.1:8080", "http://127.0.0.1", 8080));
    assert_false(is_own_origin(NULL, NULL, 8080));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(port_80_may_be_left_out),
        cmocka_unit_test(any_other_port_must_be_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
