#include "compiler/model/graph/arithmetic.h"

#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

namespace camc::graph {
namespace {

double compute(Op op, double a, double b) {
  switch (op) {
    case Op::Add: return a + b;
    case Op::Subtract: return a - b;
    case Op::Multiply: return a * b;
    case Op::Divide: return b == 0 ? fault : a / b;
    case Op::Power: return std::pow(a, b);
    case Op::Min: return a < b ? a : b;
    case Op::Max: return a > b ? a : b;
    case Op::Atan2: return std::atan2(a + 0.0, b + 0.0);  // a negative zero must not turn 180 deg into -180 deg
    case Op::Negate: return -a;
    case Op::Abs: return std::abs(a);
    case Op::Sqrt: return std::sqrt(a);
    case Op::Exp: return std::exp(a);
    case Op::Ln: return std::log(a);
    case Op::Log10: return std::log10(a);
    case Op::Sin: return std::sin(a);
    case Op::Cos: return std::cos(a);
    case Op::Tan: {
      double tangent = std::tan(a);
      return std::abs(tangent) < largestTangent ? tangent : fault;
    }
    case Op::Asin: return std::asin(a);
    case Op::Acos: return std::acos(a);
    case Op::Atan: return std::atan(a);
    case Op::Round: return std::round(a);
    case Op::Floor: return std::floor(a);
    case Op::Ceil: return std::ceil(a);
    case Op::NormalCdf: return 0.5 * std::erfc(a * (-1 / std::numbers::sqrt2));
    case Op::NormalQuantile: return normalQuantile(a);
    case Op::Less: return a < b ? 1 : 0;
    case Op::LessEqual: return a <= b ? 1 : 0;
    case Op::Greater: return a > b ? 1 : 0;
    case Op::GreaterEqual: return a >= b ? 1 : 0;
    case Op::Equal: return a == b ? 1 : 0;
    case Op::NotEqual: return a != b ? 1 : 0;
    case Op::Not: return a == 0 ? 1 : 0;
    default: return a;
  }
}

}  // namespace

double normalQuantile(double probability) {
  using namespace boost::math::policies;
  using Quiet = policy<promote_double<false>, overflow_error<ignore_error>, domain_error<ignore_error>>;
  if (!(probability > 0 && probability < 1)) return fault;
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, Quiet());
}

double apply(Op op, double a, double b, double c) {
  if (op == Op::Defined) return std::isnan(a) ? 0 : 1;
  if (std::isnan(a)) return fault;
  switch (op) {
    case Op::Select: return a != 0 ? b : c;
    case Op::And: return a != 0 ? b : 0;
    case Op::Or: return a != 0 ? 1 : b;
    case Op::Ensure: return a != 0 ? b : fault;
    default: break;
  }
  if (std::isnan(b)) return fault;
  double result = compute(op, a, b);
  return std::isinf(result) && !std::isinf(a) && !std::isinf(b) ? fault : result;
}

const char* spelling(Op op) {
  switch (op) {
    case Op::Add: return "+";
    case Op::Subtract:
    case Op::Negate: return "-";
    case Op::Multiply: return "*";
    case Op::Divide: return "/";
    case Op::Power: return "^";
    case Op::Min:
    case Op::Least: return "min";
    case Op::Max:
    case Op::Greatest: return "max";
    case Op::Atan2: return "atan2";
    case Op::Abs: return "abs";
    case Op::Sqrt: return "sqrt";
    case Op::Exp: return "exp";
    case Op::Ln: return "ln";
    case Op::Log10: return "log10";
    case Op::Sin: return "sin";
    case Op::Cos: return "cos";
    case Op::Tan: return "tan";
    case Op::Asin: return "asin";
    case Op::Acos: return "acos";
    case Op::Atan: return "atan";
    case Op::Round: return "round";
    case Op::Floor: return "floor";
    case Op::Ceil: return "ceil";
    case Op::NormalCdf: return "normal_cdf";
    case Op::NormalQuantile: return "normal_quantile";
    case Op::Less: return "<";
    case Op::LessEqual: return "<=";
    case Op::Greater: return ">";
    case Op::GreaterEqual: return ">=";
    case Op::Equal: return "==";
    case Op::NotEqual: return "!=";
    case Op::Sum: return "sum";
    case Op::Product: return "product";
    default: return "";
  }
}

}  // namespace camc::graph
