#include <fmt/format.h>

#include "compiler/present/report/html.h"
#include "compiler/present/report/notation.h"

namespace camc::report {
namespace {

constexpr std::size_t widestInHtml = 92;  // in characters, which fits a printed page

std::string inMathml(const Box& box) {
  auto leaf = [](std::string_view tag, const Box& token, std::string_view attributes = "") {
    return fmt::format("<{0}{1}>{2}</{0}>", tag, attributes, escaped(token.text));
  };
  auto around = [&](std::string_view tag) {
    std::string markup;
    for (const Box& part : box.parts) markup += inMathml(part);
    return fmt::format("<{0}>{1}</{0}>", tag, markup);
  };
  auto cases = [&](const char* between) {
    std::string rows;
    for (std::size_t i = 0; i < box.parts.size(); i += 2)
      rows += "<mtr><mtd>" + inMathml(box.parts[i]) + between + inMathml(box.parts[i + 1]) + "</mtd></mtr>";
    return R"(<mrow><mo>{</mo><mtable displaystyle="true">)" + rows + "</mtable></mrow>";
  };
  constexpr std::string_view growing = R"( lspace="0" rspace="0" stretchy="true")";
  switch (box.shape) {
    using enum Box::Shape;
    case Name: return leaf("mi", box);
    case Scope: return leaf("mi", box, R"( class="scope")");
    case Upright: return leaf("mi", box, R"( mathvariant="normal")");
    case Number: return leaf("mn", box);
    case Sign: return leaf("mo", box, box.text == "⟶" ? R"( lspace="1em" rspace="1em" class="scope")" : "");
    case Opening:
    case Tight: return leaf("mo", box, R"( lspace="0" rspace="0" stretchy="false")");
    case Word: return leaf("mo", box, R"( lspace=".4em" rspace=".4em")");
    case Space: return R"(<mspace width=".2em"></mspace>)";
    case Row: return around("mrow");
    case Fenced:
      return "<mrow>" + leaf("mo", box.parts[0], growing) + inMathml(box.parts[1]) + leaf("mo", box.parts[2], growing) +
             "</mrow>";
    case Fraction: return around("mfrac");
    case Root: return around("msqrt");
    case Subscript: return around("msub");
    case Superscript: return around("msup");
    case Scripts: return around("msubsup");
    case Limits: return around(box.parts.size() == 2 ? "munder" : "munderover");
    case Cases: return cases("</mtd><mtd>");
    case TallCases: return cases(R"(</mtd></mtr><mtr><mtd><mspace width="2em"></mspace>)");
  }
  __builtin_unreachable();
}

}  // namespace

std::string mathml(const Formula::Side& side) {
  // The empty rows act as operands, so that an operator at the start or end of a piece keeps its usual spacing.
  const std::string open = R"(<math displaystyle="true"><mrow></mrow>)";
  std::string markup;
  for (const Box& piece : piecesOf(side, widestInHtml)) {
    markup += (markup.empty() ? "" : "<wbr>") + open;
    for (const Box& part : piece.parts) markup += inMathml(part);
    markup += "<mrow></mrow></math>";
  }
  return markup;
}

}  // namespace camc::report
