// Diagnostics as text. Marks are sorted into excerpts, each a stretch of one source line short enough for a terminal.
// Whatever is printed passes through `printable`, so a file cannot send control codes to the terminal.
#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <tuple>

#include "compiler/source/diagnostics/diagnostic.h"
#include "compiler/source/diagnostics/unicode.h"

namespace camc::inline diagnostics {
namespace {

constexpr std::size_t excerptLength = 140;  // characters
constexpr std::size_t clippedLead = 50;     // characters kept before the first mark of a clipped line

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const auto character = unicode::characterAt(text, at);
    at += character.size;
    if (character.code == '\t') {
      result += "    ";
    } else {
      unicode::append(result, unicode::isInvisible(character.code) ? unicode::replacement : character.code);
    }
  }
  return result;
}

std::size_t printedWidth(std::string_view text) {
  const std::string shown = printable(text);
  std::size_t width = 0;
  for (std::size_t at = 0; at < shown.size();) {
    const auto character = unicode::characterAt(shown, at);
    width += unicode::displayWidth(character.code);
    at += character.size;
  }
  return width;
}

std::size_t stepForward(std::string_view text, std::size_t at, std::size_t characters) {
  for (; characters > 0 && at < text.size(); --characters) at += unicode::characterAt(text, at).size;
  return at;
}

std::size_t stepBack(std::string_view text, std::size_t at, std::size_t characters) {
  while (characters > 0 && at > 0) {
    if (!unicode::isContinuationByte(text[--at])) --characters;
  }
  return at;
}

struct Mark {
  Span span;
  std::string text;
  bool primary = false;
  int line = 0;
};

// Part of one line, and the marks that begin in it.
struct Excerpt {
  Span span;
  bool clippedLeft = false;
  bool clippedRight = false;
  std::vector<Mark> marks;
};

// In the order of printing: the diagnostic's own file first, and each file from top to bottom.
std::vector<Mark> marksOf(const Diagnostic& diagnostic, const Sources& sources) {
  std::vector<Mark> marks;
  if (diagnostic.span.known()) marks.push_back({diagnostic.span, "", true});
  for (const Label& label : diagnostic.labels) {
    if (!label.span.known()) continue;
    if (label.span == diagnostic.span && marks.front().text.empty()) {
      marks.front().text = label.text;
    } else {
      marks.push_back({label.span, label.text});
    }
  }
  for (Mark& mark : marks) {
    const auto size = static_cast<std::uint32_t>(sources.file(mark.span.file).text.size());
    mark.span.begin = std::min(mark.span.begin, size);
    mark.line = sources.position(mark.span.file, mark.span.begin).line;
  }
  std::ranges::stable_sort(marks, {}, [&](const Mark& mark) {
    return std::tuple(mark.span.file != diagnostic.span.file, mark.span.file, mark.span.begin);
  });
  return marks;
}

Excerpt excerptAround(const Mark& mark, const Sources& sources) {
  const std::string_view line = sources.line(mark.span.file, mark.line);
  const std::size_t lineStart = sources.file(mark.span.file).lineStarts[mark.line - 1];
  const bool fits = stepForward(line, 0, excerptLength) == line.size();
  const std::size_t from = fits ? 0 : stepBack(line, mark.span.begin - lineStart, clippedLead);
  const std::size_t to = stepForward(line, from, excerptLength);
  const Span span{mark.span.file, static_cast<std::uint32_t>(lineStart + from),
                  static_cast<std::uint32_t>(lineStart + to)};
  return {span, from > 0, to < line.size()};
}

std::vector<Excerpt> excerptsOf(const Diagnostic& diagnostic, const Sources& sources) {
  std::vector<Excerpt> excerpts;
  for (Mark& mark : marksOf(diagnostic, sources)) {
    const bool inLast = !excerpts.empty() && excerpts.back().span.file == mark.span.file &&
                        mark.span.begin + (excerpts.back().clippedRight ? 1 : 0) <= excerpts.back().span.end;
    if (!inLast) excerpts.push_back(excerptAround(mark, sources));
    excerpts.back().marks.push_back(std::move(mark));
  }
  return excerpts;
}

class Renderer {
 public:
  Renderer(const Diagnostic& diagnostic, const Sources& sources, bool colour)
      : diagnostic_(diagnostic), sources_(sources), colour_(colour), excerpts_(excerptsOf(diagnostic, sources)) {
    for (const Excerpt& excerpt : excerpts_) {
      gutter_ = std::max(gutter_, std::to_string(excerpt.marks.front().line).size());
    }
  }

