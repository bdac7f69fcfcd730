// The one definition of each operation: how it is written, what it does to units, its value, its derivative, its
// enclosure and its machine code. Every pass reads this table, so a new function is a name in op.h, a row in
// operations.cpp and a `native fn` in the library.
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string_view>

#include "compiler/model/graph/term.h"
#include "runtime/intervals/inverses.h"

namespace camc::graph {

inline constexpr double fault = std::numeric_limits<double>::quiet_NaN();

// Operations that a pass treats alike. Passes switch over these, without a `default`: a new function joins a family
// and needs no change to them, and a new family does not compile until each pass handles it.
enum class Family : std::uint8_t {
  Constant,
  Variable,
  Bound,
  Identity,
  Function,  // from one or two numbers to a number
  Comparison,
  And,
  Or,
  Not,
  Defined,
  Select,
  Ensure,
  Data,
  Array,
  Length,
  At,
  Locate,
  Reduction,  // a loop that combines its elements into one number
  Collect,
  Flatten,
  Call,
  Pick,
  PickList,
};

enum class Notation : std::uint8_t { Call, Prefix, Infix, Power };

// The dimension of `name(x)`.
enum class Units : std::uint8_t {
  Special,  // an operator, or a function whose arguments the elaborator reads in a way of its own
  NumberToNumber,
  AngleToNumber,
  NumberToAngle,
  AnyToSame,
  AnyToRoot,
  AnyToNumber,
};

// The operands of a function, its result, and the derivatives of the operands.
template <typename Number>
struct Differential {
  Number a, b, result, da, db;
};

// One generic rule gives both the derivative's formula and bounds on it.
struct Derivative {
  constexpr Derivative() = default;
  template <typename Rule>
  constexpr Derivative(Rule rule) : asFormula(rule), overIntervals(rule) {}

  Term (*asFormula)(const Differential<Term>&) = nullptr;
  intervals::Interval (*overIntervals)(const Differential<intervals::Interval>&) = nullptr;
};

enum class Instruction : std::uint8_t {
  CallValue,  // call the row's own `value`, or its VectorForm
  Add,
  Subtract,
  Multiply,
  Divide,
  Negate,
  Magnitude,
  SquareRoot,
  Smaller,
  Larger,
};

// The inline polynomials of codegen/quick_math.h.
enum class Polynomial : std::uint8_t { None, Exp, Ln, Power, Tan };

// A quicker way to the value for many lanes: `resultFactor * f(argumentFactor * a)`, or a fault from `largestResult`
// on.
struct VectorForm {
  const char* symbol = nullptr;  // the end of f's name in glibc's libmvec; without one, `value` is called for each lane
  Polynomial polynomial = Polynomial::None;
  double argumentFactor = 1;
  double resultFactor = 1;
  double largestResult = std::numeric_limits<double>::infinity();
};

// Compiled code lets infinity stand for an overflow for as long as it can, and these say when it must look.
enum class Growth : std::uint8_t {
  MayOverflow,
  KeepsFinite,  // the result is infinite only if an operand is
  NeverOverflows,
};

// The defaults are right for any function, and the rest only make it quicker.
struct MachineCode {
  Instruction instruction = Instruction::CallValue;
  Growth growth = Growth::MayOverflow;
  std::size_t passingInfinity = 0;  // how many operands, from the first, give infinity or NaN if they are infinite
  VectorForm vector;
};

// The outcomes of comparing `a` with `b` for which a comparison is true.
struct Relation {
  bool less = false;
  bool equal = false;
  bool greater = false;

  bool operator==(const Relation&) const = default;
};

struct OpDefinition {
  Op op = Op::Constant;
  Family family = Family::Function;
  const char* name = "";  // as the language spells it
  Notation notation = Notation::Call;
  std::size_t arity = 1;
  Units units = Units::Special;
  std::uint8_t flags = 0;  // those that it gives its node

  // Of a Function. `value` gives NaN outside its domain and for NaN; `whyFault` then says why, or gives null if the
  // reason is an overflow. A function without a `derivative` is constant between its jumps.
  double (*value)(double a, double b) = nullptr;
  const char* (*whyFault)(double a, double b) = nullptr;
  Derivative derivative;
  intervals::Image (*image)(intervals::Interval a, intervals::Interval b) = nullptr;
  intervals::Inverse inverse = nullptr;  // optional: it only makes the proof of an optimum quicker
  MachineCode code;
  std::optional<double> neutral;  // a second operand that changes nothing
  bool commutes = false;

  // Of a Comparison.
  Relation relation;
  const char* denial = "";  // what is so of `a` when it is false

  // Of a Reduction: the function that joins the total and the next element, and the total before the first.
  Op combines = Op::Add;
  double start = 0;
};

std::span<const OpDefinition> allOperations();
inline const OpDefinition& definitionOf(Op op) { return allOperations()[static_cast<std::size_t>(op)]; }
inline Family familyOf(Op op) { return definitionOf(op).family; }
inline const char* spelling(Op op) { return definitionOf(op).name; }

// The function that is called as `name(x)` and has plain Units. Null if there is none.
const OpDefinition* findFunction(std::string_view name);

// The value of an operation for which `isArithmetic` holds. Compiled code is tested against this.
double apply(Op op, double a, double b = 0, double c = 0);

// Numbers this few doubles apart compare as equal, unless one is zero. So `3 in == 76.2 mm`, as in a spreadsheet.
inline constexpr std::uint64_t forgivenPlaces = 4;

// A number this near to a whole or a half, as a share of itself, is rounded as if it were exactly there. It is what
// converting to SI and dividing can add up to: 3 mm / 0.1 mm is not quite 30.
inline constexpr double roundingDrift = 1e-14;

bool isArithmetic(Op op);  // from numbers to a number, with no lists and no body
bool givesTruth(Op op);
bool givesNumber(Op op);
bool isLoop(Op op);
bool allocates(Op op);
inline bool isIdentity(Op op) { return familyOf(op) == Family::Identity; }
inline bool isRounding(Op op) { return op == Op::Round || op == Op::Floor || op == Op::Ceil; }
inline bool isComparison(Op op) { return familyOf(op) == Family::Comparison; }

// `<`, `<=`, `>` or `>=`.
inline bool isInequality(Op op) { return definitionOf(op).relation.less != definitionOf(op).relation.greater; }
inline bool isStrictInequality(Op op) { return isInequality(op) && !definitionOf(op).relation.equal; }
// Which operand a comparison wants to be the smaller: 1 for `>` and `>=`, and otherwise 0.
inline std::size_t smallerSide(Op op) { return isInequality(op) && definitionOf(op).relation.greater ? 1 : 0; }
// The comparison that says the same with its sides exchanged.
Op mirrored(Op comparison);

}  // namespace camc::graph
