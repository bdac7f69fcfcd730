#include "compiler/present/explain/rewriting.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <span>
#include <utility>

#include "compiler/present/explain/frame.h"
#include "compiler/present/explain/known_values.h"

namespace camc::explain {
namespace {

using model::DefinitionId;
using syntax::Expr;
using syntax::Statement;
using syntax::StatementKind;

// Beyond these sizes a formula is no longer worth reading.
constexpr std::size_t mostVisits = 1000;
constexpr std::size_t longestListPutIn = 8;
constexpr std::size_t longestListWritten = 24;
constexpr std::size_t mostPartsWritten = 12;

// Inside `probability(…)` a random variable has no one value, nor has a state inside `peak(…)`. Gives the flags of the
// values that must stay names inside a call of this built-in function.
unsigned variedBy(const std::string& function) {
  if (function == "probability" || function == "percentile") return graph::OnRandom;
  return function == "peak" || function == "final" || function == "time_when" ? graph::OnState : 0;
}

class Rewriter {
 public:
  Rewriter(const Working& working, const model::Formula& formula, const Rewriting& rewriting)
      : working_(working),
        model_(working.model()),
        privacy_(working.privacy()),
        owner_(rewriting.owner),
        numbers_(rewriting.numbers),
        depth_(rewriting.depth),
        unfolding_(rewriting.unfolding),
        varying_(rewriting.inTime ? graph::OnState : 0) {
    for (const model::Reference& reference : formula.references) uses_[reference.use].push_back(reference.definition);
    if (owner_ != model::none && contains(model_.instances[owner_].kind->span, formula.expr->span))
      top_.receiver = {owner_};
  }

  std::optional<Term> run(const Expr& expr) {
    Term term = convert(expr, top_);
    return visits_ > mostVisits ? std::nullopt : std::optional(term);
  }

 private:
  // Set while a `for` over instances is written out as a list, one element at a time.
  struct Turn {
    std::size_t index = 0;
    std::size_t count = 0;
    bool failed = false;
  };

  Term convert(const Expr& expr, const Frame& frame) {
    if (++visits_ > mostVisits) return {};
    switch (expr.kind) {
      case ExprKind::Number: return number(expr);
      case ExprKind::Bool:
        return {.kind = expr.kind, .text = expr.number != 0 ? "true" : "false", .known = expr.number};
      case ExprKind::Group: return convert(expr.operands[0], frame);
      case ExprKind::Name: return name(expr, frame);
      case ExprKind::Field: return field(expr, frame);
      case ExprKind::If: return choice(expr, frame);
      case ExprKind::Call: return call(expr, frame);
      case ExprKind::FieldCall: return fieldCall(expr, frame);
      case ExprKind::Generator: return generator(expr, frame);
      case ExprKind::List: return list(expr, frame);
      case ExprKind::Binary: return withoutPrivateOne(expr, asItIs(expr, frame));
      case ExprKind::Error:
      case ExprKind::Text:
      case ExprKind::Index:
      case ExprKind::Argument:
      case ExprKind::Negate:
      case ExprKind::Not:
      case ExprKind::Compare:
      case ExprKind::For:
      case ExprKind::Filter:
      case ExprKind::Range: return asItIs(expr, frame);
    }
    __builtin_unreachable();
  }

  Term asItIs(const Expr& expr, const Frame& frame) {
    Term term{expr.kind, expr.name.text, expr.unit ? expr.unit->text : "", expr.operators};
    for (const Expr& operand : expr.operands) term.operands.push_back(convert(operand, frame));
    term.known = valueOfOperation(term);
    term.hidden = expr.kind != ExprKind::Text && privacy_.hides(expr);
    // The sign of -40 °C belongs to its number.
    if (expr.kind == ExprKind::Negate && expr.operands[0].kind == ExprKind::Number)
      term.known = inSi(-expr.operands[0].number, term.operands[0].unit);
    return term;
  }

  std::optional<double> inSi(double number, const std::string& written) const {
    auto unit = std::ranges::find(model_.units, written, &model::DisplayUnit::text);
    return unit != model_.units.end() ? std::optional(unit->toSi(number)) : std::nullopt;
  }

