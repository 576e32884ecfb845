// The pin tables of the wiring pages, against the constraints and the boards' connectors.
#include "tests/support/shell.h"

static const int PMOD_PINS[] = {1, 2, 3, 4, 7, 8, 9, 10};
static const int HEADER_PINS[] = {4,  5,  6,  9,  10, 11, 12, 13, 14, 17, 18, 19, 20, 21,
                                  22, 25, 26, 27, 28, 29, 30, 33, 34, 35, 36, 37, 38};

// From the boards' schematics, in the order of the pins above.
static const char *const CONNECTORS[][2] = {
    {"PMOD1A", "4 2 47 45 3 48 46 44"},
    {"PMOD1B", "43 38 34 31 42 36 32 28"},
    {"PMOD2", "27 25 21 19 26 23 20 18"},
    {"J2", "R15 P16 P15 N16 M15 M16 L16 K15 K16 K14 J14 G14 F14 J15 H14 "
           "H16 G15 G16 F15 F16 E14 E16 D15 D16 D14 C16 B16"},
    {"J3", "T16 T13 T14 N12 P13 N10 M11 T11 P10 T10 R10 P8 P9 T9 R9 "
           "T7 T8 T6 R6 T5 R5 R3 R4 R2 T3 T1 T2"},
    {"J4", "R1 P1 P2 N3 N2 M2 M1 L3 L1 K3 K1 J2 J1 H2 J3 "
           "G2 H1 F2 G1 E2 F1 D1 D2 C1 C2 B1 B2"},
};

static const char *connector_of(const char *fpga_pin)
{
    for (size_t i = 0; i < IK_COUNT(CONNECTORS); i++) {
        const int *numbers = CONNECTORS[i][0][0] == 'P' ? PMOD_PINS : HEADER_PINS;
        for (char *rest = text_of("%s", CONNECTORS[i][1]); rest; numbers++)
            if (strcmp(strsep(&rest, " "), fpga_pin) == 0)
                return text_of("%s.%d", CONNECTORS[i][0], *numbers);
    }
    return "on no connector";
}

static void the_page_has_every_pin_that_needs_a_wire(void **state)
{
    const char *board = *state;
    char *page = read_file(
        text_of(SOURCE "/docs/wiring-%s.md", strstr(board, "wall") ? "wall" : board), NULL);
    // The oscillator and the iCEBreaker's link are wired on the board itself.
    const char *pins =
        shell_ok("awk '$1 == \"set_io\" && $(NF - 1) !~ /^(spi_|second_|psram|clock_12)/ "
                 "{print $(NF - 1), $NF}' '" SOURCE "/constraints/%s.pcf'",
                 board);

    int rows = 0;
    char signal[32], pin[8];
    for (; sscanf(pins, "%31s %7s", signal, pin) == 2; pins = strchr(pins, '\n') + 1, rows++) {
        const char *row = text_of("| `%s` | %s | %s |", signal, pin, connector_of(pin));
        require(strstr(page, row), "the page lacks %s", row);
    }
    assert_true(rows >= 24);
    *strstr(strstr(page, "| Signal | FPGA pin |"), "\n\n") = '\0';
    for (const char *row = strstr(page, "| Signal | FPGA pin |"); (row = strstr(row + 1, "\n| `"));)
        rows--;
    assert_int_equal(rows, 0);
    free(page);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_WITH(the_page_has_every_pin_that_needs_a_wire, "icebreaker"),
        TEST_WITH(the_page_has_every_pin_that_needs_a_wire, "icebreaker-wall"),
        TEST_WITH(the_page_has_every_pin_that_needs_a_wire, "hx8k"),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
