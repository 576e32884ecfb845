#include "cli/remote/remote.h"

#include "base/util.h"
#include "cli/remote/request.h"
#include "console/log.h"
#include "console/signals.h"
#include "fronts/common/event_output.h"
#include "fronts/pipe/client.h"
#include "fronts/pipe/service_socket.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { SIGNAL_CHECK_MS = 100 };

struct remote {
    struct cli *cli;
    struct line_reader reader;
    bool prints_events;
    struct ik_error clip_failure; // Set if a clip that this command started has failed.
};

static icekeys_status fail_service_gone(struct cli *cli)
{
    return ik_fail(&cli->console.error, ICEKEYS_ERROR_LINK,
                   "the service has gone: see its log, and start it again");
}

static bool send_all(int connection, const char *bytes, size_t length)
{
    for (ssize_t count = 0; length > 0; bytes += count, length -= (size_t)count)
        if ((count = send(connection, bytes, length, MSG_NOSIGNAL)) <= 0)
            return false;
    return true;
}

static const char *or_dash(const char *text)
{
    return text[0] ? text : "-";
}

static void print_result(struct remote *remote, json_object *line)
{
    bool as_json = cli_wants_json(remote->cli), is_event = json_text_of(line, "event")[0];
    if (is_event && remote->prints_events) {
        print_event(json_object_get(line), as_json);
    } else if (is_event) {
        return;
    } else if (as_json || json_object_object_get_ex(line, "held", NULL)) {
        json_print_line(json_object_get(line));
    } else if (json_object_object_get_ex(line, "serial", NULL)) {
        printf("%s\t%s\t%s\n", json_text_of(line, "key"), or_dash(json_text_of(line, "id")),
               or_dash(json_text_of(line, "serial")));
    } else {
        char name[128];
        snprintf(name, sizeof name, "%s", or_dash(json_text_of(line, "name")));
        ik_make_harmless(name);
        printf("%s\t%s\t%s\n", json_text_of(line, "key"), json_text_of(line, "family"), name);
    }
}

static icekeys_status take_reply(struct cli *cli, json_object *reply)
{
    log_warnings(json_text_of(reply, "warning"));
    if (json_object_get_boolean(json_object_object_get(reply, "ok")))
        return ICEKEYS_OK;
    icekeys_status status =
        IK_MIN(json_object_get_int(json_object_object_get(reply, "status")), -1);
    return ik_fail(&cli->console.error, status, "%s", json_text_of(reply, "error"));
}

// Sends the request, and prints results until the reply comes or a signal arrives. If `request` is
// NULL, it sends nothing and only prints what the service sends.
static icekeys_status ask(struct remote *remote, const char *request)
{
    struct cli *cli = remote->cli;
    struct line_reader *reader = &remote->reader;
    if (request && send_all(reader->descriptor, request, strlen(request)))
        send_all(reader->descriptor, "\n", 1);
    // This error stands unless a reply comes. A service that hangs up may first send its reason,
    // which then replaces the message.
    icekeys_status status = fail_service_gone(cli);
    for (bool is_answered = false; !is_answered && !reader->ended && !was_interrupted();) {
        json_object *line =
            read_line(reader, SIGNAL_CHECK_MS) ? json_tokener_parse(reader->line) : NULL;
        is_answered = json_object_object_get_ex(line, "ok", NULL);
        if (is_answered)
            status = take_reply(cli, line);
        else if (strcmp(json_text_of(line, "event"), "warning") == 0)
            log_warnings(json_text_of(line, "warning"));
        else if (json_text_of(line, "error")[0] && json_object_object_get_ex(line, "line", NULL))
            ik_set_error(&remote->clip_failure, ICEKEYS_ERROR_FILE, "%s",
                         json_text_of(line, "error"));
        else if (json_text_of(line, "error")[0] && !remote->prints_events)
            ik_set_error(&cli->console.error, status, "%s", json_text_of(line, "error"));
        else if (line)
            print_result(remote, line);
        json_object_put(line);
        IK_TRY(check_output(&cli->console.error));
    }
    return was_interrupted() ? ICEKEYS_OK : status;
}

static icekeys_status ask_on_keys(struct remote *remote, const char *command)
{
    char *request = request_on_keys(&remote->cli->arguments, command);
    icekeys_status status =
        request ? ask(remote, request) : ik_fail_memory(&remote->cli->console.error);
    free(request);
    return status;
}

