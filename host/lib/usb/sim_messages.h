// The messages between a client and icekeys-sim, over a stream socket. They stand in for the USB
// cable, and also give access to the key models. Both ends run on one machine, so the structs are
// sent as they are in memory.
#ifndef IK_USB_SIM_MESSAGES_H
#define IK_USB_SIM_MESSAGES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { IK_SIM_VERSION = 1, IK_SIM_MAX_PAYLOAD = 65536, IK_SIM_LONGEST_SERIES = 256 };

// A request is answered with OK or REFUSED unless it says otherwise.
enum ik_sim_type {
    IK_SIM_OK,
    IK_SIM_REFUSED,  // Payload: why.
    IK_SIM_DESCRIBE, // Value: IK_SIM_VERSION. OK carries an ik_sim_description.
    // Value: a USB interface. The client gets it, with no USB transfers pending, until it sends
    // RELEASE or disconnects.
    IK_SIM_CLAIM,
    IK_SIM_RELEASE, // Value: the interface.
    IK_SIM_CONTROL, // Value: see ik_sim_control_value(). OK carries two bytes of answer.
    IK_SIM_WRITE,   // Value: a USB transfer's id. Payload: its bytes. No answer.
    IK_SIM_READ,    // Value: a USB transfer's id. Payload: a uint32_t length. No answer.
    IK_SIM_CANCEL,  // Value: a USB transfer's id. No answer.
    // Value: nanoseconds to run until, or until a USB transfer has ended. Payload: nothing, or an
    // ik_sim_bus_share. OK may carry a uint32_t: the bus time that the board could use in the next
    // microframe, in nanoseconds.
    IK_SIM_RUN,
    IK_SIM_SKIP,      // As RUN, but the client promises that the board is idle.
    IK_SIM_WRITTEN,   // Before RUN's answer. Value: the id. Payload: a uint32_t count.
    IK_SIM_RECEIVED,  // Before RUN's answer. Value: the id. Payload: USB packets.
    IK_SIM_VIOLATION, // Before any answer, once. Payload: the first broken rule.
    IK_SIM_VIEW,      // Value: a key. OK carries an ik_sim_view.
    IK_SIM_PRESS,     // Value: a key. Payload: an ik_sim_press. No answer.
    IK_SIM_FLUSH,     // Completes the trace file.
    IK_SIM_FAULT,     // Payload: an ik_sim_fault.
    // Only if the description has `can_notify`. No answer. Until the client's claim ends, it gets
    // WRITTEN, RECEIVED and VIOLATION as soon as they happen, and need not send RUN.
    IK_SIM_NOTIFY,
    IK_SIM_UNPLUGGED, // After NOTIFY: the board has been unplugged, which has ended the claim.
};

// In OK and REFUSED, the value is the simulated time in nanoseconds.
struct ik_sim_header {
    uint32_t type, length;
    uint64_t value;
};

static inline uint64_t ik_sim_control_value(uint8_t request, uint16_t value, uint16_t index)
{
    return (uint64_t)index << 32 | (uint64_t)request << 16 | value;
}

static inline uint64_t ik_sim_transfer_id(unsigned interface, uint32_t number)
{
    return (uint64_t)interface << 32 | number;
}

enum { IK_SIM_MICROFRAME_NS = 125000 };

// A board's part of each microframe, on a USB bus that it shares with others.
struct ik_sim_bus_share {
    uint32_t granted_ns;          // The bus time that it may use.
    uint32_t unused_by_others_ns; // Its packets take longer, the less the others leave.
};

struct ik_sim_description {
    bool has_fifo; // Its chip is an FT232H.
    bool live;     // The client is to keep real time.
    // The icekeys-sim of an earlier release may leave these members out. They then read as zero.
    bool behavioural;     // It runs the behavioural model, which keeps real time itself.
    char families[4][16]; // The family of each port's keys.
    bool can_notify;      // It understands IK_SIM_NOTIFY.
    bool is_head;
    char tile_families[16][16]; // A head: the family on each ribbon, or "" if it has no tile.
};

// In VIEW, PRESS and FAULT, a head's keys are numbered with this many for each ribbon.
enum { IK_SIM_TILE_KEYS = 16 };

// Why a live board refuses every USB request while it is unplugged.
#define IK_SIM_UNPLUGGED_TEXT "the virtual board has been unplugged"

#define IK_SIM_FOR_EVER_US (UINT64_C(365) * 86400 * 1000000)

// A start in the past means now. A length of 0 releases the key.
struct ik_sim_press {
    uint64_t start_us, length_us, bounce_us;
};

enum ik_sim_fault_kind {
    IK_SIM_RESET_FPGA, // The FPGA is configured again, while the keys keep their power.
    IK_SIM_CYCLE_KEY,  // The key loses power for an instant.
    IK_SIM_STALL_LINK, // The FTDI chip moves no more bytes to or from the FPGA.
    IK_SIM_FREE_LINK,
    IK_SIM_FORGIVE,     // Forgets the violations so far, which a fault is bound to cause.
    IK_SIM_PRESS_RESET, // An iCEBreaker's reset button. The FPGA must then boot from its flash.
    IK_SIM_CUT_SECOND_LANE,
    IK_SIM_STALL_SECOND_LANE,
    IK_SIM_FREE_SECOND_LANE,
    IK_SIM_UNPLUG, // The board and its keys lose power, and clients cannot claim it.
    IK_SIM_PLUG_IN,
    // These act at once on the tile that has the key, and each replaces that tile's earlier fault.
    // sim/boards/tiles.h explains them.
    IK_SIM_MEND_TILE,
    IK_SIM_UNPLUG_TILE,
    IK_SIM_CUT_TILE_POWER,
    IK_SIM_STALL_TILE,
    IK_SIM_DAMAGE_RIBBON,
    IK_SIM_FAULT_KINDS
};

struct ik_sim_fault {
    uint32_t kind, key;
    uint64_t delay_ns; // Counted from the next change on that key's data line. 0 means at once.
};

// What a key model shows, and what it has received. Most members come from sim/keys/key.h.
struct ik_sim_view {
    uint32_t width, height;
    uint8_t dark[32][64];
    uint8_t upper[3], lower[3];
    bool blanked, negative;
    uint64_t pictures, picture_digest, color_changes;
    uint64_t first_picture_ns, last_picture_ns;
    uint32_t clock_hz;
    char violation[256];
};

// These three return false, with errno set, if the other end has gone or sent an invalid message.
bool ik_sim_send(int socket, enum ik_sim_type type, uint64_t value, const void *payload,
                 size_t length);
// Sends `count` requests without a payload, whose values count up from `first_value`. Up to
// IK_SIM_LONGEST_SERIES fit in the socket's buffer, even while the other end is not reading.
bool ik_sim_send_series(int socket, enum ik_sim_type type, uint64_t first_value, unsigned count);
// `payload` must have room for IK_SIM_MAX_PAYLOAD bytes, and for the zero that is put after them.
bool ik_sim_receive(int socket, struct ik_sim_header *header, void *payload);

#endif
