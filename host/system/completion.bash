# shellcheck shell=bash
# Commands and options come from --help, so that they are never out of date.
_icekeys() {
    local program=$1 word=$2 before=$3 help words typed
    help=$("$program" --help)
    words=$(sed -n 's/^  \([a-z][a-z-]*\).*/\1/p' <<<"$help")
    for typed in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        ! grep -qxF -- "$typed" <<<"$words" || words=
    done

    case $before in
    --sim | flash) words="icebreaker icebreaker-wall hx8k" ;;
    --keys) words="sb6432 sd3624 nkk64x32 rgb16 lc24" ;;
    --device) words=$("$program" list 2>/dev/null | cut -f 1 | grep -x '[[:alnum:]._-]*') ;;
    --*) ! grep -q -- "^  ${before//[^a-z-]/} " <<<"$help" ||
        words=$(sed -n "s/^  ${before//[^a-z-]/} \([a-z|]*\)$/\1/p" <<<"$help" | tr '|' ' ') ;;
    esac
    [[ $word != -* ]] || words=$(sed -n 's/^  \(--[a-z-]*\).*/\1/p' <<<"$help")
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _icekeys icekeys
