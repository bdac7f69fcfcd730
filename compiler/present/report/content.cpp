#include "compiler/present/report/content.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "compiler/source/diagnostics/unicode.h"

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

Paragraph paragraphOf(std::string_view text) {
  for (std::string_view opening : {"Source:", "Limits:"}) {
    if (text.starts_with(opening)) return {strong(std::string(opening)) + phrase(text.substr(opening.size())), "aside"};
  }
  return text.starts_with("- ") ? Paragraph{phrase(text.substr(2)), "item"} : Paragraph{phrase(text)};
}

template <typename Content>
Blocks& append(Blocks& blocks, Content content, bool isEmpty) {
  if (!isEmpty) blocks.push_back({std::move(content)});
  return blocks;
}

}  // namespace

Text::Text(std::string words, Face face) {
  if (words.size() > longestText) words = shortened(words, longestText);
  std::ranges::replace(words, '\n', ' ');
  if (!words.empty()) runs.push_back({face, std::move(words)});
}

Text& Text::operator+=(const Text& more) {
  for (const Run& run : more.runs) {
    if (!runs.empty() && runs.back().face == run.face && run.face != Face::Code) {
      runs.back().words += run.words;
    } else {
      runs.push_back(run);
    }
  }
  return *this;
}

std::string Text::plain() const {
  std::string words;
  for (const Run& run : runs) words += run.words;
  return words;
}

std::string shortened(const std::string& words, std::size_t most) {
  if (unicode::countCharacters(words) <= most) return words;
  std::size_t end = 0;
  for (std::size_t i = 1; i < most; ++i) end += unicode::characterAt(words, end).size;
  return words.substr(0, end) + "…";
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

Text phrase(std::string_view words) {
  Text text;
  for (;;) {
    std::size_t open = words.find('`');
    std::size_t close = open == std::string_view::npos ? open : words.find('`', open + 1);
    if (close == std::string_view::npos) return text + std::string(words);
    text += std::string(words.substr(0, open)) + code(std::string(words.substr(open + 1, close - open - 1)));
    words.remove_prefix(close + 1);
  }
}

Text joined(const std::vector<Text>& items, const char* between) {
  Text text;
  for (const Text& item : items) text += (text.empty() ? "" : between) + item;
  return text;
}

Blocks& operator+=(Blocks& blocks, Blocks more) {
  std::ranges::move(more, std::back_inserter(blocks));
  return blocks;
}

Blocks& operator+=(Blocks& blocks, Heading heading) { return append(blocks, std::move(heading), false); }

Blocks& operator+=(Blocks& blocks, Formula formula) { return append(blocks, std::move(formula), false); }

Blocks& operator+=(Blocks& blocks, Paragraph paragraph) {
  const bool isEmpty = paragraph.text.empty();
  return append(blocks, std::move(paragraph), isEmpty);
}

Blocks& operator+=(Blocks& blocks, Figure figure) {
  const bool isEmpty = figure.svg.empty();
  return append(blocks, std::move(figure), isEmpty);
}

Blocks& operator+=(Blocks& blocks, Group group) {
  const bool isEmpty = group.blocks.empty();
  return append(blocks, std::move(group), isEmpty);
}

Blocks& operator+=(Blocks& blocks, Table table) {
  const std::size_t count = table.rows.size();
  table.rows.resize(std::min(count, mostRows));
  append(blocks, std::move(table), count == 0);
  if (count <= mostRows) return blocks;
  return blocks += aside(fmt::format("{} more rows are left out; `camc solve --all` prints every value and check.",
                                     count - mostRows));
}

Blocks titled(const std::string& title, Blocks content) {
  return content.empty() ? Blocks() : blocksOf(Heading{2, title}, std::move(content));
}

Blocks prose(std::string_view doc) {
  Blocks blocks;
  std::string paragraph;
  while (!doc.empty()) {
    std::string_view line = doc.substr(0, doc.find('\n'));
    doc.remove_prefix(std::min(doc.size(), line.size() + 1));
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(' ')));
    if (line.empty() || line.starts_with("Source:") || line.starts_with("Limits:") || line.starts_with("- ")) {
      blocks += paragraphOf(paragraph);
      paragraph.clear();
    }
    if (!paragraph.empty()) paragraph += ' ';
    paragraph += line;
  }
  return blocks += paragraphOf(paragraph);
}

}  // namespace camc::report
