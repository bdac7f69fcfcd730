// The names of the graph's operations. What each one means is in the table in operations.cpp, in this order.
#pragma once

#include <cstdint>

namespace camc::graph {

using NodeId = std::uint32_t;
inline constexpr NodeId noNode = UINT32_MAX;

// `index` and `detail` below are fields of the Node.
enum class Op : std::uint8_t {
  Constant,
  Unknown,    // variable number `index`
  Parameter,  // variable number `index`, set from outside: by a sweep, say
  Bound,      // input `detail` of binder `index`

  // Markers, whose value is their operand's.
  Named,    // definition `index`
  Random,   // the mean of random variable `index`
  State,    // the start of state `index`
  Hold,     // hides the flags in `index` from the nodes that use it
  Reading,  // of a table; its other operands are the place, and the table's first and last place

  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
  Min,
  Max,
  Atan2,
  Negate,
  Abs,
  Sqrt,
  Exp,
  Ln,
  Log10,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Sinh,
  Cosh,
  Tanh,
  Asinh,
  Acosh,
  Atanh,
  Sign,
  Round,
  Floor,
  Ceil,
  NormalCdf,
  NormalQuantile,

  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Equal,
  NotEqual,
  And,
  Or,
  Not,
  Defined,  // whether the operand is not NaN
  Select,   // condition, then, else
  Ensure,   // condition, value: NaN unless requirement `index` holds

  Data,    // list `index`
  Array,   // a list of the operands
  Length,  // NaN for a list that could not be made
  At,      // list, position from 0
  Locate,  // rising list, x: how many elements are at most x

  // Loops over the positions below the first operand.
  Sum,
  Product,
  Least,
  Greatest,
  Collect,  // a list of the body's first output, where its second is true
  Flatten,  // the lists that the body gives, joined

  Call,      // procedure `index`, perhaps with a body
  Pick,      // result `index` of a Call
  PickList,  // the same, for a list
};

// What is known of a node. All but Folded pass from a node to those that use it.
enum Flag : std::uint8_t {
  OnUnknown = 1,
  OnParameter = 2,
  OnRandom = 4,
  OnState = 8,
  Costly = 16,  // too slow for the plain evaluator to fold
  MayBeInfinite = 32,
  Folded = 64,  // `value` is known
};

}  // namespace camc::graph
