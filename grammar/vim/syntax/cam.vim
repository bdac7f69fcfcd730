" Highlighting for camc designs. Of two patterns that match at one place, the later wins.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

let s:name = '[^[:punct:][:space:][:digit:]°²³⁻·×−≤≥“”]\%(\k\|''\k\)*'
let s:name = '\%(_\k*\|' . s:name . '\)'
let s:start = '\%(\%(^\|[;{]\)\s*\)\@80<='
let s:not_defined = '\>\%(\s*[=:~.'']\)\@!'
let s:symbol = '\%(' . s:name . '\|°[[:upper:][:lower:]]*\|%\)'
let s:power = '\%(\^-\?\d\+\%(\.\d\+\)\?\|\^(-\?\d\+/\d\+)\|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]\+\)\?'
let s:product = s:symbol . s:power . '\%([*/·]' . s:symbol . s:power . '\)*'
let s:unit = '\%(1/\)\?' . s:product . '\%([*/·](' . s:product . ')' . s:power . '\)*'
let s:not_unit = '\%(\%(and\|or\|not\|if\|then\|else\|for\|like\|near\|where\|step\)\>\)\@!'

" Matched so that no number or keyword is found inside a name.
execute 'syntax match camName #' . s:name . '#'
execute 'syntax match camFunction #' . s:name . '\ze(#'
execute 'syntax match camKind #' . s:start . s:name . '\ze\s\+' . s:name . '\s*\%({\|\<like\>\)#'
execute 'syntax match camStatement #' . s:start . '\%(use\|unit\|dimension\|input\|require\|check\|minimize\|maximize'
      \ . '\|show\|native\s\+fn\|fn\|kind\|sweep\|vary\)' . s:not_defined . '#'
execute 'syntax match camStatement #' . s:start . '\%(plot\|line\|points\|bars\|histogram\|field\)\ze\s*["“]#'
syntax match camKeyword /\<\%(and\|or\|not\|if\|then\|else\|for\|in\|like\|near\|where\)\>/
syntax match camKeyword /\%(\.\..*[^-+*/^.[:space:]]\s\+\)\@80<=step\>/
syntax match camBoolean /\<\%(true\|false\)\>/

syntax match camOperator /[-+*\/^<>=~|−×·≤≥≠]\|!=\|\.\./
syntax match camUnknown /?/
syntax match camOperator /->/ nextgroup=camUnit skipwhite
syntax match camBracket /\]/ nextgroup=camUnit skipwhite
syntax match camNumber /\d[0-9_]*\%(\.\d[0-9_]*\)\?\%([eE][-+]\?\d\+\)\?/ nextgroup=camUnit skipwhite
execute 'syntax match camUnit #' . s:not_unit . s:unit . '# contained'

syntax match camText /"[^"]*"\|[“„][^“”"]*[“”"]\|«[^»]*»/
syntax match camComment /#.*/ contains=@Spell
syntax match camDocumentation /^\s*\zs###\@!.*/ contains=@Spell
syntax match camSection /^\s*\zs####\@!.*\k.*/ contains=@Spell

highlight default link camFunction Function
highlight default link camKind Structure
highlight default link camStatement Statement
highlight default link camKeyword Keyword
highlight default link camBoolean Boolean
highlight default link camOperator Operator
highlight default link camUnknown Special
highlight default link camNumber Number
highlight default link camUnit Type
highlight default link camText String
highlight default link camComment Comment
highlight default link camDocumentation SpecialComment
highlight default link camSection Title

let b:current_syntax = 'cam'
