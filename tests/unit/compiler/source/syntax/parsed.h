#pragma once

#include <string>
#include <string_view>

#include "compiler/source/syntax/parse.h"
#include "compiler/source/syntax/s_expression.h"

namespace camc::syntax {

// A text taken through the whole stage.
struct Parsed {
  explicit Parsed(std::string_view bytes)
      : file(parse(sources, addSource(sources, "test.cam", bytes, SourceOrigin::User, diagnostics), diagnostics)) {}

  // The diagnostics' names, separated by spaces.
  std::string codes() const {
    std::string all;
    for (const Diagnostic& each : diagnostics) all += (all.empty() ? "" : " ") + each.code;
    return all;
  }

  Sources sources;
  Diagnostics diagnostics;
  File file;
};

// The outline of a text, or what was said about it.
inline std::string treeOf(std::string_view text) {
  const Parsed parsed(text);
  return parsed.diagnostics.empty() ? asSExpression(parsed.file)
                                    : render(parsed.diagnostics.front(), parsed.sources, false);
}

}  // namespace camc::syntax
