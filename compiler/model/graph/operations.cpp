#include "compiler/model/graph/operations.h"

#include <algorithm>
#include <array>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace camc::graph {
namespace {

using std::numbers::sqrt2;

constexpr double infinity = std::numeric_limits<double>::infinity();

// A right angle is not exact in radians, so its tangent comes out near 1.6e16 instead of as a fault.
constexpr double largestTangent = 1e15;

double tangent(double angle, double /*unused*/) {
  const double result = std::tan(angle);
  return std::abs(result) < largestTangent ? result : fault;
}

double normalQuantile(double probability, double /*unused*/) {
  using namespace boost::math::policies;
  using Quiet = policy<promote_double<false>, overflow_error<ignore_error>, domain_error<ignore_error>>;
  if (!(probability > 0 && probability < 1)) return fault;
  return -sqrt2 * boost::math::erfc_inv(2 * probability, Quiet());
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

constexpr OpDefinition rounding(Op op, const char* name, double (*value)(double, double)) {
  return {.op = op, .name = name, .value = value, .code = {Instruction::CallValue, Growth::KeepsFinite, 1}};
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

    {.op = Op::Add,
     .name = "+",
     .notation = Notation::Infix,
     .arity = 2,
     .value = [](double a, double b) { return a + b; },
     .derivative = [](const auto& x) { return x.da + x.db; },
     .code = {Instruction::Add, Growth::MayOverflow, 2},
     .neutral = 0,
     .commutes = true},
    {.op = Op::Subtract,
     .name = "-",
     .notation = Notation::Infix,
     .arity = 2,
     .value = [](double a, double b) { return a - b; },
     .derivative = [](const auto& x) { return x.da - x.db; },
     .code = {Instruction::Subtract, Growth::MayOverflow, 2},
     .neutral = 0},
    {.op = Op::Multiply,
     .name = "*",
     .notation = Notation::Infix,
     .arity = 2,
     .value = [](double a, double b) { return a * b; },
     .derivative = [](const auto& x) { return x.da * x.b + x.db * x.a; },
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
     .code = {Instruction::Divide, Growth::MayOverflow, 1},
     .neutral = 1},
    {.op = Op::Power,
     .name = "^",
     .notation = Notation::Power,
     .arity = 2,
     .value = [](double a, double b) { return std::pow(a, b); },
     .whyFault = whyPowerFaults,
     .derivative = derivativeOfPower,
     .code = library(Growth::MayOverflow, 0, {"vv_pow", Polynomial::Power})},
    {.op = Op::Min,
     .name = "min",
     .arity = 2,
     .value = [](double a, double b) { return a < b ? a : b; },
     .derivative = [](const auto& x) { return choose(call(Op::Less, x.a, x.b), x.da, x.db); },
     .code = {Instruction::Smaller, Growth::NeverOverflows}},
    {.op = Op::Max,
     .name = "max",
     .arity = 2,
     .value = [](double a, double b) { return a > b ? a : b; },
     .derivative = [](const auto& x) { return choose(call(Op::Greater, x.a, x.b), x.da, x.db); },
     .code = {Instruction::Larger, Growth::NeverOverflows}},
    // Adding zero clears a negative zero, which would turn 180 deg into -180 deg.
    {.op = Op::Atan2,
     .name = "atan2",
     .arity = 2,
     .value = [](double a, double b) { return std::atan2(a + 0.0, b + 0.0); },
     .derivative = [](const auto& x) { return (x.da * x.b - x.db * x.a) / (square(x.a) + square(x.b)); },
     .code = library(Growth::NeverOverflows, 0, {"vv_atan2"})},
    {.op = Op::Negate,
     .name = "-",
     .notation = Notation::Prefix,
     .value = [](double a, double) { return -a; },
     .derivative = [](const auto& x) { return -x.da; },
     .code = {Instruction::Negate, Growth::KeepsFinite, 1}},
    {.op = Op::Abs,
     .name = "abs",
     .units = Units::AnyToSame,
     .value = [](double a, double) { return std::abs(a); },
     .derivative = [](const auto& x) { return choose(call(Op::Less, x.a, 0), -x.da, x.da); },
     .code = {Instruction::Magnitude, Growth::KeepsFinite, 1}},
    {.op = Op::Sqrt,
     .name = "sqrt",
     .units = Units::AnyToRoot,
     .value = [](double a, double) { return std::sqrt(a); },
     .whyFault = [](double, double) { return "`sqrt` of a negative number"; },
     .derivative =
         [](const auto& x) { return choose(call(Op::Equal, x.da, 0), x.a.zero(), x.da / (x.result + x.result)); },
     .code = {Instruction::SquareRoot, Growth::KeepsFinite, 1}},
    {.op = Op::Exp,
     .name = "exp",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return std::exp(a); },
     .derivative = [](const auto& x) { return x.da * x.result; },
     .code = library(Growth::MayOverflow, 0, {"v_exp", Polynomial::Exp})},
    {.op = Op::Ln,
     .name = "ln",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return std::log(a); },
     .whyFault = [](double, double) { return "`ln` of a number that is not above zero"; },
     .derivative = [](const auto& x) { return x.da / x.a; },
     .code = library(Growth::MayOverflow, 1, {"v_log", Polynomial::Ln})},
    {.op = Op::Log10,
     .name = "log10",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return std::log10(a); },
     .whyFault = [](double, double) { return "`log10` of a number that is not above zero"; },
     .derivative = [](const auto& x) { return x.da / (x.a * std::numbers::ln10); },
     .code = library(Growth::MayOverflow, 1, {"v_log10"})},
    {.op = Op::Sin,
     .name = "sin",
     .units = Units::AngleToNumber,
     .value = [](double a, double) { return std::sin(a); },
     .derivative = [](const auto& x) { return x.da * call(Op::Cos, x.a); },
     .code = library(Growth::NeverOverflows, 1, {"v_sin"})},
    {.op = Op::Cos,
     .name = "cos",
     .units = Units::AngleToNumber,
     .value = [](double a, double) { return std::cos(a); },
     .derivative = [](const auto& x) { return -(x.da * call(Op::Sin, x.a)); },
     .code = library(Growth::NeverOverflows, 1, {"v_cos"})},
    {.op = Op::Tan,
     .name = "tan",
     .units = Units::AngleToNumber,
     .value = tangent,
     .whyFault = [](double a, double) { return std::isinf(a) ? nullptr : "`tan` of a right angle"; },
     .derivative = [](const auto& x) { return x.da * (1 + square(x.result)); },
     .code = library(Growth::NeverOverflows, 1,
                     {.symbol = "v_tan", .polynomial = Polynomial::Tan, .largestResult = largestTangent})},
    {.op = Op::Asin,
     .name = "asin",
     .units = Units::NumberToAngle,
     .value = [](double a, double) { return std::asin(a); },
     .whyFault = [](double, double) { return "`asin` of a number outside -1 .. 1"; },
     .derivative = [](const auto& x) { return x.da / call(Op::Sqrt, 1 - square(x.a)); },
     .code = library(Growth::NeverOverflows, 1, {"v_asin"})},
    {.op = Op::Acos,
     .name = "acos",
     .units = Units::NumberToAngle,
     .value = [](double a, double) { return std::acos(a); },
     .whyFault = [](double, double) { return "`acos` of a number outside -1 .. 1"; },
     .derivative = [](const auto& x) { return -(x.da / call(Op::Sqrt, 1 - square(x.a))); },
     .code = library(Growth::NeverOverflows, 1, {"v_acos"})},
    {.op = Op::Atan,
     .name = "atan",
     .units = Units::NumberToAngle,
     .value = [](double a, double) { return std::atan(a); },
     .derivative = [](const auto& x) { return x.da / (1 + square(x.a)); },
     .code = library(Growth::NeverOverflows, 0, {"v_atan"})},
    rounding(Op::Round, "round", [](double a, double) { return std::round(a); }),
    rounding(Op::Floor, "floor", [](double a, double) { return std::floor(a); }),
    rounding(Op::Ceil, "ceil", [](double a, double) { return std::ceil(a); }),
    {.op = Op::NormalCdf,
     .name = "normal_cdf",
     .units = Units::NumberToNumber,
     .value = [](double a, double) { return 0.5 * std::erfc(a * (-1 / sqrt2)); },
     .derivative = [](const auto& x) { return x.da * normalDensity(x.a); },
     .code =
         library(Growth::NeverOverflows, 0, {.symbol = "v_erfc", .argumentFactor = -1 / sqrt2, .resultFactor = 0.5})},
    {.op = Op::NormalQuantile,
     .name = "normal_quantile",
     .units = Units::NumberToNumber,
     .value = normalQuantile,
     .whyFault = [](double, double) { return "`normal_quantile` needs a probability between 0 and 1, both left out"; },
     .derivative = [](const auto& x) { return x.da / normalDensity(x.result); },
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
    case Family::Comparison:
      return (a < b ? row.relation.less : a > b ? row.relation.greater : row.relation.equal) ? 1 : 0;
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
