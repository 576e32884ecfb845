// Rotates a pixel's coordinates by quarter turns.
#ifndef IK_BASE_TURN_H
#define IK_BASE_TURN_H

#include <stdbool.h>

struct ik_point {
    int x, y;
};

// Where a pixel goes when its picture is turned clockwise by 0, 90, 180 or 270 degrees.
static inline struct ik_point ik_turn(struct ik_point point, int width, int height, int rotation)
{
    switch (rotation) {
    case 90:
        return (struct ik_point){height - 1 - point.y, point.x};
    case 180:
        return (struct ik_point){width - 1 - point.x, height - 1 - point.y};
    case 270:
        return (struct ik_point){point.y, width - 1 - point.x};
    default:
        return point;
    }
}

// The reverse. The size is again that of the picture before it was turned.
static inline struct ik_point ik_unturn(struct ik_point point, int width, int height, int rotation)
{
    bool is_on_its_side = rotation % 180 != 0;
    return ik_turn(point, is_on_its_side ? height : width, is_on_its_side ? width : height,
                   (360 - rotation) % 360);
}

#endif