  // A private factor that the options make 1 is left out of its product.
  Term withoutPrivateOne(const Expr& expr, Term product) const {
    for (std::size_t i = 0; i < 2 && expr.operators[0] == Operator::Multiply; ++i) {
      if (expr.operands[i].kind == ExprKind::Name && privacy_.hides(expr.operands[i]) &&
          asText(product.operands[i]) == "1")
        return std::move(product.operands[1 - i]);
    }
    return product;
  }

  Term number(const Expr& expr) const {
    constexpr int allDigits = 15;
    constexpr double roundMillion = 1e6;
    bool round = expr.number >= roundMillion && std::fmod(expr.number, roundMillion / 1000) == 0;
    std::string digits = model::showNumber(expr.number, allDigits);
    for (int few = 1; round && few < allDigits; ++few) {
      if (std::stod(model::showNumber(expr.number, few)) != expr.number) continue;
      digits = model::showNumber(expr.number, few);
      break;
    }
    Term term{ExprKind::Number, digits, expr.unit ? expr.unit->text : ""};
    term.known = inSi(expr.number, term.unit);
    return term;
  }

  Term list(const Expr& expr, const Frame& frame) {
    if (expr.operands.size() > longestListWritten) {
      Term cut{.kind = ExprKind::List, .unit = expr.unit ? expr.unit->text : ""};
      cut.operands = {convert(expr.operands[0], frame), convert(expr.operands[1], frame), Term(),
                      convert(expr.operands.back(), frame)};
      return cut;
    }
    if (expr.operands.size() == 1 && !expr.unit) {
      if (std::optional<Term> written = turns(expr.operands[0], frame)) return *written;
    }
    return asItIs(expr, frame);
  }

  const std::vector<DefinitionId>& usesAt(Span span) { return uses_[span]; }

  // Replaces a name by its value. It stays a name if the same place in the text stood for several definitions, as one
  // in a loop or in a function that is called twice may.
  Term putIn(Term symbol, const std::vector<DefinitionId>& candidates) const {
    if (candidates.empty() || std::ranges::count(candidates, candidates[0]) != std::ssize(candidates)) return symbol;
    const model::Definition& definition = model_.definitions[candidates[0]];
    std::optional<Term> value =
        hasFlag(model_, candidates[0], varying_) ? std::nullopt : termOfValue(working_, candidates[0]);
    if (!value) symbol.instance = definition.text;
    if (value && (numbers_ || (deciding_ && value->kind != ExprKind::Number && value->kind != ExprKind::List)))
      return *value;
    return symbol;
  }

  // Replaces one of the library's private values by its formula, and a private instance by the name of its kind. It
  // stays hidden where that cannot be done. `holder` is what the formula calls the instance that has it.
  Term unfold(const Expr& expr, Term symbol, const std::string& holder, const std::vector<DefinitionId>& candidates) {
    symbol.hidden = true;
    Term value = putIn(symbol, candidates);
    if (unfolding_ == Unfolding::None || (!value.hidden && (deciding_ || unfolding_ != Unfolding::All))) return value;
    const Privacy::Member member = privacy_.memberAt(expr);
    if (member.statement != nullptr && privacy_.goesByItsKind(member))
      return {ExprKind::Name, (holder.empty() ? "" : holder + ".") + member.statement->head.text};

    // If it stands for the fields of several instances, the formula that they share is written without any values.
    const bool isOne = !candidates.empty() && std::ranges::count(candidates, candidates[0]) == std::ssize(candidates);
    const model::Definition* definition = isOne ? &model_.definitions[candidates[0]] : nullptr;
    const bool isConstant = isOne && definition->owner == model::none && !definition->picked;
    const bool isResult = member.statement != nullptr && member.statement->kind == StatementKind::Define &&
                          member.statement->value.has_value();
    if (!isResult && !isConstant) return value;
    const bool isKnown = isOne && definition->formula.expr != nullptr;
    const model::Formula formula =
        isKnown ? definition->formula : model::Formula{isResult ? &*member.statement->value : nullptr};
    if (formula.expr == nullptr || rebinds(*formula.expr, loops_)) return value;

    Rewriter inner(working_, formula,
                   {isKnown ? definition->owner : member.example, numbers_, false, depth_, unfolding_});
    inner.top_.receiver.name = isConstant ? "" : holder;
    inner.ofAnyInstance_ = !isKnown;
    inner.varying_ = varying_;
    inner.loops_ = loops_;
    inner.visits_ = visits_;
    Term term = inner.convert(*formula.expr, inner.top_);
    visits_ = inner.visits_;
    if (!value.hidden) term.known = value.known;
    return term;
  }

