# shellcheck shell=bash
# Shared by the checks that compare today's tree with each release.
#
# for_each_release FUNCTION calls the function once for each release, in an empty folder. $today and
# $old are then the two built trees, and $release is the old one's commit.
set -euo pipefail
today=$(realpath "$(dirname "$(realpath "$0")")/../..")
# shellcheck source=tests/support/tap.bash
. "$today/tests/support/tap.bash"
unset ICEKEYS_SIM ICEKEYS_DEVICE ICEKEYS_SOCKET

for_each_release() {
    local release
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    # The checks must not find a live panel or a service that the user is running.
    export XDG_RUNTIME_DIR=$work
    for release in $(sed '/^#/d' "$today/tests/compat/releases" | xargs); do
        export old=$today/build/compat/$release
        mkdir "$work/$release"
        cd "$work/$release"
        "$1"
    done
}

# release_has FEATURE TEST...: whether the release has a feature, and so gets the checks for it.
# Features are never removed, so a test that fails for the latest release is itself wrong.
release_has() {
    "${@:2}" && return
    if [ "$release" = "$(tail -1 "$today/tests/compat/releases")" ]; then
        check "$release: the latest release has the $1" false
    else
        echo "# $release has no $1."
    fi
    return 1
}

lists_in_help() {
    grep -qwe "$1" <<<"$("$old/build/icekeys" --help)"
}

# with LIBRARIES GATEWARE COMMAND...: runs a program on one tree's libraries, and another's board.
with() {
    LD_LIBRARY_PATH=$1/build ICEKEYS_SIM=$2/build/icekeys-sim "${@:3}"
}

# keeps_json OLD NEW [MEMBER...]: the file NEW must have each JSON line of OLD, in order, with the
# same members and values. The named members, such as times, need only keep their type. NEW may have
# further lines and members.
keeps_json() {
    jq -n -r --slurpfile old "$1" --slurpfile new "$2" '
        def kept($was):
            . as $now | type == ($was | type) and
            if type == "object" then
                all($was | to_entries[]; . as $member | $now | has($member.key) and
                    (.[$member.key] | if $member.key | IN($ARGS.positional[])
                     then type == ($member.value | type) else kept($member.value) end))
            elif type == "array" then
                length == ($was | length) and all(keys[]; . as $i | $now[$i] | kept($was[$i]))
            else . == $was end;
        if $old == [] then "The release printed nothing." else empty end,
        (reduce $new[] as $line ($old;
            if length > 0 and (.[0] as $was | $line | kept($was)) then .[1:] else . end) |
         .[:1][] | "The first line that is not kept: \(.)")
        ' --args "${@:3}" >missing || return
    test ! -s missing || { diff "$1" "$2" | cat - missing | cut -c 1-400 && false; }
}

# same_conversation SERVER_TREE CLIENT_TREE SCRIPT...: plays these files of conversations/ as one
# script. The result must have all that the release gives when it is both server and client.
same_conversation() {
    local scripts=("${@:3}") recorded
    recorded=$(IFS=+ && echo "${scripts[*]}.json")
    (cd "$today/tests/compat/conversations" && cat "${scripts[@]/%/.txt}") >script
    if [ ! -e "$recorded" ]; then
        converse "$old" "$old" >before
        mv before "$recorded"
    fi
    converse "$1" "$2" >after
    keeps_json "$recorded" after time_us error warning pictures last_picture_us
}

converse() {
    "$today/tests/compat/converse.py" "$1/build/icekeys" "$2/build/icekeys" <script
}

# start_live_panel TREE OPTION...: sets $socket and $url. The panel runs until the check ends.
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

# Writes the pictures and clips that the conversations use.
make_media_files() {
    local byte
    stripes 64 32 >stripes.pbm
    for byte in '\017' '\063' '\377'; do
        stripes 64 32 | tr U "$byte"
    done >clip.pbm
    { cat clip.pbm && echo 'This is no frame.'; } >broken.pbm
    { echo 'P2 50 50 255' && for _ in {1..50}; do seq 0 5 245; done; } >ramp.pgm
    echo '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40">
          <circle cx="20" cy="20" r="16" fill="#e06020"/></svg>' >shape.svg
}
