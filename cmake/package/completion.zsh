#compdef camc
# Completion of camc for zsh. Commands, options and library names are asked of camc itself.

local camc=$words[1] command=
local -a found
((CURRENT > 2)) && command=$words[2]

if [[ $PREFIX == -* ]]; then
  found=(${(f)"$($camc $command --help 2>/dev/null | sed -n 's/^  \(-[a-z],\)\{0,1\}\(--[a-z-]*\).*/\2/p')"})
  compadd -a found
elif [[ -z $command ]]; then
  found=(${(f)"$($camc --help | sed -n 's/^  \([a-z][a-z]*\)  */\1:/p')"})
  _describe command found
elif [[ $words[CURRENT-1] == (--format|--units) ]]; then
  found=($($camc $command --help 2>/dev/null | sed -n 's/^  '$words[CURRENT-1]' .*One of \([a-z, ]*\).*/\1/p' | tr -d ,))
  compadd -a found
elif [[ $words[CURRENT-1] == --digits ]]; then
  found=({1..17})
  compadd -a found
elif [[ $words[CURRENT-1] == --(set|seed|threads|shard|step|tolerance) ]]; then
  _message value
elif [[ $words[CURRENT-1] == --rev ]]; then
  found=(HEAD $(git for-each-ref --format='%(refname:short)' 2>/dev/null))
  compadd -a found
elif [[ $command == doc && $words[CURRENT-1] == *.cam ]]; then
  found=($($camc doc ${${(Q)words[CURRENT-1]}/#\~/$HOME} --format markdown 2>/dev/null | sed -n 's/^### .\(.*\).$/\1/p'))
  compadd -a found
elif [[ $command == doc ]]; then
  found=($($camc doc --format markdown | sed -n 's/^###* .\([a-z_0-9]*\)\(\.cam\)\{0,1\}.$/\1/p'))
  compadd -a found || _files -g '*.cam'
elif [[ $words[CURRENT-1] == (-o|--output) ]]; then
  case $command in
    report) _files -g '*.(html|md)' ;;
    export) _files -g '*.(dxf|svg|csv)' ;;
    *) _files -g '*.csv' ;;
  esac
else
  _files -g '*.cam'
fi
