#include "sim/run/arguments.h"

#include "generated/protocol.h"
#include "lib/usb/sim_messages.h"

#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static const char USAGE[] =
    "icekeys-sim is started by libicekeys: try \"icekeys --sim icebreaker --help\".\n"
    "Usage: icekeys-sim icebreaker|icebreaker-wall|hx8k|head [OPTION]...\n"
    "\n"
    "Keys:\n"
    "  --keys FAMILY:COUNT      Wire COUNT keys to the next free ports.\n"
    "  --basic-set              The next --keys lack the enhanced commands (SB6432).\n"
    "  --gap-us N               The next --keys need this pause after a picture (NKK).\n"
    "  --one-way                The next --keys have no read jumper.\n"
    "  --first-key N            Number the keys from N. Give it before --keys.\n"
    "  --voice KEY,HZ,DELAY_NS,PAUSE_NS,EDGE,ID,SERIAL\n"
    "                           Set how an E3 key replies. Give it after --keys.\n"
    "A head:\n"
    "  --tile RIBBON            Add a tile, to which --keys, --trace and the like then apply.\n"
    "                           Give the ribbons in ascending order.\n"
    "  --numbers N,N,...        Number the tile's keys so. Give it before --keys.\n"
    "  --cold                   Start the tiles without a bitstream, as --flash does too.\n"
    "  --tile-image FILE        Write the bytes that configure a tile to this file.\n"
    "Running:\n"
    "  --listen SOCKET          Accept further clients on this Unix socket.\n"
    "  --live                   Tell those clients to keep to real time.\n"
    "  --behavioural            Run the behavioural model in place of the gateware.\n"
    "  --instant                Run that model without keys, and let it take no time.\n"
    "  --trace FILE             Write the keys' signals to a VCD file.\n"
    "  --seed N                 Seed the random power-up state of the FPGA.\n"
    "Board:\n"
    "  --bitstream none|other   Start with no bitstream, or with another design.\n"
    "  --flash FILE             Keep the flash in this file, and allow programming.\n"
    "  --eeprom FILE            Keep the FT232H's EEPROM in this file.\n"
    "  --drift-ppm N            Slow the core clock by N parts per million.\n"
    "  --wiring board|worst-board|ribbon|breadboard\n"
    "                           Say how a wall is wired. Give it before --keys.\n"
    "  --switch-chain low|high  Make the output of the switches' chain stuck.\n"
    "USB:\n"
    "  --usb-delay-us N         Add this delay in each direction.\n"
    "  --usb-jitter-us N        Add a random delay of up to this much.\n"
    "  --usb-packet-us N        Make each packet take at least this long.\n"
    "  --port-b-delay-us N      Give port B a delay of its own.";

static const struct board_type *const BOARDS[] = {&board_icebreaker, &board_icebreaker_wall,
                                                  &board_hx8k, &board_head, NULL};

void give_up(const char *format, ...)
{
    char reason[sizeof USAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    if (!ik_sim_send(STDIN_FILENO, IK_SIM_REFUSED, 0, reason, strlen(reason)))
        fprintf(stderr, "%s\n", reason);
    exit(2);
}

static const struct board_type *board_named(const char *name)
{
    char known[128] = "";
    for (const struct board_type *const *type = BOARDS; *type; type++) {
        if (strcasecmp((*type)->name, name) == 0)
            return *type;
        size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "", (*type)->name);
    }
    give_up("unknown board \"%s\": choose from %s", name, known);
}

static unsigned number(const char *text)
{
    char *end = NULL;
    unsigned long value = strtoul(text, &end, 10);
    if (end == text || *end || value > 100000000)
        give_up("\"%s\" is not a number", text);
    return (unsigned)value;
}

// Fills the ports in order. Keys that do not fit on the last port are left unwired.
static void add_keys(struct board *board, char *family_and_count, struct key_options options,
                     bool one_way)
{
    char *colon = strchr(family_and_count, ':');
    if (board->tiles)
        give_up("a head's keys are on its tiles: give --tile before --keys");
    if (!colon)
        give_up("%s", USAGE);
    *colon = '\0';
    const struct key_model *model = key_model_named(family_and_count);
    if (!model)
        give_up("there is no model of the family \"%s\"", family_and_count);

    sim_time max_skew =
        board->type->has_chains ? chain_wiring_uncertainty(board->chains.wiring) : 0;
    options.data_late = board->type->data_late + max_skew;
    options.data_early = board->type->data_early + max_skew;
    bool can_answer = model == &key_sb6432 || model == &key_sd3624;
    unsigned count = number(colon + 1);
    board->chains.cascaded = count > 16 * CHAIN_DEPTH / 2;
    while (board->panel.port_count < board->type->ports) {
        unsigned keys = count < board->type->keys_per_port ? count : board->type->keys_per_port;
        board->clock_jumpers |= (unsigned)model->timing.both_edges << board->panel.port_count;
        board->read_jumpers |= (unsigned)(can_answer && !one_way) << board->panel.port_count;
        if (!panel_add_port(&board->panel, model, keys, &options, board->log))
            give_up("out of memory");
        count -= keys;
        if (count == 0)
            break;
    }
}

