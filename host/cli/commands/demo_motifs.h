// The demo's pictures: a different moving figure for each key.
#ifndef IK_CLI_COMMANDS_DEMO_MOTIFS_H
#define IK_CLI_COMMANDS_DEMO_MOTIFS_H

#include "icekeys.h"

struct motif_picture {
    int width, height;
    uint8_t rgb[ICEKEYS_MAX_KEY_WIDTH][ICEKEYS_MAX_KEY_WIDTH][3];
};

// `phase` runs through 2 pi in one turn of the animation.
void draw_motif(struct motif_picture *picture, int key, double phase);

// A bright colour from around the colour wheel, which `hue` circles from 0 to 1.
void wheel_color(double hue, uint8_t rgb[3]);

#endif
