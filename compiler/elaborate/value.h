// What an expression stands for while a design is elaborated. Numbers and booleans are nodes of the graph; text,
// instances and lists of them exist only now, and leave no trace in it.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "compiler/model/dimension.h"
#include "compiler/model/model.h"

namespace camc::elaborate {

using namespace model;

struct Instance;

enum class Sort {
  Error,   // already reported; spreads without a word
  Absent,  // needs an input that is not set
  Number,
  Bool,
  Text,
  Instance,
  Tuple,   // a list of anything but single numbers or booleans
  Record,  // the results of a kernel
};

struct Value {
  Sort sort = Sort::Error;
  Form form = Form::Single;
  DimensionId dimension = plainNumber;
  bool wild = false;        // a zero or an infinity that fits any dimension; `dimension` holds where nothing decides
  bool structural = false;  // a boolean decided by options or `given` alone
  // A long list has one node, which gives the element at Context::position.
  std::vector<NodeId> nodes;
  NodeId length = noNode;
  std::string text;              // Absent: the input's name
  Instance* instance = nullptr;  // Absent: whose input
  std::shared_ptr<const std::vector<Value>> items;
  const syntax::Statement* kernel = nullptr;
  DefinitionId definition = none;  // if it is just that definition's value
  UnitId written = none;           // the unit that it was written in, if it is a literal

  static Value number(NodeId node, DimensionId dimension = plainNumber) {
    return {.sort = Sort::Number, .dimension = dimension, .nodes = {node}};
  }
  static Value boolean(NodeId node) { return {.sort = Sort::Bool, .nodes = {node}}; }
  static Value of(Instance* instance) { return {.sort = Sort::Instance, .instance = instance}; }
  static Value tuple(std::vector<Value> items) {
    return {.sort = Sort::Tuple, .items = std::make_shared<std::vector<Value>>(std::move(items))};
  }

  NodeId node() const { return nodes.front(); }
  bool usable() const { return sort > Sort::Absent; }
  bool inGraph() const { return sort == Sort::Number || sort == Sort::Bool; }
  bool isList() const { return form != Form::Single || sort == Sort::Tuple; }

  // A single value of the same sort and dimension.
  Value with(NodeId node) const { return {.sort = sort, .dimension = dimension, .wild = wild, .nodes = {node}}; }
};

// An error if there is one, else an absent value if there is one.
inline std::optional<Value> firstUnusable(std::span<const Value> values) {
  for (Sort sort : {Sort::Error, Sort::Absent}) {
    for (const Value& value : values) {
      if (value.sort == sort) return value;
    }
  }
  return std::nullopt;
}

}  // namespace camc::elaborate
