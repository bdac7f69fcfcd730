#include "compiler/source/syntax/recognizer.h"

#include "compiler/source/syntax/limits.h"
#include "compiler/source/syntax/mistakes.h"

namespace camc::syntax {

static_assert(static_cast<std::size_t>(TokenKind::Begin) == Cam::BEGIN);
static_assert(static_cast<std::size_t>(TokenKind::CloseBrace) == Cam::CLOSE_BRACE);

// One of our tokens as ANTLR sees it. Only its type and its index are ever used.
class TokenView final : public antlr4::Token {
 public:
  TokenView(std::size_t type, std::size_t index) : type_(type), index_(index) {}

  std::size_t getType() const override { return type_; }
  std::size_t getTokenIndex() const override { return index_; }
  std::size_t getChannel() const override { return DEFAULT_CHANNEL; }
  std::size_t getLine() const override { return 0; }
  std::size_t getCharPositionInLine() const override { return 0; }
  std::size_t getStartIndex() const override { return 0; }
  std::size_t getStopIndex() const override { return 0; }
  std::string getText() const override { return {}; }
  std::string toString() const override { return {}; }
  antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  antlr4::CharStream* getInputStream() const override { return nullptr; }

 private:
  std::size_t type_;
  std::size_t index_;
};

class Stream final : public antlr4::TokenStream {
 public:
  explicit Stream(const Tokens& tokens) {
    views_.reserve(tokens.size() + 1);
    for (const Token& token : tokens.list) views_.emplace_back(static_cast<std::size_t>(token.kind), views_.size());
    views_.emplace_back(antlr4::Token::EOF, views_.size());
  }

  antlr4::Token* get(std::size_t index) const override { return &views_[std::min(index, views_.size() - 1)]; }
  antlr4::Token* LT(ssize_t ahead) override { return get(ahead > 0 ? at_ + ahead - 1 : at_ + ahead); }
  std::size_t LA(ssize_t ahead) override { return static_cast<TokenView*>(LT(ahead))->getType(); }
  void consume() override { ++at_; }
  void seek(std::size_t index) override { at_ = index; }
  std::size_t index() override { return at_; }
  std::size_t size() override { return views_.size(); }
  ssize_t mark() override { return 0; }
  void release(ssize_t /*marker*/) override {}
  antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  std::string getSourceName() const override { return {}; }
  std::string getText() override { return {}; }
  std::string getText(const antlr4::misc::Interval& /*interval*/) override { return {}; }
  std::string getText(antlr4::RuleContext* /*rule*/) override { return {}; }
  std::string getText(antlr4::Token* /*start*/, antlr4::Token* /*stop*/) override { return {}; }

 private:
  mutable std::vector<TokenView> views_;
  std::size_t at_ = 0;
};

bool isStatement(const antlr4::RuleContext& rule) {
  const std::size_t index = rule.getRuleIndex();
  return index == Cam::RuleStatement || index == Cam::RuleLocal || index == Cam::RulePlotted;
}

antlr4::ParserRuleContext* parentOf(const antlr4::ParserRuleContext& rule) {
  return static_cast<antlr4::ParserRuleContext*>(rule.parent);
}

class TooDeep : public antlr4::RecognitionException {
 public:
  explicit TooDeep(antlr4::Parser& parser)
      : RecognitionException(&parser, parser.getInputStream(), parser.getContext(), parser.getCurrentToken()) {}
};

// Stops at `maxNesting`, before the stack can overflow. Every recursion in the grammar passes through a counted rule.
class DepthLimitedParser final : public Cam {
 public:
  using Cam::Cam;

  void enterRule(antlr4::ParserRuleContext* rule, std::size_t state, std::size_t ruleIndex) override {
    while (!levels_.empty() && levels_.back()->stop != nullptr) levels_.pop_back();
    const bool nested = (ruleIndex == RuleFactor || ruleIndex == RuleComparison) && _ctx->getRuleIndex() == ruleIndex;
    if (nested || ruleIndex == RuleExpression || ruleIndex == RuleBlock || ruleIndex == RuleTypeProduct) {
      if (levels_.size() > maxNesting) throw TooDeep(*this);
      levels_.push_back(rule);
    }
    Cam::enterRule(rule, state, ruleIndex);
  }

