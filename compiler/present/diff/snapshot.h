// One side of a comparison: everything that a calculation was given or found, by path.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/solve/calculation.h"

namespace camc::diff {

struct Value {
  std::string path;
  model::Role role = model::Role::Given;
  bool input = false;
  bool choice = false;
  bool main = true;      // whether it is still listed when its whole instance is added or removed
  std::string instance;  // the path of its owner

  std::string text;                       // an option, an instance, an instance's kind, or a distribution
  std::optional<solve::Numbers> numbers;  // nothing where the design did not solve
  model::Quantity shape;                  // its unit is one of `model`'s
  const model::Model* model = nullptr;
  std::vector<std::pair<double, model::UnitId>> terms;  // if it is a sum or a difference, the values that it names

  const model::DisplayUnit& unit() const { return model->units[shape.unit]; }
  bool isList() const { return shape.form != model::Form::Single; }
};

// In written order. The values point into the calculation.
std::vector<Value> snapshot(const solve::Calculation& calculation);

// If two used files declare the same name, a value's path starts with its file's path. This removes the design's folder
// from it, since the two sides may lie in different folders.
std::string portablePath(const solve::Calculation& calculation, const std::string& path);

// For comparing formulas without regard to their layout.
std::string withoutSpaces(std::string text);

}  // namespace camc::diff
