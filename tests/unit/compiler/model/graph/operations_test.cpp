// What the passes assume of each row of the table, so that a new row cannot break them in silence.
#include "compiler/model/graph/operations.h"

#include <doctest/doctest.h>

#include <cmath>

using namespace camc::graph;

TEST_CASE("a function of one operand passes a fault on, since compiled code calls it unguarded") {
  for (const OpDefinition& row : allOperations()) {
    if (row.family != Family::Function || row.arity != 1) continue;
    CAPTURE(row.name);
    CHECK(std::isnan(row.value(fault, fault)));
  }
}

TEST_CASE("an operand that is said to pass infinity on gives no finite result") {
  for (const OpDefinition& row : allOperations()) {
    for (std::size_t operand = 0; operand < row.code.passingInfinity; ++operand) {
      for (double huge : {HUGE_VAL, -HUGE_VAL}) {
        CAPTURE(row.name);
        const double result = operand == 0 ? row.value(huge, 0.5) : row.value(0.5, huge);
        CHECK((row.code.growth == Growth::NeverOverflows ? std::isnan(result) : !std::isfinite(result)));
      }
    }
  }
}

TEST_CASE("a neutral operand changes nothing") {
  for (const OpDefinition& row : allOperations()) {
    if (!row.neutral) continue;
    CHECK(apply(row.op, 0.3, *row.neutral) == 0.3);
    if (row.commutes) CHECK(apply(row.op, *row.neutral, 0.3) == 0.3);
  }
}

TEST_CASE("a mirrored comparison says the same of exchanged sides") {
  for (const OpDefinition& row : allOperations()) {
    if (row.family != Family::Comparison) continue;
    for (double b : {1.0, 2.0, 3.0}) CHECK(apply(row.op, 2, b) == apply(mirrored(row.op), b, 2));
  }
}
