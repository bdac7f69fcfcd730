// Writes GitHub's Markdown, escaping a user's text so that it never becomes markup.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "compiler/present/output/table.h"

namespace camc::output::markdown {

// `text` escaped, and on one line.
std::string plain(std::string_view text);

// The same, but what stands between backticks is code, as in doc comments and messages.
std::string prose(std::string_view text);

std::string fenced(std::string_view code, std::string_view language);

// The first row is the heading. Cells are Markdown already. Pandoc shares a page among the columns as their `widths`
// are.
std::string table(const std::vector<TextRow>& rows, const std::vector<std::size_t>& widths = {});

}  // namespace camc::output::markdown