  Term name(const Expr& expr, const Frame& frame) {
    Term symbol{ExprKind::Name, expr.name.text};
    if (const Frame::Meaning* meaning = frame.find(expr.name.text)) {
      if (meaning->expr != nullptr) return convert(*meaning->expr, *meaning->frame);
      if (turn_) turn_->failed = true;
      return symbol;
    }
    if (usesAt(expr.span).empty() && symbol.text == "pi") symbol.known = std::numbers::pi;
    // A kind's function that is called on two instances has recorded the field of each at this place.
    std::vector<DefinitionId> candidates = usesAt(expr.span);
    std::erase_if(candidates, [&](DefinitionId id) {
      const model::InstanceId owner = model_.definitions[id].owner;
      return frame.receiver.instance != model::none && owner != model::none && owner != frame.receiver.instance;
    });
    if (privacy_.hides(expr)) return unfold(expr, symbol, frame.receiver.name, candidates);
    return putIn(seenFromOutside(symbol, frame.receiver), candidates);
  }

  // When `lobe.height_at(x)` is written out, the `lift` in its body must read `lobe.lift`.
  Term seenFromOutside(Term symbol, const Receiver& receiver) const {
    if (receiver.name.empty() || receiver.instance == model::none) return symbol;
    const model::InstanceInfo& instance = model_.instances[receiver.instance];
    if (symbol.text == "self") return {.kind = ExprKind::Name, .text = receiver.name, .instance = instance.path};
    auto declaresIt = [&](const Statement& line) {
      return line.kind != StatementKind::Function && !line.path.empty() && line.name().text == symbol.text;
    };
    const bool isField = std::ranges::any_of(instance.kind->body, declaresIt);
    if (!isField && symbol.text == "outer" && instance.outer != model::none)
      symbol.instance = model_.instances[instance.outer].path;
    if (isField || symbol.text == "outer" || symbol.text == "parts") symbol.text = receiver.name + "." + symbol.text;
    return symbol;
  }

  Term field(const Expr& expr, const Frame& frame) {
    const Expr& root = rootOf(expr);
    const Frame::Meaning* meaning = root.kind == ExprKind::Name ? frame.find(root.name.text) : nullptr;
    bool ofLoop = meaning != nullptr && meaning->expr == nullptr;
    std::vector<DefinitionId> candidates = usesAt(expr.span);
    if (ofLoop && turn_) {
      Term value = candidates.size() == turn_->count ? putIn({}, {candidates[turn_->index]}) : Term();
      turn_->failed = turn_->failed || value.kind == ExprKind::Error;
      return value;
    }
    Term owner = convert(expr.operands[0], frame);
    Term symbol{ExprKind::Field, expr.name.text, "", {}, {owner}};
    if (owner.kind == ExprKind::Name)
      symbol = {ExprKind::Name, owner.text == "self" ? expr.name.text : owner.text + "." + expr.name.text};
    symbol.hidden = owner.hidden;
    // A function that is called on two instances has recorded both fields at this place. Keep that of `owner`.
    auto ofAnother = [&](DefinitionId id) {
      model::InstanceId instance = model_.definitions[id].owner;
      if (instance == model::none || owner.kind != ExprKind::Name) return false;
      const std::string& path = model_.instances[instance].path;
      if (!owner.instance.empty()) return path != owner.instance;
      return meaning != nullptr &&
             !(owner.text == "self" ? instance == owner_ : ("." + path).ends_with("." + owner.text));
    };
    std::erase_if(candidates, ofAnother);
    // Inside a `for`, `parts[i].lift` is another field at each turn, even if only one turn came this way.
    if (ofLoop || (owner.kind != ExprKind::Name && !loops_.empty())) candidates.clear();
    if (!privacy_.hides(expr)) return putIn(symbol, candidates);
    symbol.hidden = true;
    const bool isPlain = owner.kind == ExprKind::Name || owner.kind == ExprKind::Index;
    if (owner.hasHidden() || !isPlain) return putIn(symbol, candidates);
    return unfold(expr, symbol, owner.text == "self" ? "" : asText(owner), candidates);
  }

