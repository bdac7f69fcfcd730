// The grammar of .cam files. Its tokens are listed in tokens.def.
//
// Where a statement ends, where a unit ends and which words are keywords all depend on spacing and position, so
// compiler/source/syntax/tokenize.h settles them first. What is left needs one token of look-ahead (but for `nativeResults`),
// which ANTLR compiles to plain switches: nothing has to warm up when the compiler starts. Keep it so.
parser grammar Cam;

options { tokenVocab = CamTokens; contextSuperClass = 'syntax::RuleContext'; }

@header {
#include "compiler/source/syntax/rule_context.h"
}

file : statement* EOF ;

// Statements. After an error, parsing resumes at the END of the innermost `statement`, `local` or `plotted`.

statement
  : BEGIN ( definition | input | condition | claim | goal | show | use | unit | dimension
          | function | nativeFunction | kind | instance | sweep | vary | plot ) END
  ;

block : '{' statement* '}' ;

definition
  : TARGET ('.' WORD)* ( PRIME '=' expression
                       | (':' type)? ('=' (expression | unknown) | '~' expression) shownIn? )
  ;

unknown   : '?' ('in' source)? ('near' expression)? ;
shownIn   : '->' UNITS ;
input     : 'input' WORD (':' type)? ('=' (expression | unknown))? condition* (shownIn condition*)? ;
condition : 'where' (LABEL ':')? expression ;
claim     : ('require' | 'check') (LABEL ':')? expression ;
goal      : ('minimize' | 'maximize') expression ;
show      : 'show' item (',' item)* ;
item      : expression shownIn? ;
use       : 'use' TEXT ;
unit      : 'unit' WORD (':' type | '=' expression) ;
dimension : 'dimension' WORD ('=' type)? shownIn? ;

function       : 'fn' WORD parameters (':' type)? ('=' expression | '{' local* '}') ;
local          : BEGIN (definition | condition | expression) END ;
parameters     : '(' (parameter (',' parameter)* LAST_COMMA?)? ')' ;
parameter      : (WORD | TARGET) (':' type)? ('=' expression)? condition* ;
nativeFunction : 'native' 'fn' WORD parameters ':' nativeResults ;
nativeResults  : parameters | type ;

kind     : 'kind' WORD block ;
instance : HEAD WORD ('like' path)? block ;
sweep    : 'sweep' WORD block ;
vary     : 'vary' path 'in' source ;
path     : WORD ('.' WORD)* ;

plot    : 'plot' TEXT '{' plotted* '}' ;
plotted : BEGIN (definition | mark) END ;
mark    : HEAD LABEL ':' item (',' item)* ;

// Types.

type        : '[' elementType ']' | elementType ;
elementType : TEXT ('|' TEXT)* | typeProduct ;
typeProduct : typeFactor (('*' | '/') typeFactor)* ;
typeFactor  : (WORD | NUMBER | '(' typeProduct ')') (SUPERSCRIPT | '^' factor)? ;

// Expressions, loosest first.

expression
  : 'if' expression 'then' expression 'else' expression
  | conjunction ('or' conjunction)*
  ;

conjunction : comparison ('and' comparison)* ;
comparison  : 'not' comparison | sum (('<' | '<=' | '>' | '>=' | '==' | '!=') sum)* ;
sum         : product (('+' | '-') product)* ;
product     : factor (('*' | '/') factor)* ;
factor      : ('-' | '+') factor | primary suffix* ('^' factor)? ;
suffix      : '.' WORD arguments? | '[' expression ']' | SUPERSCRIPT ;

primary
  : NUMBER UNITS?
  | list UNITS?
  | WORD arguments?
  | '(' expression ')'
  | TEXT
  | 'true'
  | 'false'
  ;

list      : '[' (expression (clauses | (',' expression)*) LAST_COMMA?)? ']' ;
arguments : '(' (argument (',' argument)* LAST_COMMA?)? ')' ;
argument  : TARGET '=' expression | expression clauses? ;
clauses   : loop (loop | filter)* ;
loop      : 'for' WORD 'in' source ;
filter    : 'if' expression ;
source    : expression ('..' expression ('step' expression)?)? ;
