// Operators of other notations that people type out of habit. Each is one token, so that the error can name ours.
#pragma once

#include <array>
#include <string_view>

namespace camc::syntax {

struct ForeignOperator {
  std::string_view written;
  std::string_view ours;  // empty where there is no plain replacement
  std::string_view advice;
};

// The first match wins, so an operator must be listed before any shorter one that it starts with.
inline constexpr auto foreignOperators = std::to_array<ForeignOperator>({
    {"**", "^", "write a power with `^`"},
    {"&&", "and", "write `and`"},
    {"&", "and", "write `and`"},
    {"||", "or", "write `or`"},
    {"===", "==", "write `==`"},
    {"<>", "!=", "write `!=`"},
    {"~=", "!=", "write `!=`"},
    {".^", "^", "write `^`, which works element by element"},
    {".*", "*", "write `*`, which works element by element"},
    {"./", "/", "write `/`, which works element by element"},
    {"=<", "<=", "write `<=`"},
    {"=>", "", "write `>=` to compare, or `->` to choose the unit that a value is shown in"},
    {":=", "=", "write a definition with `=`"},
    {"+=", "", "a name is defined once and never changes: give the new value a name of its own"},
    {"-=", "", "a name is defined once and never changes: give the new value a name of its own"},
    {"*=", "", "a name is defined once and never changes: give the new value a name of its own"},
    {"...", "..", "write a range with `..`; to continue a line, end it with an operator"},
    {"…", "..", "write a range with `..`"},
    {"//", "", "a comment starts with `#`, and division is `/`"},
    {"/*", "", "a comment starts with `#`, and ends with its line"},
    {"+/-", "", "give scatter as a distribution: `x ~ normal(5 mm, sd = 0.1 mm)`"},
    {"±", "", "give scatter as a distribution: `x ~ normal(5 mm, sd = 0.1 mm)`"},
    {"–", "", "this is a dash: write `-` for minus, or `..` for a range"},
    {"—", "", "this is a dash: write `-` for minus, or `..` for a range"},
    {"≈", "", "write `=` to define, `==` to compare, or `? near 3` to give an unknown its first guess"},
    {"√", "", "write `sqrt(x)`"},
    {"∞", "infinity", "write `infinity`"},
    {"\\", "", "divide with `/`; to continue a line, end it with an operator"},
});

}  // namespace camc::syntax
