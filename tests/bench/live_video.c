// Writes a stream to `icekeys play -` at a steady rate, and finds out when each frame is on the
// keys. This program is the live panel, so it reads each frame's number from the key models.
//
// Usage: live_video ICEKEYS SOCKET SETTING STREAM FRAMES-A-SECOND [OPTION-OF-PLAY]... <FRAME-ENDS
//
// Standard input gives the offset in STREAM at which each frame ends. Each frame must carry its
// number, as `numbered_clip` in scripts/bench draws it. The output has a line of JSON for each
// frame, with these times in milliseconds since the command was started:
//   due       The frame's turn to be written.
//   written   The write of its last byte began.
//   shown     The keys had this frame or a newer one. It is null if that never happened.
// The member `dropped` is true if the keys were never seen with the frame itself.
#include "base/util.h"
#include "icekeys.h"
#include "lib/usb/sim_client.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define KEYS "sb6432:16x16"

// The first keys of the top row show a frame's number, with the lowest bit on the left and with
// light for 1. The keys of the bottom row show its complement.
enum { NUMBER_BITS = 10, NUMBERS = 1 << NUMBER_BITS, BOTTOM_ROW = 240, NO_NUMBER = -1 };
enum { POLL_US = 2000, LAST_FRAME_WAIT_US = 300000, MOST_OPTIONS = 8 };

struct frame {
    size_t end;
    uint64_t due_us, written_us, shown_us; // `shown_us` is 0 until the frame has been shown.
    bool was_seen;
};

static icekeys *panel;
static uint64_t board_epoch_us;
static struct frame *frames;
static size_t frame_count, wrong_pictures;
static atomic_size_t frames_written;
static atomic_bool is_over;

static void require(bool condition, const char *what)
{
    if (!condition) {
        fprintf(stderr, "live_video: %s\n", what);
        exit(1);
    }
}

static void read_frame_ends(void)
{
    for (char line[32]; fgets(line, sizeof line, stdin); frame_count++) {
        size_t end = strtoull(line, NULL, 10);
        require(end > (frame_count > 0 ? frames[frame_count - 1].end : 0), "a frame has no bytes");
        frames = reallocarray(frames, frame_count + 1, sizeof *frames);
        require(frames, "out of memory");
        frames[frame_count] = (struct frame){.end = end};
    }
    require(frame_count > 0, "there are no frames");
}

// Returns our time at which the board's clock was 0. Each answer takes a moment to arrive, so the
// result is a little late, and no delay is understated.
static uint64_t find_board_epoch_us(const char *socket)
{
    static struct ik_sim_client client;
    struct ik_error error;
    uint64_t epoch_us = IK_NEVER;
    require(ik_sim_connect(&client, socket, &error) == ICEKEYS_OK, error.text);
    for (int i = 0; i < 100; i++) {
        require(ik_sim_ask(&client, IK_SIM_DESCRIBE, IK_SIM_VERSION, ICEKEYS_ERROR_LINK, &error) ==
                    ICEKEYS_OK,
                error.text);
        uint64_t estimate_us = ik_monotonic_us() - client.now_ns / 1000;
        epoch_us = IK_MIN(epoch_us, estimate_us);
    }
    ik_sim_close(&client);
    return epoch_us;
}

static icekeys_sim_view view_of(int key)
{
    icekeys_sim_view view = {.size = sizeof view};
    require(icekeys_sim_get_view(panel, key, &view) == ICEKEYS_OK, "a key gives no view");
    require(!view.violation[0], view.violation);
    return view;
}

// A key model has its new picture as soon as the transfer starts, and records when the last bit
// arrives on its wires. This raises `complete_ns` to that time.
static bool is_light(int key, uint64_t *complete_ns)
{
    const icekeys_sim_view view = view_of(key);
    int dark = 0;
    for (int y = 0; y < view.height; y++)
        for (int x = 0; x < view.width; x++)
            dark += view.dark[y][x] != 0;
    *complete_ns = IK_MAX(*complete_ns, view.last_picture_ns);
    return 2 * dark < view.width * view.height;
}

static int read_number(uint64_t *complete_ns)
{
    int number = 0;
    for (int bit = 0; bit < NUMBER_BITS; bit++) {
        bool is_set = is_light(bit, complete_ns);
        if (is_set == is_light(BOTTOM_ROW + bit, complete_ns))
            return NO_NUMBER;
        number |= is_set << bit;
    }
    return number;
}

// The numbers repeat, so a number is taken to mean the first such frame from the one that was last
// seen. If that is wrong, the delay is overstated.
static void note_number(int number, uint64_t shown_us)
{
    static size_t last_seen, first_not_shown;
    size_t index = last_seen + ((size_t)number - last_seen) % NUMBERS;
    if (index >= frames_written) {
        wrong_pictures++;
        return;
    }
    last_seen = index;
    frames[last_seen].was_seen = true;
    while (first_not_shown <= last_seen)
        frames[first_not_shown++].shown_us = shown_us;
}