  std::optional<double> decide(const Expr& condition, const Frame& frame) {
    bool was = std::exchange(deciding_, true);
    std::optional<double> holds = convert(condition, frame).known;
    deciding_ = was;
    return holds;
  }

  Term choice(const Expr& expr, const Frame& frame) {
    bool decides = numbers_ || working_.sources().inLibrary(expr.span);
    std::optional<double> holds = decides ? decide(expr.operands[0], frame) : std::nullopt;
    return holds ? convert(expr.operands[*holds != 0 ? 1 : 2], frame) : asItIs(expr, frame);
  }

  Term given(const Expr& expr, const Frame& frame) {
    bool was = std::exchange(numbers_, false);
    bool wasDeciding = std::exchange(deciding_, false);
    Unfolding wasUnfolding = std::exchange(unfolding_, Unfolding::None);
    Term term = asItIs(expr, frame);
    unfolding_ = wasUnfolding;
    numbers_ = was;
    deciding_ = wasDeciding;
    if (turn_) turn_->failed = true;
    if (ofAnyInstance_ || frame.receiver.instance == model::none || expr.operands.size() != 1) return term;
    const Expr& root = rootOf(expr.operands[0]);
    if (root.kind != ExprKind::Name || frame.find(root.name.text) != nullptr) return term;
    std::string field = term.operands[0].text;
    if (field.starts_with(frame.receiver.name + ".")) field.erase(0, frame.receiver.name.size() + 1);
    DefinitionId id = working_.find(model_.instances[frame.receiver.instance].path + "." + field);
    if (id != model::none && model_.definitions[id].input)
      term.known = model_.definitions[id].formula.expr != nullptr || model_.definitions[id].quantity;
    if (term.known == 1 && working_.valueOf(id).empty()) term.known.reset();
    return term;
  }

  Term writeOut(const Statement& function, const Expr& call, const Frame& frame, Receiver receiver) {
    Frame inner{.receiver = std::move(receiver)};
    for (const std::vector<Statement>* statements : {&function.parameters, &function.body}) {
      for (const Statement& local : *statements) {
        if (local.value && !local.path.empty()) inner.names[local.name().text] = {&*local.value, &inner};
      }
    }
    const std::span<const Expr> arguments = std::span(call.operands).subspan(call.kind == ExprKind::FieldCall ? 1 : 0);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Expr& argument = arguments[i];
      if (argument.kind == ExprKind::Argument) {
        inner.names[argument.name.text] = {&argument.operands[0], &frame};
      } else if (i < function.parameters.size()) {
        inner.names[function.parameters[i].name().text] = {&argument, &frame};
      }
    }
    const int was = std::exchange(depth_, depth_ - (privacy_.hides(call) ? 0 : 1));
    Term term = convert(*function.value, inner);
    depth_ = was;
    return term;
  }

  bool mayWriteOut(const Statement& function, const Expr& call) const {
    if (turn_ || rebinds(function, loops_)) return false;
    return privacy_.hides(call) ? unfolding_ != Unfolding::None : numbers_ && depth_ > 0;
  }

  // The calls that the elaborator made at this place, narrowed to those that can be meant here.
  std::vector<model::FieldCall> callsAt(const Expr& expr, const Frame& frame, const Term& owner) const {
    auto recorded = model_.fieldCalls.find(expr.name.span);
    if (recorded == model_.fieldCalls.end()) return {};
    std::vector<model::FieldCall> calls(recorded->second.begin(), recorded->second.end());
    auto keepOnly = [&](auto test) {
      if (std::ranges::any_of(calls, test)) std::erase_if(calls, std::not_fn(test));
    };
    const model::InstanceId self = frame.receiver.instance != model::none ? frame.receiver.instance : owner_;
    keepOnly([&](const model::FieldCall& call) { return call.caller == self; });
    keepOnly([&](const model::FieldCall& call) { return model_.instances[call.receiver].path == owner.instance; });
    return calls;
  }

