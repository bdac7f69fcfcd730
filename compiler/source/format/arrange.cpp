#include <algorithm>

#include "compiler/source/format/layout.h"

namespace camc::format {
namespace {

using syntax::Tokens;
using enum syntax::TokenKind;

bool isSign(const Tokens& tokens, std::size_t at) {
  return tokens.is(at, Minus, Plus) && !syntax::endsOperand(tokens.kind(at - 1));
}

// Whether a space goes before the token at `at`, when it follows another of its statement on the same line.
bool hasSpaceBefore(const Tokens& tokens, std::size_t at) {
  if (tokens.is(at, Superscript)) return tokens.is(at - 1, Superscript);
  if (tokens.is(at, Comma, LastComma, Colon, Dot, Prime, Caret, CloseRound, CloseSquare)) return false;
  if (tokens.is(at - 1, OpenRound, OpenSquare, Dot, Caret) || isSign(tokens, at - 1)) return false;
  if (tokens.is(at, OpenRound, OpenSquare)) return !syntax::endsOperand(tokens.kind(at - 1));
  if (tokens.is(at, CloseBrace)) return !tokens.is(at - 1, OpenBrace);
  return !(tokens.is(at - 1, Number) && tokens.text(at) == "°");
}

// By token: whether a brace belongs to a block that is laid out over several lines.
std::vector<bool> tallBlocks(const Tokens& tokens) {
  std::vector<bool> tall(tokens.size());
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (tokens.is(at, OpenBrace)) open.push_back(at);
    if (!tokens.is(at, CloseBrace)) continue;
    const std::string_view block = tokens.text(tokens.span(open.back(), at));
    const bool empty = open.back() + 1 == at && block.find('#') == std::string_view::npos;
    tall[at] = tall[open.back()] = !empty && block.find('\n') != std::string_view::npos;
    open.pop_back();
  }
  return tall;
}

class Arranger {
 public:
  explicit Arranger(const Tokens& tokens) : tokens_(tokens), tall_(tallBlocks(tokens)) {}

  std::vector<Line> run() && {
    for (std::size_t at = 0; at < tokens_.size(); ++at) {
      if (!tokens_.is(at, Begin, End) && !isNeedlessComma(at)) place(at);
    }
    placeComments(static_cast<std::uint32_t>(tokens_.source.size()), 0);
    return std::move(lines_);
  }

 private:
  bool isNeedlessComma(std::size_t at) const { return tokens_.is(at, LastComma) && !tokens_.startsLine(at + 1); }

  std::size_t lineEndsBefore(std::uint32_t offset) const {
    return std::ranges::count(tokens_.source.substr(placed_, offset - placed_), '\n');
  }

  // The level of a line that starts with the token at `at`, or of a comment above it.
  std::size_t innerLevel(std::size_t at) const {
    if (!brackets_.empty()) return brackets_.back() + 1;
    return blocks_ + (tokens_.is(at - 1, Begin) || tokens_.is(at, OpenBrace, CloseBrace) ? 0 : 1);
  }

  std::size_t levelOf(std::size_t at) const {
    return innerLevel(at) - (tokens_.is(at, CloseRound, CloseSquare, CloseBrace) ? 1 : 0);
  }

  void startLine(std::size_t level, bool afterGap) {
    const bool opensSomething = lines_.empty() || lines_.back().code.ends_with('{');
    if (afterGap && !opensSomething) lines_.emplace_back();
    lines_.push_back({level});
  }

  void placeComments(std::uint32_t before, std::size_t level) {
    for (; comment_ < tokens_.comments.size() && tokens_.comments[comment_].begin < before; ++comment_) {
      const Span comment = tokens_.comments[comment_];
      const std::size_t lineEnds = lineEndsBefore(comment.begin);
      if (lineEnds > 0 || lines_.empty()) startLine(level, lineEnds > 1);
      lines_.back().comment = commentText(tokens_.text(comment));
      placed_ = comment.end;
    }
  }

  bool startsLine(std::size_t at, std::size_t lineEnds) const {
    if (lines_.empty() || !lines_.back().comment.empty()) return true;
    if (tokens_.is(at, OpenBrace)) return false;
    if (tokens_.is(at, CloseBrace)) return tall_[at];
    const bool opensTallBlock = tokens_.is(at - 1, Begin) && tokens_.is(at - 2, OpenBrace) && tall_[at - 2];
    return lineEnds > 0 || opensTallBlock;
  }

  void place(std::size_t at) {
    const Span span = tokens_.span(at);
    placeComments(span.begin, innerLevel(at));
    const std::size_t lineEnds = lineEndsBefore(span.begin);
    if (startsLine(at, lineEnds)) {
      startLine(levelOf(at), lineEnds > 1 && !tokens_.is(at, CloseBrace));
    } else if (tokens_.is(at - 1, Begin)) {
      lines_.back().code += tokens_.is(at - 2, End) ? "; " : " ";
    } else if (hasSpaceBefore(tokens_, at)) {
      lines_.back().code += ' ';
    }
    lines_.back().code += tokens_.text(at);
    placed_ = span.end;

    if (tokens_.is(at, OpenRound, OpenSquare)) brackets_.push_back(lines_.back().level);
    if (tokens_.is(at, CloseRound, CloseSquare)) brackets_.pop_back();
    if (tokens_.is(at, OpenBrace)) ++blocks_;
    if (tokens_.is(at, CloseBrace)) --blocks_;
  }

  const Tokens& tokens_;
  std::vector<bool> tall_;
  std::vector<Line> lines_;
  std::vector<std::size_t> brackets_;  // the level of the line that opened each
  std::size_t blocks_ = 0;
  std::size_t comment_ = 0;   // the index of the next comment to place
  std::uint32_t placed_ = 0;  // the source offset up to which text has been put into `lines_`
};

}  // namespace

std::vector<Line> arrange(const Tokens& tokens) { return Arranger(tokens).run(); }

}  // namespace camc::format
