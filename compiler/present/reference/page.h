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

// Here and in a table's cells, text between backticks is code.
struct Paragraph {
  std::string text;
};

struct Code {
  std::string text;
};

// In a terminal the heading row and the links are left out, and the last column may run over several lines.
struct Table {
  std::vector<std::string> heading;
  std::vector<std::vector<std::string>> rows;
  std::vector<std::string> links;  // empty, or for each row the address that its first cell leads to
  bool anchored = false;           // a link to `#NAME` leads to the row whose first cell is NAME
};

using Page = std::vector<std::variant<Heading, Paragraph, Code, Table>>;

inline void append(Page& page, const Page& more) { page.insert(page.end(), more.begin(), more.end()); }

inline void addParagraphs(Page& page, const std::vector<std::string>& paragraphs) {
  for (const std::string& paragraph : paragraphs) page.emplace_back(Paragraph{paragraph});
}

// Marks text as code, for a paragraph or a cell.
inline std::string code(const std::string& text) { return text.empty() ? text : "`" + text + "`"; }

std::string asText(const Page& page);
std::string asMarkdown(const Page& page);

}  // namespace camc::reference
