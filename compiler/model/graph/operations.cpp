#include "compiler/model/graph/operations.h"

#include <algorithm>
#include <array>
#include <bit>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace camc::graph {
namespace {

using intervals::Image;
using intervals::infinity;
using intervals::Interval;
using intervals::rising;
using std::numbers::sqrt2;

// A right angle is not exact in radians, so its tangent comes out near 1.6e16 instead of as a fault.
constexpr double largestTangent = 1e15;

double tangent(double angle, double /*unused*/) {
  const double result = std::tan(angle);
  return std::abs(result) < largestTangent ? result : fault;
}

double signOf(double x) { return x > 0 ? 1 : x < 0 ? -1 : std::abs(x); }

double normalQuantile(double probability) {
  using namespace boost::math::policies;
  using Quiet = policy<promote_double<false>, overflow_error<ignore_error>, domain_error<ignore_error>>;
  if (!(probability > 0 && probability < 1)) return fault;
  return -sqrt2 * boost::math::erfc_inv(2 * probability, Quiet());
}

double normalCdf(double z) { return 0.5 * std::erfc(z * (-1 / sqrt2)); }

// Far out in the tail, the rounding of `z / sqrt 2` matters more than the library's own error.
Image imageOfNormalCdf(Interval z, Interval /*unused*/) {
  return rising(normalCdf, intervals::outward(z.low, z.high, 2), Interval::entire(), {0, 1});
}

Image imageOfNormalQuantile(Interval p, Interval /*unused*/) {
  if (p.high <= 0 || p.low >= 1) return {Interval::empty(), true};
  auto withEnds = [](double x) { return x == 0 ? -infinity : x == 1 ? infinity : normalQuantile(x); };
  return {rising(withEnds, p, {0, 1}, {-intervals::largest, intervals::largest}).values, p.low <= 0 || p.high >= 1};
}

// What the rules of differentiation call, over intervals. Comparisons are exact here, since `min` and `abs` are.
Interval call(Op op, Interval a, Interval b = {}) {
  if (op == Op::Greater) return call(Op::Less, b, a);
  if (op == Op::Less) return {a.high < b.low ? 1.0 : 0.0, a.low <= b.high ? 1.0 : 0.0};
  if (op == Op::Equal) return {0, intersect(a, b).isEmpty() ? 0.0 : 1.0};
  const Interval values = definitionOf(op).image(a, b).values;
  return values.isEmpty() ? Interval::entire() : values;
}

Interval call(Op op, Interval a, double b) { return call(op, a, Interval::point(b)); }

Interval choose(Interval condition, Interval a, Interval b) {
  return condition.isZero() ? b : condition.contains(0) ? hull(a, b) : a;
}

template <typename Number>
Number normalDensity(const Number& z) {
  return call(Op::Exp, square(z) * -0.5) * (std::numbers::inv_sqrtpi / sqrt2);
}

// By way of the power itself, which spares a second `pow`.
Term derivativeOfPower(const Differential<Term>& x) {
  Term relative = x.da / x.a * x.b;
  if (!x.db.isZero()) relative = relative + x.db * call(Op::Ln, x.a);
  const Term flat = call(Op::And, call(Op::Equal, x.a, 0), call(Op::Greater, x.b, 1));
  return choose(flat, x.a.zero(), relative * x.result);
}

// Here the base appears once, which keeps the bounds tight.
Interval derivativeOfPower(const Differential<Interval>& x) {
  constexpr double largestExactWhole = 0x1p52;
  const bool whole = x.b.isPoint() && x.b.low == std::floor(x.b.low) && x.b.magnitude() < largestExactWhole;
  const Interval byBase = x.da * x.b * call(Op::Power, x.a, whole ? Interval::point(x.b.low - 1) : x.b - 1);
  return x.db.isZero() ? byBase : byBase + x.db * x.result * call(Op::Ln, x.a);
}

const char* whyPowerFaults(double base, double exponent) {
  if (base == 0) return "zero is raised to a negative power";
  return base < 0 && exponent != std::floor(exponent) ? "a negative number is raised to a fractional power" : nullptr;
}

constexpr OpDefinition plain(Op op, Family family, std::size_t arity, std::uint8_t flags = 0) {
  return {.op = op, .family = family, .arity = arity, .flags = flags};
}

constexpr OpDefinition comparison(Op op, const char* name, Relation relation, const char* denial) {
  return {.op = op,
          .family = Family::Comparison,
          .name = name,
          .notation = Notation::Infix,
          .arity = 2,
          .relation = relation,
          .denial = denial};
}

constexpr OpDefinition reduction(Op op, const char* name, Op combines, double start) {
  return {.op = op, .family = Family::Reduction, .name = name, .combines = combines, .start = start};
}

template <intervals::LibraryFunction function>
double withoutDrift(double x) {
  const double halves = std::round(x + x) / 2;
  return function(std::abs(x - halves) <= std::abs(x) * roundingDrift ? halves : x);
}

// The numbers that are rounded to zero run from `firstHalf` halves to one more than that.
template <intervals::LibraryFunction function, int firstHalf>
constexpr OpDefinition rounding(Op op, const char* name) {
  return {.op = op,
          .name = name,
          .value = [](double a, double) { return withoutDrift<function>(a); },
          .image = [](Interval a, Interval) { return intervals::stepped(withoutDrift<function>, a); },
          .inverse =
              [](Interval y, Interval& a, Interval&) {
                a = unroundedWithin(a, y, {firstHalf / 2.0, firstHalf / 2.0 + 1}, 2 * roundingDrift);
              },
          .code = {Instruction::CallValue, Growth::KeepsFinite, 1}};
}

constexpr MachineCode library(Growth growth, std::size_t passingInfinity, VectorForm vector) {
  return {Instruction::CallValue, growth, passingInfinity, vector};
}

constexpr auto table = std::to_array<OpDefinition>({
    plain(Op::Constant, Family::Constant, 0),
    plain(Op::Unknown, Family::Variable, 0, OnUnknown),
    plain(Op::Parameter, Family::Variable, 0, OnParameter),
    plain(Op::Bound, Family::Bound, 0),

    plain(Op::Named, Family::Identity, 1),
    plain(Op::Random, Family::Identity, 1, OnRandom),
    plain(Op::State, Family::Identity, 1, OnState),
    plain(Op::Hold, Family::Identity, 1),
    plain(Op::Reading, Family::Identity, 4),

    {.op = Op::Add,
     .name = "+",
     .notation = Notation::Infix,
     .arity = 2,
     .value = [](double a, double b) { return a + b; },
     .derivative = [](const auto& x) { return x.da + x.db; },
     .image = [](Interval a, Interval b) { return Image{a + b}; },
     .inverse = intervals::invertSum,
     .code = {Instruction::Add, Growth::MayOverflow, 2},
     .neutral = 0,
     .commutes = true},
    {.op = Op::Subtract,
     .name = "-",
     .notation = Notation::Infix,
     .arity = 2,
     .value = [](double a, double b) { return a - b; },
     .derivative = [](const auto& x) { return x.da - x.db; },
     .image = [](Interval a, Interval b) { return Image{a - b}; },
     .inverse = intervals::invertDifference,
     .code = {Instruction::Subtract, Growth::MayOverflow, 2},
     .neutral = 0},
    {.op = Op::Multiply,
     .name = "*",
     .notation = Notation::Infix,
     .arity = 2,
     .value = [](double a, double b) { return a * b; },
     .derivative = [](const auto& x) { return x.da * x.b + x.db * x.a; },
     .image = intervals::multiply,
     .inverse = intervals::invertProduct,
     .code = {Instruction::Multiply, Growth::MayOverflow, 2},
     .neutral = 1,
     .commutes = true},
    {.op = Op::Divide,
     .name = "/",
     .notation = Notation::Infix,
     .arity = 2,
     .value = [](double a, double b) { return b == 0 ? fault : a / b; },
     .whyFault = [](double, double b) { return b == 0 ? "division by zero" : nullptr; },
     .derivative = [](const auto& x) { return (x.da - x.db * x.result) / x.b; },
     .image = intervals::divide,
     .inverse = intervals::invertQuotient,
     .code = {Instruction::Divide, Growth::MayOverflow, 1},
     .neutral = 1},
    {.op = Op::Power,
     .name = "^",
     .notation = Notation::Power,
     .arity = 2,
     .value = [](double a, double b) { return std::pow(a, b); },
     .whyFault = whyPowerFaults,
     .derivative = [](const auto& x) { return derivativeOfPower(x); },
     .image = intervals::power,
     .inverse = intervals::invertPower,
     .code = library(Growth::MayOverflow, 0, {"vv_pow", Polynomial::Power})},
    {.op = Op::Min,
     .name = "min",
     .arity = 2,
     .value = [](double a, double b) { return a < b ? a : b; },
     .derivative = [](const auto& x) { return choose(call(Op::Less, x.a, x.b), x.da, x.db); },
     .image = [](Interval a, Interval b) { return Image{min(a, b)}; },
     .inverse = intervals::invertMinimum,
     .code = {Instruction::Smaller, Growth::NeverOverflows}},
    {.op = Op::Max,
     .name = "max",
     .arity = 2,
     .value = [](double a, double b) { return a > b ? a : b; },
     .derivative = [](const auto& x) { return choose(call(Op::Greater, x.a, x.b), x.da, x.db); },
     .image = [](Interval a, Interval b) { return Image{max(a, b)}; },
     .inverse = intervals::invertMaximum,
     .code = {Instruction::Larger, Growth::NeverOverflows}},
    // Adding zero clears a negative zero, which would turn 180 deg into -180 deg.
    {.op = Op::Atan2,
     .name = "atan2",
     .arity = 2,
     .value = [](double a, double b) { return std::atan2(a + 0.0, b + 0.0); },
     .derivative = [](const auto& x) { return (x.da * x.b - x.db * x.a) / (square(x.a) + square(x.b)); },
     .image = intervals::direction,
     .code = library(Growth::NeverOverflows, 0, {"vv_atan2"})},
    {.op = Op::Negate,
     .name = "-",
     .notation = Notation::Prefix,
     .value = [](double a, double) { return -a; },
     .derivative = [](const auto& x) { return -x.da; },
     .image = [](Interval a, Interval) { return Image{-a}; },
     .inverse = [](Interval y, Interval& a, Interval&) { a = intersect(a, -y); },
     .code = {Instruction::Negate, Growth::KeepsFinite, 1}},
    {.op = Op::Abs,
     .name = "abs",
     .units = Units::AnyToSame,
     .value = [](double a, double) { return std::abs(a); },
     .derivative = [](const auto& x) { return choose(call(Op::Less, x.a, 0), -x.da, x.da); },
     .image = [](Interval a, Interval) { return Image{abs(a)}; },
     .inverse = intervals::invertMagnitude,
     .code = {Instruction::Magnitude, Growth::KeepsFinite, 1}},
    {.op = Op::Sqrt,
     .name = "sqrt",
     .units = Units::AnyToRoot,
     .value = [](double a, double) { return std::sqrt(a); },
     .whyFault = [](double, double) { return "`sqrt` of a negative number"; },
     .derivative = [](const auto& x) { return choose(call(Op::Equal, x.da, 0), x.da, x.da / (x.result + x.result)); },
     .image = [](Interval a, Interval) { return intervals::squareRoot(a); },
     .inverse = intervals::invertSquareRoot,
     .code = {Instruction::SquareRoot, Growth::KeepsFinite, 1}},
    {.op = Op::Exp,
     .name = "exp",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return std::exp(a); },
     .derivative = [](const auto& x) { return x.da * x.result; },
     .image = [](Interval a, Interval) { return rising(std::exp, a, Interval::entire(), {0, infinity}); },
     .inverse = [](Interval y, Interval& a, Interval&) { a = preimageWithin(a, y, std::log, {0, infinity}); },
     .code = library(Growth::MayOverflow, 0, {"v_exp", Polynomial::Exp})},
    {.op = Op::Ln,
     .name = "ln",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return std::log(a); },
     .whyFault = [](double, double) { return "`ln` of a number that is not above zero"; },
     .derivative = [](const auto& x) { return x.da / x.a; },
     .image = [](Interval a, Interval) { return rising(std::log, a, {0, infinity}); },
     .inverse = [](Interval y, Interval& a, Interval&) { a = preimageWithin(a, y, std::exp); },
     .code = library(Growth::MayOverflow, 1, {"v_log", Polynomial::Ln})},
    {.op = Op::Log10,
     .name = "log10",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return std::log10(a); },
     .whyFault = [](double, double) { return "`log10` of a number that is not above zero"; },
     .derivative = [](const auto& x) { return x.da / (x.a * std::numbers::ln10); },
     .image = [](Interval a, Interval) { return rising(std::log10, a, {0, infinity}); },
     .inverse = [](Interval y, Interval& a,
                   Interval&) { a = preimageWithin(a, y, [](double x) { return std::pow(10, x); }); },
     .code = library(Growth::MayOverflow, 1, {"v_log10"})},
    {.op = Op::Sin,
     .name = "sin",
     .units = Units::AngleToNumber,
     .value = [](double a, double) { return std::sin(a); },
     .derivative = [](const auto& x) { return x.da * call(Op::Cos, x.a); },
     .image = [](Interval a, Interval) { return intervals::sine(a); },
     .code = library(Growth::NeverOverflows, 1, {"v_sin"})},
    {.op = Op::Cos,
     .name = "cos",
     .units = Units::AngleToNumber,
     .value = [](double a, double) { return std::cos(a); },
     .derivative = [](const auto& x) { return -(x.da * call(Op::Sin, x.a)); },
     .image = [](Interval a, Interval) { return intervals::cosine(a); },
     .code = library(Growth::NeverOverflows, 1, {"v_cos"})},
    {.op = Op::Tan,
     .name = "tan",
     .units = Units::AngleToNumber,
     .value = tangent,
     .whyFault = [](double a, double) { return std::isinf(a) ? nullptr : "`tan` of a right angle"; },
     .derivative = [](const auto& x) { return x.da * (1 + square(x.result)); },
     .image = [](Interval a, Interval) { return intervals::tangent(a, largestTangent); },
     .code = library(Growth::NeverOverflows, 1,
                     {.symbol = "v_tan", .polynomial = Polynomial::Tan, .largestResult = largestTangent})},
    {.op = Op::Asin,
     .name = "asin",
     .units = Units::NumberToAngle,
     .value = [](double a, double) { return std::asin(a); },
     .whyFault = [](double, double) { return "`asin` of a number outside -1 .. 1"; },
     .derivative = [](const auto& x) { return x.da / call(Op::Sqrt, 1 - square(x.a)); },
     .image = [](Interval a, Interval) { return rising(std::asin, a, {-1, 1}); },
     .code = library(Growth::NeverOverflows, 1, {"v_asin"})},
    {.op = Op::Acos,
     .name = "acos",
     .units = Units::NumberToAngle,
     .value = [](double a, double) { return std::acos(a); },
     .whyFault = [](double, double) { return "`acos` of a number outside -1 .. 1"; },
     .derivative = [](const auto& x) { return -(x.da / call(Op::Sqrt, 1 - square(x.a))); },
     .image = [](Interval a, Interval) { return intervals::arcCosine(a); },
     .code = library(Growth::NeverOverflows, 1, {"v_acos"})},
    {.op = Op::Atan,
     .name = "atan",
     .units = Units::NumberToAngle,
     .value = [](double a, double) { return std::atan(a); },
     .derivative = [](const auto& x) { return x.da / (1 + square(x.a)); },
     .image = [](Interval a, Interval) { return rising(std::atan, a); },
     .code = library(Growth::NeverOverflows, 0, {"v_atan"})},
    {.op = Op::Sinh,
     .name = "sinh",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return std::sinh(a); },
     .derivative = [](const auto& x) { return x.da * call(Op::Cosh, x.a); },
     .image = [](Interval a, Interval) { return intervals::rising(std::sinh, a); },
     .code = library(Growth::MayOverflow, 1, {"v_sinh"})},
    {.op = Op::Cosh,
     .name = "cosh",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return std::cosh(a); },
     .derivative = [](const auto& x) { return x.da * call(Op::Sinh, x.a); },
     .image = [](Interval a,
                 Interval) { return intervals::rising(std::cosh, abs(a), Interval::entire(), {1, infinity}); },
     .code = library(Growth::MayOverflow, 1, {"v_cosh"})},
    // The slope is not 1 - tanh², which would round to zero while the function still rises.
    {.op = Op::Tanh,
     .name = "tanh",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return std::tanh(a); },
     .derivative =
         [](const auto& x) {
           const auto decay = call(Op::Exp, call(Op::Abs, x.a) * -2);
           return x.da * (decay * 4 / square(1 + decay));
         },
     .image = [](Interval a, Interval) { return intervals::rising(std::tanh, a, Interval::entire(), {-1, 1}); },
     .code = library(Growth::NeverOverflows, 0, {"v_tanh"})},
    {.op = Op::Asinh,
     .name = "asinh",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return std::asinh(a); },
     .derivative = [](const auto& x) { return x.da / call(Op::Cosh, x.result); },
     .image = [](Interval a, Interval) { return intervals::rising(std::asinh, a); },
     .code = library(Growth::KeepsFinite, 1, {"v_asinh"})},
    {.op = Op::Acosh,
     .name = "acosh",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return std::acosh(a); },
     .whyFault = [](double, double) { return "`acosh` of a number below 1"; },
     .derivative = [](const auto& x) { return x.da / call(Op::Sinh, x.result); },
     .image = [](Interval a, Interval) { return intervals::rising(std::acosh, a, {1, infinity}); },
     .code = library(Growth::KeepsFinite, 1, {"v_acosh"})},
    {.op = Op::Atanh,
     .name = "atanh",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return std::atanh(a); },
     .whyFault = [](double, double) { return "`atanh` needs a number between -1 and 1, both left out"; },
     .derivative = [](const auto& x) { return x.da / ((1 - x.a) * (1 + x.a)); },
     .image = [](Interval a, Interval) { return intervals::rising(std::atanh, a, {-1, 1}); },
     .code = library(Growth::MayOverflow, 1, {"v_atanh"})},
    {.op = Op::Sign,
     .name = "sign",
     .units = Units::AnyToNumber,
     .value = [](double a, double) { return signOf(a); },
     .image = [](Interval a, Interval) { return intervals::stepped(signOf, a); },
     .code = library(Growth::NeverOverflows, 0, {})},
    rounding<round, -1>(Op::Round, "round"),
    rounding<floor, 0>(Op::Floor, "floor"),
    rounding<ceil, -2>(Op::Ceil, "ceil"),
    {.op = Op::NormalCdf,
     .name = "normal_cdf",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return normalCdf(a); },
     .derivative = [](const auto& x) { return x.da * normalDensity(x.a); },
     .image = imageOfNormalCdf,
     .code =
         library(Growth::NeverOverflows, 0, {.symbol = "v_erfc", .argumentFactor = -1 / sqrt2, .resultFactor = 0.5})},
    {.op = Op::NormalQuantile,
     .name = "normal_quantile",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return normalQuantile(a); },
     .whyFault = [](double, double) { return "`normal_quantile` needs a probability between 0 and 1, both left out"; },
     .derivative = [](const auto& x) { return x.da / normalDensity(x.result); },
     .image = imageOfNormalQuantile,
     .code = library(Growth::NeverOverflows, 1, {})},

    comparison(Op::Less, "<", {.less = true}, "is not below"),
    comparison(Op::LessEqual, "<=", {.less = true, .equal = true}, "is above"),
    comparison(Op::Greater, ">", {.greater = true}, "is not above"),
    comparison(Op::GreaterEqual, ">=", {.equal = true, .greater = true}, "is below"),
    comparison(Op::Equal, "==", {.equal = true}, "is not"),
    comparison(Op::NotEqual, "!=", {.less = true, .greater = true}, "equals"),
    plain(Op::And, Family::And, 2),
    plain(Op::Or, Family::Or, 2),
    plain(Op::Not, Family::Not, 1),
    plain(Op::Defined, Family::Defined, 1),
    plain(Op::Select, Family::Select, 3),
    plain(Op::Ensure, Family::Ensure, 2),

    plain(Op::Data, Family::Data, 0),
    plain(Op::Array, Family::Array, 0),
    plain(Op::Length, Family::Length, 1),
    plain(Op::At, Family::At, 2),
    plain(Op::Locate, Family::Locate, 2),

    reduction(Op::Sum, "sum", Op::Add, 0),
    reduction(Op::Product, "product", Op::Multiply, 1),
    reduction(Op::Least, "min", Op::Min, infinity),
    reduction(Op::Greatest, "max", Op::Max, -infinity),
    plain(Op::Collect, Family::Collect, 1),
    plain(Op::Flatten, Family::Flatten, 1),

    plain(Op::Call, Family::Call, 0),
    plain(Op::Pick, Family::Pick, 1),
    plain(Op::PickList, Family::PickList, 1),
});

