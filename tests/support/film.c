#include "tests/support/film.h"

struct film *film_begin(icekeys *panel)
{
    static struct film film;
    film = (struct film){.panel = panel, .keys = info_of(panel).keys};
    for (int key = 0; key < film.keys; key++) {
        icekeys_key_info info = key_info_of(panel, key);
        film.showing[key] = film.before[key] = blank_picture(info.width, info.height);
        film.digests[key] = DIGEST_OF_NOTHING;
    }
    commit_and_wait(panel);
    return &film;
}

static void show(struct film *film, int key, struct picture next)
{
    struct picture last = film->showing[key];
    bool differs = false;
    for (int i = 0; i < next.width * next.height && !differs; i++)
        differs = is_dark_at(next, i % next.width, i / next.width) !=
                  is_dark_at(last, i % next.width, i / next.width);
    if (differs)
        film->digests[key] = add_to_digest(film->digests[key], next);
    film->before[key] = last;
    film->showing[key] = next;
    assert_ok(film->panel, icekeys_set_picture(film->panel, key, next.bits, next.stride));
}

// Flips a few pixels. The edges are favoured, because they hold the first and last bytes of a key's
// buffer.
static struct picture touched_up(struct picture picture)
{
    struct picture next = part_of(picture, 0, 0, picture.width, picture.height);
    for (uint32_t left = 1U << random_below(7); left > 0; left--) {
        int x = (int)random_below(next.width), y = (int)random_below(next.height);
        if (random_below(8) == 0)
            x = x % 2 * (next.width - 1);
        set_dark_at(next, x, y, !is_dark_at(next, x, y));
    }
    return next;
}

static struct picture next_for(const struct film *film, int key, uint32_t way)
{
    struct picture last = film->showing[key];
    switch (way) {
    case 0:
        return random_picture(last.width, last.height);
    case 1:
        return blank_picture(last.width, last.height);
    case 2:
        return film->before[key];
    case 3:
        return film->showing[random_below(key + 1)];
    default:
        return touched_up(last);
    }
}

void film_play(struct film *film, int commits)
{
    for (int commit = 0; commit < commits; commit++) {
        uint32_t rarity = 1U << random_below(4), favourite = random_below(8);
        for (int key = 0; key < film->keys; key++)
            if (random_below(rarity) == 0)
                show(film, key, next_for(film, key, random_below(2) ? favourite : random_below(8)));
        assert_ok(film->panel, icekeys_commit(film->panel));
    }
}

void film_play_noise(struct film *film, int commits)
{
    for (int commit = 0; commit < commits; commit++) {
        for (int key = 0; key < film->keys; key++)
            show(film, key, next_for(film, key, 0));
        assert_ok(film->panel, icekeys_commit(film->panel));
    }
}

void film_confirm(const struct film *film)
{
    commit_and_wait(film->panel);
    for (int key = 0; key < film->keys; key++)
        require(view_of(film->panel, key).picture_digest == film->digests[key],
                "key %d has not shown just its pictures", key);
}
