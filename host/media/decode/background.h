// Lets a worker thread read and decode on behalf of a caller who has gone on to other things. The
// worker sets its context before each job, and the decoders consult it. On any other thread, paths
// start from the working directory, and nothing is limited or interrupted.
#ifndef IK_MEDIA_DECODE_BACKGROUND_H
#define IK_MEDIA_DECODE_BACKGROUND_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

// A picture with more pixels than this is decoded by only one worker at a time.
enum { IK_LARGE_PICTURE_PIXELS = 2500000 };

struct ik_background {
    int folder;               // Relative paths start here.
    atomic_bool is_abandoned; // Any thread may set this, to make the job fail soon.
};

// These two go around a job, on the worker's own thread.
void ik_background_enter(const struct ik_background *background);
void ik_background_leave(void);

// Returns the folder for openat() and its like.
int ik_background_folder(void);
bool ik_background_is_abandoned(void);

// Call this before allocating a picture. For a large one, it waits until no other worker has one,
// which bounds the memory of all workers together. Returns false if the job has been abandoned.
bool ik_background_admit(int64_t pixels);
// Lets others decode while this worker waits for a pipe. If it returns true, call
// ik_background_admit() again afterwards.
bool ik_background_give_up_turn(void);

#endif
