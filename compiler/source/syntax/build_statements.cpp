#include "compiler/source/syntax/build_statements.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "compiler/source/syntax/build_expression.h"
#include "compiler/source/syntax/limits.h"
#include "compiler/source/syntax/literals.h"

namespace camc::syntax {
namespace {

using antlr4::ParserRuleContext;

class StatementBuilder {
 public:
  StatementBuilder(const Tokens& tokens, Diagnostics& diagnostics)
      : tokens_(tokens), diagnostics_(diagnostics), expressions_(tokens, diagnostics) {}

  // `rule` is the grammar's `statement`, `local` or `plotted`. Each is a BEGIN, one inner rule and an END.
  Statement build(ParserRuleContext& rule) {
    if (rule.exception) return broken(firstToken(rule) + 1, lastToken(rule) - 1);
    auto& content = childAt<ParserRuleContext>(rule, 1);
    Statement statement{.span = expressions_.spanOf(content)};
    fillFromAny(statement, content);
    return statement;
  }

  // Keeps the name that the statement was to define, so that its uses are not reported as well.
  Statement broken(std::size_t first, std::size_t last) const {
    Statement statement{.span = tokens_.span(first, last)};
    using enum TokenKind;
    if (tokens_.is(first, Native)) ++first;
    const bool declares = tokens_.is(first, Input, Fn, Kind, UnitWord, Dimension, Head);
    const bool seemsToDeclare = tokens_.is(first, Word) && tokens_.is(first + 1, Word) &&
                                (tokens_.is(first + 2, Assign) || tokens_.is(last, CloseBrace));
    if (!declares && !seemsToDeclare && tokens_.is(first + 1, Word)) return statement;
    if (declares || seemsToDeclare) {
      statement.head = expressions_.nameAt(first++);
    }
    if (tokens_.is(first, Target, Word)) statement.path = pathAt(first);
    return statement;
  }

 private:
  template <typename Rule>
  void fillFrom(Statement& statement, ParserRuleContext& rule) {
    fill(statement, static_cast<Rule&>(rule));
  }

  void fillFromAny(Statement& statement, ParserRuleContext& rule) {
    switch (rule.getRuleIndex()) {
      case Cam::RuleDefinition: return fillFrom<Cam::DefinitionContext>(statement, rule);
      case Cam::RuleInput: return fillFrom<Cam::InputContext>(statement, rule);
      case Cam::RuleCondition: return fillFrom<Cam::ConditionContext>(statement, rule);
      case Cam::RuleClaim: return fillFrom<Cam::ClaimContext>(statement, rule);
      case Cam::RuleGoal: return fillFrom<Cam::GoalContext>(statement, rule);
      case Cam::RuleShow: return fillFrom<Cam::ShowContext>(statement, rule);
      case Cam::RuleUse: return fillFrom<Cam::UseContext>(statement, rule);
      case Cam::RuleUnit: return fillFrom<Cam::UnitContext>(statement, rule);
      case Cam::RuleDimension: return fillFrom<Cam::DimensionContext>(statement, rule);
      case Cam::RuleFunction: return fillFrom<Cam::FunctionContext>(statement, rule);
      case Cam::RuleNativeFunction: return fillFrom<Cam::NativeFunctionContext>(statement, rule);
      case Cam::RuleKind: return fillFrom<Cam::KindContext>(statement, rule);
      case Cam::RuleInstance: return fillFrom<Cam::InstanceContext>(statement, rule);
      case Cam::RuleSweep: return fillFrom<Cam::SweepContext>(statement, rule);
      case Cam::RuleVary: return fillFrom<Cam::VaryContext>(statement, rule);
      case Cam::RulePlot: return fillFrom<Cam::PlotContext>(statement, rule);
      case Cam::RuleMark: return fillFrom<Cam::MarkContext>(statement, rule);
      default: throw std::logic_error("the grammar has a statement that the tree lacks");
    }
  }

  Name nameOf(antlr4::tree::TerminalNode* word) const { return expressions_.nameAt(tokenOf(word)); }

  std::optional<Name> textOf(antlr4::tree::TerminalNode* text) const {
    if (text == nullptr) return std::nullopt;
    return expressions_.textAt(tokenOf(text));
  }

  std::vector<Name> pathAt(std::size_t at) const {
    std::vector<Name> path{expressions_.nameAt(at)};
    for (; tokens_.is(at + 1, TokenKind::Dot) && tokens_.is(at + 2, TokenKind::Word); at += 2) {
      path.push_back(expressions_.nameAt(at + 2));
    }
    return path;
  }

  template <typename Rule>
  auto optional(Rule* rule) -> std::optional<decltype(std::declval<ExpressionBuilder>().build(*rule))> {
    if (rule == nullptr) return std::nullopt;
    return expressions_.build(*rule);
  }

  std::optional<Unit> unitOf(Cam::ShownInContext* rule) const {
    if (rule == nullptr) return std::nullopt;
    return expressions_.unitAt(lastToken(*rule));
  }

