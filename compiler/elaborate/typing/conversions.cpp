#include "compiler/elaborate/typing/conversions.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/hint_text.h"
#include "compiler/elaborate/typing/temperatures.h"
#include "compiler/model/graph/traversal.h"

namespace camc::typing {

using namespace state;

namespace {

// A unit of mass, and that of its weight. In speech and in handbooks they go by one name.
struct Weight {
  std::string_view mass;
  std::string_view force;
};

constexpr std::array<Weight, 9> weights{{{"kg", "kgf"},
                                         {"g", "gf"},
                                         {"t", "tf"},
                                         {"lb", "lbf"},
                                         {"lbm", "lbf"},
                                         {"oz", "ozf"},
                                         {"кг", "кгс"},
                                         {"г", "гс"},
                                         {"т", "тс"}}};

struct Swap {
  std::string_view from;
  std::string_view to;
  std::string unit;  // the whole unit after it
};

// Replaces the first mass in `unit` by its force, or the first force by its mass.
std::optional<Swap> swapWeight(const std::string& unit, bool toForce) {
  for (std::size_t begin = 0; begin < unit.size();) {
    const std::size_t end = std::min(unit.find_first_of("*/^()", begin), unit.size());
    for (const Weight& weight : weights) {
      const auto [from, to] = toForce ? std::pair(weight.mass, weight.force) : std::pair(weight.force, weight.mass);
      if (unit.compare(begin, end - begin, from) == 0)
        return Swap{from, to, fmt::format("{}{}{}", unit.substr(0, begin), to, unit.substr(end))};
    }
    begin = end + 1;
  }
  return std::nullopt;
}

std::string sayWhichIsWhich(const Swap& swap, bool toForce) {
  return fmt::format("`{}` is a {}; the {} is `{}`", swap.from, toForce ? "mass" : "force", toForce ? "force" : "mass",
                     swap.to);
}

// One mismatch, and the hints that it can get.
class Conversion {
 public:
  Conversion(Context& context, Diagnostic& diagnostic, Span span, const Value& got, DimensionId wanted, UnitId shownIn)
      : context_(context),
        diagnostic_(diagnostic),
        span_(span),
        got_(got),
        wanted_(wanted),
        missing_(context.dimensions.divide(wanted, got.dimension)),
        shownIn_(shownIn != none ? shownIn : usualUnit(context, wanted)) {}

  void hint() {
    const std::string text = context_.quote(span_);
    const DimensionId gravity = libraryDimension(context_, "Acceleration");
    const double angles = exponentOf(context_, missing_, "Angle");
    const bool plain = got_.dimension == plainNumber;
    if (plain && text.ends_with('%')) {
      diagnostic_.hint(fmt::format(
          "a percentage is a plain number: multiply by `(1 + {0})` to add it on, or by `(1 - {0})` to take it off",
          text));
    } else if (plain && text.find_first_not_of("0123456789._eE-[], ") == std::string::npos) {
      diagnostic_.hint("give it a unit, the one that it is measured in: " + withEachUnit(text + " "));
    } else if (context_.dimensions.powers(missing_).size() == 1 && angles != 0 && angles == std::floor(angles)) {
      hintAngle(static_cast<int>(angles));
    } else if (missing_ == gravity || context_.dimensions.multiply(missing_, gravity) == plainNumber) {
      hintWeight(missing_ == gravity);
    } else if (missing_ == context_.dimensions.divide(gravity, libraryDimension(context_, "Mass")) && hasGram()) {
      diagnostic_.hint("`g` after a number is the gram; for so many times gravity write `* 9.81 m/s^2` in its place");
    } else if (wanted_ == plainNumber) {
      diagnostic_.hint(
          fmt::format("divide it by a value of the same kind, as in `{} / reference`; a formula that was "
                      "fitted to data needs the unit that its source names, as in `/ 1 {}`",
                      asFactor(context_, span_), unitText(usualUnit(context_, got_.dimension))));
    } else if (plain) {
      diagnostic_.hint(fmt::format("give `{}` a unit where it is defined, the one that it is measured in: {}", text,
                                   withEachUnit("")));
    } else {
      hintFactor();
    }
  }

 private:
  std::string unitText(UnitId unit) const { return context_.model.units[unit].text; }

