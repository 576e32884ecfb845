// Times the host's own work on a frame, without a board: dither, cut into keys, pack, compare and
// encode.
#include "base/util.h"
#include "generated/protocol.h"
#include "lib/panel/board.h"
#include "media/picture/dither.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 1024, HEIGHT = 512, KEYS = 256, ROUNDS = 300, FRAMES = 2 };

static struct ik_canvas frames[FRAMES];

static double now_us(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return 1e6 * (double)time.tv_sec + (double)time.tv_nsec / 1e3;
}

static uint8_t plain_bytes[KEYS][IK_PICTURE_BYTES];
static uint8_t thresholds[8][8];

// The baseline: a simple loop that puts each pixel in turn where the datasheet says.
static void plain_frame(struct ik_canvas *frame, struct ik_port *unused)
{
    for (int key = 0; key < KEYS; key++) {
        uint8_t bytes[IK_PICTURE_BYTES] = {0};
        for (int y = 0; y < 32; y++) {
            const uint8_t *row = ik_canvas_row(frame, key / 16 * 32 + y) + key % 16 * 64;
            for (int x = 0; x < 64; x++)
                bytes[4 * (63 - x) + (y / 8 + 2) % 4] |= (row[x] <= thresholds[y % 8][x % 8])
                                                         << y % 8;
        }
        if (memcmp(plain_bytes[key], bytes, sizeof bytes) != 0)
            memcpy(plain_bytes[key], bytes, sizeof bytes);
    }
}

static void stage(const struct ik_canvas *frame, struct ik_port *port)
{
    for (unsigned key = 0; key < port->keys; key++) {
        struct ik_key_bitmap bitmap;
        ik_key_bitmap_cut(&bitmap, frame->bits, frame->bits_stride,
                          &(struct ik_rectangle){key % 16 * 64, key / 16 * 32, 64, 32});
        ik_port_set_picture(port, key, &bitmap);
    }
}

static void shipped_frame(struct ik_canvas *frame, struct ik_port *port)
{
    ik_dither(frame, ICEKEYS_DITHER_ORDERED);
    stage(frame, port);
}

static void portable_frame(struct ik_canvas *frame, struct ik_port *port)
{
    for (int y = 0; y < HEIGHT; y++)
        ik_threshold_row_portable(ik_canvas_row(frame, y), thresholds[y % 8], WIDTH,
                                  frame->bits + y * frame->bits_stride);
    stage(frame, port);
}

static void committed_frame(struct ik_canvas *frame, struct ik_port *port)
{
    struct ik_program program;
    stage(frame, port);
    ik_port_upload(port, &program);
    ik_port_show(port, &program);
    port->encoder.stream->acknowledged = port->encoder.stream->queued;
}

// Returns the shortest of many rounds, which is the one least disturbed by other processes.
static double time_of(void (*work)(struct ik_canvas *, struct ik_port *), struct ik_port *port)
{
    double least = 1e9;
    for (int round = 0; round < ROUNDS; round++) {
        double began = now_us();
        work(&frames[round % FRAMES], port);
        double took = now_us() - began;
        least = IK_MIN(least, took);
    }
    return least;
}

static struct ik_port *make_port(unsigned keys)
{
    static struct ik_session session = {.identity = {.ports = 1,
                                                     .data_lines = 16,
                                                     .rows = 16,
                                                     .clock_hz = 48000000,
                                                     .saved_state_bytes = 2048}};
    static struct ik_port port;
    struct ik_settings settings;
    struct ik_error error;
    ik_port_release(&port);
    if (ik_settings_init(&settings, "sb6432", 6, &error) != ICEKEYS_OK ||
        ik_port_init(&port, &session, 0, &settings, keys, &error) != ICEKEYS_OK ||
        !ik_stream_reserve(&session.stream, ik_port_commit_size(&port), true))
        abort();
    session.stream.board_hz = session.identity.clock_hz;
    port.upload_costs = (struct ik_upload_costs){7, 3, 10, 4};
    ik_port_adopt(&port, NULL);
    return &port;
}

int main(void)
{
    uint32_t random = 1;
    for (int i = 0; i < 64; i++)
        thresholds[i / 8][i % 8] = ik_ordered_threshold(i % 8, i / 8);
    for (int frame = 0; frame < FRAMES; frame++) {
        if (ik_canvas_init(&frames[frame], WIDTH, HEIGHT, &(struct ik_error){0}) != ICEKEYS_OK)
            abort();
        for (int i = 0; i < WIDTH * HEIGHT; i++)
            frames[frame].grey[i] = (uint8_t)((random = random * 1664525 + 1013904223) >> 24);
    }

    double plain_us = time_of(plain_frame, NULL);
    printf("| 1024x512 grey to 256 packed, compared keys | us a frame | Speed-up | Output |\n"
           "|---|--:|--:|---|\n| plain loop, a pixel at a time | %.0f | | |\n",
           plain_us);
    bool identical = true;
    for (int portable = 0; portable < 2; portable++) {
        struct ik_port *port = make_port(KEYS);
        double us = time_of(portable ? portable_frame : shipped_frame, port);
        identical &= memcmp(port->pictures.bytes, plain_bytes, sizeof plain_bytes) == 0;
        printf("| %s | %.0f | %.1fx | %s |\n", portable ? "portable code, as on ARM" : "SSE2 code",
               us, plain_us / us, identical ? "identical" : "DIFFERENT");
    }

    printf("\n| Keys | us to stage and encode a frame | us a key |\n|--:|--:|--:|\n");
    for (unsigned keys = 16; keys <= KEYS; keys *= 4) {
        double us = time_of(committed_frame, make_port(keys));
        printf("| %u | %.1f | %.2f |\n", keys, us, us / keys);
    }
    return identical ? 0 : 1;
}
