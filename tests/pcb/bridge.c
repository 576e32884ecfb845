// A VPI plug-in that turns Icarus Verilog into a virtual board, with the circuit board's netlist
// between the gateware and the key models. Icarus owns the main loop, so the board's server runs as
// a coroutine. Before each rising edge of the core clock, the server yields to Icarus until the
// netlist has caught up.
#include "sim/run/arguments.h"
#include "sim/run/server.h"

#include <iverilog/vpi_user.h>
#include <stdlib.h>
#include <ucontext.h>
#include <unistd.h>

enum { KEYS = 16, SWITCH_DATA = 1, STACK_BYTES = 8 << 20 };
// The bits of `heard` in models.v.
enum { CLOCK = 1, DATA = 2, SELECT_N = 4 };

// The netlist can report a fault before the board has been built, with a log of its own.
static struct violations before_start;
static struct board board = {.log = &before_start};
static struct board_type plugged_in;
static void (*evaluate_gateware)(struct gateware *gateware);

static ucontext_t icarus, server;
static uint64_t began_ps;
static bool has_begun;
static sim_time contacts_set;

static vpiHandle from_fpga, to_fpga, is_configured;
static struct socket {
    vpiHandle heard, speaks, clock, data, closed;
} sockets[KEYS];

static void put(vpiHandle signal, uint64_t bits)
{
    s_vpi_value value = {vpiIntVal, .value.integer = (PLI_INT32)bits};
    vpi_put_value(signal, &value, NULL, vpiNoDelay);
}

// `bval` has the bits that are X or Z.
static s_vpi_vecval get(vpiHandle signal)
{
    s_vpi_value value = {.format = vpiVectorVal};
    vpi_get_value(signal, &value);
    return *value.value.vector;
}

static uint64_t netlist_ps(void)
{
    s_vpi_time time = {.type = vpiSimTime};
    vpi_get_time(NULL, &time);
    return (uint64_t)time.high << 32 | time.low;
}

static PLI_INT32 resume_server(p_cb_data callback)
{
    return swapcontext(&icarus, &server);
}

static void let_netlist_catch_up(void)
{
    uint64_t delay = began_ps + (uint64_t)board.now * 1000 / NS(1) - netlist_ps();
    s_vpi_time time = {vpiSimTime, (PLI_UINT32)(delay >> 32), (PLI_UINT32)delay, 0};
    vpi_free_object(vpi_register_cb(&(s_cb_data){cbAfterDelay, resume_server, .time = &time}));
    swapcontext(&server, &icarus);
}

static void tell_key(struct key *key)
{
    sim_time now = (sim_time)((netlist_ps() - began_ps) * NS(1) + 500) / 1000;
    s_vpi_vecval pins = get(sockets[key->number].heard);
    if (pins.bval)
        violation(board.log, now, key->name,
                  "an input floats, or has two drivers, or it has no power");
    else
        key_drive(key, now,
                  (struct key_pins){pins.aval & CLOCK, pins.aval & DATA, pins.aval & SELECT_N});
}

static PLI_INT32 on_terminals(p_cb_data callback)
{
    if (has_begun)
        tell_key(board.panel.keys[(struct socket *)callback->user_data - sockets]);
    return 0;
}

static void move_keys(void)
{
    bool contacts_are_due = board.now - contacts_set >= US(5);
    if (contacts_are_due)
        switches_load(&board.switches, contacts_set = board.now);
    for (size_t place = 0; place < KEYS; place++) {
        struct key *key = board.panel.keys[place];
        if (contacts_are_due)
            put(sockets[place].closed, board.switches.closed[place]);
        if (key->speech.next_step > board.now)
            continue;
        key_speak(key, key->speech.next_step);
        put(sockets[place].clock, key->speech.clock);
        put(sockets[place].data, key->speech.data);
        put(sockets[place].speaks, key->speech.driving);
    }
}

static void evaluate_with_netlist(struct gateware *gateware)
{
    if (gateware->core_clock) {
        let_netlist_catch_up();
        s_vpi_vecval pins = get(to_fpga);
        // The output of the switches' chain is undefined until the chain is first loaded.
        if (pins.bval & ~(board.now < MS(2) ? SWITCH_DATA : 0))
            violation(board.log, board.now, "the FPGA", "a pin floats, or has two drivers (%#x)",
                      pins.bval);
        gateware->panel_in = (uint32_t)pins.aval;
        move_keys();
    }
    evaluate_gateware(gateware);
}

static void drive_netlist(struct board *self)
{
    put(from_fpga, self->gateware->panel_out);
    put(is_configured, true);
}

static void run_server(void)
{
    s_vpi_vlog_info call;
    vpi_get_vlog_info(&call);
    struct arguments arguments = build_board(&board, call.argc, call.argv);
    if (board.type != &board_icebreaker || board.panel.key_count != KEYS)
        give_up("the panel is an icebreaker with %d keys", KEYS);
    *board.log = before_start;
    plugged_in = board_icebreaker;
    plugged_in.wire = drive_netlist;
    board.type = &plugged_in;

    has_begun = true;
    for (size_t place = 0; place < KEYS; place++)
        tell_key(board.panel.keys[place]);
    board_power_up(&board);
    evaluate_gateware = board.gateware->evaluate;
    board.gateware->evaluate = evaluate_with_netlist;
    serve(&board, STDIN_FILENO, -1, &arguments);
    exit(0);
}

// Stores the arguments of the current system task through `handles`, which ends with NULL.
static void take_arguments(vpiHandle *const *handles)
{
    vpiHandle arguments = vpi_iterate(vpiArgument, vpi_handle(vpiSysTfCall, NULL));
    for (; *handles; handles++)
        **handles = vpi_scan(arguments);
    vpi_free_object(arguments);
}

static PLI_INT32 start_board(PLI_BYTE8 *unused)
{
    static char stack[STACK_BYTES];
    take_arguments((vpiHandle *[]){&from_fpga, &to_fpga, &is_configured, NULL});
    began_ps = netlist_ps();
    getcontext(&server);
    server.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    makecontext(&server, run_server, 0);
    return resume_server(NULL);
}

static PLI_INT32 attach_key(PLI_BYTE8 *unused)
{
    vpiHandle place = NULL;
    struct socket new;
    take_arguments(
        (vpiHandle *[]){&place, &new.heard, &new.speaks, &new.clock, &new.data, &new.closed, NULL});
    struct socket *socket = &sockets[get(place).aval];
    *socket = new;
    vpi_register_cb(
        &(s_cb_data){cbValueChange, on_terminals, new.heard, &(s_vpi_time){.type = vpiSuppressTime},
                     &(s_vpi_value){.format = vpiSuppressVal}, .user_data = (PLI_BYTE8 *)socket});
    return 0;
}

static PLI_INT32 fault(PLI_BYTE8 *unused)
{
    vpiHandle words = NULL;
    s_vpi_value text = {.format = vpiStringVal};
    take_arguments((vpiHandle *[]){&words, NULL});
    vpi_get_value(words, &text);
    violation(board.log, board.now, "the panel", "%s", text.value.str);
    return 0;
}

static void register_tasks(void)
{
    vpi_register_systf(&(s_vpi_systf_data){vpiSysTask, .tfname = "$start_board", start_board});
    vpi_register_systf(&(s_vpi_systf_data){vpiSysTask, .tfname = "$attach_key", attach_key});
    vpi_register_systf(&(s_vpi_systf_data){vpiSysTask, .tfname = "$fault", fault});
}

__attribute__((visibility("default"))) void (*vlog_startup_routines[])(void) = {register_tasks,
                                                                                NULL};
