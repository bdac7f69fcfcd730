# Completion of camc for bash. Commands, options and library names are asked of camc itself.

# _camc_words CAMC COMMAND PREVIOUS CURRENT prints what may come next, and fails where that is a file.
_camc_words() {
  if [[ -z $2 && $4 != -* ]]; then
    "$1" --help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p'
  elif [[ $3 == --format || $3 == --units ]]; then
    "$1" "$2" --help | sed -n 's/^  '"$3"' .*One of \([a-z, ]*\).*/\1/p' | tr -d ,
  elif [[ $3 == --rev ]]; then
    git for-each-ref --format='%(refname:short)'
    echo HEAD
  elif [[ $4 == -* ]]; then
    "$1" ${2:+"$2"} --help | sed -n 's/^  \(-[a-z],\)\{0,1\}\(--[a-z-]*\).*/\2/p'
  elif [[ $2 == doc && $4 != *[./]* ]]; then
    compgen -f -X '!*.cam'
    "$1" doc --format markdown | sed -n 's/^###* .\([a-z_0-9]*\)\(\.cam\)\{0,1\}.$/\1/p'
  else
    return 1
  fi
} 2>/dev/null

_camc() {
  local command='' words word
  ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
  if words=$(_camc_words "$1" "$command" "$3" "$2"); then
    COMPREPLY=()
    # Not `compgen -W`, which would expand a `$` in a branch's name.
    for word in $words; do
      [[ $word == "$2"* ]] && COMPREPLY+=("$word")
    done
  elif [[ $3 != -o && $3 != --output ]]; then
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -d -- "$2"; compgen -f -X '!*.cam' -- "$2")
  fi
}

complete -o default -F _camc camc
