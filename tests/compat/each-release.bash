# shellcheck shell=bash
# for_each_release FUNCTION calls it in an empty folder. $today and $old are the two trees, both
# built, and $release is the old one's commit.
set -euo pipefail
today=$(realpath "$(dirname "$(realpath "$0")")/../..")
# shellcheck source=tests/support/tap.bash
. "$today/tests/support/tap.bash"
unset ICEKEYS_SIM ICEKEYS_DEVICE

for_each_release() {
    local release
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    # The user's own live panel must stay out of reach.
    export XDG_RUNTIME_DIR=$work
    for release in $(sed '/^#/d' "$today/tests/compat/releases" | xargs); do
        export old=$today/build/compat/$release
        mkdir "$work/$release"
        cd "$work/$release"
        "$1"
    done
}

# with LIBRARIES GATEWARE COMMAND...: runs a program on one tree's libraries, and another's board.
with() {
    LD_LIBRARY_PATH=$1/build ICEKEYS_SIM=$2/build/icekeys-sim "${@:3}"
}

# keeps_json OLD NEW [MEMBER...]: NEW has each line of OLD, in order, with each of its members. The
# named ones, such as times, need only keep their type. NEW may have further lines and members.
keeps_json() {
    jq -n -e --slurpfile old "$1" --slurpfile new "$2" '
        def kept($was):
            . as $now | type == ($was | type) and
            if type == "object" then
                all($was | to_entries[]; . as $member | $now | has($member.key) and
                    (.[$member.key] | if $member.key | IN($ARGS.positional[])
                     then type == ($member.value | type) else kept($member.value) end))
            elif type == "array" then
                length == ($was | length) and all(keys[]; . as $i | $now[$i] | kept($was[$i]))
            else . == $was end;
        ($old | length) > 0 and
        (reduce $new[] as $line ($old;
            if length > 0 and (.[0] as $was | $line | kept($was)) then .[1:] else . end) == [])
        ' --args "${@:3}" || { diff "$1" "$2" | cut -c 1-400 && false; }
}

# start_live_panel TREE OPTION...: sets $socket and $url. It ends with the check that started it.
start_live_panel() {
    socket=$PWD/socket
    rm -f address
    mkfifo address
    "$1/build/icekeys" --sim icebreaker "${@:2}" sim --socket "$socket" >address &
    live_panel=$!
    trap 'kill $live_panel; wait $live_panel' EXIT
    read -r url <address
}

request() {
    curl -sS --fail --noproxy '*' "$url$1" "${@:2}"
}

click() {
    request "keys/$1/down" -X POST
    sleep 1
    request "keys/$1/up" -X POST
    sleep 1
}

# stripes WIDTH HEIGHT: a PBM file in which every second column is dark.
stripes() {
    local stride=$((($1 + 7) / 8))
    printf 'P4 %d %d\n' "$1" "$2"
    head -c $((stride * $2)) /dev/zero | tr '\0' U
}
