// Converts the PQ and HLG signals of ITU-R BT.2100 to the red, green and blue of ordinary (SDR)
// video, which has the primaries of BT.709 and a gamma of 2.4.
#ifndef IK_MEDIA_PICTURE_HDR_COLORS_H
#define IK_MEDIA_PICTURE_HDR_COLORS_H

#include "media/picture/signal_rows.h"

struct ik_hdr_tables;

// True if the frame is marked as PQ or HLG.
bool ik_is_hdr(const AVFrame *frame);

// Makes `*tables` suit the frame, and allocates them if the pointer is NULL. Release them with
// free(). Returns false if memory ran out.
bool ik_hdr_tables_prepare(struct ik_hdr_tables **tables, const AVFrame *frame);

// Replaces the first three components of the row that was last read with red, green and blue.
// Reference white becomes 1, and highlights become more than 1.
void ik_hdr_convert_row(const struct ik_hdr_tables *tables, const struct ik_signal_rows *rows);

#endif
