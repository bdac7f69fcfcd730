#include "compiler/elaborate/members.h"

#include <algorithm>
#include <cmath>

#include "compiler/elaborate/calls.h"
#include "compiler/elaborate/expressions.h"
#include "compiler/elaborate/instances.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/modules.h"
#include "compiler/elaborate/names.h"
#include "compiler/elaborate/requirements.h"
#include "compiler/elaborate/statements.h"
#include "compiler/elaborate/sweeps.h"
#include "compiler/elaborate/types.h"
#include "compiler/elaborate/units.h"
#include "compiler/elaborate/unknowns.h"

namespace camc::elaborate {
namespace {

// A longer list stays a formula, to spare memory. A shorter one is stored, so that a chain of them is computed once.
constexpr double longestStoredList = 1e5;

const Scope* scopeFor(Context& context, const Entry& entry) {
  const std::string& name = entry.statement->name().text;
  bool hides = entry.scope->kind == Scope::Kind::Block ||
               (entry.scope->kind == Scope::Kind::KindBody && findName(context, name, entry.scope->parent));
  return hides && entry.statement->path.size() == 1 ? context.hiding(name, entry.scope) : entry.scope;
}

Instance* instanceAt(Context& context, const std::string& path) {
  auto found = std::ranges::find(context.instances, path, &Instance::path);
  return found == context.instances.end() ? nullptr : &*found;
}

Span valueSpan(const Statement& statement) {
  return statement.value ? statement.value->span : statement.unknown ? statement.unknown->span : statement.span;
}

Value drawFrom(Context& context, const Member& member, const Expr& distribution, const Scope* scope) {
  Within within(context);
  context.situation.drawing = member.path;
  std::size_t before = context.randoms.size();
  Value value = evaluate(context, distribution, scope);
  auto own = [&](const RandomVariable& variable) { return variable.path == member.path; };
  bool drawn = std::ranges::any_of(std::span(context.randoms).subspan(before), own);
  const Expr* first = drawn && !argumentsOf(distribution).empty() ? &argumentsOf(distribution).front() : nullptr;
  if (first != nullptr && first->kind == ExprKind::Argument) first = &first->operands.front();
  if (std::optional<ResolvedUnit> unit =
          first != nullptr && first->unit ? resolveUnit(context, *first->unit, scope) : std::nullopt) {
    if (unit->dimension == value.dimension) value.written = unit->display;
  }
  if (!value.usable() || (drawn && (distribution.kind == ExprKind::Call || distribution.kind == ExprKind::FieldCall)))
    return value;
  return context.fail(error("not-a-distribution", distribution.span, "what follows `~` must be a distribution")
                          .hint("there are `normal`, `lognormal`, `gumbel`, `uniform`, `weibull` and `exponential`; "
                                "for a formula write `=`"));
}

class MemberValue {
 public:
  MemberValue(Context& context, Member& member)
      : context_(context),
        member_(member),
        declared_(*member.declared.statement),
        source_(member.setting && member.takesSetting() ? *member.setting : member.declared),
        statement_(*source_.statement) {}

  Value compute() {
    if (member_.isInput() && member_.owner == nullptr) return {};  // it is reported as misplaced
    context_.situation.site = siteOf(context_, member_);
    if (member_.definition == none) member_.definition = newDefinition(context_, describeMember());
    Definition& definition = context_.model.definitions[member_.definition];
    context_.situation.references = &definition.formula.references;
    Value value = need(context_, fromSource(), source_.scope, valueSpan(statement_));
    UnitId written = value.written;
    value = conformed(value);
    if (member_.rate && value.wild && !statement_.shownIn) value.dimension = dimensionByRate();
    UnitId unit = displayUnit(value, written);
    if (value.inGraph() && !(member_.isInput() && declared_.type)) value.wild = false;
    if (unknown_ != none) {
      Variable& unknown = context_.model.variables[unknown_];
      unknown.unit = unit != none ? unit : usualUnit(context_, value.dimension);
      context_.builder.setUnit(unknown.node, unknown.unit);
    }
    if (!declared_.conditions.empty()) value = demandOfInput(context_, seenIn(unit, value), member_);
    if (member_.rate) value = asState(value);
    definition.role = roleOf(definition);
    // A literal with a `->` is a conversion, which is there to be read.
    if (member_.owner == nullptr && statement_.shownIn && statement_.value && isLiteral(*statement_.value))
      definition.shown = true;
    context_.at(statement_.span);
    return nameValue(context_, value, member_.definition, unit);
  }

