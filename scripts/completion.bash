# shellcheck shell=bash
# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later

# Completion for auscult. It reads the command's own --help, and so knows every command, option,
# plugin, setting and preset of the version that is installed.

# The terms of the sections whose heading starts with $1, a line each, from a help on the input.
_auscult_terms() {
    sed -En "/^($1)/,/^\$/{/^  [^ ]/{s/^  //; s/  .*//; p}}"
}

# What may follow option $1 in the help $2: its choices, FILE or DIR; nothing for a flag.
_auscult_values() {
    local term
    while read -r term; do
        case ", $term" in *", $1 "* | *", $1, "*" "*) echo "${term##* }" ;; esac
    done < <(_auscult_terms Options <<<"$2")
}

# Offers the words of $2 that start with $1. Bash has already ended the word at an equals sign.
_auscult_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$2" -- "$1")
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
}

_auscult_value() {
    local current=$1 values=$2 help=$3
    case $values in
    "FILE|DIR") compopt -o default 2>/dev/null ;;
    *"|"*) _auscult_offer "$current" "${values//|/ }" ;;
    KINDS)
        local done=${current%"${current##*,}"}
        mapfile -t COMPREPLY < <(compgen -P "$done" -W "all $(_auscult_terms Kinds <<<"$help")" \
            -- "${current##*,}")
        ;;
    TOPICS)
        mapfile -t COMPREPLY < <(compgen -P "${current%"${current##*,}"}" \
            -W "$(_auscult_terms Topics <<<"$help")" -- "${current##*,}")
        ;;
    DIR) compopt -o dirnames 2>/dev/null ;;
    *) compopt -o default 2>/dev/null ;;
    esac
}

_auscult_operand() {
    local current=$1 help=$2 word plugins settings
    shift 2
    plugins=$(_auscult_terms Plugins <<<"$help")
    for word in "${@:3}"; do
        [[ $word == -* || $'\n'$plugins$'\n' != *$'\n'"$word"$'\n'* ]] ||
            help=$("$1" "$2" "$word" --help 2>/dev/null)
    done
    settings=$(_auscult_terms "Settings|Presets" <<<"$help")
    if [[ -z $plugins$settings ]]; then
        compopt -o default 2>/dev/null
    elif [[ $current == *=* ]]; then
        _auscult_offer "${current#*=}" "$(awk -F= -v symbol="${current%%=*}" \
            '$1 == symbol && $2 !~ /\.\./ { gsub(/\|/, " ", $2); print $2 }' <<<"$settings")"
    else
        _auscult_offer "$current" "$plugins $(cut -d= -f1 <<<"$settings" | sort -u | sed '/./s/$/=/')"
    fi
}

_auscult() {
    local line=${COMP_LINE:0:COMP_POINT} words current="" help values
    read -ra words <<<"$line"
    if [[ $line != *" " ]]; then
        current=${words[-1]}
        unset 'words[-1]'
    fi
    words[0]=${words[0]/#\~/$HOME}
    COMPREPLY=()

    if ((${#words[@]} == 1)); then
        _auscult_offer "$current" "--help --version $("${words[0]}" --help 2>/dev/null |
            _auscult_terms Commands)"
        return 0
    fi
    help=$("${words[0]}" "${words[1]}" --help 2>/dev/null)
    values=$(_auscult_values "${words[-1]}" "$help")
    if [[ -n $values ]]; then
        _auscult_value "$current" "$values" "$help"
    elif [[ $current == --*=* ]]; then
        _auscult_value "${current#*=}" "$(_auscult_values "${current%%=*}" "$help")" "$help"
    elif [[ $current == -* ]]; then
        _auscult_offer "$current" "$(_auscult_terms Options <<<"$help" | grep -o -- '--[a-z0-9-]*')"
    else
        _auscult_operand "$current" "$help" "${words[@]}"
    fi
    return 0
}

complete -F _auscult auscult
