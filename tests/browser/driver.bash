# shellcheck shell=bash
# Helpers that drive headless Chromium over WebDriver. Sourcing this file changes to a scratch
# folder, and puts build/ on the PATH.
repository=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
PATH=$repository/build:$PATH
XDG_RUNTIME_DIR=$(mktemp -d)
export XDG_RUNTIME_DIR
cd "$XDG_RUNTIME_DIR" || exit

finish() {
    [ -z "${session:-}" ] || curl -s --noproxy '*' -X DELETE "$driver/$session" >/dev/null
    jobs -p | xargs -r kill 2>/dev/null || true
    wait
    rm -rf "$XDG_RUNTIME_DIR"
}
trap finish EXIT

eventually() {
    for _ in $(seq 300); do
        "$@" >/dev/null 2>&1 && return
        sleep 0.2
    done
    return 1
}

post() {
    curl -sS --noproxy '*' --fail-with-body -d "$2" "$driver$1"
}

page_says() {
    post "/$session/execute/sync" "$(jq -n --arg script "return $1" '{$script, args: []}')" | jq -e .value
}

# Usage: resize WIDTH HEIGHT
resize() {
    post "/$session/goog/cdp/execute" "{\"cmd\": \"Emulation.setDeviceMetricsOverride\", \"params\":
        {\"width\": $1, \"height\": $2, \"deviceScaleFactor\": 1, \"mobile\": false}}" >/dev/null
}

find_element() {
    post "/$session/element" "{\"using\": \"css selector\", \"value\": \"$1\"}" | jq -r '.value[]'
}

click() {
    post "/$session/element/$(find_element "$1")/click" '{}' >/dev/null
}

# U+E008 is WebDriver's name for the Shift key.
shift_click() {
    post "/$session/actions" "$(jq -n --arg element "$(find_element "$1")" '{actions: [
        {type: "key", id: "keyboard", actions: [{type: "keyDown", value: "\ue008"},
            {type: "pause"}, {type: "pause"}, {type: "keyUp", value: "\ue008"}]},
        {type: "pointer", id: "mouse", actions: [
            {type: "pointerMove", x: 0, y: 0, origin: {"element-6066-11e4-a52e-4f735466cecf": $element}},
            {type: "pointerDown", button: 0}, {type: "pointerUp", button: 0}]}]}')" >/dev/null
}

screenshot() {
    curl -sS --noproxy '*' "$driver/$session/screenshot" | jq -r .value | base64 -d >"$1"
}

# Starts the browser, and opens the address that icekeys has printed into the file $1.
browse() {
    chromedriver --port=0 >driver.log 2>&1 &
    eventually grep -q http "$1"
    eventually grep -q 'successfully on port' driver.log
    driver=http://127.0.0.1:$(sed -n 's/.*successfully on port \([0-9]*\).*/\1/p' driver.log)/session

    # Chromium's sandbox cannot start as root, and CI may run as root. Name lookups are turned off,
    # so the browser reaches only 127.0.0.1.
    session=$(post "" '{"capabilities": {"alwaysMatch": {"goog:chromeOptions": {"args": [
        "--headless", "--no-sandbox", "--disable-dev-shm-usage", "--window-size=1280,1100",
        "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]}}}}' |
        jq -r .value.sessionId)
    post "/$session/url" "{\"url\": \"$(grep http "$1")\"}" >/dev/null
    eventually page_says '!!document.querySelector(".key")'
}
