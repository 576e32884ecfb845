// An area of a picture, in pixels from its top left corner.
#ifndef IK_BASE_RECTANGLE_H
#define IK_BASE_RECTANGLE_H

struct ik_rectangle {
    unsigned x, y, width, height;
};

#endif
