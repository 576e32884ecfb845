# shellcheck shell=bash
# Bash completion for icekeys. It reads the commands and options from "icekeys help all", so that
# they are never out of date.
_icekeys() {
    local program=$1 word=$2 before=$3 help commands command='' words typed
    help=$("$program" help all)
    commands=$(sed -n 's/^Usage: icekeys \([a-z-]*\).*/\1/p' <<<"$help")
    for typed in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ -n $command ]] || ! grep -qxF -- "$typed" <<<"$commands" || command=$typed
    done
    [[ -n $command ]] && words= || words=$commands

    case $before in
    help) [[ $command != help ]] || words="$commands options all" ;;
    flash) [[ $command != flash ]] || words="icebreaker icebreaker-wall hx8k head" ;;
    --sim) words="icebreaker icebreaker-wall hx8k head" ;;
    --keys) words="sb6432 sd3624 nkk64x32 rgb16 lc24" ;;
    --device) words=$("$program" list 2>/dev/null | cut -f 1 | grep -x '[[:alnum:]._-]*') ;;
    # After any other option that takes a value, offer its choices if the help lists them.
    --*) ! grep -q -- "^  ${before//[^a-z-]/} " <<<"$help" ||
        words=$(sed -n "s/^  ${before//[^a-z-]/} \([a-z0-9|]*\)$/\1/p" <<<"$help" | tr '|' ' ') ;;
    esac
    [[ $word != -* ]] || words=$(sed -n 's/^  \(--[a-z-]*\).*/\1/p' <<<"$help")
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word" | sort -u)
}
complete -o default -F _icekeys icekeys