  // The usual unit is only a guess, and a bare number may as well be in SI.
  std::string withEachUnit(const std::string& before) const {
    std::vector<std::string> units{unitText(usualUnit(context_, wanted_))};
    static const std::map<std::string, std::vector<std::string>> others{
        {"deg", {"rad", "rev"}}, {"rpm", {"rad/s"}},     {"mm", {"m", "in"}},
        {"MPa", {"Pa", "psi"}},  {"N/mm", {"N/m"}},      {"N", {"kN", "lbf"}},
        {"N*m", {"N*mm"}},       {"mm^2", {"m^2"}},      {"mm^3", {"m^3"}},
        {"mm^4", {"m^4"}},       {"s", {"h"}},           {"kg", {"g"}},
        {"W", {"kW"}},           {"in", {"ft", "mm"}},   {"ksi", {"psi", "MPa"}},
        {"lbf", {"kip", "N"}},   {"lbf*in", {"lbf*ft"}}, {"lb", {"oz", "kg"}}};
    if (auto found = others.find(units.front()); found != others.end())
      units.insert(units.end(), found->second.begin(), found->second.end());
    for (std::string& unit : units) unit.insert(0, before);
    return listNames(units, "or") + ", say";
  }

  // Offers `… / 1 rev` or its like as a quick fix, and gives it with its value for a hint.
  std::string offerAngle(int exponent, bool turns) {
    const char* unit = turns ? "rev" : "rad";
    const std::string factor = fmt::format(" {} 1 {}{}", exponent < 0 ? '/' : '*', unit,
                                           std::abs(exponent) > 1 ? fmt::format("^{}", std::abs(exponent)) : "");
    const std::string text(context_.sources.text(span_));
    diagnostic_.fix(span_, asFactor(text) + factor);
    const double scale = turns ? std::pow(2 * std::numbers::pi, exponent) : 1;
    return fmt::format("`{}{}`{}", asFactor(context_, span_), factor, whichIs(context_, got_, scale, shownIn_));
  }

  // `exponent` is that of the angle that is missing.
  void hintAngle(int exponent) {
    const Turning& turning = got_.turning;
    // In pi * d * n the `pi` stands on the side of the angle. In n / (2 * pi) it does not, and has another purpose.
    const bool ownPi =
        turning.hasPiOfTurn() && turning.pi * exponent < 0 && wanted_ != libraryDimension(context_, "Angle");
    diagnostic_.note("angles never convert silently, since turns and radians differ by the factor 2π");
    if (ownPi) {
      diagnostic_.hint("the formula has its own `pi`, so it counts turns: write " + offerAngle(exponent, true));
      return;
    }
    auto inRadians = [&] {
      diagnostic_.hint(
          fmt::format("if the formula holds in radians, as torque × speed, radius × angle and an ω such "
                      "as sqrt(k / m) do, write {}",
                      offerAngle(exponent, false)));
    };
    auto inTurns = [&] {
      diagnostic_.hint(fmt::format("if it counts turns or cycles, as a life or a frequency in Hz does, write {}",
                                   offerAngle(exponent, true)));
    };
    const bool ofHertz = wanted_ == libraryDimension(context_, "Frequency") ||
                         (got_.dimension == libraryDimension(context_, "Frequency") && !turning.inRadians());
    if (ofHertz && turning.pi == 0) {
      inTurns();
      inRadians();
    } else {
      inRadians();
      inTurns();
    }
  }

  // The numbers with a unit, in the user's text, that the value is computed from: where each unit stands, and its text.
  std::map<Span, std::string> writtenUnits() const {
    const graph::Graph& graph = context_.model.graph;
    std::vector<NodeId> roots = got_.nodes;
    std::erase(roots, noNode);
    std::map<Span, std::string> units;
    for (NodeId id : graph::reachable(graph, roots, [](NodeId) { return true; }, graph::Bodies::Enter)) {
      const Span span = graph[id].origin.span;
      const std::string unit = unitText(graph[id].unit);
      if (unit.empty() || context_.inLibrary(span) || (graph[id].op != Op::Constant && graph[id].op != Op::Multiply))
        continue;
      std::string_view text = context_.sources.text(span);
      if (!text.ends_with(unit)) continue;
      text.remove_suffix(unit.size());
      const std::size_t last = text.find_last_not_of(' ');
      if (last != std::string_view::npos && std::string_view("0123456789]").find(text[last]) != std::string_view::npos)
        units[{span.file, span.end - static_cast<std::uint32_t>(unit.size()), span.end}] = unit;
    }
    return units;
  }

  bool hasGram() const {
    return std::ranges::any_of(writtenUnits(), [](const auto& written) { return written.second == "g"; });
  }

