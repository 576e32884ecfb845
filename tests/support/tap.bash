# shellcheck shell=bash
# check WHAT COMMAND...: prints a TAP line. The first command within that fails ends it.
# Its output goes to the file "log".

count=0
check() {
    local status
    count=$((count + 1))
    set +e
    (
        set -e
        "${@:2}"
    ) >log 2>&1
    status=$?
    set -e
    if ((status == 0)); then
        echo "ok $count - $1"
    else
        echo "not ok $count - $1"
        tail -20 log
    fi
}
