#include "sim/ftdi/mpsse.h"

// The bits of a shift command.
enum {
    WRITE_ON_FALLING = 0x01,
    IN_BITS = 0x02,
    READ_ON_FALLING = 0x04,
    WRITES = 0x10,
    READS = 0x20
};
enum {
    SET_LOW_PINS = 0x80,
    READ_LOW_PINS = 0x81,
    NO_LOOPBACK = 0x85,
    SET_DIVISOR = 0x86,
    SEND_IMMEDIATE = 0x87,
    NO_DIVIDE_BY_5 = 0x8A,
    DIVIDE_BY_5 = 0x8B,
    NO_THREE_PHASE = 0x8D,
    NO_ADAPTIVE_CLOCK = 0x97,
    BAD_COMMAND_REPLY = 0xFA,
};

static const sim_time TICK = PERIOD_OF_HZ(60000000);
// The time to read one byte of a command, for which FTDI gives no figure. Four ticks for each byte
// leave 200 ns between two shift commands.
static const sim_time COMMAND_BYTE_TIME = 4 * PERIOD_OF_HZ(60000000);
static const sim_time RETRY_TIME = US(1);
// The chip's input setup time, plus the delay from the FPGA's SCK pad to its MISO pad.
static const sim_time MISO_SETUP = NS(11) + NS(19);

#define MPSSE_VIOLATION(...) violation(mpsse->log, now, "FT2232H", __VA_ARGS__)

void mpsse_init(struct mpsse *mpsse, struct chip *chip, struct violations *log)
{
    *mpsse = (struct mpsse){.chip = chip, .log = log, .board_levels = 0xFF};
    mpsse->miso_changed = LONG_AGO;
    mpsse_reset(mpsse);
}

void mpsse_reset(struct mpsse *mpsse)
{
    mpsse->levels = mpsse->outputs = 0;
    mpsse->divisor = 0;
    mpsse->divide_by_5 = true;
    mpsse->command_bytes = mpsse->bytes_to_shift = mpsse->half_bits_left = 0;
}

static bool is_shift(uint8_t opcode)
{
    return (opcode & (WRITES | READS)) &&
           !(opcode & ~(WRITES | READS | IN_BITS | WRITE_ON_FALLING | READ_ON_FALLING));
}

static void set_pins(struct mpsse *mpsse, sim_time now, uint8_t levels, uint8_t outputs)
{
    mpsse->levels = levels;
    mpsse->outputs = outputs;
    if (mpsse->is_port_b && outputs & ~(ADBUS_SCK | ADBUS_MOSI))
        MPSSE_VIOLATION("port B drives pins that the link does not need");
    if (mpsse->is_port_b)
        return;
    if (outputs & (ADBUS_MISO | ADBUS_CDONE))
        MPSSE_VIOLATION("an output of the FPGA is driven");
    if (outputs & levels & ADBUS_CRESET)
        MPSSE_VIOLATION("CRESET is driven high, against the reset button");
    if (mpsse->programming)
        return;
    if (outputs & ADBUS_CRESET && mpsse->board_levels & ADBUS_CDONE)
        MPSSE_VIOLATION("CRESET is driven low, which wipes the running design");
    if (outputs & ~levels & ADBUS_FLASH_SELECT)
        MPSSE_VIOLATION("the flash is selected");
    if (outputs & ~ADBUS_CRESET && !(mpsse->board_levels & ADBUS_CDONE))
        MPSSE_VIOLATION("the SPI pins are driven while the FPGA may be reading its flash");
}

static void begin_shift(struct mpsse *mpsse, sim_time now, unsigned count)
{
    uint8_t opcode = mpsse->command[0];
    if (mpsse->levels & ADBUS_SCK || (opcode & WRITES && !(opcode & WRITE_ON_FALLING)))
        MPSSE_VIOLATION("command 0x%02X is not SPI mode 0 from a low clock", opcode);
    mpsse->bytes_to_shift = opcode & IN_BITS ? 1 : count;
    mpsse->bits_per_byte = opcode & IN_BITS ? mpsse->command[1] % 8 + 1U : 8;
}

