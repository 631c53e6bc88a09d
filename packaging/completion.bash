# Bash completion for s2bsp. Commands and options come from its help, so they never go stale.

_s2bsp_commands() {
    "$1" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z-]*\) .*/\1/p'
}

# Prints a line for each option of a command: its name, and what the help calls its value.
_s2bsp_options() {
    "$1" "$2" --help 2>/dev/null | sed -n '/^  -/{s/^  //; s/  .*//; s/, -/\n-/g; p}'
}

_s2bsp_offer_words() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$2" -- "$1")
}

# Offers folders, and the files whose names match the regular expression $2.
_s2bsp_offer_files() {
    local name
    compopt -o filenames 2>/dev/null
    while IFS= read -r name; do
        if [[ $name =~ $2 || -d ${name/#\~\//$HOME/} ]]; then
            COMPREPLY+=("$name")
        fi
    done < <(compgen -f -- "$1")
}

# $2 is the option, and $3 the help's name for the part of its value that is being typed.
_s2bsp_offer_value() {
    case $2:$3 in
    --mode:*) _s2bsp_offer_words "$1" 'auto bsp delta async' ;;
    --format:FORMAT)
        _s2bsp_offer_words "$1" 'table jsonl json adjacency matrix giraph-json giraph-text networkx
            konect dimacs metis matrix-market graphml gml pajek'
        ;;
    --separator:SEP) _s2bsp_offer_words "$1" 'tab space' ;;
    *:*\|*) _s2bsp_offer_words "$1" "${3//|/ }" ;;
    *:PATH | *:FILE* | *:DIR | *:EXE) _s2bsp_offer_files "$1" . ;;
    esac
}

_s2bsp_offer_algorithms() {
    _s2bsp_offer_words "$1" "$("$2" list 2>/dev/null | sed 's/ .*//')"
}

_s2bsp_offer_operand() {
    case $2 in
    gen) ((COMP_CWORD > 2)) || _s2bsp_offer_words "$1" 'rmat grid network snb' ;;
    list) ;;
    show) _s2bsp_offer_algorithms "$1" "$3" ;;
    shell | snb | network) _s2bsp_offer_files "$1" '\.(sl|c|yaml|yml)$' ;;
    *)
        if ((COMP_CWORD > 2)) && [[ $2 == run && ${COMP_WORDS[2]} != *[./-]* ]]; then
            _s2bsp_offer_files "$1" .
        else
            _s2bsp_offer_files "$1" '\.(sl|c|yaml|yml)$'
            ((COMP_CWORD > 2)) || _s2bsp_offer_algorithms "$1" "$3"
        fi
        ;;
    esac
}

_s2bsp() {
    local program=${1/#\~\//$HOME/} word=$2 command=${COMP_WORDS[1]}
    local at=$((COMP_CWORD - 1)) after_equals='' name value names=--help
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        _s2bsp_offer_words "$word" "$(_s2bsp_commands "$program") --help --version"
        return
    fi
    # Bash splits TABLE=PATH into three words, of which the last may not have begun.
    if [[ ${COMP_WORDS[COMP_CWORD]} == = ]]; then
        at=$((COMP_CWORD - 2)) after_equals=yes
    elif [[ ${COMP_WORDS[at]} == = ]]; then
        at=$((COMP_CWORD - 3)) after_equals=yes
    fi
    while read -r name value _; do
        if [[ $name == "${COMP_WORDS[at]}" && $value ]]; then
            [[ $after_equals ]] && value=${value#*=}
            _s2bsp_offer_value "$word" "$name" "${value%%=*}"
            return
        fi
        [[ $name == --help ]] || names+=" $name"
    done < <(_s2bsp_options "$program" "$command")
    if [[ $word == -* ]]; then
        _s2bsp_offer_words "$word" "$names"
    else
        _s2bsp_offer_operand "$word" "$command" "$program"
    fi
}

complete -F _s2bsp s2bsp
