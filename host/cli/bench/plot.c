#include "cli/bench/plot.h"

#include "base/text.h"
#include "base/util.h"
#include "cli/view/output_file.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    WIDTH = 860,
    LEFT = 140,
    RIGHT = 700,
    TOP = 84,
    ROW = 30,
    BOTTOM_MARGIN = 48,
    LONGEST_NAME = 18
};

// The axis is logarithmic, from 10 to the power `first` to 10 to the power `last`.
struct axis {
    int first, last;
};

// Each limit has a shape of its own, so that colour is not needed to tell them apart.
static const struct {
    const char *color, *path;
} MARKERS[LIMIT_COUNT] = {
    [WIRE_LIMIT] = {"#222222", "m-1.5 -12h3v24h-3z"},
    [LINK_LIMIT] = {"#d55e00", "m0 -7l7 7l-7 7l-7 -7z"},
    [HOST_LIMIT] = {"#009e73", "m-5 -5h10v10h-10z"},
    [BOARD_LIMIT] = {"#aa4499", "m0 -7l7 12h-14z"},
    [BUS_LIMIT] = {"#8a6d00", "m-6 0a6 6 0 1 0 12 0a6 6 0 1 0 -12 0z"},
};

// The second bar is drawn over the first, and is never longer.
static const struct {
    const char *name, *color;
} BARS[] = {{"allowed", "#d3e4f0"}, {"sustained", "#6aa5cf"}};

static double x_of(struct axis axis, double rate)
{
    return LEFT + (RIGHT - LEFT) * (log10(rate) - axis.first) / (axis.last - axis.first);
}

// At most `most` characters, as XML text.
static void put_text(FILE *file, const char *text, int most)
{
    char *clean = ik_to_utf8(text, strlen(text), NULL);
    for (const char *letter = clean ? clean : "?"; *letter; letter++) {
        unsigned char byte = (unsigned char)*letter;
        if ((byte & 0xC0) != 0x80 && most-- == 0) {
            fputs("&#8230;", file);
            break;
        }
        if (strchr("<>&", byte))
            fprintf(file, "&#%d;", byte);
        else
            fputc(byte < ' ' ? '?' : byte, file);
    }
    free(clean);
}

static void draw_marker(FILE *file, enum limit limit, double x, int y)
{
    fprintf(file, "<path d=\"M%.1f %d%s\" fill=\"%s\" stroke=\"white\" stroke-width=\"0.8\"/>\n", x,
            y, MARKERS[limit].path, MARKERS[limit].color);
}

static void draw_heading(FILE *file, const struct report *report)
{
    const struct console *console = report->console;
    fprintf(file, "<text x=\"16\" y=\"28\" font-size=\"16\" font-weight=\"bold\">%d %s keys on ",
            console->info.keys, report->subject.family);
    put_text(file, report->subject.board, 40);
    fprintf(file, ", in %s</text>\n", console_clock_name(console));
    for (size_t bar = 0; bar < IK_COUNT(BARS); bar++)
        fprintf(file,
                "<rect x=\"%zu\" y=\"48\" width=\"24\" height=\"14\" fill=\"%s\"/>\n<text "
                "x=\"%zu\" y=\"60\">%s</text>\n",
                16 + 100 * bar, BARS[bar].color, 46 + 100 * bar, BARS[bar].name);
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++) {
        int x = 250 + 100 * (int)limit;
        draw_marker(file, limit, x, 55);
        fprintf(file, "<text x=\"%d\" y=\"60\">%s limit</text>\n", x + 12, LIMIT_NAMES[limit]);
    }
    fprintf(file, "<text x=\"%d\" y=\"28\" text-anchor=\"end\" fill=\"#555555\">", WIDTH - 16);
    put_text(file, report->subject.settings, 36);
    fputs("</text>\n", file);
}

static void draw_axis(FILE *file, struct axis axis, int bottom)
{
    for (int power = axis.first; power <= axis.last; power++) {
        double x = x_of(axis, pow(10, power));
        fprintf(file,
                "<path d=\"M%.1f %dV%d\" stroke=\"#dddddd\"/>\n"
                "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%g</text>\n",
                x, TOP, bottom, x, bottom + 16, pow(10, power));
    }
    fprintf(file,
            "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\" fill=\"#555555\">frames/s at the "
            "pins, on a logarithmic scale. The glass is far slower.</text>\n",
            (LEFT + RIGHT) / 2, bottom + 36);
}

static void draw_row(FILE *file, struct axis axis, const struct measurement *result, int y)
{
    fprintf(file, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">", LEFT - 10, y + 4);
    put_text(file, result->name, LONGEST_NAME);
    fputs("</text>\n", file);
    const double rates[] = {result->allowed_rate, result->sustained_rate};
    for (size_t bar = 0; bar < IK_COUNT(BARS); bar++)
        fprintf(file, "<rect x=\"%d\" y=\"%d\" width=\"%.1f\" height=\"16\" fill=\"%s\"/>\n", LEFT,
                y - 8, x_of(axis, rates[bar]) - LEFT, BARS[bar].color);
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++)
        if (isfinite(result->limits[limit]))
            draw_marker(file, limit, x_of(axis, result->limits[limit]), y);
    fprintf(
        file,
        "<text x=\"%d\" y=\"%d\"><tspan font-weight=\"bold\">%.0f</tspan>, bound by %s</text>\n",
        RIGHT + 16, y + 4, result->sustained_rate, LIMIT_NAMES[result->bottleneck]);
}

static struct axis axis_for(const struct measurement *results, size_t count)
{
    double lowest = INFINITY, highest = 0;
    for (const struct measurement *result = results; result < results + count; result++) {
        lowest = fmin(lowest, fmin(result->sustained_rate, result->limits[result->bottleneck]));
        highest = fmax(highest, result->rate);
        for (enum limit limit = 0; limit < LIMIT_COUNT; limit++)
            highest =
                isfinite(result->limits[limit]) ? fmax(highest, result->limits[limit]) : highest;
    }
    return (struct axis){(int)floor(log10(lowest / 2)), (int)ceil(log10(highest))};
}

static void draw(FILE *file, const struct report *report, const struct measurement *results,
                 size_t count)
{
    struct axis axis = axis_for(results, count);
    int bottom = TOP + ROW * (int)count, height = bottom + BOTTOM_MARGIN;
    fprintf(file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d "
            "%d\" "
            "font-family=\"sans-serif\" font-size=\"12\">\n<rect width=\"100%%\" height=\"100%%\" "
            "fill=\"white\"/>\n",
            WIDTH, height, WIDTH, height);
    draw_heading(file, report);
    draw_axis(file, axis, bottom);
    for (size_t i = 0; i < count; i++)
        draw_row(file, axis, &results[i], TOP + ROW * (int)i + ROW / 2);
    fputs("</svg>\n", file);
}

icekeys_status write_plot(const struct report *report, const struct measurement *results,
                          size_t count, const char *path)
{
    struct output_file file;
    output_file_open(&file, path);
    if (file.stream)
        draw(file.stream, report, results, count);
    if (!output_file_close(&file, true))
        return ik_fail(&report->console->error, ICEKEYS_ERROR_FILE, "cannot write the plot %s: %s",
                       path, strerror(errno));
    return ICEKEYS_OK;
}
