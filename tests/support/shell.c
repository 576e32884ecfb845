#include "tests/support/shell.h"

#include "cli/view/snapshot.h"

#include <math.h>
#include <png.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

struct outcome shell(const char *format, ...)
{
    static char *out, *err;
    char line[1536];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    char *script = text_of("PATH='" BUILD "/san':$PATH; { %s\n} </dev/null >.out 2>.err", line);
    char *const argv[] = {"bash", "-o", "pipefail", "-c", script, NULL};
    pid_t process = 0;
    int status = 0;
    assert_int_equal(posix_spawnp(&process, argv[0], NULL, NULL, argv, environ), 0);
    assert_int_equal(waitpid(process, &status, 0), process);

    free(out);
    free(err);
    out = read_file(".out", NULL);
    err = read_file(".err", NULL);
    return (struct outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -1, out, err};
}

const char *output_if_ok(struct outcome outcome, const char *file, int line)
{
    if (outcome.status != 0)
        fail_at(file, line, "status %d: %s", outcome.status, outcome.err);
    return outcome.out;
}

void assert_fails(int status, const char *cause, const char *cure, const char *command_line)
{
    struct outcome outcome = shell("%s", command_line);
    require(outcome.status == status, "%s: status %d: %s", command_line, outcome.status,
            outcome.err);
    assert_contains(outcome.err, cause);
    assert_contains(outcome.err, cure);
    require(strchr(outcome.err, '\n') == strrchr(outcome.err, '\0') - 1, "not one line: %s",
            outcome.err);
    assert_string_equal(outcome.out, "");
}

struct snapshot {
    int width, columns, rows;
    const uint8_t *rgb;
};

static struct snapshot load(const char *path)
{
    static uint8_t *rgb;
    png_image png = {.version = PNG_IMAGE_VERSION};
    require(png_image_begin_read_from_file(&png, path), "%s: %s", path, png.message);
    png.format = PNG_FORMAT_RGB;
    free(rgb);
    rgb = malloc((size_t)3 * png.width * png.height);
    require(rgb && png_image_finish_read(&png, NULL, rgb, 0, NULL), "%s: %s", path, png.message);
    return (struct snapshot){(int)png.width, (int)png.width / SNAPSHOT_CELL_WIDTH,
                             (int)png.height / SNAPSHOT_CELL_HEIGHT, rgb};
}

// `x` and `y` count from the middle of the key.
static const uint8_t *pixel_of(struct snapshot snapshot, int column, int row, int x, int y)
{
    x += SNAPSHOT_MARGIN + column * SNAPSHOT_CELL_WIDTH + SNAPSHOT_CELL_WIDTH / 2;
    y += SNAPSHOT_MARGIN + row * SNAPSHOT_CELL_HEIGHT + SNAPSHOT_CELL_HEIGHT / 2;
    return snapshot.rgb + 3 * ((size_t)y * snapshot.width + x);
}

struct picture read_snapshot(const char *path, int key_width, int key_height)
{
    struct snapshot snapshot = load(path);
    struct picture picture =
        blank_picture(snapshot.columns * key_width, snapshot.rows * key_height);
    double across = (double)SNAPSHOT_PIXELS_WIDTH / key_width;
    double down = across * (key_width == 36 ? 0.497 / 0.47 : 1.44);
    for (int y = 0; y < picture.height; y++) {
        for (int x = 0; x < picture.width; x++) {
            const uint8_t *rgb =
                pixel_of(snapshot, x / key_width, y / key_height,
                         (int)floor((x % key_width + 0.5 - key_width / 2.0) * across),
                         (int)floor((y % key_height + 0.5 - key_height / 2.0) * down));
            set_dark_at(picture, x, y, rgb[0] < 30 && rgb[1] < 30 && rgb[2] < 30);
        }
    }
    return picture;
}

const uint8_t *snapshot_color(const char *path, int column, int row, bool lower)
{
    int y = SNAPSHOT_PIXELS_HEIGHT / 2 + 4;
    return pixel_of(load(path), column, row, 0, lower ? y : -y);
}

void assert_same_picture(struct picture actual, struct picture expected)
{
    assert_int_equal(actual.width, expected.width);
    assert_int_equal(actual.height, expected.height);
    for (int y = 0; y < actual.height; y++)
        for (int x = 0; x < actual.width; x++)
            require(is_dark_at(actual, x, y) == is_dark_at(expected, x, y),
                    "the pictures differ at %d,%d", x, y);
}

long memory_kb(int process, const char *measure)
{
    return strtol(shell_ok("awk '/^%s/ { print $2 }' /proc/%d/status", measure, process), NULL, 10);
}
