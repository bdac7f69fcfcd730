// The names that a file declares, for an editor's outline.
#pragma once

#include <string>
#include <vector>

#include "compiler/lsp/places.h"

namespace camc::lsp {

// Numbered as the protocol numbers them.
enum class SymbolKind {
  Namespace = 3,
  Class = 5,
  Method = 6,
  Field = 8,
  Function = 12,
  Variable = 13,
  Constant = 14,
  Object = 19,
  Type = 26
};

struct Symbol {
  std::string name;
  SymbolKind kind = SymbolKind::Variable;
  std::string container;  // the name of the kind or the instance that it is declared in, if any
  Range range;
};

// In written order.
std::vector<Symbol> symbolsOf(const std::string& path, const Buffers& buffers);

}  // namespace camc::lsp
