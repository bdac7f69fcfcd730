#include "compiler/elaborate/statements/members.h"

#include "compiler/elaborate/expressions/picks.h"
#include "compiler/elaborate/expressions/where_clauses.h"
#include "compiler/elaborate/expressions/written_forms.h"
#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/lookup/rows.h"
#include "compiler/elaborate/statements/choices.h"
#include "compiler/elaborate/statements/definitions.h"
#include "compiler/elaborate/statements/picked_rows.h"
#include "compiler/elaborate/statements/unknowns.h"
#include "compiler/elaborate/statements/variations.h"
#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/frequencies.h"
#include "compiler/elaborate/typing/temperatures.h"
#include "compiler/elaborate/typing/types.h"
#include "compiler/elaborate/typing/units.h"

namespace camc::statements {

using namespace state;
using namespace lookup;
using namespace typing;
using namespace expressions;

namespace {

Span valueSpan(const Statement& statement) {
  return statement.value ? statement.value->span : statement.unknown ? statement.unknown->span : statement.span;
}

// A part of a `?` that has its dimension. Null if there is none.
const Expr* exampleOf(const syntax::Unknown& unknown) {
  if (unknown.among) return unknown.among->kind == ExprKind::Range ? &unknown.among->operands[1] : &*unknown.among;
  return unknown.high ? &*unknown.high : unknown.near ? &*unknown.near : nullptr;
}

// The unit of a literal, or null. The sign of a temperature belongs to its literal.
const syntax::Unit* unitOfLiteral(const Expr& expr) {
  if (expr.unit) return &*expr.unit;
  const syntax::Unit* inner = expr.kind == ExprKind::Negate ? unitOfLiteral(expr.operands[0]) : nullptr;
  return inner != nullptr && icePointOf(inner->text) ? inner : nullptr;
}

Value drawFrom(Context& context, const Member& member, const Expr& distribution, const Scope* scope) {
  Within within(context, context.situation().distributing(member.path));
  std::size_t before = context.randoms.count();
  Value value = evaluate(context, distribution, scope);
  bool drawn = context.randoms.wasAddedSince(before, member.path);
  // It is shown in the unit of the distribution's first argument.
  const Expr* first = drawn && !argumentsOf(distribution).empty() ? &argumentsOf(distribution).front() : nullptr;
  if (first != nullptr && first->kind == ExprKind::Argument) first = &first->operands.front();
  const syntax::Unit* written = first != nullptr ? unitOfLiteral(*first) : nullptr;
  if (std::optional<ResolvedUnit> unit =
          written != nullptr ? resolveShownUnit(context, *written, scope) : std::nullopt) {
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
        source_(member.source()),
        statement_(*source_.statement) {}

  Value compute() {
    if (member_.isInput() && member_.owner == nullptr) return {};  // it is reported as misplaced

    if (member_.definition == none) member_.definition = context_.definitions.add(describeMember());
    Definition& definition = context_.model.definitions[member_.definition];
    Within within(context_, context_.situation()
                                .at(siteOf(context_, member_))
                                .recordingIn(&definition.formula.references)
                                .defining(&member_));
    if (member_.owner != nullptr && member_.owner->isOnlyRead() && !isPlainFormula()) return refuseInUnnamedRow();
    Value value = expectPresent(context_, fromSource(), source_.scope, valueSpan(statement_));
    UnitId written = value.written;
    value = conformed(value);
    if (member_.rate && value.anyDimension && !statement_.shownIn) value.dimension = dimensionByRate();
    UnitId unit = displayUnit(value, written);
    if (value.inGraph() && !(member_.isInput() && declared_.type)) value.anyDimension = false;
    if (unknown_ != none && value.sort == Sort::Number) {
      Variable& unknown = context_.model.variables[unknown_];
      unknown.unit = unit != none ? unit : usualUnit(context_, value);
      context_.builder.setUnit(unknown.node, unknown.unit);
    }
    if (!declared_.conditions.empty()) value = demandOfInput(context_, seenIn(unit, value), member_);
    if (member_.rate) value = asState(value);
    definition.role = roleOf(definition);
    // `x = 3 in -> mm` is written to see the conversion, so it is shown.
    if (member_.owner == nullptr && statement_.shownIn && statement_.value && isLiteral(*statement_.value))
      definition.shown = true;
    context_.at(statement_.span);
    value = nameValue(context_, value, member_.definition, unit);
    if (statement_.unknown) checkOnlyIfPicked(context_, value);
    if (member_.owner != nullptr && member_.owner->isOnlyRead()) {
      definition.quantity.reset();
      value.definition = none;
      value.written = value.sort == Sort::Number ? unit : none;
    } else if (value.sort == Sort::Picked && !value.isList()) {
      nameRow(context_, value, member_.definition);
    }
    return value;
  }

 private:
  bool isPlainFormula() const {
    return column_ != nullptr || (!statement_.unknown && statement_.kind != StatementKind::Random && !member_.rate);
  }

  Value refuseInUnnamedRow() {
    return context_.fail(
        error("wrong-type", member_.owner->site,
              fmt::format("`{}` is solved, random or a state, so only a row with a name has it", member_.name().text))
            .label(statement_.span, "declared here")
            .hint("name the row first, as in `mine = stock[3]` or `mine = ? in stock`"));
  }

  Definition describeMember() const {
    bool hidden =
        context_.inLibrary(declared_.span) && (member_.owner == nullptr || library::isPrivate(member_.name().text));
    bool ownFile = member_.owner == nullptr && member_.declared.scope->module == &context_.symbols.design();
    bool internal = library::isPrivate(member_.name().text) && !ownFile && !statement_.unknown;
    return {.path = member_.path,
            .span = statement_.span,
            .site = siteOf(context_, member_),
            .declaration = member_.name().span,
            .doc = statement_.doc.empty() ? declared_.doc : statement_.doc,
            .formula = {statement_.value && column_ == nullptr ? &*statement_.value : nullptr},
            .owner = member_.owner != nullptr ? member_.owner->id : none,
            .input = member_.isInput(),
            .needed = !source_.scope->inKind && !hidden,
            .reported = !hidden && !internal && (member_.owner == nullptr || member_.owner->reported),
            .picked = column_ != nullptr || (member_.owner != nullptr && member_.owner->row != nullptr)};
  }

  Role roleOf(const Definition& definition) const {
    if (column_ != nullptr) return Role::Given;
    if (statement_.unknown) return Role::Solved;
    bool stated = statement_.kind == StatementKind::Random || statement_.kind == StatementKind::Vary;
    if (stated || !statement_.value || isLiteral(*statement_.value)) return Role::Given;
    const Expr& formula = *statement_.value;
    bool measured = formula.kind == ExprKind::Call && (formula.name.text == "column" || formula.name.text == "rows");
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

  // When `--set` or `vary` replaces a file's literal, the new value must have the literal's dimension.
  TypeSpec replacedType() {
    if (member_.owner != nullptr || &statement_ == &declared_) return {};
    const Expr* literal = declared_.value ? &*declared_.value : nullptr;
    if (declared_.unknown) literal = exampleOf(*declared_.unknown);
    if (literal == nullptr || !isLiteral(*literal)) return {};
    Value old = evaluate(context_, *literal, member_.declared.scope);
    return old.sort == Sort::Number && !old.anyDimension
               ? TypeSpec{.sort = Sort::Number, .list = true, .dimension = old.dimension}
               : TypeSpec();
  }

  Value fromSource() {
    const Scope* scope = scopeFor(context_, source_);
    if (statement_.kind == StatementKind::Error) return {};
    if (column_ != nullptr) return cellOf(context_, member_, *column_);
    if (statement_.kind == StatementKind::Vary) return variedValue(context_, statement_, source_.scope);
    if (statement_.kind == StatementKind::Random) return drawFrom(context_, member_, *statement_.value, scope);
    if (statement_.value) return evaluate(context_, *statement_.value, scope);
    if (const UndecidedUnknowns::AbsentInput* lacking = context_.undecided.find(member_.path))
      return {.sort = Sort::Absent, .text = lacking->input, .instance = context_.symbols.instanceAt(lacking->instance)};
    if (statement_.unknown && statement_.unknown->among) return newChoice(context_, member_, scope, unknown_);
    if (statement_.unknown) {
      TypeSpec type = declaredType(true);
      if (type.sort == Sort::Error)
        type = statement_.type ? resolveType(context_, statement_, scope, {}, true) : replacedType();
      const std::optional<syntax::Unit>& shownIn = statement_.shownIn ? statement_.shownIn : declared_.shownIn;
      return newUnknown(context_, member_.path, source_, scope, type, shownIn, unknown_);
    }
    TypeSpec type = context_.inLibrary(declared_.span) ? TypeSpec() : declaredType(false);
    if (member_.owner->standIn) return placeholder(context_, type);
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
    value = conform(context_, value, declaredType(value.anyDimension), subject);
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
    if (statement_.shownIn && !context_.inLibrary(statement_.span))
      context_.definitions.markUnitChosen(member_.definition);
    if (ofSetting != none) return ofSetting;
    if (ofDeclaration != none && !member_.isInput()) return ofDeclaration;
    if (written == none && !member_.takesSetting() && member_.setting && !isCircular(context_, value))
      written = askedUnit();
    return written != none ? written : ofDeclaration;
  }

  // A result that is set is shown as it was asked for.
  UnitId askedUnit() {
    const Statement& setting = *member_.setting->statement;
    const syntax::Unit* unit = setting.shownIn ? &*setting.shownIn
                               : setting.value ? unitOfLiteral(*setting.value)
                                               : nullptr;
    std::optional<ResolvedUnit> resolved =
        unit != nullptr ? resolveShownUnit(context_, *unit, member_.setting->scope) : std::nullopt;
    return resolved ? resolved->display : none;
  }

  // Gives the nodes a unit, so that a `where` which refuses the value quotes it as it was written.
  Value seenIn(UnitId unit, Value value) {
    for (NodeId& node : value.nodes) {
      node = context_.builder.make(Op::Hold, {node});
      context_.builder.setUnit(node, unit != none ? unit : usualUnit(context_, value));
    }
    return value;
  }

  // A state that starts at a bare 0 takes its dimension from its rate, if the rate does not depend on the state.
  DimensionId dimensionByRate() {
    Value rate =
        context_.speculate([this] { return evaluate(context_, *member_.rate->statement->value, member_.rate->scope); });
    if (rate.sort != Sort::Number || rate.anyDimension) return plainNumber;
    return context_.dimensions.multiply(rate.dimension, libraryDimension(context_, "Time"));
  }

  Value asState(Value start) {
    Span span = member_.rate->name().span;
    start = expectNumber(context_, start, span, "a state");
    if (start.form == Form::Long)
      return context_.fail(error("wrong-type", span, "a list of states may have at most 32 elements"));
    for (std::size_t i = 0; i < start.nodes.size(); ++i) {
      std::uint32_t index = context_.states.add({&member_, i});
      NodeId held = context_.builder.make(Op::Hold, {start.nodes[i]}, graph::OnState);
      start.nodes[i] = context_.builder.make(Op::State, {held}, index);
    }
    start.anyDimension = false;
    return start;
  }

  Context& context_;
  Member& member_;
  const Statement& declared_;
  Entry source_;
  const Statement& statement_;
  const Catalogue::Column* column_ = columnOf(member_);
  std::uint32_t unknown_ = none;
};

}  // namespace

Value defineMember(Context& context, Member& member) { return MemberValue(context, member).compute(); }

}  // namespace camc::statements
