// What may be typed at the cursor. The word there, which may be empty, is replaced by a stand-in name, so that a
// half-typed line is likely to parse. The tokens around the stand-in then show whether a unit, a type, a field or a
// value belongs there, and the compiler's own lookup lists those that are in scope.
#pragma once

#include <string>
#include <vector>

#include "compiler/lsp/places.h"
#include "compiler/present/reference/page.h"

namespace camc::lsp {

// Numbered as the protocol numbers its kinds of item.
enum class Offer {
  Function = 3,
  Field = 5,
  Variable = 6,
  Kind = 7,
  Unit = 11,
  Keyword = 14,
  Option = 20,
  Constant = 21,
  Type = 25
};

struct Completion {
  std::string label;
  Offer offer = Offer::Variable;
  std::string detail;
  reference::Page documentation;
  Edit edit;
};

// The likeliest first.
std::vector<Completion> completionsAt(const std::string& path, const Buffers& buffers, Point point);

}  // namespace camc::lsp