constexpr bool hasEveryRowInOrder() {
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (table[i].op != static_cast<Op>(i)) return false;
  }
  return table.back().op == Op::PickList;
}
static_assert(hasEveryRowInOrder(), "each Op needs a row here, in the order of op.h");

// In order from the plainest, so that each test below is one comparison.
enum class Result { Truth, Arithmetic, OtherNumber, View, NewList };

Result resultOf(Op op) {
  switch (familyOf(op)) {
    case Family::Comparison:
    case Family::And:
    case Family::Or:
    case Family::Not:
    case Family::Defined: return Result::Truth;
    case Family::Identity:
    case Family::Function:
    case Family::Select:
    case Family::Ensure: return Result::Arithmetic;
    case Family::Constant:
    case Family::Variable:
    case Family::Bound:
    case Family::Length:
    case Family::At:
    case Family::Locate:
    case Family::Reduction:
    case Family::Pick: return Result::OtherNumber;
    case Family::Data:
    case Family::PickList: return Result::View;
    case Family::Array:
    case Family::Collect:
    case Family::Flatten:
    case Family::Call: return Result::NewList;
  }
  return Result::View;
}

bool holds(Relation relation, double a, double b) {
  // The bits of neighbouring doubles are neighbouring integers.
  const std::uint64_t apart = std::bit_cast<std::uint64_t>(a) - std::bit_cast<std::uint64_t>(b);
  const bool tied = a == b || (apart + forgivenPlaces <= 2 * forgivenPlaces && a != 0 && b != 0);
  return tied ? relation.equal : a < b ? relation.less : relation.greater;
}

