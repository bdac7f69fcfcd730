// Finds where statements begin and end. A mistake must not swallow the statements after it. So brackets are paired
// first, and only one that is closed lets a statement go on over a line end. An unclosed block ends where its
// indentation does.
#include "compiler/source/syntax/limits.h"
#include "compiler/source/syntax/tokenize.h"

namespace camc::syntax {
namespace {

using enum TokenKind;

struct Pairing {
  std::vector<bool> closed;  // by token, for `(` and `[`
  std::size_t missingBraces = 0;
};

Pairing pairBrackets(const Tokens& tokens) {
  Pairing pairing{std::vector<bool>(tokens.size())};
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (tokens.is(at, OpenRound, OpenSquare)) open.push_back(at);
    if (tokens.is(at, CloseRound, CloseSquare) && !open.empty()) {
      pairing.closed[open.back()] = true;
      open.pop_back();
    }
    if (tokens.is(at, OpenBrace, CloseBrace, UnclosedText)) open.clear();
    if (tokens.is(at, OpenBrace)) ++pairing.missingBraces;
    if (tokens.is(at, CloseBrace) && pairing.missingBraces > 0) --pairing.missingBraces;
  }
  return pairing;
}

class StatementMarker {
 public:
  StatementMarker(const Tokens& tokens, Diagnostics& diagnostics)
      : in_(tokens), diagnostics_(diagnostics), firstDiagnostic_(diagnostics.size()), pairing_(pairBrackets(tokens)) {}

  std::vector<Token> run() && {
    out_.reserve(in_.size() + in_.size() / 2);
    for (std::size_t at = 0; at < in_.size(); ++at) {
      if (in_.startsLine(at)) startLine(at);
      take(at);
    }
    while (!blocks_.empty()) closeUnclosedBlock();
    endStatement();
    return std::move(out_);
  }

 private:
  struct Block {
    std::size_t opening = 0;
    std::size_t indent = 0;  // of the line that opens it
    bool indented = true;    // whether its statements stand further in than that
  };

  // What is known of the statement being read.
  struct Progress {
    std::size_t first = 0;
    std::size_t indent = 0;
    bool isDefinition = false;
    std::size_t closedBrackets = 0;  // open at this point, and closed later
    std::size_t unclosedBrackets = 0;
    bool inType = false;
  };

  void startLine(std::size_t at) {
    const std::uint32_t begin = in_.list[at].begin;
    indent_ = begin - (in_.source.substr(0, begin).rfind('\n') + 1);
    if (statement_ && !continuesLine(at)) endStatement();
    if (statement_ || blocks_.empty()) return;
    if (at == blocks_.back().opening + 1 && indent_ <= blocks_.back().indent) blocks_.back().indented = false;
    while (pairing_.missingBraces > 0 && !blocks_.empty() && isOutside(blocks_.back(), at)) closeUnclosedBlock();
  }

  bool isOutside(const Block& block, std::size_t at) const {
    return block.indented && (in_.is(at, CloseBrace) ? indent_ < block.indent : indent_ <= block.indent);
  }

  bool looksLikeStatement(std::size_t at) const {
    if (isDefinitionAt(in_, at)) return !statement_->inType;
    return in_.is(at, Word) && in_.is(at + 1, Word, Text) && !in_.startsLine(at + 1) && in_.text(at + 1) != "step";
  }

  bool continuesLine(std::size_t at) const {
    if (statement_->closedBrackets > 0 || in_.is(at, Then, Else, OpenBrace)) return true;
    if (in_.is(at - 1, UnclosedText)) return false;
    if (statement_->unclosedBrackets > 0) {
      const bool namedArgument = in_.is(at - 1, Comma, OpenRound) && isDefinitionAt(in_, at);
      return namedArgument || !looksLikeStatement(at);
    }
    if (in_.is(at, Where)) return in_.text(statement_->first) == "input" && indent_ > statement_->indent;
    const bool afterLabel = in_.is(at - 1, Colon) && in_.is(at - 2, Text);
    const bool unfinished = isBinaryOperator(in_.kind(at - 1)) || afterLabel ||
                            in_.is(at - 1, Comma, Assign, Then, Else, Tilde, Dots, Bar, Foreign);
    return unfinished && !looksLikeStatement(at);
  }