// A wall sends a picture to all its keys at once, so the first key tells of every new frame.
static void *watch_keys(void *unused)
{
    for (uint64_t pictures_read = 0; !is_over; usleep(POLL_US)) {
        uint64_t pictures = view_of(0).pictures, complete_ns = 0;
        if (pictures == pictures_read)
            continue;
        int number = read_number(&complete_ns);
        // The number may be a mixture of two frames, if another arrived meanwhile.
        if (view_of(0).pictures != pictures)
            continue;
        pictures_read = pictures;
        if (number != NO_NUMBER)
            note_number(number, board_epoch_us + complete_ns / 1000);
    }
    return NULL;
}

static void write_all(int pipe, const char *bytes, size_t count)
{
    require(write(pipe, bytes, count) == (ssize_t)count, "icekeys has stopped reading");
}

// The last byte has a write of its own, and the time is taken before that. A time taken afterwards
// would be too late whenever icekeys gets the core first.
static void send_frames(FILE *stream, int pipe, uint64_t start_us, double rate)
{
    for (size_t i = 0; i < frame_count; i++) {
        struct frame *frame = &frames[i];
        size_t size = frame->end - (i > 0 ? frames[i - 1].end : 0);
        char *bytes = malloc(size);
        require(bytes && fread(bytes, size, 1, stream) == 1, "the stream cannot be read");
        frame->due_us = start_us + (uint64_t)(1e6 * (double)i / rate);
        const struct timespec due = {frame->due_us / 1000000, frame->due_us % 1000000 * 1000};
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
        frames_written++;
        write_all(pipe, bytes, size - 1);
        frame->written_us = ik_monotonic_us();
        write_all(pipe, bytes + size - 1, 1);
        free(bytes);
    }
}

// `options` ends with NULL. Returns the pipe to the command's standard input.
static int start_player(pid_t *player, char *icekeys_path, const char *socket, char *setting,
                        char **options)
{
    char device[128];
    snprintf(device, sizeof device, "unix:%s", socket);
    enum { FIXED_WORDS = 11 };
    char *command[FIXED_WORDS + MOST_OPTIONS + 1] = {icekeys_path, "--device", device,   "--keys",
                                                     KEYS,         "--set",    setting,  "play",
                                                     "-",          "--fit",    "stretch"};
    for (int i = 0; options[i]; i++) {
        require(i < MOST_OPTIONS, "there are too many options");
        command[FIXED_WORDS + i] = options[i];
    }
    int ends[2];
    require(pipe2(ends, O_CLOEXEC) == 0, "a pipe cannot be made");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    require(posix_spawn(player, icekeys_path, &actions, NULL, command, environ) == 0,
            "icekeys does not start");
    posix_spawn_file_actions_destroy(&actions);
    close(ends[0]);
    return ends[1];
}

static void print_frames(uint64_t start_us)
{
    for (const struct frame *frame = frames; frame < frames + frame_count; frame++) {
        char shown[32] = "null";
        if (frame->shown_us > 0)
            snprintf(shown, sizeof shown, "%.3f", (double)(frame->shown_us - start_us) / 1000);
        printf("{\"due\":%.3f,\"written\":%.3f,\"shown\":%s,\"dropped\":%s}\n",
               (double)(frame->due_us - start_us) / 1000,
               (double)(frame->written_us - start_us) / 1000, shown,
               frame->was_seen ? "false" : "true");
    }
}

int main(int argc, char **argv)
{
    require(argc >= 6, "see the top of live_video.c for the arguments");
    const char *socket = argv[2];
    FILE *stream = fopen(argv[4], "rbe");
    double rate = strtod(argv[5], NULL);
    require(stream, "the stream does not open");
    require(rate > 0, "the rate must be above 0");
    read_frame_ends();

    const icekeys_options options = {
        sizeof options,      "sim:icebreaker-wall", KEYS,
        .settings = argv[3], .sim_socket = socket,  .sim_real_time = true};
    require(icekeys_open_with(&panel, &options) == ICEKEYS_OK, "the live panel does not open");
    require(icekeys_sim_share(panel) == ICEKEYS_OK, "the live panel is not shared");
    board_epoch_us = find_board_epoch_us(socket);
    pthread_t watcher;
    require(pthread_create(&watcher, NULL, watch_keys, NULL) == 0, "a thread does not start");

    pid_t player = 0;
    uint64_t start_us = ik_monotonic_us();
    int pipe = start_player(&player, argv[1], socket, argv[3], argv + 6);
    signal(SIGPIPE, SIG_IGN);
    send_frames(stream, pipe, start_us, rate);
    // The pipe stays open meanwhile, because its end would release any frames that are held back.
    usleep(LAST_FRAME_WAIT_US);
    is_over = true;
    pthread_join(watcher, NULL);
    close(pipe);
    int status = 0;
    require(waitpid(player, &status, 0) == player && status == 0, "icekeys has failed");

    if (wrong_pictures > 0)
        fprintf(stderr,
                "live_video: %zu pictures had the number of an older frame, or of one that was not "
                "yet sent\n",
                wrong_pictures);
    print_frames(start_us);
    fclose(stream);
    return icekeys_close(panel) != ICEKEYS_OK;
}