double applyFunction(const OpDefinition& function, double a, double b) {
  const double result = function.value(a, b);
  return std::isinf(result) && !std::isinf(a) && !std::isinf(b) ? fault : result;
}

}  // namespace

std::span<const OpDefinition> allOperations() { return table; }

const OpDefinition* findFunction(std::string_view name) {
  const auto* found = std::ranges::find_if(
      table, [name](const OpDefinition& row) { return row.units != Units::Special && row.name == name; });
  return found == table.end() ? nullptr : found;
}

double apply(Op op, double a, double b, double c) {
  const OpDefinition& row = definitionOf(op);
  if (row.family == Family::Defined) return std::isnan(a) ? 0 : 1;
  const bool needsBoth = row.family == Family::Function || row.family == Family::Comparison;
  if (std::isnan(a) || (needsBoth && std::isnan(b))) return fault;
  switch (row.family) {
    case Family::Identity: return a;
    case Family::Function: return applyFunction(row, a, b);
    case Family::Comparison: return holds(row.relation, a, b) ? 1 : 0;
    case Family::And: return a != 0 ? b : 0;
    case Family::Or: return a != 0 ? 1 : b;
    case Family::Not: return a == 0 ? 1 : 0;
    case Family::Select: return a != 0 ? b : c;
    case Family::Ensure: return a != 0 ? b : fault;
    case Family::Defined:
    case Family::Constant:
    case Family::Variable:
    case Family::Bound:
    case Family::Data:
    case Family::Array:
    case Family::Length:
    case Family::At:
    case Family::Locate:
    case Family::Reduction:
    case Family::Collect:
    case Family::Flatten:
    case Family::Call:
    case Family::Pick:
    case Family::PickList: break;
  }
  throw std::logic_error("`apply` was given an operation that is not arithmetic");
}

bool givesTruth(Op op) { return resultOf(op) == Result::Truth; }
bool isArithmetic(Op op) { return resultOf(op) <= Result::Arithmetic; }
bool givesNumber(Op op) { return resultOf(op) <= Result::OtherNumber; }
bool allocates(Op op) { return resultOf(op) == Result::NewList; }

bool isLoop(Op op) {
  const Family family = familyOf(op);
  return family == Family::Reduction || family == Family::Collect || family == Family::Flatten;
}

Op mirrored(Op comparison) {
  const Relation relation = definitionOf(comparison).relation;
  return std::ranges::find(table, Relation{relation.greater, relation.equal, relation.less}, &OpDefinition::relation)
      ->op;
}

}  // namespace camc::graph
