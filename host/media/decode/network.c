#include "media/decode/network.h"

#include "base/url.h"
#include "base/util.h"
#include "media/decode/background.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

// A key frame arrives in one burst, which the kernel's default buffer for UDP cannot hold.
#define UDP_BUFFER "buffer_size=4194304"
// Each RTP packet is passed on at once. Waiting for a lost one would hold up the picture.
#define RTP_OPTIONS UDP_BUFFER ",reorder_queue_size=0,allowed_media_types=video+data"
#define WEB "http,https,httpproxy,tcp,tls"

static const struct scheme {
    const char *name, *protocols, *options;
    const char *demuxer;   // Only for a scheme that delivers packets.
    const char *to_listen; // The options for "?listen", where FFmpeg does not read that itself.
} SCHEMES[] = {
    {"udp", "udp", UDP_BUFFER ",overrun_nonfatal=1", NULL, NULL},
    {"rtp", "rtp,udp", RTP_OPTIONS, "rtp", NULL},
    {"srt", "srt", "", NULL, NULL},
    {"rtsp", "rtp,udp,tcp", RTP_OPTIONS ",rtsp_flags=prefer_tcp", "rtsp", "rtsp_flags=listen"},
    {"rtsps", "rtp,udp,tcp,tls", RTP_OPTIONS, "rtsp", NULL},
    {"rtmp", "rtmp,tcp", "rtmp_buffer=0", NULL, "rtmp_listen=1"},
    {"rtmps", "rtmps,tcp,tls", "rtmp_buffer=0", NULL, NULL},
    {"http", WEB, "", NULL, NULL},
    {"https", WEB, "", NULL, NULL},
    {"tcp", "tcp", "", NULL, NULL},
};

static const struct scheme *scheme_of(const char *url)
{
    for (const struct scheme *scheme = SCHEMES; scheme < SCHEMES + IK_COUNT(SCHEMES); scheme++)
        if (strncasecmp(url, scheme->name, strlen(scheme->name)) == 0 &&
            url[strlen(scheme->name)] == ':')
            return scheme;
    return NULL;
}

bool ik_is_url(const char *path)
{
    return ik_looks_like_url(path) && faccessat(ik_background_folder(), path, F_OK, 0) != 0;
}

icekeys_status ik_check_url(const char *url, struct ik_error *error)
{
    if (!scheme_of(url))
        return ik_fail(error, ICEKEYS_ERROR_FILE,
                       "%.*s is not a protocol that can be played: use udp, rtp, srt, rtsp, rtmp, "
                       "http or tcp",
                       (int)strcspn(url, ":"), url);
    return ICEKEYS_OK;
}

bool ik_url_delivers_packets(const char *url)
{
    return scheme_of(url)->demuxer != NULL;
}

// Returns the URL as FFmpeg needs it, or NULL if memory ran out. Release it with free().
static char *prepare(const char *given, AVDictionary **options)
{
    const struct scheme *scheme = scheme_of(given);
    char *url = strdup(given), host[64];
    if (!url || av_dict_parse_string(options, scheme->options, "=", ",", 0) < 0 ||
        av_dict_set(options, "protocol_whitelist", scheme->protocols, 0) < 0) {
        free(url);
        return NULL;
    }
    memcpy(url, scheme->name, strlen(scheme->name));
    char *query = strrchr(url, '?');
    if (scheme->to_listen && query &&
        (strcmp(query, "?listen") == 0 || strcmp(query, "?listen=1") == 0)) {
        *query = '\0';
        av_dict_parse_string(options, scheme->to_listen, "=", ",", 0);
    }
    // FFmpeg receives UDP on every interface, whatever the URL names.
    av_url_split(NULL, 0, NULL, 0, host, sizeof host, NULL, NULL, 0, url);
    bool is_localhost = strcasecmp(host, "localhost") == 0;
    if (is_localhost || strncmp(host, "127.", 4) == 0 || strcmp(host, "::1") == 0)
        av_dict_set(options, "localaddr", is_localhost ? "127.0.0.1" : host, 0);
    return url;
}

int ik_url_open_bytes(const char *url, const AVIOInterruptCB *interrupt, AVIOContext **bytes)
{
    AVDictionary *options = NULL;
    char *prepared = prepare(url, &options);
    int result = prepared ? avio_open2(bytes, prepared, AVIO_FLAG_READ, interrupt, &options)
                          : AVERROR(ENOMEM);
    av_dict_free(&options);
    free(prepared);
    return result;
}

int ik_url_open_packets(const char *url, const AVIOInterruptCB *interrupt, AVFormatContext **format)
{
    AVDictionary *options = NULL;
    char *prepared = prepare(url, &options);
    int result = AVERROR(ENOMEM);
    if (prepared && (*format = avformat_alloc_context())) {
        (*format)->interrupt_callback = *interrupt;
        result = avformat_open_input(format, prepared,
                                     av_find_input_format(scheme_of(url)->demuxer), &options);
    }
    av_dict_free(&options);
    free(prepared);
    return result;
}

void ik_describe_network_error(const char *url, int problem, bool was_open, char *text, size_t size)
{
    const char *known = NULL;
    if (problem == AVERROR_EXIT || problem == AVERROR(ETIMEDOUT))
        known = "no picture is arriving";
    else if (problem == AVERROR_EOF)
        known = "the sender has closed the stream";
    else if (problem == AVERROR(EADDRINUSE))
        known = "the port is in use; to show one stream on several keys, name them together";
    else if (problem == AVERROR(EIO) && !was_open && strcmp(scheme_of(url)->name, "srt") == 0)
        known = "no sender answers, or the passphrase is wrong or has under 10 characters";
    else if (problem == AVERROR(EIO))
        known = was_open ? "the connection has broken"
                         : "the host's name is unknown, or the connection has failed";
    else if (problem == AVERROR(EINVAL) && !was_open)
        known = "the URL is not valid; check its port and options, and write a password's "
                "punctuation as %XX";
    else if (problem == AVERROR_HTTP_UNAUTHORIZED)
        known = "the server does not accept the user name and password";
    else if (problem == AVERROR_INVALIDDATA && strcmp(scheme_of(url)->name, "rtp") == 0)
        known = "this RTP stream does not say what it carries; send MPEG-TS in RTP, or use RTSP";
    if (known)
        snprintf(text, size, "%s", known);
    else
        av_strerror(problem, text, size);
}

// An RTSP relay answers 404 until its camera has connected, so that is final only for the web.
bool ik_is_fault_of_url(const char *url, int problem)
{
    bool is_missing = problem == AVERROR_HTTP_NOT_FOUND;
    return problem == AVERROR(EINVAL) || problem == AVERROR_PROTOCOL_NOT_FOUND ||
           problem == AVERROR_HTTP_BAD_REQUEST || problem == AVERROR_HTTP_UNAUTHORIZED ||
           problem == AVERROR_HTTP_FORBIDDEN || (is_missing && strncasecmp(url, "http", 4) == 0);
}
