#include "compiler/elaborate/statements/plots.h"

#include <algorithm>
#include <array>
#include <utility>

#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/picks.h"
#include "compiler/elaborate/lookup/placement.h"
#include "compiler/elaborate/statements/definitions.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/types.h"

namespace camc::statements {

using namespace state;
using namespace lookup;
using namespace typing;
using namespace expressions;

namespace {

struct PlotAxis {
  std::optional<DimensionId> dimension;
  UnitId unit = none;
};

class PlotReader {
 public:
  PlotReader(Context& context, const Scope* scope, model::Plot& plot) : context_(context), scope_(scope), plot_(plot) {}

  void readSetting(const Statement& setting) {
    const syntax::Name& name = setting.name();
    std::string* target = name.text == "x"       ? &plot_.xTitle
                          : name.text == "y"     ? &plot_.yTitle
                          : name.text == "scale" ? &plot_.scale
                                                 : nullptr;
    if (target == nullptr) {
      context_.fail(error("bad-plot", name.span, fmt::format("a plot has no setting `{}`", name.text))
                        .hint("it has `x` and `y`, the titles of its axes, and `scale`"));
      return;
    }
    TypeSpec type{Sort::Text};
    if (target == &plot_.scale)
      type.options = {"linear", "log", "log x", "log y", "equal", "normal", "lognormal", "weibull", "shared x"};
    Value value = conform(context_, evaluate(context_, *setting.value, scope_), type, {name.text, setting.value->span});
    if (value.usable()) *target = value.text;
  }

  std::vector<std::string> labelsOf(const Value& list, Span span) {
    if (!fixedLength(context_, list))
      context_.fail(error("not-constant", span, "the labels of bars must be known before solving"));
    std::vector<std::string> labels = namesOfElements(context_, list);
    if (list.sort == Sort::Picked) return labels;
    std::vector<Value> items = *itemsOf(context_, list);
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (items[i].sort != Sort::Picked)
        labels[i] = items[i].sort == Sort::Instance ? items[i].instance->name() : items[i].text;
    }
    return labels;
  }

  void readMark(const Statement& statement) {
    const std::vector<std::string> kinds{"line", "points", "bars", "histogram"};
    const bool several =
        statement.items.size() == 3 && (statement.head.text == "line" || statement.head.text == "points");
    if (several) return readSeveral(statement);
    if (statement.head.text == "field"
            ? statement.items.size() != 3
            : std::ranges::count(kinds, statement.head.text) == 0 || statement.items.size() != 2) {
      context_.fail(error("bad-plot", statement.span,
                          fmt::format("a mark is {}, with two lists, or a `field`, with three", listNames(kinds, "or")))
                        .hint("as in `line \"label\": xs, ys`"));
      return;
    }
    addMark(statement, statement.label ? statement.label->text : "",
            {item(statement.items[0]), item(statement.items[1])});
  }

  // `line "lift": names, xs, lists` is a mark for each name.
  void readSeveral(const Statement& statement) {
    const std::array values{item(statement.items[0]), item(statement.items[1]), item(statement.items[2])};
    if (firstUnusable(values)) return;
    if (values[0].sort != Sort::Tuple || values[2].sort != Sort::Tuple ||
        values[0].items->size() != values[2].items->size()) {
      context_.fail(
          error("bad-plot", statement.span, "a mark has two lists, or else names, xs and a list for each name")
              .hint("as in `line \"label\": xs, ys` or `line \"label\": parts, xs, [p.ys for p in parts]`"));
      return;
    }
    const std::vector<std::string> names = labelsOf(values[0], statement.items[0].value.span);
    const std::string label = statement.label && !statement.label->text.empty() ? statement.label->text + " " : "";
    for (std::size_t i = 0; i < names.size(); ++i)
      addMark(statement, label + names[i], {values[1], (*values[2].items)[i]});
  }

  void addMark(const Statement& statement, const std::string& label, std::array<Value, 2> values) {
    model::Mark mark{statement.head.text, label};
    const bool isField = mark.kind == "field";
    const std::span<const syntax::Item> items =
        std::span(statement.items).subspan(isField ? 0 : statement.items.size() - 2);
    bool named = mark.kind == "bars" && (values[0].sort == Sort::Tuple || values[0].isInstance() || values[0].isText());
    if (named) mark.names = labelsOf(values[0], items[0].value.span);
    if (firstUnusable(values)) return;
    if (!named) values[0] = onAxis(values[0], items[0], x_);
    values[1] = onAxis(values[1], items[1], y_);
    if (firstUnusable(values)) return;
    if (!named && !elementwise(context_, Op::Add, {values[0], values[1]}, statement.span, values[0]).usable()) return;
    if (isField && !readColour(statement, values[0], mark)) return;
    if (!named) mark.x = quantityOf(context_, values[0], 0, true, false);
    mark.y = quantityOf(context_, values[1], 0, true, false);
    plot_.marks.push_back(std::move(mark));
  }

