#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace camc::output {

using TextRow = std::vector<std::string>;

// Rows in aligned columns, each line indented by two spaces. One long cell does not push its whole column out.
std::string alignColumns(const std::vector<TextRow>& rows);

// With control characters replaced, so that a user's text cannot act on a terminal.
std::string printable(std::string_view text);

}  // namespace camc::output