// Handles --voice. The ID and serial number are sent unchanged, so the caller must add the carriage
// return. EDGE is a value of `edge` in struct key_voice.
static void set_voice(struct board *board, char *fields)
{
    const char *field[7];
    for (size_t i = 0; i < 7; i++) {
        field[i] = strsep(&fields, ",");
        if (!field[i])
            give_up("%s", USAGE);
    }
    unsigned key = number(field[0]), hz = number(field[1]), edge = number(field[4]);
    if (key >= board->panel.key_count || hz == 0 || edge > VALID_AT_FALLING_ONLY)
        give_up("%s", USAGE);

    struct key_voice *voice = &board->panel.keys[key]->voice;
    *voice = (struct key_voice){.period = PERIOD_OF_HZ(hz),
                                .delay = NS(number(field[2])),
                                .pause = NS(number(field[3])),
                                .edge = edge};
    snprintf(voice->id, sizeof voice->id, "%s", field[5]);
    snprintf(voice->serial, sizeof voice->serial, "%s", field[6]);
}

static void set_numbers(struct board *board, char *list)
{
    for (unsigned key = 0; list && key < PANEL_MAX_KEYS; key++)
        board->panel.numbers[key] = number(strsep(&list, ","));
}

static struct tiles *tiles_of(const struct board *board)
{
    if (!board->tiles)
        give_up("only a head has tiles");
    return board->tiles;
}

static struct board *add_tile(struct board *head, const char *text)
{
    unsigned ribbon = number(text);
    for (unsigned later = ribbon; later < MOST_TILES; later++)
        if (tiles_of(head)->on_ribbon[later])
            give_up("ribbon %u comes out of order or twice", ribbon);
    if (ribbon >= MOST_TILES)
        give_up("a head has no ribbon %u", ribbon);
    struct board *tile = tiles_add(head, ribbon);
    if (!tile)
        give_up("out of memory");
    panel_number_from(&tile->panel, TILE_KEYS * ribbon);
    return tile;
}

// The contents of the flash or EEPROM are a mapped file, so that they outlast this program.
static void *map_file(const char *path, size_t size)
{
    struct stat status;
    int file = open(path, O_RDWR | O_CLOEXEC);
    if (file < 0 || fstat(file, &status) != 0 || (size_t)status.st_size != size)
        give_up("%s is not a writable file of %zu bytes", path, size);
    void *bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (bytes == MAP_FAILED)
        give_up("cannot map %s: %s", path, strerror(errno));
    close(file);
    return bytes;
}

static struct arguments read_options(struct board *board, int argc, char **argv)
{
    static const struct option options[] = {
        {"keys", required_argument, NULL, 'k'},
        {"basic-set", no_argument, NULL, 'b'},
        {"gap-us", required_argument, NULL, 'g'},
        {"trace", required_argument, NULL, 't'},
        {"listen", required_argument, NULL, 'l'},
        {"seed", required_argument, NULL, 's'},
        {"drift-ppm", required_argument, NULL, 'd'},
        {"bitstream", required_argument, NULL, 'u'},
        {"eeprom", required_argument, NULL, 'e'},
        {"flash", required_argument, NULL, 'F'},
        {"wiring", required_argument, NULL, 'w'},
        {"switch-chain", required_argument, NULL, 'c'},
        {"usb-delay-us", required_argument, NULL, 'D'},
        {"usb-jitter-us", required_argument, NULL, 'J'},
        {"usb-packet-us", required_argument, NULL, 'P'},
        {"port-b-delay-us", required_argument, NULL, 'B'},
        {"one-way", no_argument, NULL, 'o'},
        {"voice", required_argument, NULL, 'v'},
        {"first-key", required_argument, NULL, 'f'},
        {"tile", required_argument, NULL, 'T'},
        {"numbers", required_argument, NULL, 'n'},
        {"cold", no_argument, NULL, 'C'},
        {"tile-image", required_argument, NULL, 'I'},
        {"live", no_argument, NULL, 'L'},
        {"behavioural", no_argument, NULL, 'm'},
        {"instant", no_argument, NULL, 'i'},
        {NULL, 0, NULL, 0},
    };
    const struct key_options datasheet = {.pause = MS(16)};
    struct key_options next_keys = datasheet;
    bool one_way = false;
    struct arguments arguments = {.live = false};
    struct board *wired = board; // The board that keys are added to: itself, or its latest tile.
    unsigned tile_count = 0;

