#include "compiler/present/report/markdown.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <span>
#include <utility>

#include "compiler/present/output/markdown.h"
#include "compiler/present/report/chart.h"
#include "compiler/present/report/notation.h"
#include "compiler/source/diagnostics/unicode.h"

namespace camc::report {
namespace {

bool isAlphanumeric(char character) { return std::isalnum(static_cast<unsigned char>(character)) != 0; }

// Pandoc reads more as markup than GitHub does: superscripts, citations, attributes, quotes, dashes and ellipses.
std::string pandocText(std::string_view words) {
  const std::string text = output::markdown::plain(words);
  std::string safe;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool doubled = (text[i] == '-' || text[i] == '.') && i > 0 && text[i - 1] == text[i];
    if (doubled || std::string_view("^@{}\"").find(text[i]) != std::string_view::npos) safe += '\\';
    safe += text[i];
  }
  return safe;
}

std::string inMarkdown(const Text& text) {
  std::string markup;
  for (const auto& [face, words] : text.runs) {
    const bool padded = words.starts_with(' ') || words.ends_with(' ');
    // A backtick would end the code, and dialects disagree on a `|` in it.
    const bool fitsCode = words.find_first_of("`|") == std::string::npos && !markup.ends_with('`') && !padded;
    markup += face == Text::Face::Code && fitsCode    ? "`" + output::printable(words) + "`"
              : face == Text::Face::Strong && !padded ? "**" + pandocText(words) + "**"
                                                      : pandocText(words);
  }
  return markup;
}

// A line that starts with `-`, `1.`, `(a)`, `Table:` or the like would be a list, a rule or a caption.
std::string asParagraph(std::string line) {
  line.erase(0, line.find_first_not_of(' '));
  const auto mark = static_cast<std::size_t>(std::ranges::find_if_not(line, isAlphanumeric) - line.begin());
  const std::string_view marks = mark == 0                                                ? "-+:=%("
                                 : line.starts_with("Table") || line.starts_with("table") ? ":"
                                                                                          : ".)";
  if (mark < line.size() && marks.find(line[mark]) != std::string_view::npos) line.insert(mark, "\\");
  return line;
}

std::string asLink(std::string_view name) {
  std::string link;
  for (char character : name) {
    const bool safe = isAlphanumeric(character) || character == '-' || character == '_' || character == '.';
    link += safe ? std::string(1, character) : fmt::format("%{:02X}", static_cast<unsigned char>(character));
  }
  return link;
}

class MarkdownWriter {
 public:
  explicit MarkdownWriter(std::string stem) : stem_(std::move(stem)) {}

  Markdown finish(const Blocks& blocks) {
    write(blocks);
    return std::move(made_);
  }

 private:
  void write(const Blocks& blocks) {
    for (const Block& block : blocks) std::visit([this](const auto& content) { this->write(content); }, block.content);
  }

  // One block, with an empty line before it.
  void add(const std::string& lines) {
    if (!made_.text.empty()) made_.text += quoted_ && inQuote_ ? ">\n" : "\n";
    made_.text += (quoted_ ? "> " : "") + lines + "\n";
    inQuote_ = quoted_;
  }

  static std::string placeText(const std::string& place) { return "*(" + pandocText(place) + ")*"; }

  void write(const Heading& heading) {
    add(std::string(static_cast<std::size_t>(heading.level), '#') + " " + inMarkdown(heading.text));
    place_ = heading.place;
  }

  // A place follows the first paragraph of its step, or else its formula.
  void write(const Paragraph& paragraph) {
    const std::string place = place_.empty() ? "" : " " + placeText(std::exchange(place_, ""));
    add((paragraph.role == "item" ? "- " : "") + asParagraph(inMarkdown(paragraph.text)) + place);
  }

  void flushPlace() {
    if (!place_.empty()) add(placeText(std::exchange(place_, "")));
  }

  void write(const Table& table) {
    constexpr std::size_t narrowest = 10;
    constexpr std::size_t widest = 32;
    constexpr std::size_t lineOfText = 100;
    flushPlace();
    std::vector<output::TextRow> rows;
    std::vector<std::size_t> widths(table.headings.size(), narrowest);
    auto take = [&](const std::vector<Text>& cells) {
      output::TextRow& row = rows.emplace_back(widths.size());
      for (std::size_t i = 0; i < cells.size(); ++i) {
        row[i] = inMarkdown(cells[i]);
        widths[i] = std::clamp(unicode::countCharacters(cells[i].plain()) + 6, widths[i], widest);
      }
    };
    rows.reserve(table.rows.size() + 1);
    take(table.headings);
    for (const Row& row : table.rows) take(row.cells);
    if (table.role == "signatures") {
      widths = {12, 26, 30, 14};
      // Word's tables have no rules between their rows to sign on.
      for (output::TextRow& row : std::span(rows).subspan(1)) {
        for (std::size_t i = 1; i < row.size(); ++i) {
          if (row[i].empty()) row[i] = pandocText(std::string(widths[i] * 2 / 3, '_'));
        }
      }
    }
    // Pandoc heeds the widths only of a table that is wider than a line of text.
    const std::size_t total = std::reduce(widths.begin(), widths.end());
    for (std::size_t& width : widths) width = width * lineOfText / total;
    std::string text = output::markdown::table(rows, widths);
    text.pop_back();
    add(text);
  }

  void write(const Formula& formula) {
    for (const std::string& line : texLines(formula, std::exchange(place_, ""))) add("$$" + line + "$$");
  }

  void write(const Figure& figure) {
    flushPlace();
    auto found = std::ranges::find(drawn_, figure.svg);
    if (found == drawn_.end()) {
      found = drawn_.insert(found, figure.svg);
      made_.pictures.push_back({fmt::format("{}-figure-{}.svg", stem_, drawn_.size()), asFile(figure.svg)});
    }
    const std::string& name = made_.pictures[static_cast<std::size_t>(found - drawn_.begin())].name;
    add(fmt::format("![{}]({})", inMarkdown(figure.title), asLink(name)));
  }

  void write(const Group& group) {
    const bool was = std::exchange(quoted_, quoted_ || group.role == "warning" || group.role.starts_with("verdict"));
    if (quoted_ && !was) inQuote_ = false;
    if (!group.place.empty()) place_ = group.place;
    write(group.blocks);
    quoted_ = was;
  }

  std::string stem_;
  Markdown made_;
  std::vector<std::string> drawn_;  // a picture that stands twice has one file
  std::string place_;               // that is yet to be written
  bool quoted_ = false;
  bool inQuote_ = false;  // the last block was quoted too
};

}  // namespace

Markdown asMarkdown(const Document& document, const std::string& stem) {
  return MarkdownWriter(stem).finish(document.blocks);
}

}  // namespace camc::report
