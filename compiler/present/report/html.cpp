#include "compiler/present/report/html.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "compiler/present/output/table.h"

namespace camc::report {
namespace {

constexpr std::size_t mostRows = 200;
constexpr std::size_t longestText = 20000;

bool isDigit(char character) { return character >= '0' && character <= '9'; }

// The length of the whole number, perhaps negative, that opens the text.
std::size_t wholeNumberAt(std::string_view text) {
  std::size_t sign = text.starts_with('-') ? 1 : 0;
  std::size_t end = sign;
  while (end < text.size() && isDigit(text[end])) ++end;
  return end == sign || (end < text.size() && text[end] == '.') ? 0 : end;
}

std::string raised(std::string_view digits) {
  constexpr std::array superscripts{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text;
  for (char digit : digits) text += digit == '-' ? "⁻" : superscripts[static_cast<std::size_t>(digit - '0')];
  return text;
}

std::string block(std::string_view text) {
  for (std::string_view opening : {"Source:", "Limits:"}) {
    if (text.starts_with(opening))
      return element("p", "aside", fmt::format("<b>{}</b>{}", opening, phrase(text.substr(opening.size()))));
  }
  return text.starts_with("- ") ? element("p", "item", phrase(text.substr(2))) : element("p", "", phrase(text));
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string line(text.substr(0, longestText));
  std::ranges::replace(line, '\n', ' ');
  std::string safe;
  for (char character : output::printable(line)) {
    switch (character) {
      case '&': safe += "&amp;"; break;
      case '<': safe += "&lt;"; break;
      case '>': safe += "&gt;"; break;
      case '"': safe += "&quot;"; break;
      default: safe += character;
    }
  }
  return text.size() > longestText ? safe + "…" : safe;
}

std::string typeset(std::string_view quantity) {
  std::string text;
  for (std::size_t i = 0; i < quantity.size(); ++i) {
    char character = quantity[i];
    bool power = character == '^' || (character == 'e' && i > 0 && isDigit(quantity[i - 1]));
    if (std::size_t length = power ? wholeNumberAt(quantity.substr(i + 1)) : 0; length > 0) {
      bool bareOne = character == 'e' && quantity[i - 1] == '1' &&
                     (i == 1 || (!isDigit(quantity[i - 2]) && quantity[i - 2] != '.'));
      text += (character == '^' ? "" : bareOne ? "0" : "×10") + raised(quantity.substr(i + 1, length));
      i += length;
    } else if (quantity.substr(i).starts_with("infinity")) {
      text += "∞";
      i += std::string_view("infinity").size() - 1;
    } else {
      text += character == '*' ? "·" : character == '-' ? "−" : std::string(1, character);
    }
  }
  return text;
}

std::string phrase(std::string_view text) {
  std::string markup;
  for (;;) {
    std::size_t open = text.find('`');
    std::size_t close = open == std::string_view::npos ? open : text.find('`', open + 1);
    if (close == std::string_view::npos) return markup + escaped(text);
    markup += escaped(text.substr(0, open)) + code(text.substr(open + 1, close - open - 1));
    text.remove_prefix(close + 1);
  }
}

std::string prose(std::string_view doc) {
  std::string markup;
  std::string paragraph;
  while (!doc.empty()) {
    std::string_view line = doc.substr(0, doc.find('\n'));
    doc.remove_prefix(std::min(doc.size(), line.size() + 1));
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(' ')));
    if (line.empty() || line.starts_with("Source:") || line.starts_with("Limits:") || line.starts_with("- ")) {
      markup += block(paragraph);
      paragraph.clear();
    }
    if (!paragraph.empty()) paragraph += ' ';
    paragraph += line;
  }
  return markup + block(paragraph);
}

std::string element(std::string_view tag, std::string_view kind, std::string_view content) {
  if (content.empty()) return "";
  const char* end = tag == "span" ? "" : "\n";
  return kind.empty() ? fmt::format("<{0}>{1}</{0}>{2}", tag, content, end)
                      : fmt::format("<{0} class=\"{1}\">{2}</{0}>{3}", tag, kind, content, end);
}

std::string row(const std::vector<std::string>& cells, std::string_view kind, std::string_view tag) {
  std::string markup;
  for (const std::string& cell : cells) markup += fmt::format("<{0}>{1}</{0}>", tag, cell);
  return element("tr", kind, markup);
}

std::string table(std::string_view kind, const std::vector<std::string>& headings,
                  const std::vector<std::string>& rows) {
  if (rows.empty()) return "";
  std::string body;
  for (std::size_t i = 0; i < std::min(rows.size(), mostRows); ++i) body += rows[i];
  std::string markup =
      element("table", kind, element("thead", "", row(headings, "", "th")) + element("tbody", "", body));
  if (rows.size() <= mostRows) return markup;
  return markup +
         element("p", "aside",
                 fmt::format("{} more rows are left out; <code>camc solve --all</code> prints every value and check.",
                             rows.size() - mostRows));
}

}  // namespace camc::report
