// The formatter's two steps: tokens are arranged into lines, and the lines are printed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "compiler/source/syntax/token.h"

namespace camc::format {

// A blank line has neither code nor a comment.
struct Line {
  std::size_t level = 0;
  std::string code;
  std::string_view comment;
};

// The tokens must have parsed without an error.
std::vector<Line> arrange(const syntax::Tokens& tokens);

// Comments that end neighbouring lines are put in one column, where that fits.
std::string print(const std::vector<Line>& lines);

inline std::string_view commentText(std::string_view comment) {
  return comment.substr(0, comment.find_last_not_of(" \t") + 1);
}

}  // namespace camc::format
