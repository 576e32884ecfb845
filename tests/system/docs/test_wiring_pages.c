// Checks the pages from which someone builds a panel. Their pin tables must match the constraints
// and the boards' connectors, and each page must have the FPGA flashed before anything is attached.
#include "tests/support/shell.h"

#include <glob.h>
#include <regex.h>

static const int PMOD_PINS[] = {1, 2, 3, 4, 7, 8, 9, 10};
static const int HEADER_PINS[] = {4,  5,  6,  9,  10, 11, 12, 13, 14, 17, 18, 19, 20, 21,
                                  22, 25, 26, 27, 28, 29, 30, 33, 34, 35, 36, 37, 38};

// The FPGA pin at each connector pin listed above, from the boards' schematics.
static const char *const CONNECTORS[][2] = {
    {"PMOD1A", "4 2 47 45 3 48 46 44"},
    {"PMOD1B", "43 38 34 31 42 36 32 28"},
    {"PMOD2", "27 25 21 19 26 23 20 18"},
    // This one is from a published drawing.
    {"J1", "B15 B13 B14 B12 B11 A11 B10 A10 C9 A9 B9 B8 A7 B7 C7 "
           "A6 C6 B6 C5 A5 C4 B5 C3 B4 B3 A2 A1"},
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

static char *pin_of(const char *board, const char *signal)
{
    return text_of("%s",
                   shell_ok("awk '$1 == \"set_io\" && $(NF - 1) == \"%s\" {printf $NF}' '" SOURCE
                            "/constraints/%s.pcf'",
                            signal, board));
}

static void the_heads_page_has_every_ribbon(void **state)
{
    static const char *const signals[] = {"sck", "mosi", "miso", "select_n", "reset_n"};
    char *page = read_file(SOURCE "/docs/wiring-head.md", NULL);
    for (int ribbon = 0; ribbon < 16; ribbon++) {
        char row[128], pin[8];
        sprintf(row, "| %d |", ribbon);
        for (size_t i = 0; i < IK_COUNT(signals); i++) {
            snprintf(pin, sizeof pin, "%s",
                     pin_of("head", text_of("ribbon_%s[%d]", signals[i], ribbon)));
            sprintf(strchr(row, '\0'), " %s, %s |", pin, connector_of(pin));
        }
        assert_contains(page, row);
    }
    free(page);

    // For all other pins, the page refers to those of the hx8k and the icebreaker.
    shell_ok("cd '" SOURCE "/constraints' && "
             "test \"$(grep fifo_ head.pcf)\" = \"$(grep fifo_ hx8k.pcf)\" && "
             "test \"$(grep -E 'key_|switch_|jumper' tile.pcf)\" = "
             "\"$(grep -E 'key_|switch_|jumper' icebreaker.pcf)\"");
}

// Returns the first instruction to attach or power something in `text`, or NULL if there is none.
// An instruction is a clause that starts with one of the verbs below. Plugging into USB is allowed,
// since flashing needs it.
static const char *first_instruction_to_connect(const char *text)
{
    regex_t instruction;
    assert_int_equal(regcomp(&instruction,
                             "(^|[.,:;|#]|\n\n|\n-|and |then |first |now )[[:space:]*[]*"
                             "((attach|connect|join|plug|power|solder|switch on|turn on|wire)"
                             "[[:space:]][^.,;|]*)",
                             REG_EXTENDED | REG_ICASE),
                     0);
    const char *found = NULL;
    regmatch_t match[3];
    for (; !found && regexec(&instruction, text, 3, match, 0) == 0; text += match[2].rm_so + 1) {
        const char *clause =
            text_of("%.*s", (int)(match[2].rm_eo - match[2].rm_so), text + match[2].rm_so);
        if (strncasecmp(clause, "plug", 4) != 0 || !strstr(clause, "USB"))
            found = clause;
    }
    regfree(&instruction);
    return found;
}

static void instructions_to_connect_are_recognised(void **state)
{
    assert_string_equal(first_instruction_to_connect("Steps\n\n4. Connect 12 V."), "Connect 12 V");
    assert_string_equal(first_instruction_to_connect("Plug it into USB and power the keys."),
                        "power the keys");
    assert_non_null(first_instruction_to_connect("## Steps\n\nSolder the jack."));
    assert_non_null(first_instruction_to_connect("1. **Plug it onto PMOD 1A**, and use USB."));
    assert_null(first_instruction_to_connect("It plugs into a board. Plug its USB cable in."));
}

static void check_that_flashing_comes_first(const char *path)
{
    char *page = read_file(path, NULL);
    const char *board = strstr(path, "wiring-wall.md")   ? "icebreaker-wall"
                        : strstr(path, "wiring-hx8k.md") ? "hx8k"
                        : strstr(path, "wiring-head.md") ? "head"
                                                         : "icebreaker";
    char *command = strstr(page, "make flash BOARD="), named[32] = "";
    require(command, "%s never flashes the board", path);
    sscanf(command, "make flash BOARD=%31[a-z0-9-]", named);
    require(strcmp(named, board) == 0, "%s flashes %s, not %s", path, named, board);
    require(strstr(command, "another design"), "%s does not say when to flash again", path);

    *command = '\0';
    const char *instruction = first_instruction_to_connect(page);
    require(!instruction, "%s says \"%s\" before it flashes", path, instruction);
    require(!strstr(page, "| Signal |") && !strstr(page, "```"),
            "%s shows a pin table or a circuit before it flashes", path);
    const char *step = strstr(page, "**Flash the bare"), *first_step = strstr(page, "\n1. ");
    require(step && strstr(step, "nothing attached"), "%s does not ask for a bare board", path);
    require(!first_step || step <= first_step + strlen("\n1. "),
            "%s has another step before it flashes", path);
    require(strstr(step, "make udev"), "%s flashes before the user may open the board", path);
    free(page);
}

// Under another design, the FPGA and the panel's chips can drive the same pins.
static void every_page_flashes_the_bare_board_before_it_connects_anything(void **state)
{
    glob_t pages;
    assert_int_equal(glob(SOURCE "/docs/{board,bring-up,wiring*}.md", GLOB_BRACE, NULL, &pages), 0);
    assert_true(pages.gl_pathc >= 6);
    for (size_t i = 0; i < pages.gl_pathc; i++)
        check_that_flashing_comes_first(pages.gl_pathv[i]);
    globfree(&pages);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_WITH(the_page_has_every_pin_that_needs_a_wire, "icebreaker"),
        TEST_WITH(the_page_has_every_pin_that_needs_a_wire, "icebreaker-wall"),
        TEST_WITH(the_page_has_every_pin_that_needs_a_wire, "hx8k"),
        cmocka_unit_test(the_heads_page_has_every_ribbon),
        cmocka_unit_test(instructions_to_connect_are_recognised),
        cmocka_unit_test(every_page_flashes_the_bare_board_before_it_connects_anything),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}
