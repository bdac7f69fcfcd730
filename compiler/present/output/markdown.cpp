#include "compiler/present/output/markdown.h"

#include <fmt/format.h>

#include <cctype>

namespace camc::output::markdown {
namespace {

bool isWordByte(std::string_view text, std::size_t at) {
  return at < text.size() && (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || (text[at] & 0x80) != 0);
}

bool needsEscape(std::string_view text, std::size_t at) {
  switch (text[at]) {
    case '_': return !isWordByte(text, at - 1) || !isWordByte(text, at + 1);
    case ':': return text.substr(at).starts_with("://");
    case '.': return text.substr(0, at).ends_with("www");
    default: return std::string_view("\\`*[]~#$").find(text[at]) != std::string_view::npos;
  }
}

}  // namespace

std::string plain(std::string_view text) {
  const std::string line = printable(text);
  std::string escaped;
  for (std::size_t at = 0; at < line.size(); ++at) {
    switch (line[at]) {
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '&': escaped += "&amp;"; break;
      case '|': escaped += "&#124;"; break;
      default: escaped.append(needsEscape(line, at) ? 1 : 0, '\\').push_back(line[at]);
    }
  }
  return escaped;
}

std::string prose(std::string_view text) {
  std::string result;
  while (true) {
    std::size_t open = text.find('`');
    std::size_t close = open == std::string_view::npos ? open : text.find('`', open + 1);
    if (close == std::string_view::npos) return result + plain(text);
    std::string_view code = text.substr(open, close + 1 - open);
    // Markdown reads adjacent backticks as one delimiter, so such code is escaped as plain text.
    bool alone = code.size() > 2 && !text.substr(close + 1).starts_with('`');
    result += plain(text.substr(0, open)) + (alone ? printable(code) : plain(code));
    text.remove_prefix(close + 1);
  }
}

std::string fenced(std::string_view code, std::string_view language) {
  std::string fence = "```";
  while (code.find(fence) != std::string_view::npos) fence += '`';
  return fmt::format("{0}{1}\n{2}{3}{0}\n", fence, language, code, code.ends_with('\n') ? "" : "\n");
}

std::string table(const std::vector<TextRow>& rows, const std::vector<std::size_t>& widths) {
  std::string text;
  for (const TextRow& row : rows) {
    for (const std::string& cell : row) {
      text += "| ";
      for (char character : cell) text.append(character == '|' ? 1 : 0, '\\').push_back(character);
      if (!cell.empty()) text += ' ';
    }
    text += "|\n";
    if (&row != &rows.front()) continue;
    for (std::size_t i = 0; i < row.size(); ++i) text += "|" + std::string(i < widths.size() ? widths[i] : 3, '-');
    text += "|\n";
  }
  return text;
}

}  // namespace camc::output::markdown