static void execute(struct mpsse *mpsse, sim_time now)
{
    const uint8_t *command = mpsse->command;
    unsigned value = command[1] | (unsigned)command[2] << 8;
    switch (command[0]) {
    case SET_LOW_PINS:
        set_pins(mpsse, now, command[1], command[2]);
        break;
    case READ_LOW_PINS:
        chip_put(&mpsse->chip->to_host, mpsse_pins(mpsse));
        break;
    case SET_DIVISOR:
        mpsse->divisor = value;
        break;
    case SEND_IMMEDIATE:
        mpsse->chip->send_now = true;
        break;
    case DIVIDE_BY_5:
    case NO_DIVIDE_BY_5:
        mpsse->divide_by_5 = command[0] == DIVIDE_BY_5;
        break;
    case NO_LOOPBACK:
    case NO_THREE_PHASE:
    case NO_ADAPTIVE_CLOCK:
        break;
    default:
        if (is_shift(command[0])) {
            begin_shift(mpsse, now, value + 1);
            break;
        }
        MPSSE_VIOLATION("0x%02X is not a command that the link needs", command[0]);
        chip_put(&mpsse->chip->to_host, BAD_COMMAND_REPLY);
        chip_put(&mpsse->chip->to_host, command[0]);
    }
}

static sim_time take_command_byte(struct mpsse *mpsse, sim_time now)
{
    struct chip *chip = mpsse->chip;
    if (chip->from_host.count == 0 || chip_room(&chip->to_host) < 2)
        return RETRY_TIME;

    mpsse->command[mpsse->command_bytes++] = chip_take(&chip->from_host);
    uint8_t opcode = mpsse->command[0];
    bool has_value = is_shift(opcode) || opcode == SET_LOW_PINS || opcode == SET_DIVISOR;
    unsigned value_bytes = is_shift(opcode) && opcode & IN_BITS ? 1 : 2;
    if (mpsse->command_bytes == 1 + (has_value ? value_bytes : 0)) {
        mpsse->command_bytes = 0;
        execute(mpsse, now);
    }
    return COMMAND_BYTE_TIME;
}

static void launch_bit(struct mpsse *mpsse)
{
    mpsse->levels &= (uint8_t)~ADBUS_MOSI;
    mpsse->levels |= mpsse->outgoing & 0x80 ? ADBUS_MOSI : 0;
    mpsse->outgoing = (uint8_t)(mpsse->outgoing << 1);
}

static void capture_bit(struct mpsse *mpsse, sim_time now)
{
    if (mpsse->command[0] & READS && now - mpsse->miso_changed < MISO_SETUP)
        MPSSE_VIOLATION("MISO left the FPGA %.1f ns before it was sampled, but needs %.1f ns",
                        in_ns(now - mpsse->miso_changed), in_ns(MISO_SETUP));
    mpsse->incoming = (uint8_t)(mpsse->incoming << 1 | !!(mpsse->board_levels & ADBUS_MISO));
}

// The clock stalls while there is nothing to send or no room for the answer.
static bool begin_byte(struct mpsse *mpsse)
{
    struct chip *chip = mpsse->chip;
    uint8_t opcode = mpsse->command[0];
    if ((opcode & WRITES && chip->from_host.count == 0) ||
        (opcode & READS && chip_room(&chip->to_host) == 0))
        return false;
    mpsse->outgoing = opcode & WRITES ? chip_take(&chip->from_host) : 0;
    mpsse->half_bits_left = 2 * mpsse->bits_per_byte;
    launch_bit(mpsse);
    return true;
}

static void toggle_clock(struct mpsse *mpsse, sim_time now)
{
    mpsse->levels ^= ADBUS_SCK;
    bool falling = !(mpsse->levels & ADBUS_SCK);
    if (falling == !!(mpsse->command[0] & READ_ON_FALLING))
        capture_bit(mpsse, now);

    if (--mpsse->half_bits_left == 0) {
        if (mpsse->command[0] & READS)
            chip_put(&mpsse->chip->to_host, mpsse->incoming);
        mpsse->bytes_to_shift--;
    } else if (falling) {
        launch_bit(mpsse);
    }
}

void mpsse_step(struct mpsse *mpsse, sim_time now)
{
    sim_time delay = RETRY_TIME;
    if (mpsse->chip->mode == CHIP_MODE_MPSSE) {
        if (mpsse->half_bits_left > 0)
            toggle_clock(mpsse, now);
        if (mpsse->bytes_to_shift == 0)
            delay = take_command_byte(mpsse, now);
        else if (mpsse->half_bits_left > 0 || begin_byte(mpsse))
            delay = TICK * (mpsse->divisor + 1) * (mpsse->divide_by_5 ? 5 : 1);
    }
    mpsse->next_step = now + delay;
}
