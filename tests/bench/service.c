// Measures how promptly the service answers a press, when it is idle and under load, and the CPU
// time of idling and of a batch. This program is the live panel, so it closes the contacts and
// looks at the keys itself. Usage: service ICEKEYS SOCKET LARGE-PICTURE CLIP ICON
#include "base/util.h"
#include "icekeys.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#define KEYS "sb6432:16x16"

// The clips play on the first keys. The labels go on all that follow, since they would stop them.
enum { KEY_COUNT = 256, CLIPS = 8, PRESSED_KEY = 255, PRESSES = 500, BATCHES = 9 };

static const char *service_socket, *large_picture, *clip, *icon;
static char slow_pipe[128];
static atomic_bool is_over;
static atomic_int large_pictures, relabellings;

static void require(bool condition, const char *what)
{
    if (!condition) {
        fprintf(stderr, "service: %s\n", what);
        exit(1);
    }
}

struct client {
    FILE *in, *out;
};

static struct client join(void)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s", service_socket);
    int connection = socket(AF_UNIX, SOCK_STREAM, 0);
    for (int tries = 0; connect(connection, (struct sockaddr *)&address, sizeof address) != 0;
         tries++, usleep(10000))
        require(tries < 1000, "the service does not start");
    return (struct client){fdopen(connection, "r"), fdopen(dup(connection), "w")};
}

static void leave(struct client client)
{
    fclose(client.in);
    fclose(client.out);
}

static void await_lines(struct client client, const char *part, int count)
{
    char line[1024];
    fflush(client.out);
    while (count > 0) {
        require(fgets(line, sizeof line, client.in), "the service has gone");
        require(!strstr(line, "\"error\""), line);
        count -= strstr(line, part) != NULL;
    }
}

static void label_keys(struct client client, int first, int number, const char *with_icon)
{
    fputs("begin\n", client.out);
    for (int key = first; key < KEY_COUNT; key++)
        fprintf(client.out, "text '%d.%d' --key %d %s%s\n", key, number, key,
                with_icon ? "--icon " : "", with_icon ? with_icon : "");
    fputs("commit\n", client.out);
    await_lines(client, "\"ok\"", KEY_COUNT - first + 2);
}

static void *relabel(void *unused)
{
    struct client client = join();
    while (!is_over)
        label_keys(client, CLIPS, 100 + relabellings++, NULL);
    leave(client);
    return NULL;
}

// Showing it across one key would be cached, so the file is touched each time.
static void *show_large_pictures(void *unused)
{
    struct client client = join();
    for (; !is_over; large_pictures++) {
        utimensat(AT_FDCWD, large_picture, NULL, 0);
        fprintf(client.out, "show %s --key %d\n", large_picture, CLIPS);
        await_lines(client, "\"ok\"", 1);
    }
    leave(client);
    return NULL;
}

static void *feed_pipe(void *unused)
{
    static const char picture[] = "P5 4 4 255\n0123456789abcdef";
    struct client client = join();
    while (!is_over) {
        fprintf(client.out, "show %s --key %d\n", slow_pipe, CLIPS + 1);
        fflush(client.out);
        int pipe = open(slow_pipe, O_WRONLY);
        for (size_t i = 0; i < strlen(picture); i++, usleep(100000))
            require(write(pipe, picture + i, 1) == 1, "the pipe is not read");
        close(pipe);
        await_lines(client, "\"ok\"", 1);
    }
    leave(client);
    return NULL;
}

static int ascending(const void *one, const void *other)
{
    return (*(const double *)one > *(const double *)other) -
           (*(const double *)one < *(const double *)other);
}

static double percentile(double *values, int count, int percent)
{
    qsort(values, (size_t)count, sizeof values[0], ascending);
    return values[(count - 1) * percent / 100];
}

// The client answers each press with a colour, and the key's model says when it has that.
static void time_presses(icekeys *panel, const char *title)
{
    static double to_event[PRESSES], to_color[PRESSES];
    struct client client = join();
    fputs("wait\n", client.out);
    await_lines(client, "\"ok\"", 1);
    for (int i = 0; i < PRESSES; i++) {
        icekeys_sim_view view = {.size = sizeof view};
        uint64_t pressed_us = ik_monotonic_us();
        icekeys_sim_set_contact(panel, PRESSED_KEY, true);
        await_lines(client, "\"down\"", 1);
        to_event[i] = (double)(ik_monotonic_us() - pressed_us) / 1000;
        fprintf(client.out, "color %s --key %d\n", i % 2 ? "red" : "blue", PRESSED_KEY);
        fflush(client.out);
        for (; view.upper_color[i % 2 ? 0 : 2] < 200 || view.upper_color[i % 2 ? 2 : 0] > 100;
             usleep(250))
            require(icekeys_sim_get_view(panel, PRESSED_KEY, &view) == ICEKEYS_OK, "no view");
        to_color[i] = (double)(ik_monotonic_us() - pressed_us) / 1000;
        // The waits outlast the debouncing, and differ so that no press keeps step with a poll.
        usleep(25000 + 1009 * (unsigned)i % 7000);
        icekeys_sim_set_contact(panel, PRESSED_KEY, false);
        await_lines(client, "\"up\"", 1);
        usleep(25000 + 1013 * (unsigned)i % 7000);
    }
    leave(client);
    printf("| %s | %.1f | %.1f | %.1f | %.1f |\n", title, percentile(to_event, PRESSES, 50),
           percentile(to_event, PRESSES, 99), percentile(to_color, PRESSES, 50),
           percentile(to_color, PRESSES, 99));
}