 private:
  Definition describeMember() const {
    bool hidden =
        context_.inLibrary(declared_.span) && (member_.owner == nullptr || library::isPrivate(member_.name().text));
    bool ownFile = member_.owner == nullptr && member_.declared.scope->module == &designOf(context_);
    bool internal = library::isPrivate(member_.name().text) && !ownFile && !statement_.unknown;
    return {.path = member_.path,
            .span = statement_.span,
            .site = siteOf(context_, member_),
            .declaration = member_.name().span,
            .doc = statement_.doc.empty() ? declared_.doc : statement_.doc,
            .formula = {statement_.value ? &*statement_.value : nullptr},
            .owner = member_.owner != nullptr ? member_.owner->id : none,
            .input = member_.isInput(),
            .needed = !source_.scope->inKind && !hidden,
            .reported = !hidden && !internal && (member_.owner == nullptr || member_.owner->reported)};
  }

  Role roleOf(const Definition& definition) const {
    if (statement_.unknown) return Role::Solved;
    bool stated = statement_.kind == StatementKind::Random || statement_.kind == StatementKind::Vary;
    if (stated || !statement_.value || isLiteral(*statement_.value)) return Role::Given;
    const Expr& formula = *statement_.value;
    bool measured = formula.kind == ExprKind::Call && formula.name.text == "column";
    return measured || (member_.isInput() && definition.formula.references.empty()) ? Role::Given : Role::Computed;
  }

  TypeSpec declaredType(bool open) {
    Peers inputs;
    if (declared_.type && member_.owner != nullptr) {
      for (const Statement& peer : member_.owner->kind->statement->body) {
        auto field = peer.kind == StatementKind::Input ? member_.owner->fields.find(peer.name().text)
                                                       : member_.owner->fields.end();
        if (field != member_.owner->fields.end()) inputs.emplace_back(&peer, field->second->cell);
      }
    }
    return resolveType(context_, declared_, member_.declared.scope, inputs, open || !member_.isInput());
  }

  // A replaced literal still says what dimension its name has.
  TypeSpec replacedType() {
    if (member_.owner != nullptr || &statement_ == &declared_) return {};
    const Expr* literal = declared_.value ? &*declared_.value : nullptr;
    if (declared_.unknown)
      literal = declared_.unknown->high   ? &*declared_.unknown->high
                : declared_.unknown->near ? &*declared_.unknown->near
                                          : nullptr;
    if (literal == nullptr || !isLiteral(*literal)) return {};
    Value old = evaluate(context_, *literal, member_.declared.scope);
    return old.sort == Sort::Number && !old.wild
               ? TypeSpec{.sort = Sort::Number, .list = true, .dimension = old.dimension}
               : TypeSpec();
  }

  Value fromSource() {
    const Scope* scope = scopeFor(context_, source_);
    if (statement_.kind == StatementKind::Error) return {};
    if (statement_.kind == StatementKind::Vary) return variedValue(context_, statement_, source_.scope);
    if (statement_.kind == StatementKind::Random) return drawFrom(context_, member_, *statement_.value, scope);
    if (statement_.value) return evaluate(context_, *statement_.value, scope);
    if (auto undecided = context_.undecided.find(member_.path); undecided != context_.undecided.end()) {
      return {.sort = Sort::Absent,
              .text = undecided->second.input,
              .instance = instanceAt(context_, undecided->second.instance)};
    }
    if (statement_.unknown) {
      TypeSpec type = declaredType(true);
      if (type.sort == Sort::Error)
        type = statement_.type ? resolveType(context_, statement_, scope, {}, true) : replacedType();
      const std::optional<syntax::Unit>& shownIn = statement_.shownIn ? statement_.shownIn : declared_.shownIn;
      return newUnknown(context_, member_.path, statement_, scope, type, shownIn, unknown_);
    }
    TypeSpec type = context_.inLibrary(declared_.span) ? TypeSpec() : declaredType(false);
    if (member_.owner->trial) return placeholder(context_, type);
    return member_.owner->misspelt
               ? Value()
               : Value{.sort = Sort::Absent, .text = member_.name().text, .instance = member_.owner};
  }

  Value conformed(Value value) {
    if (!value.usable() && context_.inLibrary(declared_.span)) return value;
    Subject subject{member_.path, valueSpan(statement_), member_.name().span};
    if (&statement_ == &declared_) {
      subject.declaration = {};
    } else {
      value = conform(context_, value, resolveType(context_, statement_, source_.scope, {}, true), subject);
      value = conform(context_, value, replacedType(), subject);
    }
    value = conform(context_, value, declaredType(value.wild), subject);
    if (value.sort != Sort::Record || context_.inLibrary(declared_.span)) return value;
    return expectNumber(context_, value, subject.value, "a value");
  }

