// How large a design's text may be. Each limit is far above any real design, and bounds the time, memory or stack that
// the compiler can be made to use.
#pragma once

#include <cstddef>

namespace camc::syntax {

inline constexpr std::size_t maxFileBytes = 10'000'000;
inline constexpr std::size_t maxStatements = 250'000;

// Words, numbers and signs: in a file, and in one file-level statement with its block.
inline constexpr std::size_t maxFileTokens = 2'000'000;
inline constexpr std::size_t maxStatementTokens = 1'000'000;

// Blocks, brackets, signs, powers and `if`s inside one another.
inline constexpr std::size_t maxNesting = 500;

// Operations applied one to the result of another, as in `a + b + c` or `a.b.c`: the tree is as deep as that.
inline constexpr std::size_t maxChain = 20'000;

// Of the numerator and the denominator of an exponent in a unit.
inline constexpr int maxUnitExponent = 10'000;

// Syntax errors that are reported for one file.
inline constexpr std::size_t maxErrors = 100;

}  // namespace camc::syntax
