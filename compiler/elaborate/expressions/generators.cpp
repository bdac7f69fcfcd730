#include "compiler/elaborate/expressions/generators.h"

#include <algorithm>
#include <array>

#include "compiler/elaborate/expressions/alternatives.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/state/limits.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/model/graph/substitution.h"

namespace camc::expressions {

using namespace state;
using namespace typing;

namespace {

// Some of a generator's results: one value or, if `spread`, all the elements that a loop gives.
struct Piece {
  Value value;
  NodeId keep = noNode;  // a filter that only running can decide
  bool spread = false;
};

using Pieces = std::vector<Piece>;

// An instance inside a row is another one at each turn of a loop, so no position can stand for it.
bool liesInRow(const Value& value) {
  return value.sort == Sort::Picked && std::ranges::any_of(value.among->groups, [](const Alternatives::Group& group) {
           return group.instance != nullptr && group.instance->isOnlyRead();
         });
}

class Generator {
 public:
  Generator(Context& context, const Expr& expr, std::optional<double> neutral)
      : context_(context), builder_(context.builder), expr_(expr), neutral_(neutral) {}
  Generator(Context& context, const Expr& expr, std::size_t end, const GeneratorBody& body)
      : context_(context), builder_(context.builder), expr_(expr), end_(end), body_(&body) {}

  Value build(const Scope* scope) {
    Pieces pieces;
    clause(1, scope, noNode, pieces);
    if (!pieces.empty()) return keepingUnit(assemble(pieces));
    // Nothing was kept, yet the empty list and its sum have a dimension.
    Value empty = listOf(context_, {}, {});
    Value sample = context_.speculate([&] { return sampleFrom(1, scope); });
    if (sample.inGraph()) empty = sample.blank(Form::Short);
    if (!context_.inLibrary(expr_.span) && body_ == nullptr) {
      context_.defer(Checking::Names, [generator = *this, scope]() mutable { generator.sampleFrom(1, scope); });
    }
    return keepingUnit(empty);
  }

 private:
  Value element(const Scope* scope) {
    return body_ != nullptr ? (*body_)(scope) : evaluate(context_, expr_.operands[0], scope);
  }

  Value keepingUnit(Value list) const {
    if (std::ranges::count(expr_.operands, ExprKind::Filter, &Expr::kind) > 0 && !context_.inLibrary(expr_.span))
      list.listUnit.filtered = true;
    return list;
  }

  // A typical element, from stand-ins for the loops' variables. It gives an empty list its type.
  Value sampleFrom(std::size_t index, const Scope* scope) {
    if (index == end_) return element(scope);
    const Expr& clause = expr_.operands[index];
    if (clause.kind == ExprKind::Filter) return sampleFrom(index + 1, scope);
    Value item = evaluate(context_, clause.operands[0], scope);
    if (item.hasNodes()) item = item.with(builder_.variable(Op::Parameter, none));
    if (item.sort == Sort::Tuple) item = item.items->empty() ? Value() : Value(item.items->front());
    return sampleFrom(index + 1, context_.binding(clause.name.text, clause.name.span, item, scope));
  }

  void clause(std::size_t index, const Scope* scope, NodeId keep, Pieces& pieces) {
    if (index == end_) return pieces.push_back({element(scope), keep});
    const Expr& clause = expr_.operands[index];
    Value value = evaluate(context_, clause.operands[0], scope);
    if (clause.kind == ExprKind::For) {
      if (value.written != none) value.listUnit = {value.written, value.dimension};
      return repeat(index, value, scope, keep, pieces);
    }
    Span span = clause.operands[0].span;
    value = expectSingle(context_, expectBool(context_, value, span, "a filter"), span, "a filter");
    if (!value.usable()) return pieces.push_back({value});
    std::optional<double> known = builder_.known(value.node());
    if (known == 0) return;
    if (!known) keep = keep == noNode ? value.node() : builder_.make(Op::And, {keep, value.node()});
    this->clause(index + 1, scope, keep, pieces);
  }

  void repeat(std::size_t index, const Value& source, const Scope* scope, NodeId keep, Pieces& pieces) {
    const syntax::Name& name = expr_.operands[index].name;
    if (!source.usable()) {
      if (source.sort == Sort::Error && !context_.inLibrary(expr_.span))
        sampleFrom(index + 1, context_.binding(name.text, name.span, {}, scope));
      return pieces.push_back({source});
    }
    bool tooMany =
        source.nodes.size() > 1 && source.nodes.size() * context_.situation().unrolled > mostUnrolledIterations;
    if ((source.form == Form::Long || tooMany) && loop(index, source, scope, keep, pieces)) return;
    if (source.sort == Sort::Tuple && source.items->size() > mostUnrolledIterations && source.items->front().isText()) {
      std::optional<Value> words = asPicked(context_, source);
      if (words && loop(index, *words, scope, keep, pieces)) return;
    }
    std::optional<std::vector<Value>> items = itemsOf(context_, source);
    if (!items && context_.loops.askToUnroll(source.length)) return pieces.push_back({});
    if (!items) {
      return pieces.push_back({context_.fail(error(
          "wrong-type", expr_.operands[0].span, "over a long list, each element must give one number or condition"))});
    }
    Within within(context_, context_.situation().repeated(std::max<std::size_t>(items->size(), 1)));
    for (const Value& item : *items)
      clause(index + 1, context_.binding(name.text, name.span, item, scope), keep, pieces);
  }