  // A probability plot has shares of failure upwards, and no zero for a bar to stand on.
  void checkProbabilityScale(Span span) {
    if (plot_.scale != "normal" && plot_.scale != "lognormal" && plot_.scale != "weibull") return;
    auto isBars = [](const model::Mark& mark) { return mark.kind == "bars" || mark.kind == "histogram"; };
    if (y_.dimension.value_or(plainNumber) == plainNumber && std::ranges::none_of(plot_.marks, isBars)) return;
    context_.fail(
        error("bad-plot", span, fmt::format("a \"{}\" plot has lines and points of probabilities", plot_.scale))
            .hint("give the values first and then their shares, as in `points \"failed\": lives, [10, 50, 90] %`"));
  }

  void settleUnits() {
    auto unitOf = [this](const PlotAxis& axis) {
      return axis.unit != none ? axis.unit : usualUnit(context_, axis.dimension.value_or(plainNumber));
    };
    for (model::Mark& mark : plot_.marks) {
      mark.x.unit = unitOf(x_);
      mark.y.unit = unitOf(plot_.scale == "equal" && x_.dimension == y_.dimension ? x_ : y_);
    }
  }

 private:
  bool readColour(const Statement& field, const Value& places, model::Mark& mark) {
    if (std::exchange(hasField_, true)) {
      context_.fail(error("bad-plot", field.span, "a plot has room for the key of one field only")
                        .hint("give this one a plot of its own"));
      return false;
    }
    PlotAxis key;
    Value value = item(field.items[2]);
    if (value.usable()) value = onAxis(value, field.items[2], key);
    if (!value.usable() || !elementwise(context_, Op::Add, {places, value}, field.span, value).usable()) return false;
    mark.colour = quantityOf(context_, value, 0, true, false);
    mark.colour.unit = key.unit != none ? key.unit : usualUnit(context_, key.dimension.value_or(plainNumber));
    return true;
  }

  Value item(const syntax::Item& item) {
    return expectPresent(context_, evaluate(context_, item.value, scope_), scope_, item.value.span);
  }

  Value onAxis(Value value, const syntax::Item& item, PlotAxis& axis) {
    Span span = item.value.span;
    value = axis.dimension ? expectDimension(context_, value, *axis.dimension, span, "each mark along this axis")
                           : expectNumber(context_, value, span, "what is plotted");
    if (item.shownIn) axis.unit = showIn(context_, value, *item.shownIn, scope_, span);
    if (!value.usable() || value.anyDimension) return value;
    axis.dimension = value.dimension;
    if (axis.unit == none)
      axis.unit =
          value.definition != none ? context_.model.definitions[value.definition].quantity->unit : value.written;
    return value;
  }

  Context& context_;
  const Scope* scope_;
  model::Plot& plot_;
  PlotAxis x_;
  PlotAxis y_;
  bool hasField_ = false;
};

}  // namespace

void addPlot(Context& context, const Statement& statement, const Scope* scope) {
  if (!context.options.plots && context.inLibrary(statement.span)) return;
  // The library's private instances are not shown, so their plots belong to the instance that holds them.
  const Instance* owner = scope->instance;
  while (owner != nullptr && !owner->reported && owner->origin.scope->instance != nullptr)
    owner = owner->origin.scope->instance;
  model::Plot plot{.title = statement.label ? statement.label->text : "",
                   .site = context.situation().site,
                   .owner = owner != nullptr ? owner->id : none};
  PlotReader reader(context, scope, plot);
  for (const Statement& inner : statement.body) {
    if (!isInPlace(context, inner, Place::Plot)) continue;
    if (inner.kind == StatementKind::Define) reader.readSetting(inner);
    if (inner.kind == StatementKind::Mark) reader.readMark(inner);
  }
  reader.checkProbabilityScale(statement.label ? statement.label->span : statement.span);
  reader.settleUnits();
  if (context.options.plots && !plot.marks.empty()) context.model.plots.push_back(std::move(plot));
}

}  // namespace camc::statements