  UnitId displayUnit(Value& value, UnitId written) {
    Span span = valueSpan(statement_);
    bool set = &statement_ != &declared_;
    UnitId ofDeclaration =
        declared_.shownIn ? showIn(context_, value, *declared_.shownIn, member_.declared.scope, span) : none;
    UnitId ofSetting =
        set && statement_.shownIn ? showIn(context_, value, *statement_.shownIn, source_.scope, span) : none;
    if (statement_.shownIn && !context_.inLibrary(statement_.span)) context_.ownUnits.insert(member_.definition);
    if (ofSetting != none) return ofSetting;
    if (ofDeclaration != none && !member_.isInput()) return ofDeclaration;
    if (written == none && !member_.takesSetting() && member_.setting) written = askedUnit();
    return written != none ? written : ofDeclaration;
  }

  // A result that is set is shown as it was asked for.
  UnitId askedUnit() {
    const Statement& setting = *member_.setting->statement;
    const syntax::Unit* unit = setting.shownIn                        ? &*setting.shownIn
                               : setting.value && setting.value->unit ? &*setting.value->unit
                                                                      : nullptr;
    std::optional<ResolvedUnit> resolved =
        unit != nullptr ? resolveUnit(context_, *unit, member_.setting->scope) : std::nullopt;
    return resolved ? resolved->display : none;
  }

  // So that a `where` which refuses the value quotes it in its own unit.
  Value seenIn(UnitId unit, Value value) {
    for (NodeId& node : value.nodes) {
      node = context_.builder.make(Op::Hold, {node});
      context_.builder.setUnit(node, unit != none ? unit : usualUnit(context_, value.dimension));
    }
    return value;
  }

  // A state that starts at 0 is whatever its rate makes it, if that can be told without the state.
  DimensionId dimensionByRate() {
    Value rate =
        context_.speculate([this] { return evaluate(context_, *member_.rate->statement->value, member_.rate->scope); });
    if (rate.sort != Sort::Number || rate.wild) return plainNumber;
    return context_.dimensions.multiply(rate.dimension, libraryDimension(context_, "Time"));
  }

  Value asState(Value start) {
    Span span = member_.rate->name().span;
    start = expectNumber(context_, start, span, "a state");
    if (start.form == Form::Long)
      return context_.fail(error("wrong-type", span, "a list of states may have at most 32 elements"));
    for (std::size_t i = 0; i < start.nodes.size(); ++i) {
      context_.states.push_back({&member_, i});
      NodeId held = context_.builder.make(Op::Hold, {start.nodes[i]}, graph::OnState);
      start.nodes[i] = context_.builder.make(Op::State, {held}, static_cast<std::uint32_t>(context_.states.size() - 1));
    }
    start.wild = false;
    return start;
  }

