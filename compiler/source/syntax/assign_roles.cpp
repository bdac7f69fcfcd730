#include "compiler/source/syntax/tokenize.h"

namespace camc::syntax {
namespace {

using enum TokenKind;

bool isWholeNumber(std::string_view written) { return written.find_first_of(".eE") == std::string_view::npos; }

class RoleAssigner {
 public:
  explicit RoleAssigner(Tokens& tokens) : in_(tokens) {}

  std::vector<Token> run() && {
    out_.reserve(in_.size());
    for (std::size_t at = 0; at < in_.size();) {
      if (isStep(at)) {
        out_.push_back(withKind(at++, Step));
        inRange_ = false;
      } else if (!takeUnit(at)) {
        out_.push_back(withKind(at, roleOf(at)));
        follow(at++);
      }
    }
    return std::move(out_);
  }

 private:
  Token withKind(std::size_t at, TokenKind kind) const {
    Token token = in_.list[at];
    token.kind = kind;
    return token;
  }

  TokenKind previous() const { return out_.empty() ? None : out_.back().kind; }
  TokenKind enclosing() const { return blocks_.empty() ? None : blocks_.back(); }

  // Keeps track of the blocks and the range that the token at `at` is in.
  void follow(std::size_t at) {
    if (in_.is(at - 1, Begin)) opener_ = previous();
    switch (in_.kind(at)) {
      case Begin: inRange_ = false; break;
      case Dots: inRange_ = true; break;
      case OpenBrace: blocks_.push_back(opener_); break;
      case CloseBrace: blocks_.pop_back(); break;
      default: break;
    }
  }

  bool isStep(std::size_t at) const {
    return inRange_ && in_.is(at, Word) && in_.text(at) == "step" && endsOperand(previous()) &&
           (beginsOperand(in_.kind(at + 1)) ||
            in_.is(at + 1, Minus, Plus, MalformedNumber, End, CloseRound, CloseSquare));
  }

  bool takeUnit(std::size_t& at) {
    const bool afterLiteral = previous() == Number || previous() == CloseSquare;
    if (previous() != Arrow && (!afterLiteral || in_.is(at, OpenRound) || in_.startsLine(at))) return false;
    auto unit = readUnit(in_, at);
    if (!unit) return false;
    out_.push_back({Units, false, unit->span.begin, unit->span.end, static_cast<std::uint32_t>(in_.units.size())});
    in_.units.push_back(std::move(*unit));
    return true;
  }

  TokenKind roleOf(std::size_t at) const {
    if (in_.is(at - 1, Begin)) return roleAtStart(at);
    switch (in_.kind(at)) {
      case Word:
        if (previous() == Native && in_.text(at) == "fn") return Fn;
        if (previous() == Use && in_.text(at) == "us_units") return Text;  // in the place of a file's name
        return in_.is(at - 1, OpenRound, Comma) && in_.is(at + 1, Assign) ? Target : Word;
      case In:
      case UnitSign: return previous() == UnitWord ? Word : in_.kind(at);
      case Text: return in_.is(at + 1, Colon) ? Label : Text;
      case Comma: return roleOfComma(at);
      case Dot: return previous() == Units || previous() == Number ? DotAfterLiteral : Dot;
      case OpenSquare: return previous() == Number ? BracketAfterNumber : OpenSquare;
      case Plus: return isTolerance(at) ? Foreign : Plus;
      default: return in_.kind(at);
    }
  }

  TokenKind roleAtStart(std::size_t at) const {
    if (in_.is(at, Plus, Minus) && in_.startsLine(at) && in_.is(at - 2, End)) return LeadingSign;
    if (!in_.is(at, Word)) return in_.kind(at);
    if (isDefinitionAt(in_, at)) return Target;
    if (enclosing() == Fn) return Word;
    if (enclosing() == Plot) return Head;
    if (const TokenKind kind = keyword(in_.text(at), Use, Vary); kind != Word) return kind;
    // `plot` is a keyword only before a text, which no instance has there. So a kind may still be called `plot`.
    if (in_.text(at) == "plot" && in_.is(at + 1, Text)) return Plot;
    return in_.is(at + 1, Word) && in_.is(at + 2, OpenBrace, Like) ? Head : Word;
  }

  // `5 +- 0.1` is meant as a tolerance, but would be read as 4.9.
  bool isTolerance(std::size_t at) const {
    return in_.is(at + 1, Minus) && in_.touchesPrevious(at + 1) && endsOperand(previous()) &&
           !(in_.touchesPrevious(at) && in_.touchesPrevious(at + 2));
  }

  bool isTightComma(std::size_t at) const {
    return in_.is(at, Comma) && in_.touchesPrevious(at) && in_.touchesPrevious(at + 1) &&
           !in_.is(at + 1, CloseRound, CloseSquare);
  }

  // `1,5` could be one number. In `1,2,3` the commas can only be separators, unless zeros show groups of digits.
  TokenKind roleOfComma(std::size_t at) const {
    if (in_.is(at + 1, CloseRound, CloseSquare)) return LastComma;
    if (!isTightComma(at) || previous() != Number || !in_.is(at + 1, Number)) return Comma;
    if (!isWholeNumber(in_.text(at - 1))) return Comma;
    const std::string_view right = in_.text(at + 1);
    if (right.size() > 1 && right[0] == '0' && right[1] >= '0' && right[1] <= '9') return DecimalComma;
    const bool inRun = isTightComma(at + 2) || isTightComma(in_.is(at - 2, Minus) ? at - 3 : at - 2);
    return inRun || right.find('.') != std::string_view::npos ? Comma : DecimalComma;
  }

  Tokens& in_;
  std::vector<Token> out_;
  std::vector<TokenKind> blocks_;  // the first token of each statement whose block is open
  TokenKind opener_ = None;
  bool inRange_ = false;
};

}  // namespace

void assignRoles(Tokens& tokens) { tokens.list = RoleAssigner(tokens).run(); }

}  // namespace camc::syntax
