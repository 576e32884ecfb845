#include "fronts/pipe/passed_files.h"

#include "base/util.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define OWN_DESCRIPTORS "/proc/self/fd/"

union control_message {
    struct cmsghdr header;
    char room[CMSG_SPACE(sizeof(int))];
};

// The message has room for exactly one descriptor, or for none, so the kernel closes any others.
ssize_t passed_files_receive(struct passed_files *passed, int socket, void *bytes, size_t size)
{
    union control_message control = {.room = {0}};
    struct msghdr message = {
        .msg_iov = &(struct iovec){bytes, size},
        .msg_iovlen = 1,
        .msg_control = &control,
        .msg_controllen = passed->count < MOST_PASSED_FILES ? CMSG_LEN(sizeof(int)) : 0,
    };
    ssize_t count = recvmsg(socket, &message, MSG_CMSG_CLOEXEC);
    if (control.header.cmsg_type == SCM_RIGHTS &&
        control.header.cmsg_len == CMSG_LEN(sizeof(int))) {
        struct passed_file *file = &passed->files[passed->count++];
        memcpy(&file->descriptor, CMSG_DATA(&control.header), sizeof file->descriptor);
        snprintf(file->path, sizeof file->path, OWN_DESCRIPTORS "%d", file->descriptor);
        file->name = NULL;
    }
    return count;
}

void passed_files_name(struct passed_files *passed, const char *name)
{
    if (passed->named < passed->count)
        passed->files[passed->named++].name = strdup(name);
}

// This catches mistakes, such as a shell's <(command). It is no defence against a hostile client.
static bool names_own_descriptor(const char *path)
{
    static const char *const prefixes[] = {OWN_DESCRIPTORS, "/proc/thread-self/fd/", "/dev/fd/",
                                           "/dev/std"};
    for (size_t i = 0; i < IK_COUNT(prefixes); i++)
        if (strncmp(path, prefixes[i], strlen(prefixes[i])) == 0)
            return true;
    return false;
}

icekeys_status passed_files_resolve(const struct passed_files *passed, const char **path,
                                    struct ik_error *error)
{
    for (size_t i = 0; *path && i < passed->named; i++)
        if (passed->files[i].name && strcmp(passed->files[i].name, *path) == 0) {
            *path = passed->files[i].path;
            return ICEKEYS_OK;
        }
    if (*path && names_own_descriptor(*path))
        return ik_fail(error, ICEKEYS_ERROR_FILE,
                       "%s would be a file that the service has open: name one of your own", *path);
    return ICEKEYS_OK;
}

void passed_files_close(struct passed_files *passed, bool all)
{
    size_t closed = all ? passed->count : passed->named;
    for (size_t i = 0; i < closed; i++) {
        close(passed->files[i].descriptor);
        free(passed->files[i].name);
    }
    passed->count -= closed;
    passed->named = 0;
    memmove(passed->files, passed->files + closed, passed->count * sizeof passed->files[0]);
}

bool pass_file(int socket, int descriptor, const char *name)
{
    char *line = NULL;
    int length = asprintf(&line, PASSED_FILE_PREFIX "%s\n", name);
    if (length < 0)
        return false;
    union control_message control = {.room = {0}};
    control.header.cmsg_len = CMSG_LEN(sizeof descriptor);
    control.header.cmsg_level = SOL_SOCKET;
    control.header.cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(&control.header), &descriptor, sizeof descriptor);
    const struct msghdr message = {
        .msg_iov = &(struct iovec){line, (size_t)length},
        .msg_iovlen = 1,
        .msg_control = &control,
        .msg_controllen = sizeof control,
    };
    bool is_sent = sendmsg(socket, &message, MSG_NOSIGNAL) == length;
    free(line);
    return is_sent;
}
