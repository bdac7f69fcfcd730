#include "compiler/present/report/html.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "compiler/present/output/table.h"
#include "compiler/present/report/chart.h"
#include "compiler/present/report/notation.h"

namespace camc::report {
namespace {

// An element with the CSS class `role`; empty if there is no content.
std::string element(std::string_view tag, std::string_view role, std::string_view content) {
  if (content.empty()) return "";
  const char* end = tag == "span" ? "" : "\n";
  return role.empty() ? fmt::format("<{0}>{1}</{0}>{2}", tag, content, end)
                      : fmt::format("<{0} class=\"{1}\">{2}</{0}>{3}", tag, role, content, end);
}

// A narrow cell would otherwise break a path or a nested call wherever it is full, even inside a number.
std::string breakable(std::string_view words) {
  const std::string safe = escaped(words);
  std::string markup;
  for (std::size_t i = 0; i < safe.size(); ++i) {
    markup += safe[i];
    const bool beforeLetter = i + 1 < safe.size() && std::isalpha(static_cast<unsigned char>(safe[i + 1])) != 0;
    if (safe[i] == '(' || (safe[i] == '.' && beforeLetter)) markup += "<wbr>";
  }
  return markup;
}

std::string inHtml(const Text& text) {
  std::string markup;
  for (const auto& [face, words] : text.runs) {
    switch (face) {
      case Text::Face::Plain: markup += escaped(words); break;
      case Text::Face::Code: markup += "<code>" + breakable(words) + "</code>"; break;
      case Text::Face::Strong: markup += "<b>" + escaped(words) + "</b>"; break;
      case Text::Face::Faint: markup += element("span", "faint", escaped(words)); break;
    }
  }
  return markup;
}

std::string cssString(std::string_view text) {
  std::string quoted = "\"";
  for (char character : output::printable(text)) {
    const auto byte = static_cast<unsigned char>(character);
    const bool safe = byte >= 0x80 || std::isalnum(byte) != 0 || byte == ' ';
    quoted += safe ? std::string(1, character) : fmt::format("\\{:06x} ", byte);
  }
  return quoted + '"';
}

class HtmlWriter {
 public:
  std::string write(const Blocks& blocks) {
    std::string markup;
    for (const Block& block : blocks)
      markup += std::visit([this](const auto& content) { return this->write(content); }, block.content);
    return markup;
  }

  const std::string& links() const { return links_; }

 private:
  static std::string placeTag(const std::string& place) { return element("span", "place", escaped(place)); }

  std::string write(const Heading& heading) {
    const std::string words = inHtml(heading.text);
    if (heading.level != 2) return element(fmt::format("h{}", heading.level), "", placeTag(heading.place) + words);
    links_ += fmt::format(R"(<a href="#s{}">{}</a> )", ++sections_, words);
    return fmt::format("<h2 id=\"s{}\">{}</h2>\n", sections_, words);
  }

  static std::string write(const Paragraph& paragraph) { return element("p", paragraph.role, inHtml(paragraph.text)); }

  static std::string write(const Table& table) {
    auto line = [](const Row& row, std::string_view tag) {
      std::string cells;
      for (const Text& cell : row.cells) cells += fmt::format("<{0}>{1}</{0}>", tag, inHtml(cell));
      return element("tr", row.role, cells);
    };
    std::string body;
    for (const Row& row : table.rows) body += line(row, "td");
    const bool headed = !std::ranges::all_of(table.headings, &Text::empty);
    return element("table", table.role,
                   element("thead", "", headed ? line({table.headings}, "th") : "") + element("tbody", "", body));
  }

  static std::string write(const Formula& formula) {
    std::string markup;
    for (std::size_t i = 0; i < formula.sides.size(); ++i) {
      const Formula::Side& side = formula.sides[i];
      // The numbers go to a line of their own rather than start at the end of the symbols' last one.
      const bool isWhole = i > 1 || side.relation == "⟶";
      markup += (i > 0 ? "<wbr>" : "") + (isWhole ? element("span", "side", mathml(side)) : mathml(side));
    }
    if (!formula.result.empty()) markup += " " + element("span", "result", "= " + escaped(formula.result));
    if (!formula.remark.empty()) markup += " " + element("span", "faint", escaped(formula.remark));
    if (formula.holds)
      markup += " &emsp;" +
                (*formula.holds ? element("span", "result holds", "holds") : element("span", "result fails", "FAILS"));
    return element("div", "formula", markup);
  }

  static std::string write(const Figure& figure) {
    return element("figure", figure.wide ? "wide" : "", element("figcaption", "", escaped(figure.title)) + figure.svg);
  }

  std::string write(const Group& group) {
    return element("div", group.role, placeTag(group.place) + write(group.blocks));
  }

  std::string links_;
  int sections_ = 0;
};

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (char character : output::printable(Text(std::string(text)).plain())) {
    switch (character) {
      case '&': safe += "&amp;"; break;
      case '<': safe += "&lt;"; break;
      case '>': safe += "&gt;"; break;
      case '"': safe += "&quot;"; break;
      default: safe += character;
    }
  }
  return safe;
}

std::string asHtml(const Document& document) {
  HtmlWriter writer;
  const std::string content = writer.write(document.blocks);
  const std::string footer = fmt::format("@page {{ @bottom-left {{ content: {}; }} }}\n", cssString(document.footer));
  const std::string head =
      "<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n" +
      element("title", "", escaped(document.title)) + element("style", "", std::string(styleSheet) + footer);
  const std::string links = document.brief ? "" : element("nav", "", writer.links());
  const std::string patterns =
      fmt::format(R"(<svg width="0" height="0" style="position:absolute" aria-hidden="true">{}</svg>)", hatching);
  return "<!DOCTYPE html>\n<html lang=\"en\">\n" + element("head", "", head) +
         element("body", document.brief ? "brief" : "", content + links + patterns) + "</html>\n";
}

}  // namespace camc::report
