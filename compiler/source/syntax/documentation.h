#pragma once

#include <string_view>

#include "compiler/source/syntax/tree.h"

namespace camc::syntax {

// Gives each statement the `##` lines between it and the statement above. Those that open a file are the file's, and
// also belong to a kind or a function that stands right under them. Lines are joined by `\n`, and a gap is an empty
// line.
void attachDocumentation(File& file, std::string_view source);

// A `###` line outside any statement, with the `##` paragraphs under it that do not stand right above a statement.
struct Section {
  Span span;
  std::string title;
  std::string doc;
};

std::vector<Section> sectionsOf(const File& file, std::string_view source);

}  // namespace camc::syntax