  std::string run() && {
    writeHeading();
    FileId file = noFile;
    for (const Excerpt& excerpt : excerpts_) {
      if (excerpt.span.file != file) writePlace(excerpt);
      file = excerpt.span.file;
      if (!sources_.file(file).text.empty()) writeExcerpt(excerpt);
    }
    for (const Label& label : diagnostic_.labels) {
      if (!label.span.known()) writeRemark("note", label.text);
    }
    for (const std::string& note : diagnostic_.notes) writeRemark("note", note);
    for (const std::string& hint : diagnostic_.hints) writeRemark("hint", hint);
    return std::move(out_);
  }

 private:
  static constexpr std::string_view bold = "1";
  static constexpr std::string_view blue = "34";

  std::string_view severityStyle() const { return diagnostic_.severity == Severity::Error ? "1;31" : "1;33"; }
  std::string_view styleOf(const Mark& mark) const { return mark.primary ? severityStyle() : blue; }

  std::string painted(std::string_view style, std::string_view text) const {
    return colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
  }

  void writeRow(std::string_view number, std::string_view sign, std::string_view text) {
    out_ += painted(blue, fmt::format("{:>{}} {}", number, gutter_, sign));
    out_ += text.empty() ? "\n" : fmt::format(" {}\n", text);
  }

  void writeHeading() {
    const char* severity = diagnostic_.severity == Severity::Error ? "error" : "warning";
    out_ += painted(severityStyle(), fmt::format("{}[{}]", severity, diagnostic_.code));
    out_ += painted(bold, ": " + printable(diagnostic_.message)) + "\n";
  }

  void writePlace(const Excerpt& first) {
    const Span span = first.span.file == diagnostic_.span.file ? diagnostic_.span : first.marks.front().span;
    const Position place = sources_.position(span.file, span.begin);
    writeRow("", "┌─", fmt::format("{}:{}:{}", printable(sources_.file(span.file).name), place.line, place.column));
  }

  std::size_t columnOf(const Excerpt& excerpt, std::uint32_t offset) const {
    const Span before{excerpt.span.file, excerpt.span.begin, std::min(offset, excerpt.span.end)};
    return printedWidth(sources_.text(before)) + (excerpt.clippedLeft ? 1 : 0);
  }

  std::string underline(const Excerpt& excerpt) const {
    std::string row;
    for (const Mark& mark : excerpt.marks) {
      const std::size_t from = columnOf(excerpt, mark.span.begin);
      const std::size_t to = std::max(from + 1, columnOf(excerpt, mark.span.end));
      row.resize(std::max(row.size(), to), ' ');
      for (std::size_t at = from; at < to; ++at) row[at] = mark.primary || row[at] == '^' ? '^' : '-';
    }
    return row;
  }

  std::string paintedUnderline(std::string_view row) const {
    std::string result;
    while (!row.empty()) {
      const std::string_view run = row.substr(0, row.find_first_not_of(row.front()));
      result += run.front() == ' ' ? std::string(run) : painted(run.front() == '^' ? severityStyle() : blue, run);
      row.remove_prefix(run.size());
    }
    return result;
  }

  // The last mark's text is printed beside the underline, and the texts of the others below their marks.
  void writeExcerpt(const Excerpt& excerpt) {
    writeRow(std::to_string(excerpt.marks.front().line), "│",
             fmt::format("{}{}{}", excerpt.clippedLeft ? "…" : "", printable(sources_.text(excerpt.span)),
                         excerpt.clippedRight ? "…" : ""));
    const Mark& last = excerpt.marks.back();
    const bool beside = !last.text.empty() && std::ranges::none_of(excerpt.marks, [&](const Mark& mark) {
      return mark.span.end > last.span.end;
    });
    writeRow("", "│",
             paintedUnderline(underline(excerpt)) + (beside ? " " + painted(styleOf(last), printable(last.text)) : ""));
    for (const Mark& mark : excerpt.marks | std::views::reverse) {
      if (mark.text.empty() || (beside && &mark == &last)) continue;
      const std::string indent(columnOf(excerpt, mark.span.begin), ' ');
      writeRow("", "│", indent + painted(styleOf(mark), printable(mark.text)));
    }
  }

  void writeRemark(std::string_view title, std::string_view text) {
    std::size_t end = text.find('\n');
    writeRow("", "=", fmt::format("{}: {}", painted(bold, title), printable(text.substr(0, end))));
    while (end != std::string_view::npos) {
      text.remove_prefix(end + 1);
      end = text.find('\n');
      writeRow("", " ", std::string(title.size() + 2, ' ') + printable(text.substr(0, end)));
    }
  }

  const Diagnostic& diagnostic_;
  const Sources& sources_;
  bool colour_;
  std::vector<Excerpt> excerpts_;
  std::size_t gutter_ = 1;
  std::string out_;
};

}  // namespace

std::string render(const Diagnostic& diagnostic, const Sources& sources, bool colour) {
  return Renderer(diagnostic, sources, colour).run();
}

}  // namespace camc::inline diagnostics
