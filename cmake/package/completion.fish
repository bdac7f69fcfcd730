# Completion of camc for fish. Commands, options and library names are asked of camc itself.

function __camc_words
    set -l words (commandline -opc)
    if string match -q -- '-*' (commandline -ct)
        $words[1] $words[2..2] --help 2>/dev/null | string replace -rf '^  (?:-[a-z],)?(--[a-z-]+).*?(?:  +(.*))?$' '$1\t$2'
    else if test (count $words) -eq 1
        $words[1] --help | string replace -rf '^  ([a-z]+) +' '$1\t'
    else if contains -- $words[-1] --format --units
        $words[1..2] --help 2>/dev/null | string replace -rf '^  '$words[-1]' .*One of ([a-z, ]*[a-z]).*' '$1' | string split ', '
    else if test $words[-1] = --digits
        seq 17
    else if contains -- $words[-1] --set --seed --threads --shard --step --tolerance
        return
    else if contains -- $words[-1] -o --output
        set -l endings csv
        test $words[2] = report; and set endings 'html|md'
        test $words[2] = export; and set endings 'dxf|svg|csv'
        __fish_complete_path (commandline -ct) | string match -er '(?:/|\.(?:'$endings'))(?:\t|$)'
    else if test $words[-1] = --rev
        git for-each-ref --format='%(refname:short)' 2>/dev/null
        echo HEAD
    else if test $words[2] = doc; and string match -q -- '*.cam' $words[-1]
        $words[1] doc $words[-1] --format markdown 2>/dev/null | string replace -rf '^### `(.*)`$' '$1'
    else if test $words[2] = doc
        $words[1] doc --format markdown | string replace -rf '^##+ `(\w+)(?:\.cam)?`$' '$1'
        __fish_complete_suffix .cam
    else
        __fish_complete_path (commandline -ct)
    end
end

complete -c camc -f -a '(__camc_words)'
