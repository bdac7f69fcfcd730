#include "compiler/solve/codegen/quick_math.h"

#include <array>
#include <bit>
#include <limits>
#include <numbers>

namespace camc::codegen {
namespace {

using llvm::Value;

constexpr unsigned mantissaBits = 52;
constexpr double rounder = 0x1.8p52;  // adding it leaves the nearest whole number in the low bits

class QuickWriter {
 public:
  QuickWriter(llvm::IRBuilder<>& ir, llvm::Type* type)
      : ir_(ir), type_(type), bits_(type->getWithNewType(ir.getInt64Ty())) {}

  // x = n ln 2 + r, and e^r is Taylor's series.
  QuickResult exp(Value* x) {
    constexpr double ln2High = 0x1.62e42fefa3800p-1;
    constexpr double ln2Low = 0x1.ef35793c76730p-45;
    Value* shifted = multiplyAdd(x, number(std::numbers::log2e), number(rounder));
    Value* n = ir_.CreateFSub(shifted, number(rounder));
    Value* r = multiplyAdd(n, number(-ln2Low), multiplyAdd(n, number(-ln2High), x));
    std::vector<double> series{1};
    while (series.size() <= 12) series.push_back(series.back() / static_cast<double>(series.size()));
    Value* scaled = ir_.CreateAdd(toBits(polynomial(series, r)), ir_.CreateShl(toBits(shifted), mantissaBits));
    return {fromBits(scaled), ir_.CreateFCmpOLT(magnitude(x), number(700))};
  }

  // x = m 2^e with m within a factor of sqrt 2 from 1, and ln m = 2 atanh((m - 1) / (m + 1)).
  QuickResult ln(Value* x) {
    constexpr auto rootOfHalf = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
    Value* shifted = ir_.CreateAdd(toBits(x), whole(std::bit_cast<std::uint64_t>(1.0) - rootOfHalf));
    Value* m = fromBits(ir_.CreateAdd(ir_.CreateAnd(shifted, (1ULL << mantissaBits) - 1), whole(rootOfHalf)));
    // AVX2 cannot convert 64-bit integers, so the biased exponent is placed in the low bits of 2^52.
    Value* biased = fromBits(ir_.CreateOr(ir_.CreateLShr(shifted, mantissaBits), std::bit_cast<std::uint64_t>(0x1p52)));
    Value* e = ir_.CreateFSub(biased, number(0x1p52 + 1023));
    Value* s = ir_.CreateFDiv(ir_.CreateFSub(m, number(1)), ir_.CreateFAdd(m, number(1)));
    std::vector<double> series;
    for (int odd = 1; odd <= 19; odd += 2) series.push_back(2.0 / odd);
    return {multiplyAdd(s, polynomial(series, ir_.CreateFMul(s, s)), ir_.CreateFMul(e, number(std::numbers::ln2))),
            ir_.CreateAnd(ir_.CreateFCmpOGE(x, number(std::numeric_limits<double>::min())),
                          ir_.CreateFCmpOLE(x, number(std::numeric_limits<double>::max())))};
  }

  // Between round numbers, as in `2^round(n) >= 8`, the last digit can decide a condition, so those are left out.
  QuickResult power(Value* base, Value* exponent) {
    QuickResult logarithm = ln(base);
    QuickResult result = exp(ir_.CreateFMul(exponent, logarithm.value));
    Value* lowBits = ir_.CreateAnd(ir_.CreateOr(toBits(base), toBits(exponent)), 0xFFFFFFU);
    return {result.value, ir_.CreateAnd({logarithm.valid, result.valid, ir_.CreateIsNotNull(lowBits)})};
  }

  // x = n pi/2 + r, and tan r is Lambert's continued fraction, cut off after 17. Poles are left to the library.
  QuickResult tan(Value* x) {
    constexpr double halfPiHigh = 0x1.921fb544p0;
    constexpr double halfPiLow = 0x1.0b4611a626331p-34;
    Value* shifted = multiplyAdd(x, number(2 / std::numbers::pi), number(rounder));
    Value* n = ir_.CreateFSub(shifted, number(rounder));
    Value* r = multiplyAdd(n, number(-halfPiLow), multiplyAdd(n, number(-halfPiHigh), x));
    Value* z = ir_.CreateFMul(r, r);
    Value* above = ir_.CreateFMul(r, polynomial(std::array<double, 5>{34459425, -4729725, 135135, -990, 1}, z));
    Value* below = polynomial(std::array<double, 5>{34459425, -16216200, 945945, -13860, 45}, z);
    Value* odd = ir_.CreateIsNeg(ir_.CreateShl(toBits(shifted), 63));
    return {ir_.CreateFDiv(ir_.CreateSelect(odd, ir_.CreateFNeg(below), above), ir_.CreateSelect(odd, above, below)),
            ir_.CreateAnd(ir_.CreateFCmpOLT(magnitude(x), number(100)), ir_.CreateFCmpOGT(z, number(1e-14)))};
  }

 private:
  Value* magnitude(Value* x) { return ir_.CreateUnaryIntrinsic(llvm::Intrinsic::fabs, x); }
  Value* number(double value) { return llvm::ConstantFP::get(type_, value); }
  Value* whole(std::uint64_t value) { return llvm::ConstantInt::get(bits_, value); }
  Value* toBits(Value* x) { return ir_.CreateBitCast(x, bits_); }
  Value* fromBits(Value* x) { return ir_.CreateBitCast(x, type_); }
  Value* multiplyAdd(Value* a, Value* b, Value* c) {
    return ir_.CreateIntrinsic(llvm::Intrinsic::fmuladd, {type_}, {a, b, c});
  }

  // Estrin's scheme, which joins terms in pairs and so has a short chain of dependent steps.
  Value* polynomial(std::span<const double> coefficients, Value* x) {
    std::vector<Value*> terms;
    for (double coefficient : coefficients) terms.push_back(number(coefficient));
    for (; terms.size() > 1; x = ir_.CreateFMul(x, x)) {
      for (std::size_t i = 0; i < terms.size(); i += 2)
        terms[i / 2] = i + 1 < terms.size() ? multiplyAdd(terms[i + 1], x, terms[i]) : terms[i];
      terms.resize((terms.size() + 1) / 2);
    }
    return terms[0];
  }

  llvm::IRBuilder<>& ir_;
  llvm::Type* type_;
  llvm::Type* bits_;
};

}  // namespace

std::optional<QuickResult> quickMath(llvm::IRBuilder<>& ir, graph::Polynomial polynomial,
                                     std::span<Value* const> arguments) {
  QuickWriter writer(ir, arguments[0]->getType());
  switch (polynomial) {
    case graph::Polynomial::Exp: return writer.exp(arguments[0]);
    case graph::Polynomial::Ln: return writer.ln(arguments[0]);
    case graph::Polynomial::Power: return writer.power(arguments[0], arguments[1]);
    case graph::Polynomial::Tan: return writer.tan(arguments[0]);
    case graph::Polynomial::None: break;
  }
  return std::nullopt;
}

}  // namespace camc::codegen