  std::optional<Unknown> unknownOf(Cam::UnknownContext* rule) {
    if (rule == nullptr) return std::nullopt;
    std::optional<Expr> source = optional(rule->source());
    Unknown unknown{.span = expressions_.spanOf(*rule), .near = optional(rule->expression())};
    if (source && source->kind == ExprKind::Range && source->operands.size() == 2) {
      unknown.low = std::move(source->operands[0]);
      unknown.high = std::move(source->operands[1]);
    } else {
      unknown.among = std::move(source);
    }
    return unknown;
  }

  Condition conditionOf(Cam::ConditionContext& rule) {
    return {textOf(rule.LABEL()).value_or(Name{}).text, expressions_.build(*rule.expression())};
  }

  std::vector<Item> itemsOf(const std::vector<Cam::ItemContext*>& rules) {
    std::vector<Item> items;
    items.reserve(rules.size());
    for (auto* item : rules) items.push_back({expressions_.build(*item->expression()), unitOf(item->shownIn())});
    return items;
  }

  template <typename Rule>
  std::vector<Statement> bodyOf(const std::vector<Rule*>& rules) {
    std::vector<Statement> body;
    body.reserve(rules.size());
    for (Rule* rule : rules) body.push_back(build(*rule));
    return body;
  }

  std::vector<Statement> parametersOf(Cam::ParametersContext& rule) {
    std::vector<Statement> parameters;
    for (auto* each : rule.parameter()) {
      Statement parameter{.kind = StatementKind::Input, .span = expressions_.spanOf(*each)};
      parameter.path = pathAt(firstToken(*each));
      parameter.type = optional(each->type());
      parameter.value = optional(each->expression());
      for (auto* condition : each->condition()) parameter.conditions.push_back(conditionOf(*condition));
      parameters.push_back(std::move(parameter));
    }
    return parameters;
  }

  void fill(Statement& statement, Cam::DefinitionContext& rule) {
    statement.path = pathAt(firstToken(rule));
    statement.type = optional(rule.type());
    statement.value = optional(rule.expression());
    statement.unknown = unknownOf(rule.unknown());
    statement.shownIn = unitOf(rule.shownIn());
    const bool isRandom = rule.getToken(Cam::TILDE, 0) != nullptr;
    statement.kind = rule.PRIME() ? StatementKind::Rate : isRandom ? StatementKind::Random : StatementKind::Define;
  }

  void fill(Statement& statement, Cam::InputContext& rule) {
    statement.kind = StatementKind::Input;
    statement.path = {nameOf(rule.WORD())};
    statement.type = optional(rule.type());
    statement.value = optional(rule.expression());
    statement.unknown = unknownOf(rule.unknown());
    statement.shownIn = unitOf(rule.shownIn());
    for (auto* condition : rule.condition()) statement.conditions.push_back(conditionOf(*condition));
  }

  void fill(Statement& statement, Cam::ConditionContext& rule) {
    statement.kind = StatementKind::Where;
    statement.conditions.push_back(conditionOf(rule));
  }

  void fill(Statement& statement, Cam::ClaimContext& rule) {
    statement.kind = tokens_.is(firstToken(rule), TokenKind::Check) ? StatementKind::Check : StatementKind::Require;
    statement.label = textOf(rule.LABEL());
    statement.value = optional(rule.expression());
  }

  void fill(Statement& statement, Cam::GoalContext& rule) {
    const bool least = tokens_.is(firstToken(rule), TokenKind::Minimize);
    statement.kind = least ? StatementKind::Minimize : StatementKind::Maximize;
    statement.value = optional(rule.expression());
  }

  void fill(Statement& statement, Cam::ShowContext& rule) {
    statement.kind = StatementKind::Show;
    statement.items = itemsOf(rule.item());
  }

  void fill(Statement& statement, Cam::UseContext& rule) {
    statement.kind = StatementKind::Use;
    if (tokens_.text(tokenOf(rule.TEXT())) == "us_units") {
      statement.head = nameOf(rule.TEXT());
    } else {
      statement.label = textOf(rule.TEXT());
    }
  }

  void fill(Statement& statement, Cam::UnitContext& rule) {
    statement.kind = StatementKind::Unit;
    statement.path = {nameOf(rule.WORD())};
    statement.type = optional(rule.type());
    statement.value = optional(rule.expression());
  }

  void fill(Statement& statement, Cam::DimensionContext& rule) {
    statement.kind = StatementKind::Dimension;
    statement.path = {nameOf(rule.WORD())};
    statement.type = optional(rule.type());
    statement.shownIn = unitOf(rule.shownIn());
  }

  void fill(Statement& statement, Cam::FunctionContext& rule) {
    statement.kind = StatementKind::Function;
    statement.path = {nameOf(rule.WORD())};
    statement.parameters = parametersOf(*rule.parameters());
    statement.type = optional(rule.type());
    statement.value = optional(rule.expression());
    if (!statement.value) fillFunctionBlock(statement, rule.local());
  }