  // False if the body has to be written out for each element after all.
  bool loop(std::size_t index, const Value& source, const Scope* scope, NodeId keep, Pieces& pieces) {
    const syntax::Name& name = expr_.operands[index].name;
    graph::Binder binder = builder_.newBinder();
    Value item = source.with(elementOf(context_, source, builder_.bound(binder)));
    Pieces inner;
    {
      Loops::Open open(context_.loops, binder);
      clause(index + 1, context_.binding(name.text, name.span, item, scope), noNode, inner);
      if (open.mustUnroll()) return false;
    }
    if (source.sort == Sort::Picked) pickAlike(inner);
    auto fitsLoop = [](const Piece& piece) {
      if (liesInRow(piece.value)) return false;
      return !piece.value.usable() || piece.spread || (piece.value.hasNodes() && !piece.value.isList());
    };
    if (!std::ranges::all_of(inner, fitsLoop)) return false;
    if (inner.empty()) return true;
    context_.at(expr_.span);
    NodeId length = lengthOf(context_, source);
    if (keep != noNode) length = builder_.make(Op::Select, {keep, length, builder_.constant(0)});
    auto byPosition = [&](NodeId node) {
      return node == noNode ? node : graph::bindTo(builder_, node, binder, context_.loops.position());
    };
    if (inner.size() == 1 && !inner[0].spread && inner[0].value.usable()) {
      Value list = inner[0].value.with(byPosition(inner[0].value.node()));
      list.form = Form::Long;
      list.length = length;
      pieces.push_back({list, byPosition(inner[0].keep), true});
      return true;
    }
    Value row = assemble(inner);
    if (row.sort == Sort::Tuple) row = *asPicked(context_, row);
    if (row.usable())
      row = asLong(context_,
                   fromArray(context_, builder_.loop(Op::Flatten, length, binder, {arrayOf(context_, row)}), row));
    pieces.push_back({row, noNode, true});
    return true;
  }

  Value join(const Value& first, const Value& second, const Value& like) {
    NodeId split = lengthOf(context_, first);
    NodeId rest = elementOf(context_, second, builder_.make(Op::Subtract, {context_.loops.position(), split}));
    NodeId element = builder_.make(Op::Select, {builder_.make(Op::Less, {context_.loops.position(), split}),
                                                asLong(context_, first).node(), rest});
    return longList(context_, element, builder_.make(Op::Add, {split, lengthOf(context_, second)}), like);
  }

  // Single values in a row, some of which a filter may drop, as one loop.
  Piece gather(std::span<const Piece> singles, const Value& like) {
    Value values = like.blank(Form::Short);
    Value keeps = values;
    for (const Piece& piece : singles) {
      values.nodes.push_back(piece.value.node());
      keeps.nodes.push_back(piece.keep == noNode ? builder_.constant(1) : piece.keep);
    }
    return {asLong(context_, values), asLong(context_, keeps).node(), true};
  }

  // Texts and instances become positions among the same alternatives, which a filter can drop while running.
  void pickAlike(Pieces& pieces) {
    std::vector<Value> values(pieces.size());
    std::ranges::transform(pieces, values.begin(), &Piece::value);
    if (std::ranges::any_of(pieces, [](const Piece& piece) { return piece.spread != piece.value.isList(); })) return;
    std::optional<std::vector<Value>> picked = asPicked(context_, values);
    for (std::size_t i = 0; picked && i < pieces.size(); ++i) pieces[i].value = (*picked)[i];
  }

  Value assemble(Pieces pieces) {
    context_.at(expr_.span);
    auto plain = [](const Piece& piece) { return !piece.spread && piece.keep == noNode; };
    if (!std::ranges::all_of(pieces, plain)) pickAlike(pieces);
    std::vector<Value> values;
    for (Piece& piece : pieces) {
      if (neutral_ && piece.keep != noNode && piece.value.inGraph()) {
        for (NodeId& node : piece.value.nodes)
          node = builder_.make(Op::Select, {piece.keep, node, builder_.constant(*neutral_)});
        piece.keep = noNode;
      }
      values.push_back(piece.value);
    }
    std::array span{expr_.operands[0].span};
    if (firstUnusable(values) || std::ranges::all_of(pieces, plain)) return listOf(context_, values, span);
    if (std::ranges::any_of(pieces, [](const Piece& piece) {
          return !piece.value.hasNodes() || piece.spread != piece.value.isList();
        })) {
      return context_.fail(error("not-constant", expr_.span, "a filter on lists must be known before solving")
                               .hint("keep the numbers that you need instead, as in `[p.damage for p in parts if …]`"));
    }
    Value like = commonType(context_, values, span, "a list cannot hold both {0} and {1}");
    if (!like.usable()) return like;
    std::optional<Value> list;
    for (auto next = pieces.begin(); next != pieces.end();) {
      auto end =
          next->spread ? next + 1 : std::find_if(next, pieces.end(), [](const Piece& piece) { return piece.spread; });
      Piece piece = next->spread ? *next : gather({next, end}, like);
      next = end;
      Value part = piece.keep == noNode ? longList(context_, piece.value.node(), piece.value.length, like)
                                        : fromArray(context_, collect(context_, piece.value, piece.keep), like);
      list = list ? join(*list, part, like) : part;
    }
    return *list;
  }

  Context& context_;
  graph::Builder& builder_;
  const Expr& expr_;
  std::optional<double> neutral_;
  std::size_t end_ = expr_.operands.size();
  const GeneratorBody* body_ = nullptr;  // instead of the expression before the first `for`
};

}  // namespace

Value buildList(Context& context, const Expr& generator, const Scope* scope) {
  return Generator(context, generator, std::nullopt).build(scope);
}

Value buildPaddedList(Context& context, const Expr& generator, const Scope* scope, double neutral) {
  return Generator(context, generator, neutral).build(scope);
}

Value buildOver(Context& context, const Expr& generator, std::size_t end, const Scope* scope,
                const GeneratorBody& body) {
  return Generator(context, generator, end, body).build(scope);
}

}  // namespace camc::expressions
