// Fuzzes the reader of panel files.
#include "media/panel_file/panel_file.h"
#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char path[32];
    int descriptor = memfd_create("panel", 0);
    if (write(descriptor, data, size) != (ssize_t)size)
        abort();
    snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);

    struct ik_error error;
    struct ik_panel_file *file = calloc(1, sizeof *file);
    if (ik_panel_file_read(file, path, &error) != ICEKEYS_OK && !strstr(error.text, path))
        abort();
    ik_ini_release(&file->ini);
    free(file);
    close(descriptor);
    return 0;
}
