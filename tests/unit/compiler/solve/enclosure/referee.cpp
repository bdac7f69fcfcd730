#include "tests/unit/compiler/solve/enclosure/referee.h"

#include "compiler/model/graph/evaluator.h"

namespace camc::test {
namespace {

using graph::Op;

Exact exactCdf(const Exact& z) {
  if (abs(z) > 1e4) return z > 0 ? 1 : 0;
  Exact result;
  mpfr_erfc(result.backend().data(), Exact(-z / sqrt(Exact(2))).backend().data(), MPFR_RNDN);
  return result / 2;
}

// Newton's method, from the double's answer.
Exact exactQuantile(const Exact& p) {
  if (const auto rounded = static_cast<double>(p); !(rounded > 0 && rounded < 1)) return graph::fault;
  Exact z = graph::apply(Op::NormalQuantile, static_cast<double>(p));
  for (int i = 0; i < 4 && p != 0.5; ++i) z -= (exactCdf(z) - p) / exp(-z * z / 2) * sqrt(8 * atan(Exact(1)));
  return z;
}

template <auto function>
Exact byMpfr(const Exact& a, const Exact& b) {
  Exact result;
  if constexpr (std::is_invocable_v<decltype(function), mpfr_ptr, mpfr_srcptr, mpfr_rnd_t>) {
    function(result.backend().data(), a.backend().data(), MPFR_RNDN);
  } else {
    function(result.backend().data(), a.backend().data(), b.backend().data(), MPFR_RNDN);
  }
  return result;
}

template <auto function>
Exact withoutDrift(const Exact& a, const Exact& b) {
  const Exact halves = byMpfr<mpfr_rint_round>(a + a, b) / 2;
  return byMpfr<function>(abs(a - halves) <= abs(a) * graph::roundingDrift ? halves : a, b);
}

const std::map<Op, Exact (*)(const Exact&, const Exact&)> exactFunctions{
    {Op::Add, byMpfr<mpfr_add>},
    {Op::Subtract, byMpfr<mpfr_sub>},
    {Op::Multiply, byMpfr<mpfr_mul>},
    {Op::Divide, [](const Exact& a, const Exact& b) { return b == 0 ? Exact(graph::fault) : a / b; }},
    {Op::Power, byMpfr<mpfr_pow>},
    {Op::Min, byMpfr<mpfr_min>},
    {Op::Max, byMpfr<mpfr_max>},
    {Op::Atan2, [](const Exact& a, const Exact& b) { return byMpfr<mpfr_atan2>(a == 0 ? 0 : a, b == 0 ? 0 : b); }},
    {Op::Negate, byMpfr<mpfr_neg>},
    {Op::Abs, byMpfr<mpfr_abs>},
    {Op::Sqrt, byMpfr<mpfr_sqrt>},
    {Op::Exp, byMpfr<mpfr_exp>},
    {Op::Ln, byMpfr<mpfr_log>},
    {Op::Log10, byMpfr<mpfr_log10>},
    {Op::Sin, byMpfr<mpfr_sin>},
    {Op::Cos, byMpfr<mpfr_cos>},
    {Op::Tan,
     [](const Exact& a, const Exact& b) {
       const Exact tangent = byMpfr<mpfr_tan>(a, b);
       return abs(tangent) < 1e15 ? tangent : Exact(graph::fault);
     }},
    {Op::Asin, byMpfr<mpfr_asin>},
    {Op::Acos, byMpfr<mpfr_acos>},
    {Op::Atan, byMpfr<mpfr_atan>},
    {Op::Sinh, byMpfr<mpfr_sinh>},
    {Op::Cosh, byMpfr<mpfr_cosh>},
    {Op::Tanh, byMpfr<mpfr_tanh>},
    {Op::Asinh, byMpfr<mpfr_asinh>},
    {Op::Acosh, byMpfr<mpfr_acosh>},
    {Op::Atanh, byMpfr<mpfr_atanh>},
    {Op::Sign, [](const Exact& a, const Exact&) { return Exact(a.sign()); }},
    {Op::Round, withoutDrift<mpfr_rint_round>},
    {Op::Floor, withoutDrift<mpfr_rint_floor>},
    {Op::Ceil, withoutDrift<mpfr_rint_ceil>},
    {Op::NormalCdf, [](const Exact& a, const Exact&) { return exactCdf(a); }},
    {Op::NormalQuantile, [](const Exact& a, const Exact&) { return exactQuantile(a); }},
};

}  // namespace

Exact exactly(Op op, const Exact& a, const Exact& b) {
  if (isnan(a) || isnan(b)) return graph::fault;
  Exact result = exactFunctions.at(op)(a, b);
  const bool overflows = abs(result) > std::numeric_limits<double>::max() && !isinf(a) && !isinf(b);
  return overflows ? Exact(graph::fault) : result;
}

Exact exactValue(const graph::Graph& graph, graph::NodeId id, std::span<const double> inputs,
                 const std::map<graph::NodeId, double>& constants) {
  const graph::Node& node = graph[id];
  if (node.has(graph::Folded)) return node.value;
  if (constants.contains(id)) return constants.at(id);
  if (node.op == Op::Parameter) return inputs[node.index];
  std::array<Exact, 3> x{};
  for (std::size_t i = 0; i < node.operandCount; ++i) x[i] = exactValue(graph, graph.operand(id, i), inputs, constants);
  if (graph::familyOf(node.op) == graph::Family::Function) return exactly(node.op, x[0], x[1]);
  if (node.op == Op::Select || node.op == Op::Ensure) {
    return isnan(x[0]) ? x[0] : x[0] != 0 ? x[1] : node.op == Op::Select ? x[2] : Exact(graph::fault);
  }
  return graph::apply(node.op, static_cast<double>(x[0]), static_cast<double>(x[1]));
}

}  // namespace camc::test