  void take(std::size_t at) {
    if (in_.is(at, Semicolon) && (!statement_ || statement_->closedBrackets == 0)) {
      endStatement(in_.span(at));
    } else if (isCommaBetweenStatements(at)) {
      report(error("missing-separator", in_.span(at), "statements are not separated by commas")
                 .hint(in_.startsLine(at + 1) ? "remove this comma" : "write `;`, or start a new line")
                 .fix(in_.span(at), in_.startsLine(at + 1) ? "" : ";"));
      endStatement(in_.span(at));
    } else if (in_.is(at, CloseBrace)) {
      takeCloseBrace(at);
    } else {
      if (in_.is(at - 1, CloseBrace) && in_.is(at, Word)) endStatement();
      extendStatement(at);
    }
  }

  bool isCommaBetweenStatements(std::size_t at) const {
    if (!in_.is(at, Comma) || !statement_ || statement_->closedBrackets + statement_->unclosedBrackets > 0)
      return false;
    const bool finished = in_.is(at - 1, CloseBrace) || statement_->isDefinition;
    return finished && (looksLikeStatement(at + 1) || in_.is(at + 1, CloseBrace, None));
  }

  void extendStatement(std::size_t at) {
    if (!statement_) {
      out_.push_back({Begin, false, in_.list[at].begin, in_.list[at].begin});
      statement_ = Progress{at, indent_, isDefinitionAt(in_, at)};
    }
    out_.push_back(in_.list[at]);
    if (in_.is(at, OpenRound, OpenSquare)) {
      ++(pairing_.closed[at] ? statement_->closedBrackets : statement_->unclosedBrackets);
    } else if (in_.is(at, CloseRound, CloseSquare) && statement_->closedBrackets > 0) {
      --statement_->closedBrackets;
    } else if (in_.is(at, Colon, Assign, Tilde, Where, Comma)) {
      statement_->inType = in_.is(at, Colon) && !in_.is(at - 1, Text);
    } else if (in_.is(at, OpenBrace)) {
      blocks_.push_back({at, indent_});
      statement_.reset();
    }
  }

  void takeCloseBrace(std::size_t at) {
    endStatement();
    if (blocks_.empty()) {
      report(error("unmatched-bracket", in_.span(at), "this `}` closes no block")
                 .hint("remove it, or add the `{` that is missing above"));
      return;
    }
    closeBlock(in_.list[at]);
  }

  void closeBlock(Token brace) {
    out_.push_back(brace);
    statement_ = Progress{blocks_.back().opening};
    blocks_.pop_back();
  }

  void closeUnclosedBlock() {
    endStatement();
    // An unclosed quote swallows the rest of its line, a closing brace too. The quote is reported, so the brace is not.
    const Token last = out_[out_.size() - 2];
    const bool inText =
        last.kind == UnclosedText && in_.text({in_.file, last.begin, last.end}).find('}') != std::string_view::npos;
    const Span end{in_.file, out_.back().end, out_.back().end};
    if (!inText && !hasReportedEnough()) {
      report(error("unclosed-bracket", in_.span(blocks_.back().opening), "this `{` is never closed")
                 .label(end, "the block seems to end here")
                 .hint("add `}` after the block's last statement"));
    }
    closeBlock({CloseBrace, false, end.begin, end.end});
    endStatement();
    if (pairing_.missingBraces > 0) --pairing_.missingBraces;
  }

  void endStatement(Span separator) {
    if (statement_) out_.push_back({End, false, separator.begin, separator.end});
    statement_.reset();
  }

  void endStatement() {
    if (statement_) endStatement({in_.file, out_.back().end, out_.back().end});
  }

  bool hasReportedEnough() const { return diagnostics_.size() - firstDiagnostic_ > maxErrors; }

  void report(const Diagnostic& diagnostic) {
    if (!hasReportedEnough()) diagnostics_.push_back(diagnostic);
  }

  const Tokens& in_;
  Diagnostics& diagnostics_;
  std::size_t firstDiagnostic_;
  Pairing pairing_;
  std::vector<Token> out_;
  std::vector<Block> blocks_;
  std::optional<Progress> statement_;
  std::size_t indent_ = 0;
};

}  // namespace

void markStatements(Tokens& tokens, Diagnostics& diagnostics) {
  tokens.list = StatementMarker(tokens, diagnostics).run();
}

}  // namespace camc::syntax
