// The demo's pictures: a different moving figure for each key.
#ifndef IK_CLI_COMMANDS_DEMO_MOTIFS_H
#define IK_CLI_COMMANDS_DEMO_MOTIFS_H

#include "media/picture/canvas.h"

// `phase` runs through 2 pi in one turn of the animation.
void draw_motif(struct ik_canvas *canvas, int key, double phase);

// A bright colour from around the colour wheel, which `hue` circles from 0 to 1.
void wheel_color(double hue, uint8_t rgb[3]);

#endif
