// A page is built once, as blocks, and can then be written for a terminal or as Markdown.
#pragma once

#include <string>
#include <variant>
#include <vector>

namespace camc::reference {

struct Heading {
  int level = 1;
  std::string text;
};

// In this and in a table's cells, backticks enclose code.
struct Paragraph {
  std::string text;
};

struct Code {
  std::string text;
};

// A terminal shows no heading, and lets the last column run over several lines.
struct Table {
  std::vector<std::string> heading;
  std::vector<std::vector<std::string>> rows;
  bool linked = false;  // the first column names headings of the same page
};

using Page = std::vector<std::variant<Heading, Paragraph, Code, Table>>;

std::string asText(const Page& page);
std::string asMarkdown(const Page& page);

}  // namespace camc::reference
