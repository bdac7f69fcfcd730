// What there is to say about one declaration, taken from its syntax and its `##` lines. The library's reference and an
// editor's hover are both made of these.
#pragma once

#include <string>
#include <vector>

#include "compiler/source/syntax/tree.h"

namespace camc::reference {

enum class Sort { Kind, Function, Instance, Input, Value, Unit, Dimension };

struct Item {
  Sort sort = Sort::Value;
  std::string name;
  std::string declaration;              // as written, without the body of a kind or a function
  std::vector<std::string> paragraphs;  // of its doc comment
  std::string type;
  std::vector<std::string> options;
  std::string fallback;             // an input's default
  std::vector<std::string> limits;  // what its `where`s demand
  std::string unit;                 // the one after its `->`

  // The public members of a kind.
  std::vector<Item> inputs;
  std::vector<Item> results;
  std::vector<Item> functions;
  std::vector<std::string> checks;
  bool isPart = false;  // it reads from an `outer` instance

  // The first sentence of its doc comment.
  std::string summary() const;

  bool isMeasure() const { return sort == Sort::Unit || sort == Sort::Dimension; }
};

Item describe(const Sources& sources, const syntax::Statement& statement);

// Splits a doc comment. Lines are joined; a blank line, `Source:` and `Limits:` start a paragraph.
std::vector<std::string> paragraphsOf(std::string_view doc);

std::string firstSentence(const std::vector<std::string>& paragraphs);

}  // namespace camc::reference