  // The value lacks a factor of gravity, or has one too many. That may come from a unit above or below a line.
  void hintWeight(bool lacksGravity) {
    std::vector<std::pair<Span, Swap>> suspects;
    for (const auto& [span, unit] : writtenUnits()) {
      if (std::optional<Swap> swap = swapWeight(unit, lacksGravity)) suspects.emplace_back(span, *swap);
    }
    if (suspects.size() == 1) {
      const auto& [span, swap] = suspects.front();
      const std::string whole = swap.unit == swap.to ? "" : fmt::format(", so write `{}`", swap.unit);
      diagnostic_.hint(sayWhichIsWhich(swap, lacksGravity) + whole).fix(span, swap.unit);
      if (span.file != span_.file || span.begin < span_.begin || span.end > span_.end)
        diagnostic_.label(span, lacksGravity ? "a mass" : "a force");
    } else if (lacksGravity) {
      diagnostic_.note("`kg`, `t`, `lb` and `oz` are masses; their weights are `kgf`, `tf`, `lbf` and `ozf`");
    }
    diagnostic_.hint(fmt::format(
        fmt::runtime(lacksGravity
                         ? "a mass is not a force: for its weight write `{} * 9.81 m/s^2`{}"
                         : "a force is not a mass: for the mass that has this weight write `{} / 9.81 m/s^2`{}"),
        asFactor(context_, span_), whichIs(context_, got_, lacksGravity ? roundGravity : 1 / roundGravity, shownIn_)));
  }

  void hintFactor() {
    const DimensionId inverse = context_.dimensions.power(missing_, {-1});
    bool divides = context_.dimensions.powers(missing_).begin()->second.numerator < 0;
    if (!hasName(context_, divides ? inverse : missing_)) divides = !divides;
    diagnostic_.hint(fmt::format("check the formula and its units: `{}` would fit only if {} by {}",
                                 context_.quote(span_), divides ? "divided" : "multiplied",
                                 describe(context_, divides ? inverse : missing_)));
  }

  static constexpr double roundGravity = 9.81;  // as the hint writes it

  Context& context_;
  Diagnostic& diagnostic_;
  Span span_;
  const Value& got_;
  DimensionId wanted_;
  DimensionId missing_;
  UnitId shownIn_;
};

// From the least likely to be the mistake to the most.
enum class Oddness { Literal, Named, Formula, Unnamed, MassForForce, PlainNumber };

Oddness oddness(Context& context, const Value& value, const Value& other) {
  const bool isBare =
      value.nodes.size() == 1 && value.node() != noNode && context.builder[value.node()].op == Op::Constant;
  // An angle beside a plain formula more likely wants `/ 1 rad`.
  if (value.dimension == plainNumber)
    return isBare || other.dimension != libraryDimension(context, "Angle") ? Oddness::PlainNumber : Oddness::Literal;
  if (context.dimensions.divide(other.dimension, value.dimension) == libraryDimension(context, "Acceleration") &&
      exponentOf(context, value.dimension, "Mass") > 0)
    return Oddness::MassForForce;
  if (!hasName(context, value.dimension)) return Oddness::Unnamed;
  return value.written != none ? Oddness::Literal : value.definition != none ? Oddness::Named : Oddness::Formula;
}

}  // namespace

void hintConversion(Context& context, Diagnostic& diagnostic, Span span, const Value& got, DimensionId wanted,
                    UnitId shownIn) {
  if (isPoint(context, got) || context.units.isPoint(wanted))
    return hintAtTemperature(context, diagnostic, span, got, wanted);
  if (!context.inLibrary(span)) Conversion(context, diagnostic, span, got, wanted, shownIn).hint();
}

bool hintWeightInUnit(Context& context, Diagnostic& diagnostic, const syntax::Unit& unit, DimensionId ofUnit,
                      DimensionId ofValue) {
  if (context.dimensions.divide(ofValue, ofUnit) != libraryDimension(context, "Acceleration")) return false;
  const std::optional<Swap> swap = swapWeight(unit.text, true);
  if (swap) diagnostic.hint(sayWhichIsWhich(*swap, true)).fix(unit.span, swap->unit);
  return swap.has_value();
}

bool isOdder(Context& context, const Value& one, const Value& other) {
  // In `rise <= 40 °C` the literal is what was written wrongly, and only it has a fix that keeps the meaning.
  if (one.dimension != other.dimension &&
      differenceOf(context, one.dimension) == differenceOf(context, other.dimension))
    return (one.written != none) != (other.written != none) ? one.written != none : isPoint(context, one);
  return oddness(context, one, other) > oddness(context, other, one);
}

}  // namespace camc::typing
