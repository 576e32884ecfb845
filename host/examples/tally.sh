#!/bin/bash
# Runs four camera keys over one pipe: the key that was pressed last is red. Needs jq. Try it:
#   tally.sh --sim icebreaker --keys sb6432:4x1 --press 2@300+50
set -eu

coproc icekeys "$@" pipe
exec {commands}>&"${COPROC[1]}" {events}<&"${COPROC[0]}"

for key in 0 1 2 3; do
    echo "text 'Cam $((key + 1))' --key $key" >&"$commands"
done

jq --unbuffered 'select(.event == "down").key' <&"$events" | while read -r key; do
    printf 'begin\ncolor white\ncolor red --key %d\ncommit\n' "$key" >&"$commands"
    echo "Camera $((key + 1)) is on air."
done