  void fillFunctionBlock(Statement& function, const std::vector<Cam::LocalContext*>& locals) {
    const bool isBroken = std::ranges::any_of(locals, [](auto* local) { return local->exception != nullptr; });
    std::optional<Span> misplacedResult;
    for (Cam::LocalContext* local : locals) {
      Cam::ExpressionContext* result = local->exception ? nullptr : local->expression();
      if (result == nullptr) {
        function.body.push_back(build(*local));
      } else if (local == locals.back()) {
        function.value = expressions_.build(*result);
      } else if (!misplacedResult) {
        misplacedResult = expressions_.spanOf(*result);
      }
    }
    if (misplacedResult && !isBroken) {
      diagnostics_.push_back(error("function-result", *misplacedResult, "only a function's last line can be its result")
                                 .hint("move this to the end of the block, or give it a name: `part = …`"));
    } else if (!function.value && !isBroken) {
      diagnostics_.push_back(
          error("function-result", function.name().span,
                fmt::format("the function `{}` has no result", excerpt(function.name().text)))
              .hint("end its block with the value that it gives, as in `{ half = a / 2; half * half }`"));
    }
    if (!function.value || misplacedResult) function.value = Expr{ExprKind::Error, function.span};
  }

  void fill(Statement& statement, Cam::NativeFunctionContext& rule) {
    statement.kind = StatementKind::Native;
    statement.path = {nameOf(rule.WORD())};
    statement.parameters = parametersOf(*rule.parameters());
    statement.type = optional(rule.nativeResults()->type());
    if (!statement.type) statement.body = parametersOf(*rule.nativeResults()->parameters());
  }

  void fill(Statement& statement, Cam::KindContext& rule) {
    statement.kind = StatementKind::Kind;
    statement.path = {nameOf(rule.WORD())};
    statement.body = bodyOf(rule.block()->statement());
    const Name& name = statement.name();
    if (keyword(name.text, TokenKind::Use, TokenKind::Vary) == TokenKind::Word) return;
    diagnostics_.push_back(
        error("reserved-word", name.span, fmt::format("`{}` opens a statement, so it cannot name a kind", name.text))
            .hint(fmt::format("choose another name, such as `my_{}`", name.text)));
  }

  void fill(Statement& statement, Cam::InstanceContext& rule) {
    statement.kind = StatementKind::Instance;
    statement.head = nameOf(rule.HEAD());
    statement.path = {nameOf(rule.WORD())};
    statement.value = optional(rule.path());
    statement.body = bodyOf(rule.block()->statement());
  }

  void fill(Statement& statement, Cam::SweepContext& rule) {
    statement.kind = StatementKind::Sweep;
    statement.path = {nameOf(rule.WORD())};
    statement.body = bodyOf(rule.block()->statement());
  }

  void fill(Statement& statement, Cam::VaryContext& rule) {
    statement.kind = StatementKind::Vary;
    statement.path = pathAt(firstToken(*rule.path()));
    statement.value = optional(rule.source());
  }

  void fill(Statement& statement, Cam::PlotContext& rule) {
    statement.kind = StatementKind::Plot;
    statement.label = textOf(rule.TEXT());
    statement.body = bodyOf(rule.plotted());
  }

  void fill(Statement& statement, Cam::MarkContext& rule) {
    statement.kind = StatementKind::Mark;
    statement.head = nameOf(rule.HEAD());
    statement.label = textOf(rule.LABEL());
    statement.items = itemsOf(rule.item());
  }

  const Tokens& tokens_;
  Diagnostics& diagnostics_;
  ExpressionBuilder expressions_;
};

std::vector<std::size_t> fileLevelBegins(const Tokens& tokens) {
  std::vector<std::size_t> begins;
  for (std::size_t at = 0; at < tokens.size(); at = endOfStatement(tokens, at) + 1) begins.push_back(at);
  return begins;
}

}  // namespace

std::vector<Statement> buildStatements(const Tokens& tokens, Diagnostics& diagnostics) {
  const std::size_t firstDiagnostic = diagnostics.size();
  Recognizer recognizer(tokens, diagnostics);
  StatementBuilder builder(tokens, diagnostics);
  const auto begins = fileLevelBegins(tokens);
  std::vector<Statement> statements;
  statements.reserve(begins.size());
  for (const std::size_t begin : begins) {
    const std::size_t end = endOfStatement(tokens, begin);
    const bool tooLong = end - begin - 1 > maxStatementTokens;
    if (tooLong) {
      diagnostics.push_back(
          error("statement-too-long", tokens.span(begin + 1),
                fmt::format("this statement has more than {} words, numbers and signs", maxStatementTokens))
              .hint("keep long series of numbers in a data file, and read them with `column(\"loads.csv\", 1)`"));
    }
    const bool skipped = tooLong || diagnostics.size() - firstDiagnostic > maxErrors;
    statements.push_back(skipped ? builder.broken(begin + 1, end - 1) : builder.build(recognizer.statementAt(begin)));
  }
  return statements;
}

}  // namespace camc::syntax