    for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        switch (option) {
        case 'k':
            add_keys(wired, optarg, next_keys, one_way);
            next_keys = datasheet;
            one_way = false;
            break;
        case 'f':
            panel_number_from(&wired->panel, number(optarg));
            break;
        case 'T':
            wired = add_tile(board, optarg);
            tile_count++;
            break;
        case 'n':
            set_numbers(wired, optarg);
            break;
        case 'C':
            tiles_of(board)->start_cold = true;
            break;
        case 'I':
            tiles_of(board)->image_path = optarg;
            break;
        case 'L':
            arguments.live = true;
            break;
        case 'm':
            arguments.behavioural = true;
            break;
        case 'i':
            arguments.behavioural = arguments.instant = true;
            break;
        case 'o':
            one_way = true;
            break;
        case 'v':
            set_voice(wired, optarg);
            break;
        case 'b':
            next_keys.basic_set = true;
            break;
        case 'g':
            next_keys.pause = US(number(optarg));
            break;
        case 't':
            arguments.traces[tile_count] = optarg;
            break;
        case 'l':
            arguments.socket = optarg;
            break;
        case 's':
            board->seed = (int)number(optarg);
            break;
        case 'd':
            board->drift_ppm = optarg[0] == '-' ? -(sim_time)number(optarg + 1) : number(optarg);
            break;
        case 'e':
            chip_attach_eeprom(&board->chip, map_file(optarg, sizeof(uint16_t[EEPROM_WORDS])));
            break;
        case 'F':
            board->flash.bytes = map_file(optarg, FLASH_BYTES);
            board->bitstream =
                flash_holds_bitstream(&board->flash) ? BITSTREAM_OURS : BITSTREAM_NONE;
            board->mpsse.programming = true;
            break;
        case 'w':
            board->chains.wiring = chain_wiring_named(optarg);
            if (!board->chains.wiring)
                give_up("%s", USAGE);
            break;
        case 'c':
            wired->switches.fault = strcmp(optarg, "low") == 0 ? CHAIN_STUCK_LOW : CHAIN_STUCK_HIGH;
            break;
        case 'D':
            board->chip.host_delay = board->port_b.chip.host_delay = US(number(optarg));
            break;
        case 'J':
            board->chip.host_jitter = board->port_b.chip.host_jitter = US(number(optarg));
            break;
        case 'B':
            board->port_b.chip.host_delay = US(number(optarg));
            break;
        case 'P':
            board->chip.shortest_packet = board->port_b.chip.shortest_packet =
                US(number(optarg)) + US(1);
            break;
        case 'u':
            board->bitstream = strcmp(optarg, "none") == 0 ? BITSTREAM_NONE : BITSTREAM_OTHER;
            break;
        default:
            give_up("%s", USAGE);
        }
    }
    return arguments;
}

// Without a file, the head's flash holds a stand-in for the tiles' bitstream.
static void prepare_flash(struct board *head)
{
    static uint8_t stand_in[FLASH_BYTES];
    head->tiles->start_cold |= head->flash.bytes != NULL;
    if (head->flash.bytes)
        return;
    head->flash.bytes = stand_in;
    slave_port_make_bitstream(stand_in + IK_TILE_IMAGE_ADDRESS, IK_TILE_IMAGE_BYTES);
}

struct arguments build_board(struct board *board, int argc, char **argv)
{
    static struct violations log;
    static struct tiles tiles;
    if (argc < 2 || strcmp(argv[1], "--help") == 0)
        give_up("%s", USAGE);
    board_init(board, board_named(argv[1]), &log);
    board->tiles = board->type == &board_head ? &tiles : NULL;
    struct arguments arguments = read_options(board, argc - 1, argv + 1);
    if (board->tiles)
        prepare_flash(board);
    return arguments;
}