  void dropTree() {
    levels_.clear();
    _tracker.reset();
  }

 private:
  std::vector<antlr4::ParserRuleContext*> levels_;  // the counted rules; one that has ended has its `stop` set
};

class StatementRecovery final : public antlr4::ANTLRErrorStrategy {
 public:
  StatementRecovery(const Tokens& tokens, Diagnostics& diagnostics)
      : tokens_(tokens), diagnostics_(diagnostics), firstDiagnostic_(diagnostics.size()) {}

  void reset(antlr4::Parser* /*parser*/) override {}
  void sync(antlr4::Parser* /*parser*/) override {}
  void reportMatch(antlr4::Parser* /*parser*/) override {}
  bool inErrorRecoveryMode(antlr4::Parser* /*parser*/) override { return false; }
  antlr4::Token* recoverInline(antlr4::Parser* parser) override { throw antlr4::InputMismatchException(parser); }

  // Called by every rule that the exception passes through.
  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& exception) override {
    if (unwinding_ || hasGivenUp()) return;
    unwinding_ = true;
    if (dynamic_cast<const TooDeep*>(&exception) != nullptr) {
      diagnostics_.push_back(tooDeep(tokens_.span(exception.getOffendingToken()->getTokenIndex())));
    } else {
      diagnostics_.push_back(diagnose(tokens_, failureOf(*parser, exception)));
    }
  }

  void recover(antlr4::Parser* parser, std::exception_ptr exception) override {
    const antlr4::ParserRuleContext& rule = *parser->getContext();
    const bool resumesHere = hasGivenUp() ? rule.parent == nullptr : isStatement(rule);
    if (!resumesHere) std::rethrow_exception(exception);
    unwinding_ = false;
    parser->getInputStream()->seek(endOfStatement(tokens_, firstToken(rule)) + 1);
  }

 private:
  bool hasGivenUp() const { return diagnostics_.size() - firstDiagnostic_ > maxErrors; }

  static Failure failureOf(antlr4::Parser& parser, const antlr4::RecognitionException& exception) {
    Failure failure{.at = exception.getOffendingToken()->getTokenIndex()};
    antlr4::ParserRuleContext* rule = parser.getContext();
    failure.inParameters = rule->getRuleIndex() == Cam::RuleParameters;
    for (; !isStatement(*rule); rule = parentOf(*rule)) {
      if (rule->getRuleIndex() == Cam::RuleType) failure.inType = true;
    }
    failure.first = firstToken(*rule) + 1;
    if (rule->getRuleIndex() == Cam::RuleLocal) failure.block = TokenKind::Fn;
    if (rule->getRuleIndex() == Cam::RulePlotted) failure.block = TokenKind::Plot;
    for (const auto type : parser.getExpectedTokens().toList()) {
      if (type > 0) failure.expected.push_back(static_cast<TokenKind>(type));
    }
    return failure;
  }

  const Tokens& tokens_;
  Diagnostics& diagnostics_;
  std::size_t firstDiagnostic_;
  bool unwinding_ = false;
};

struct Recognizer::State {
  explicit State(const Tokens& tokens) : stream(tokens), parser(&stream) {}

  Stream stream;
  DepthLimitedParser parser;
};

Recognizer::Recognizer(const Tokens& tokens, Diagnostics& diagnostics) : state_(std::make_unique<State>(tokens)) {
  state_->parser.removeErrorListeners();
  state_->parser.setErrorHandler(std::make_shared<StatementRecovery>(tokens, diagnostics));
  state_->parser.getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(antlr4::atn::PredictionMode::SLL);
}

Recognizer::~Recognizer() = default;

Cam::StatementContext& Recognizer::statementAt(std::size_t at) {
  state_->parser.dropTree();
  state_->parser.setState(antlr4::atn::ATNState::INVALID_STATE_NUMBER);
  state_->stream.seek(at);
  return *state_->parser.statement();
}

}  // namespace camc::syntax