  // `lobe.height_at(x)` is written out only if `lobe` is a name that stands for one instance.
  Term fieldCall(const Expr& expr, const Frame& frame) {
    const Expr& root = rootOf(expr.operands[0]);
    const Frame::Meaning* meaning = root.kind == ExprKind::Name ? frame.find(root.name.text) : nullptr;
    const bool ofLoop = meaning != nullptr && meaning->expr == nullptr;
    const Term owner = convert(expr.operands[0], frame);
    const std::vector<model::FieldCall> calls = callsAt(expr, frame, owner);
    auto onSameInstance = [&](const model::FieldCall& call) { return call.receiver == calls.front().receiver; };
    const bool isOnOne = !calls.empty() && std::ranges::all_of(calls, onSameInstance) && owner.kind == ExprKind::Name &&
                         !owner.hidden && !ofLoop;
    // The public functions of a private instance read as the kind's own.
    const bool isBorrowed = isOnOne && !privacy_.hides(expr) && expr.operands[0].kind == ExprKind::Name &&
                            privacy_.publicOwner(calls.front().receiver) != calls.front().receiver;
    if (isOnOne && !isBorrowed && mayWriteOut(*calls.front().function, expr)) {
      return writeOut(*calls.front().function, expr, frame,
                      {calls.front().receiver, owner.text == "self" ? "" : owner.text});
    }
    Term term = asItIs(expr, frame);
    for (const model::FieldCall& call : calls) {
      if (std::ranges::count(term.functions, call.function) == 0) term.functions.push_back(call.function);
    }
    if (isBorrowed) {
      term.kind = ExprKind::Call;
      term.text = (frame.receiver.name.empty() ? "" : frame.receiver.name + ".") + term.text;
      term.operands.erase(term.operands.begin());
    }
    return term;
  }

  Term call(const Expr& expr, const Frame& frame) {
    const Statement* function = working_.functionOf(expr);
    const std::string& name = expr.name.text;
    const Receiver receiver =
        function != nullptr && working_.kindAround(function->span) != nullptr ? frame.receiver : Receiver();
    if (function != nullptr) {
      if (mayWriteOut(*function, expr)) return writeOut(*function, expr, frame, receiver);
    } else if (name == "given") {
      return given(expr, frame);
    } else if (std::optional<Term> parts = expr.operands.size() == 1 ? turns(expr.operands[0], frame) : std::nullopt) {
      if (name != "sum") return {ExprKind::Call, name, "", {}, {*parts}};
      Term total = parts->operands[0];
      for (std::size_t i = 1; i < parts->operands.size(); ++i)
        total = binary(std::move(total), Operator::Add, parts->operands[i]);
      return total;
    }
    unsigned was = varying_;
    if (function == nullptr) varying_ = name == "nominal" ? 0 : varying_ | variedBy(name);
    Term term = asItIs(expr, frame);
    varying_ = was;
    if (function != nullptr) term.functions = {function};
    if (!receiver.name.empty()) term.text = receiver.name + "." + name;
    if (function == nullptr && numbers_ && term.operands.size() == 1)
      term.known = valueOfReduction(name, term.operands[0]);
    bool reduces = name == "sum" || name == "max" || name == "min" || name == "mean";
    bool ofOne = function == nullptr && reduces && numbers_ && term.operands.size() == 1 && term.operands[0].known;
    return ofOne ? Term(term.operands[0]) : term;
  }

  Term generator(const Expr& expr, const Frame& frame) {
    Frame inner{&frame, {}, frame.receiver};
    Term term{.kind = ExprKind::Generator, .operands = {Term()}};
    if (turn_) turn_->failed = true;
    const std::size_t outerLoops = loops_.size();
    for (std::size_t i = 1; i < expr.operands.size(); ++i) {
      term.operands.push_back(convert(expr.operands[i], inner));
      if (expr.operands[i].kind != ExprKind::For) continue;
      inner.names[expr.operands[i].name.text] = {};
      loops_.push_back(expr.operands[i].name.text);
    }
    term.operands[0] = convert(expr.operands[0], inner);
    loops_.resize(outerLoops);
    return term;
  }

