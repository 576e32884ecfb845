#include "tests/support/testing.h"

#include "tests/usbfs/usbfs.h"

#include <ftw.h>
#include <unistd.h>

void fail_at(const char *file, int line, const char *format, ...)
{
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    _assert_true(0, message, file, line);
    abort();
}

uint32_t random_below(uint32_t limit)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((state >> 32) * limit >> 32);
}

void random_bytes(void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((uint8_t *)bytes)[i] = (uint8_t)random_below(256);
}

char *text_of(const char *format, ...)
{
    static char buffers[16][2048];
    static unsigned next;
    char *text = buffers[next++ % IK_COUNT(buffers)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof buffers[0], format, arguments);
    va_end(arguments);
    return text;
}

static char scratch[] = "/tmp/icekeys-test-XXXXXX";

int enter_scratch_directory(void **state)
{
    if (!mkdtemp(scratch))
        return -1;
    setenv("ICEKEYS_SIM", BUILD "/icekeys-sim", 1);
    // The user's own live panel must stay out of reach.
    setenv("XDG_RUNTIME_DIR", scratch, 1);
    unsetenv("ICEKEYS_DEVICE");
    setenv(USBFS_BUS_VARIABLE, text_of("%s/bus", scratch), 1);
    return chdir(scratch);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    return remove(path);
}

int remove_folder(const char *path)
{
    return nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

int leave_scratch_directory(void **state)
{
    return remove_folder(scratch);
}

void write_file(const char *path, const void *bytes, size_t count)
{
    FILE *file = fopen(path, "wb");
    require(file, "cannot write %s", path);
    assert_int_equal(fwrite(bytes, 1, count, file), count);
    assert_int_equal(fclose(file), 0);
}

char *read_file(const char *path, size_t *count)
{
    FILE *file = fopen(path, "rb");
    require(file, "cannot read %s", path);
    fseek(file, 0, SEEK_END);
    size_t size = (size_t)ftell(file);
    rewind(file);
    char *bytes = calloc(size + 1, 1);
    require(bytes && fread(bytes, 1, size, file) == size, "cannot read all of %s", path);
    fclose(file);
    if (count)
        *count = size;
    return bytes;
}

void write_text(const char *path, const char *text)
{
    write_file(path, text, strlen(text));
}
