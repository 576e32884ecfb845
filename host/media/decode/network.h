// Opens the URL of a stream with FFmpeg. Each scheme may use only the protocols that it needs.
#ifndef IK_MEDIA_DECODE_NETWORK_H
#define IK_MEDIA_DECODE_NETWORK_H

#include "base/error.h"

#include <libavformat/avformat.h>

// A path that looks like a URL is one, unless a file with exactly that name exists.
bool ik_is_url(const char *path);
// Fails unless the URL has a scheme that can be played.
icekeys_status ik_check_url(const char *url, struct ik_error *error);

// The calls below take a URL that has passed that check.

// RTP and RTSP deliver packets of video. The other protocols deliver bytes, as a pipe does.
bool ik_url_delivers_packets(const char *url);
// These two return 0 or an FFmpeg error. They block until `interrupt` tells them to give up.
int ik_url_open_bytes(const char *url, const AVIOInterruptCB *interrupt, AVIOContext **bytes);
int ik_url_open_packets(const char *url, const AVIOInterruptCB *interrupt,
                        AVFormatContext **format);

// Describes an FFmpeg error from opening or reading the URL.
void ik_describe_network_error(const char *url, int problem, bool was_open, char *text,
                               size_t size);
// True if it would not help to wait for the sender, because the URL itself is wrong.
bool ik_is_fault_of_url(const char *url, int problem);

#endif