  std::size_t countTurns(const Expr& body, const std::string& variable) {
    if (body.kind == ExprKind::Field && rootOf(body).name.text == variable) return usesAt(body.span).size();
    std::size_t most = 0;
    for (const Expr& operand : body.operands) most = std::max(most, countTurns(operand, variable));
    return most;
  }

  // Writes `p.weight for p in parts` as a list with each part's value. The elaborator records one reference for each
  // turn of the loop, in order, so the nth reference at a place belongs to the nth part.
  std::optional<Term> turns(const Expr& expr, const Frame& frame) {
    if (!numbers_ || expr.kind != ExprKind::Generator || expr.operands.size() != 2 || &frame != &top_)
      return std::nullopt;
    const std::string& variable = expr.operands[1].name.text;
    std::size_t count = countTurns(expr.operands[0], variable);
    if (count == 0 || count > mostPartsWritten) return std::nullopt;
    Frame inner{&frame, {{variable, {}}}, frame.receiver};
    Term list{ExprKind::List};
    for (turn_ = Turn{0, count}; turn_->index < count; ++turn_->index)
      list.operands.push_back(convert(expr.operands[0], inner));
    return std::exchange(turn_, std::nullopt)->failed ? std::nullopt : std::optional(list);
  }

  const Working& working_;
  const model::Model& model_;
  const Privacy& privacy_;
  model::InstanceId owner_;
  bool numbers_;
  int depth_;
  Unfolding unfolding_;
  unsigned varying_;                // values with these flags stay names
  bool deciding_ = false;           // in the condition of an `if`, where options are put in even without `numbers_`
  bool ofAnyInstance_ = false;      // `owner_` is only an example of the kind, so nothing is known of its inputs
  std::vector<std::string> loops_;  // the variables of the `for`s that are open
  std::optional<Turn> turn_;
  std::size_t visits_ = 0;
  Frame top_;
  std::map<Span, std::vector<DefinitionId>> uses_;
};

}  // namespace

bool hasFlag(const model::Model& model, DefinitionId id, unsigned flags) {
  const std::optional<model::Quantity>& quantity = model.definitions[id].quantity;
  if (!quantity) return false;
  auto flagged = [&](graph::NodeId node) { return node != graph::noNode && model.graph[node].has(flags); };
  return flagged(quantity->list) || std::ranges::any_of(quantity->nodes, flagged);
}

std::optional<Term> termOfValue(const Working& working, DefinitionId id) {
  const model::Definition& definition = working.model().definitions[id];
  if (definition.text.starts_with('"'))
    return Term{ExprKind::Text, definition.text.substr(1, definition.text.size() - 2)};
  const std::optional<solve::Numbers>& numbers = working.solution().values[id];
  if (!numbers || !numbers->complete() || numbers->length > longestListPutIn) return std::nullopt;
  if (definition.quantity->names) {
    bool text = definition.quantity->form == model::Form::Single && definition.quantity->ofText;
    return text ? std::optional(Term{ExprKind::Text, definition.quantity->nameAt(numbers->values[0])}) : std::nullopt;
  }
  const model::DisplayUnit& unit = working.model().units[definition.quantity->unit];
  Term list{ExprKind::List};
  for (double value : numbers->values) {
    std::string shown = working.model().show(value, definition.quantity->unit);
    shown.resize(shown.size() - unit.text.size());
    if (shown.ends_with(' ')) shown.pop_back();
    list.operands.push_back(definition.quantity->boolean ? Term{ExprKind::Bool, value != 0 ? "true" : "false"}
                                                         : Term{ExprKind::Number, shown});
    list.operands.back().known = value;
  }
  Term term = list.operands.size() == 1 ? list.operands[0] : list;
  if (!definition.quantity->boolean) term.unit = unit.text;
  return term;
}

std::optional<Term> rewrite(const Working& working, const model::Formula& formula, const Rewriting& rewriting) {
  return Rewriter(working, formula, rewriting).run(*formula.expr);
}

}  // namespace camc::explain