  Context& context_;
  Member& member_;
  const Statement& declared_;
  Entry source_;
  const Statement& statement_;
  std::uint32_t unknown_ = none;
};

Value rateOf(Context& context, Member& state) {
  const Entry& rate = *state.rate;
  Span span = rate.statement->value->span;
  context.situation.site = context.inLibrary(span) ? siteOf(context, state) : span;
  if (state.rateDefinition == none) {
    state.rateDefinition = newDefinition(context, {.path = state.path + "'",
                                                   .span = rate.statement->span,
                                                   .site = context.situation.site,
                                                   .declaration = rate.name().span,
                                                   .doc = rate.statement->doc,
                                                   .formula = {&*rate.statement->value},
                                                   .owner = state.owner != nullptr ? state.owner->id : none});
  }
  context.situation.references = &context.model.definitions[state.rateDefinition].formula.references;
  Value start = context.force(*state.cell);
  Value value = need(context, evaluate(context, *rate.statement->value, rate.scope), rate.scope, span);
  if (!start.usable()) return start;
  DimensionId wanted = context.dimensions.divide(start.dimension, libraryDimension(context, "Time"));
  if (start.dimension == plainNumber && value.sort == Sort::Number && !value.wild && value.dimension != wanted) {
    UnitId unit = usualUnit(context, context.dimensions.multiply(value.dimension, libraryDimension(context, "Time")));
    return context.fail(
        error("dimension-mismatch", span,
              fmt::format("`{}` starts as a plain number, but its rate is {}", state.path, describe(context, value)))
            .hint(fmt::format("a rate is its state per time: give the start a unit, as in `{} = 0 {}`",
                              state.name().text, context.model.units[unit].text)));
  }
  value = expectDimension(context, value, wanted, span,
                          fmt::format("the rate of `{}`, which is {},", state.path, describe(context, start)));
  if (value.usable() &&
      (value.form == Form::Long || (value.nodes.size() != 1 && value.nodes.size() != start.nodes.size()))) {
    return context.fail(error("length-mismatch", span,
                              fmt::format("`{}` needs one rate, or one for each of its elements", state.path)));
  }
  return nameValue(context, value, state.rateDefinition, none);
}

}  // namespace

Member* newMember(Context& context, std::string path, Instance* owner, const Entry& declared) {
  Member& member = context.members.emplace_back(Member{std::move(path), owner, declared});
  if (declared.statement->kind == StatementKind::Instance)
    member.instance = newInstance(context, member.path, declared, owner);
  member.cell = context.newCell(member.path, declared.statement->span, {}, [&context, &member] {
    return member.instance != nullptr ? Value::of(member.instance) : MemberValue(context, member).compute();
  });
  return &member;
}

void giveRate(Context& context, Member& member, const Entry& rate) {
  member.rate = rate;
  member.rateCell = context.newCell(member.path + "'", rate.statement->span, {},
                                    [&context, &member] { return rateOf(context, member); });
}

Diagnostic rateWithoutStart(const syntax::Name& name) {
  return error("rate-without-start", name.span, fmt::format("`{}` has a rate, but no value to start from", name.text))
      .hint(fmt::format("add one, with its unit, as in `{} = 0 mm`", name.text));
}

Span siteOf(Context& context, const Member& member) {
  const Statement& source = *(member.setting && member.takesSetting() ? *member.setting : member.declared).statement;
  bool ofDesign = member.owner == nullptr || &source != member.declared.statement;
  if (ofDesign && !context.inLibrary(source.span)) return source.span;
  return member.owner != nullptr ? member.owner->site : context.situation.site;
}

void equateResult(Context& context, Member& result) {
  const Entry& setting = *result.setting;
  const Statement& statement = *setting.statement;
  bool bare = statement.unknown && !statement.unknown->low && !statement.unknown->near;
  if (bare || statement.kind == StatementKind::Error) return;
  if (statement.unknown || statement.kind == StatementKind::Random) {
    context.fail(error("result-is-not-input", statement.span,
                       fmt::format("`{}` is a result, so it follows from the inputs", result.path))
                     .hint(statement.unknown ? "put the `?` on an input; to bound a result, use `check`"
                                             : "give the scatter to an input"));
    return;
  }
  Within within(context);
  context.situation.site = context.inLibrary(statement.span) ? result.owner->site : statement.span;
  DefinitionId id = newDefinition(context, {.path = result.path,
                                            .role = Role::Given,
                                            .span = statement.span,
                                            .site = context.situation.site,
                                            .declaration = result.name().span,
                                            .formula = {&*statement.value},
                                            .owner = result.owner->id,
                                            .asked = true});
  context.situation.references = &context.model.definitions[id].formula.references;
  Span span = statement.value->span;
  Value asked = statement.kind == StatementKind::Vary ? variedValue(context, statement, setting.scope)
                                                      : evaluate(context, *statement.value, scopeFor(context, setting));
  asked = need(context, asked, setting.scope, span);
  Value actual = need(context, context.force(*result.cell), setting.scope, statement.span);
  actual = expectNumber(context, actual, statement.span, "a result that is set");
  for (const Value* side : {&actual, &asked}) {
    if (side->sort == Sort::Absent) return dropEquation(context, *side, {result.definition, id});
  }
  if (!actual.usable()) return;
  asked = conform(context, asked, {.sort = Sort::Number, .list = actual.isList(), .dimension = actual.dimension},
                  {result.path, span});
  asked = nameValue(context, asked, id, context.model.definitions[result.definition].quantity->unit);
  Equation equation{
      .span = context.situation.site, .leftText = result.path, .rightText = context.quote(span), .ofResult = true};
  equation.formula = {
      nullptr, {{statement.path.back().span, result.name().span, result.definition}, {span, statement.span, id}}};
  addEquations(context, elementwise(context, Op::Equal, {actual, asked}, statement.span, {Sort::Bool}), equation);
}

DefinitionId newDefinition(Context& context, Definition definition) {
  context.model.definitions.push_back(std::move(definition));
  context.values.emplace_back();
  return static_cast<DefinitionId>(context.values.size() - 1);
}

Value nameValue(Context& context, Value value, DefinitionId id, UnitId unit) {
  Definition& definition = context.model.definitions[id];
  if (value.sort == Sort::Text) definition.text = '"' + value.text + '"';
  if (value.sort == Sort::Instance) definition.text = value.instance->path;
  if (value.inGraph()) {
    graph::Origin origin = context.builder.origin;
    if (unit == none) unit = usualUnit(context, value.dimension);
    context.builder.origin = origin;
    if (value.form == Form::Long && context.builder.known(value.length).value_or(HUGE_VAL) <= longestStoredList) {
      value.nodes = {context.builder.make(Op::At, {arrayOf(context, value), context.position})};
    }
    for (NodeId& node : value.nodes) {
      node = context.builder.make(Op::Named, {node}, id);
      context.builder.setUnit(node, unit);
    }
    definition.quantity = Quantity{.form = value.form, .boolean = value.sort == Sort::Bool, .unit = unit};
  }
  value.definition = id;
  value.written = none;
  return context.values[id] = value;
}

}  // namespace camc::elaborate
