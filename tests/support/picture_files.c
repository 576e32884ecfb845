#include "tests/support/picture_files.h"

#include "tests/support/shell.h"

#include <png.h>

static void put_words(FILE *file, const int *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        fprintf(file, "%c%c", words[i] & 0xFF, words[i] >> 8);
}

// With 7-bit pixels each code is a byte, and a clear code before each pixel keeps it so.
static void put_gif_frame(FILE *file, const struct gif_frame *frame)
{
    struct picture picture = frame->picture;
    fprintf(file, "\x21\xF9\x04%c", frame->disposal << 2);
    put_words(file, (int[]){frame->delay_ms / 10, 0}, 2);
    fputc(0x2C, file);
    put_words(file, (int[]){frame->left, frame->top, picture.width, picture.height, 7 << 8}, 5);
    for (int i = 0; i < picture.width * picture.height; i++)
        fprintf(file, "\x02\x80%c", (int)is_dark_at(picture, i % picture.width, i / picture.width));
    fwrite("\x01\x81", 3, 1, file);
}

void write_gif(const char *path, const struct gif_frame *frames, size_t count)
{
    FILE *file = fopen(path, "wb");
    require(file, "cannot write %s", path);
    fputs("GIF89a", file);
    put_words(file, (int[]){frames[0].picture.width, frames[0].picture.height}, 2);
    fwrite("\x80\x01\0\xFF\xFF\xFF\0\0", 9, 1, file);
    for (size_t i = 0; i < count; i++)
        put_gif_frame(file, &frames[i]);
    fputc(';', file);
    fclose(file);
}

static void fill_png_row(uint8_t *row, struct picture picture, int y, int kind, int depth,
                         bool clear)
{
    int channels = kind == PNG_COLOR_TYPE_RGBA  ? 4
                   : kind == PNG_COLOR_TYPE_RGB ? 3
                   : kind == PNG_COLOR_TYPE_GA  ? 2
                                                : 1;
    int bytes = depth == 16 ? 2 : 1,
        most = kind == PNG_COLOR_TYPE_PALETTE ? 1 : (1 << IK_MIN(depth, 8)) - 1;
    for (int i = 0; i < picture.width * channels * bytes; i++) {
        bool dark = is_dark_at(picture, i / bytes / channels, y);
        bool is_alpha = kind & PNG_COLOR_MASK_ALPHA && i / bytes % channels == channels - 1;
        bool full = is_alpha ? dark || !clear : !dark && !(clear && channels > 1);
        row[i] = full ? most : 0;
    }
}

void write_png(const char *path, struct picture picture, int kind, int depth, bool interlaced,
               bool clear)
{
    FILE *file = fopen(path, "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, picture.width, picture.height, depth, kind, interlaced, 0, 0);
    uint8_t light = clear ? 0 : 255, row[2048];
    if (kind == PNG_COLOR_TYPE_PALETTE)
        png_set_PLTE(png, info, (png_color[]){{0, 0, 0}, {light, light, light}}, 2);
    if (kind == PNG_COLOR_TYPE_PALETTE && clear)
        png_set_tRNS(png, info, (png_byte[]){255, 0}, 2, NULL);
    png_write_info(png, info);
    png_set_packing(png);
    for (int passes = png_set_interlace_handling(png); passes > 0; passes--) {
        for (int y = 0; y < picture.height; y++) {
            fill_png_row(row, picture, y, kind, depth, clear);
            png_write_row(png, row);
        }
    }
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    fclose(file);
}

void add_exif_orientation(const char *path, int orientation)
{
    enum { EXIF_BYTES = 26, PNG_HEAD = 33 };
    char exif[] = "MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0?\0\0\0\0\0\0";
    *(char *)memchr(exif, '?', sizeof exif) = (char)orientation;
    size_t size = 0;
    char *old = read_file(path, &size);
    bool is_png = old[1] == 'P';
    size_t head = is_png ? PNG_HEAD : 2;
    FILE *file = fopen(path, "wb");
    require(file, "cannot write %s", path);
    fwrite(old, head, 1, file);
    fwrite(is_png ? "\0\0\0\x1A"
                    "eXIf"
                  : "\xFF\xE1\0\x22"
                    "Exif\0\0",
           is_png ? 8 : 10, 1, file);
    fwrite(exif, EXIF_BYTES, 1, file);
    fwrite("\0\0\0\0", is_png ? 4 : 0, 1, file); // A checksum that nothing here reads.
    fwrite(old + head, size - head, 1, file);
    fclose(file);
    free(old);
}

void write_drawing(const char *path, const char *body, const char *png_path, int side)
{
    FILE *file = fopen(path, "wb");
    require(file, "cannot write %s", path);
    fprintf(file, "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 100 100'>%s</svg>", body);
    fclose(file);
    if (png_path)
        shell_ok("rsvg-convert -w %d -h %d -o %s %s", side, side, png_path, path);
}
