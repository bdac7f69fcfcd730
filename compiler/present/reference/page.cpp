#include "compiler/present/reference/page.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/present/output/markdown.h"
#include "compiler/source/diagnostics/unicode.h"

namespace camc::reference {
namespace {

namespace markdown = output::markdown;
using unicode::countCharacters;

constexpr std::size_t lineWidth = 100;

// Where the word at `begin` ends. A short piece of code counts as one word, so that no line breaks inside it.
std::size_t endOfWord(std::string_view text, std::size_t begin) {
  constexpr std::size_t longestUnbroken = 40;
  const std::size_t close = text[begin] == '`' ? text.find('`', begin + 1) : begin;
  return std::min(text.size(), text.find(' ', close - begin <= longestUnbroken ? close : begin));
}

// Breaks text into lines. It starts in column `indent`, and the later lines are indented to match.
std::string wrapped(std::string_view text, std::size_t indent) {
  std::string lines;
  std::size_t column = indent;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = endOfWord(text, begin);
    std::string_view word = text.substr(begin, end - begin);
    bool breaks = begin > 0 && column + 1 + countCharacters(word) > lineWidth;
    if (begin > 0) lines += breaks ? "\n" + std::string(indent, ' ') : " ";
    column = (breaks ? indent : column + (begin > 0 ? 1 : 0)) + countCharacters(word);
    lines += word;
  }
  return lines + "\n";
}

std::string withoutBackticks(std::string text) {
  std::erase(text, '`');
  return text;
}

std::string textOf(const Table& table) {
  constexpr std::size_t widestColumn = 36;
  std::vector<std::size_t> starts{2};
  for (std::size_t i = 0; i + 1 < table.heading.size(); ++i) {
    std::size_t widest = 0;
    for (const auto& row : table.rows) {
      std::size_t width = countCharacters(withoutBackticks(row[i]));
      if (width <= widestColumn) widest = std::max(widest, width);
    }
    starts.push_back(starts.back() + widest + 2);
  }
  std::string text;
  for (const auto& row : table.rows) {
    std::size_t column = 0;
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i].empty()) continue;
      text += column + 2 > starts[i] ? "\n" + std::string(starts[i], ' ') : std::string(starts[i] - column, ' ');
      std::string cell = i + 1 < row.size() ? withoutBackticks(row[i]) : wrapped(row[i], starts[i]);
      column = starts[i] + countCharacters(cell);
      text += cell;
    }
    if (!text.ends_with('\n')) text += '\n';
  }
  return text;
}

struct TextWriter {
  std::string operator()(const Heading& heading) const { return withoutBackticks(heading.text); }
  std::string operator()(const Paragraph& paragraph) const { return wrapped(paragraph.text, 0); }
  std::string operator()(const Code& code) const { return code.text + "\n"; }
  std::string operator()(const Table& table) const { return textOf(table); }
};

struct MarkdownWriter {
  std::string operator()(const Heading& heading) const {
    return fmt::format("{} {}\n", std::string(heading.level, '#'), markdown::prose(heading.text));
  }
  std::string operator()(const Paragraph& paragraph) const { return markdown::prose(paragraph.text) + "\n"; }
  std::string operator()(const Code& code) const { return markdown::fenced(code.text, "text"); }
  std::string operator()(const Table& table) const {
    std::vector<output::TextRow> rows{table.heading};
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
      const std::vector<std::string>& row = table.rows[i];
      output::TextRow& cells = rows.emplace_back();
      for (const std::string& cell : row) cells.push_back(markdown::prose(cell));
      if (!table.links.empty()) cells[0] = fmt::format("[{}]({})", cells[0], table.links[i]);
      if (table.anchored) cells[0] = fmt::format(R"(<a id="{}"></a>{})", withoutBackticks(row[0]), cells[0]);
    }
    return markdown::table(rows);
  }
};

template <typename Writer>
std::string write(const Page& page) {
  std::string text;
  for (const auto& block : page) text += (text.empty() ? "" : "\n") + std::visit(Writer(), block);
  return text;
}

}  // namespace

std::string asText(const Page& page) { return write<TextWriter>(page); }
std::string asMarkdown(const Page& page) { return write<MarkdownWriter>(page); }

}  // namespace camc::reference