static void time_presses_under_load(icekeys *panel)
{
    void *(*const loads[])(void *) = {relabel, show_large_pictures, feed_pipe};
    pthread_t threads[IK_COUNT(loads)];
    struct client player = join();
    for (int key = 0; key < CLIPS; key++)
        fprintf(player.out, "play %s --key %d --loop\n", clip, key);
    await_lines(player, "\"ok\"", CLIPS);
    leave(player);
    for (size_t i = 0; i < IK_COUNT(loads); i++)
        pthread_create(&threads[i], NULL, loads[i], NULL);
    time_presses(panel, "Under load");
    is_over = true;
    printf("\nMeanwhile the service showed %d large pictures and %d sets of labels.\n",
           large_pictures, relabellings);
    for (size_t i = 0; i < IK_COUNT(loads); i++)
        pthread_join(threads[i], NULL);
}

static double cpu_ms(pid_t process)
{
    clockid_t clock = 0;
    struct timespec used = {0};
    require(clock_getcpuclockid(process, &clock) == 0 && clock_gettime(clock, &used) == 0,
            "no clock");
    return (double)used.tv_sec * 1e3 + (double)used.tv_nsec / 1e6;
}

// With `is_new`, the texts differ each time, and the icon is decoded again.
static void time_batch(pid_t service, const char *title, bool is_new, const char *with_icon)
{
    static int number;
    double costs[BATCHES];
    struct client client = join();
    label_keys(client, 0, number, with_icon);
    for (int i = 0; i < BATCHES; i++) {
        if (is_new)
            utimensat(AT_FDCWD, icon, NULL, 0);
        usleep(50000);
        double before = cpu_ms(service);
        label_keys(client, 0, number += is_new, with_icon);
        costs[i] = cpu_ms(service) - before;
    }
    leave(client);
    printf("| %s | %.1f |\n", title, percentile(costs, BATCHES, 50));
}

// `line` puts the service in the state that is measured.
static void time_idling(pid_t service, const char *title, const char *line)
{
    enum { SECONDS = 10 };
    struct client client = join();
    fputs(line, client.out);
    await_lines(client, "\"ok\"", 1);
    sleep(1);
    double before = cpu_ms(service);
    sleep(SECONDS);
    printf("| %s | %.2f%% |\n", title, (cpu_ms(service) - before) / SECONDS / 10);
    leave(client);
}

int main(int argc, char **argv)
{
    require(argc == 6, "give ICEKEYS SOCKET LARGE-PICTURE CLIP ICON");
    service_socket = argv[2], large_picture = argv[3], clip = argv[4], icon = argv[5];
    char board_socket[100], device[128];
    snprintf(board_socket, sizeof board_socket, "%s.board", service_socket);
    snprintf(device, sizeof device, "unix:%s", board_socket);
    snprintf(slow_pipe, sizeof slow_pipe, "%s.pipe", service_socket);
    mkfifo(slow_pipe, 0600);
    setlinebuf(stdout);

    icekeys *panel = NULL;
    const icekeys_options options = {sizeof options, "sim:icebreaker-wall", KEYS,
                                     .sim_socket = board_socket, .sim_real_time = true};
    require(icekeys_open_with(&panel, &options) == ICEKEYS_OK, "the live panel does not open");
    require(icekeys_sim_share(panel) == ICEKEYS_OK, "the live panel is not shared");
    pid_t service = 0;
    char *const command[] = {argv[1], "--device", device,  "--keys", KEYS,
                             "serve", "--socket", argv[2], NULL};
    posix_spawn_file_actions_t quiet;
    posix_spawn_file_actions_init(&quiet);
    posix_spawn_file_actions_addopen(&quiet, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    require(posix_spawn(&service, argv[1], &quiet, NULL, command, environ) == 0, "no icekeys");

    puts("| An idle service | Share of a core |\n|---|--:|");
    time_idling(service, "Asleep", "sleep now\n");
    time_idling(service, "Awake", "wake\n");
    puts("\n| A batch of 256 labels | The service's CPU, ms |\n|---|--:|");
    time_batch(service, "New texts", true, NULL);
    time_batch(service, "New texts, and one new SVG icon on all", true, icon);
    time_batch(service, "Unchanged texts", false, NULL);
    time_batch(service, "Unchanged texts and icon", false, icon);
    puts(
        "\n| From a press, in ms | To its event: median | p99 | To the new colour: median | p99 |\n"
        "|---|--:|--:|--:|--:|");
    time_presses(panel, "Idle");
    time_presses_under_load(panel);

    kill(service, SIGTERM);
    waitpid(service, NULL, 0);
    unlink(slow_pipe);
    return icekeys_close(panel) != ICEKEYS_OK;
}
