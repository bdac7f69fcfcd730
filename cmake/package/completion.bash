# Completion of camc for bash. Commands, options and library names are asked of camc itself.

# _camc_words CAMC COMMAND PREVIOUS CURRENT prints what may come next, a line each, and fails where that is a file.
_camc_words() {
  if [[ -z $2 && $4 != -* ]]; then
    "$1" --help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p'
  elif [[ $3 == --format || $3 == --units ]]; then
    "$1" "$2" --help | sed -n 's/^  '"$3"' .*One of \([a-z, ]*\).*/\1/p' | tr -s ', ' '\n'
  elif [[ $3 == --digits ]]; then
    printf '%s\n' {1..17}
  elif [[ $3 == --rev ]]; then
    git for-each-ref --format='%(refname:short)'
    echo HEAD
  elif [[ $3 =~ ^--(set|seed|threads|shard|step|tolerance)$ ]]; then
    return 0
  elif [[ $4 == -* ]]; then
    "$1" ${2:+"$2"} --help | sed -n 's/^  \(-[a-z],\)\{0,1\}\(--[a-z-]*\).*/\2/p'
  elif [[ $2 == doc && $3 == *.cam ]]; then
    "$1" doc "${3/#\~/$HOME}" --format markdown | sed -n 's/^### .\(.*\).$/\1/p'
  elif [[ $2 == doc && $4 != *[./]* ]]; then
    compgen -f -X '!*.cam'
    "$1" doc --format markdown | sed -n 's/^###* .\([a-z_0-9]*\)\(\.cam\)\{0,1\}.$/\1/p'
  else
    return 1
  fi
} 2>/dev/null

_camc() {
  local command='' words word ending endings=(cam)
  ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
  COMPREPLY=()
  if words=$(_camc_words "$1" "$command" "$3" "$2"); then
    [[ $3 == --* ]] && compopt +o default 2>/dev/null
    # Not `compgen -W`, which would expand a `$` in a branch's name.
    while IFS= read -r word; do
      [[ -n $word && $word == "$2"* ]] && COMPREPLY+=("$word")
    done <<<"$words"
    return 0
  fi
  if [[ $3 == -o || $3 == --output ]]; then
    case $command in
      report) endings=(html md) ;;
      export) endings=(dxf svg csv) ;;
      *) endings=(csv) ;;
    esac
    compopt +o default 2>/dev/null # It would offer to write over a design.
  fi
  compopt -o filenames 2>/dev/null
  mapfile -t COMPREPLY < <(
    compgen -d -- "$2"
    for ending in "${endings[@]}"; do compgen -f -X "!*.$ending" -- "$2"; done
  )
}

complete -o default -F _camc camc
