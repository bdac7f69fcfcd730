// Terms in the notation of mathematics: fractions, roots, sums and cases. The layout is chosen once, as a tree of
// boxes, which is then written as MathML or as TeX. Neither a browser nor TeX breaks a formula over lines, so a wide
// one is cut here, at its loosest operators.
#pragma once

#include "compiler/present/report/content.h"

namespace camc::report {

struct Box {
  enum class Shape {
    Name,
    Scope,    // the `a.` of `a.b`
    Upright,  // a unit, a function or a text
    Number,
    Sign,     // an operator, with room round it
    Tight,    // one without
    Opening,  // a bracket that does not grow, and stays with what follows it
    Word,     // `if`, `and`
    Space,
    Row,
    Fenced,    // the opening sign, the content and the closing sign, which grow with it
    Fraction,  // above, below
    Root,
    Subscript,    // base, subscript
    Superscript,  // base, exponent
    Scripts,      // base, subscript, exponent
    Limits,       // a large operator, what is under it, and perhaps what is over it
    Cases,        // values and their conditions in turn, abreast
    TallCases,    // the same, with each condition below its value
  };

  Shape shape = Shape::Row;
  std::string text;
  std::vector<Box> parts;
  std::size_t width = 0;  // an estimate, in characters
  bool tall = false;
};

// One side of a formula in pieces, none wider than `widest` characters. A line may end after any of them.
std::vector<Box> piecesOf(const Formula::Side& side, std::size_t widest);

// Several <math> elements, which flow like words.
std::string mathml(const Formula::Side& side);

// Each line fits a page of Word. `place`, if there is one, ends the last.
std::vector<std::string> texLines(const Formula& formula, const std::string& place);

}  // namespace camc::report