// A clip plays for as long as its command runs, as it does without a service. The service reads no
// further line from a connection that is waiting, so a signal sends "stop" on a second connection.
static icekeys_status wait_for_clips(struct remote *remote)
{
    struct cli *cli = remote->cli;
    catch_signals();
    IK_TRY(ask_on_keys(remote, "wait --clips"));
    int second = -1;
    char *request = was_interrupted() ? request_on_keys(&cli->arguments, "stop") : NULL;
    if (request && service_connect(&second, cli->arguments.values[OPTION_SOCKET],
                                   &cli->console.error) == ICEKEYS_OK) {
        char reply[256];
        if (send_all(second, request, strlen(request)) && send_all(second, "\n", 1) &&
            shutdown(second, SHUT_WR) == 0)
            while (read(second, reply, sizeof reply) > 0) {
            }
        close(second);
    }
    free(request);
    if (remote->clip_failure.status != ICEKEYS_OK)
        cli->console.error = remote->clip_failure;
    return remote->clip_failure.status;
}

// One direction of a relay, with what it has read but not yet written.
struct flow {
    int from, to;
    char bytes[16384];
    size_t next, end;
    bool has_ended;
};

// Reads and writes whatever is ready. Returns false if the write fails.
static bool forward_bytes(struct flow *flow, bool can_read)
{
    if (can_read && flow->next == flow->end) {
        ssize_t count = read(flow->from, flow->bytes, sizeof flow->bytes);
        flow->next = 0;
        flow->end = count > 0 ? (size_t)count : 0;
        flow->has_ended = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
    }
    ssize_t count = flow->next < flow->end
                        ? write(flow->to, flow->bytes + flow->next, flow->end - flow->next)
                        : 0;
    flow->next += count > 0 ? (size_t)count : 0;
    return count >= 0 || errno == EAGAIN || errno == EINTR;
}

static icekeys_status relay(struct cli *cli, int connection)
{
    struct flow in = {STDIN_FILENO, .to = connection}, out = {connection, .to = STDOUT_FILENO};
    fcntl(connection, F_SETFL, O_NONBLOCK);
    signal(SIGPIPE, SIG_IGN);
    for (bool is_shut = false; !out.has_ended;) {
        bool is_stuck = in.next < in.end, had_ended = in.has_ended;
        struct pollfd ready[] = {{is_stuck || in.has_ended ? -1 : in.from, POLLIN, 0},
                                 {connection, is_stuck ? POLLIN | POLLOUT : POLLIN, 0}};
        poll(ready, IK_COUNT(ready), -1);
        if (!forward_bytes(&in, ready[0].revents))
            return fail_service_gone(cli);
        if (!forward_bytes(&out, true))
            return fail_output(errno, &cli->console.error);
        // The service ignores a last line that has no newline, so add one. It waits for room in
        // the socket as any other byte does.
        if (in.has_ended && !had_ended)
            in.bytes[in.end++] = '\n';
        if (in.has_ended && in.next == in.end && !is_shut) {
            is_shut = true;
            if (shutdown(connection, SHUT_WR) != 0)
                return fail_service_gone(cli);
        }
    }
    return in.has_ended ? ICEKEYS_OK : fail_service_gone(cli);
}

static icekeys_status forward(struct remote *remote)
{
    struct cli *cli = remote->cli;
    const char *command = cli->arguments.words[0];
    remote->prints_events = strcmp(command, "watch") == 0;
    if (strcmp(command, "pipe") == 0)
        return relay(cli, remote->reader.descriptor);
    if (remote->prints_events)
        catch_signals();
    if (remote->prints_events && !cli->arguments.values[OPTION_FOR])
        return ask(remote, NULL);

    char *request = NULL;
    icekeys_status status =
        request_for(&cli->arguments, remote->reader.descriptor, &request, &cli->console.error);
    if (status == ICEKEYS_OK)
        status = ask(remote, request);
    free(request);
    bool moves = strcmp(command, "play") == 0 || cli->arguments.values[OPTION_SCROLL];
    return status == ICEKEYS_OK && moves ? wait_for_clips(remote) : status;
}

icekeys_status remote_run(struct cli *cli, int connection)
{
    struct remote remote = {cli, .reader = {.descriptor = connection, .longest = LONGEST_LINE}};
    icekeys_status status = forward(&remote);
    line_reader_release(&remote.reader);
    close(connection);
    return status;
}
