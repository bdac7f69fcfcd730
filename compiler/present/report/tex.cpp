#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "compiler/present/output/table.h"
#include "compiler/present/report/notation.h"
#include "compiler/source/diagnostics/unicode.h"

namespace camc::report {
namespace {

constexpr std::size_t widestInTex = 72;  // in characters, at the 12 points of pandoc's Word files

// Every sign that means something to TeX, or to a Markdown reader that knows no TeX, is written as a command.
std::string texText(std::string_view words, std::string_view font = "text") {
  static const std::map<char, std::string_view> commands{
      {'\\', "\\backslash "}, {'{', "\\{"},   {'}', "\\}"},       {'$', "\\$"},        {'%', "\\%"},
      {'&', "\\&"},           {'#', "\\#"},   {'~', "\\sim "},    {'^', "\\hat{\\;}"}, {'`', "\\grave{\\;}"},
      {'<', "\\lt "},         {'>', "\\gt "}, {'[', "\\lbrack "}, {']', "\\rbrack "},  {'*', "\\ast "}};
  std::string tex;
  std::string run;
  auto flush = [&] {
    if (!run.empty()) tex += fmt::format("\\{}{{{}}}", font, run);
    run.clear();
  };
  for (char character : output::printable(words)) {
    if (auto command = commands.find(character); command != commands.end()) {
      flush();
      tex += command->second;
    } else {
      run += character == '_' ? "\\_" : std::string(1, character);
    }
  }
  flush();
  return tex;
}

std::string texSign(const std::string& sign) {
  static const std::map<std::string, std::string> commands{
      {"−", "-"},         {"·", "\\cdot "},   {"≤", "\\le "},      {"≥", "\\ge "},
      {"≠", "\\ne "},     {"<", "\\lt "},     {">", "\\gt "},      {"∈", "\\in "},
      {"∑", "\\sum "},    {"∏", "\\prod "},   {"∫", "\\int "},     {"∼", "\\sim "},
      {"√", "\\surd "},   {"′", "'"},         {"{", "\\{"},        {"}", "\\}"},
      {"[", "\\lbrack "}, {"]", "\\rbrack "}, {"^", "\\hat{\\;}"}, {"⟶", "\\quad\\longrightarrow\\quad "}};
  auto command = commands.find(sign);
  return command == commands.end() ? sign : command->second;
}

// "1.5×10⁸".
std::string texNumber(const std::string& digits) {
  return digits.find_first_not_of("0123456789.") == std::string::npos ? digits : texText(digits);
}

std::string inTex(const Box& box) {
  auto part = [&](std::size_t i) { return inTex(box.parts[i]); };
  auto cases = [&](const char* between) {
    std::string rows;
    for (std::size_t i = 0; i < box.parts.size(); i += 2)
      rows += (i > 0 ? " \\\\ " : "") + part(i) + between + part(i + 1);
    return "\\begin{cases} " + rows + " \\end{cases}";
  };
  std::string tex;
  switch (box.shape) {
    using enum Box::Shape;
    case Name: return unicode::countCharacters(box.text) == 1 && box.text != "_" ? box.text : texText(box.text);
    case Scope:
    case Upright: return texText(box.text);
    case Number: return texNumber(box.text);
    case Sign:
    case Opening:
    case Tight: return texSign(box.text);
    case Word: return "\\;" + texText(box.text) + "\\;";
    case Space: return "\\,";
    case Row:
      for (const Box& each : box.parts) tex += inTex(each);
      return tex;
    case Fenced: return "\\left" + part(0) + part(1) + "\\right" + part(2);
    case Fraction: return "\\frac{" + part(0) + "}{" + part(1) + "}";
    case Root: return "\\sqrt{" + part(0) + "}";
    case Subscript: return "{" + part(0) + "}_{" + part(1) + "}";
    case Superscript: return "{" + part(0) + "}^{" + part(1) + "}";
    case Scripts: return part(0) + "_{" + part(1) + "}^{" + part(2) + "}";
    case Limits:
      tex = box.parts[0].shape == Sign ? part(0) : "\\" + box.parts[0].text;
      return tex + "_{" + part(1) + "}" + (box.parts.size() > 2 ? "^{" + part(2) + "}" : "");
    case Cases: return cases(" & ");
    case TallCases: return cases(" \\\\ \\qquad ");
  }
  __builtin_unreachable();
}

}  // namespace

std::vector<std::string> texLines(const Formula& formula, const std::string& place) {
  constexpr std::string_view blank = "\\text{\u00a0}";
  std::vector<std::string> lines{""};
  std::size_t width = 0;
  // A new line is started unless the next `needed` characters fit.
  auto put = [&](const std::string& tex, std::size_t own, std::size_t needed) {
    if (width > 0 && width + needed > widestInTex) {
      // LibreOffice marks an operator at either end of a line as a mistake, unless a blank stands for its operand.
      lines.back() += blank;
      lines.emplace_back(blank);
      width = 0;
    }
    lines.back() += tex;
    width += own;
  };
  for (const Formula::Side& side : formula.sides) {
    const std::vector<Box> pieces = piecesOf(side, widestInTex);
    // The first side after a name stays with it if it can. Any other goes to a new line rather than be cut.
    std::size_t whole = 0;
    for (const Box& piece : pieces) whole += piece.width;
    const bool followsName = &side == &formula.sides.front() + 1 && side.relation != "⟶";
    for (const Box& piece : pieces)
      put(inTex(piece), piece.width, &piece == &pieces.front() && !followsName ? whole : piece.width);
  }
  auto putWords = [&](const char* before, std::string_view words, const char* font) {
    const std::size_t own = unicode::countCharacters(words) + 2;
    if (!words.empty()) put(before + texText(words, font), own, own);
  };
  putWords("=", formula.result, "textbf");
  putWords("\\;", formula.remark, "text");
  if (formula.holds) putWords("\\quad ", *formula.holds ? "\u00a0\u00a0holds" : "\u00a0\u00a0FAILS", "textbf");
  if (!place.empty()) putWords("\\qquad ", "\u00a0\u00a0(" + place + ")", "text");
  return lines;
}

}  // namespace camc::report
