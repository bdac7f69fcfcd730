// What an expression stands for while a design is elaborated. Numbers and booleans are nodes of the graph. Text and
// instances exist only during elaboration: where running decides between them, the graph holds a position among them.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "compiler/elaborate/state/turning.h"
#include "compiler/elaborate/state/vocabulary.h"

namespace camc::state {

struct Alternatives;
struct Instance;

enum class Sort {
  Error,   // its fault is reported already, so whatever uses it becomes an Error without a further message
  Absent,  // needs an input that is not set
  Number,
  Bool,
  Text,
  Instance,
  Picked,  // text or an instance, or a list of them, as positions in `among`
  Tuple,   // a list of anything but single numbers or booleans
  Record,  // the results of a kernel
};

// The unit of the list that a value was taken from. What a filter keeps is shown in it.
struct ListUnit {
  UnitId unit = none;
  DimensionId dimension = plainNumber;  // of that unit, since a formula may go on to another
  bool filtered = false;
};

struct Value {
  Sort sort = Sort::Error;
  Form form = Form::Single;
  DimensionId dimension = plainNumber;
  bool anyDimension = false;     // a bare 0 or `infinity`; `dimension` is what it has if nothing else decides
  bool structural = false;       // a boolean that only options or `given` decide, so no number can change it
  bool fromTable = false;        // text that is a cell of a file
  std::vector<NodeId> nodes;     // a long list has one node, which gives the element at Loops::position
  NodeId length = noNode;        // of a long list
  std::string text;              // Text: the text. Absent: the name of the input that is not set
  Instance* instance = nullptr;  // Instance: the instance. Absent: the owner of that input
  std::shared_ptr<const std::vector<Value>> items;  // of a Tuple or a Record
  const Statement* kernel = nullptr;                // of a Record
  DefinitionId definition = none;                   // set if the expression only names that definition
  UnitId written = none;                            // the unit that it was written in, if it is a literal
  const Alternatives* among = nullptr;              // of a Picked
  ListUnit listUnit;
  Turning turning;

  static Value number(NodeId node, DimensionId dimension = plainNumber) {
    return {.sort = Sort::Number, .dimension = dimension, .nodes = {node}};
  }
  static Value boolean(NodeId node) { return {.sort = Sort::Bool, .nodes = {node}}; }
  static Value of(Instance* instance) { return {.sort = Sort::Instance, .instance = instance}; }
  static Value tuple(std::vector<Value> items) {
    return {.sort = Sort::Tuple, .items = std::make_shared<std::vector<Value>>(std::move(items))};
  }

  NodeId node() const { return nodes.front(); }
  bool usable() const { return sort != Sort::Error && sort != Sort::Absent; }
  bool inGraph() const { return sort == Sort::Number || sort == Sort::Bool; }
  bool hasNodes() const { return inGraph() || sort == Sort::Picked; }
  // These two hold for a picked value too, single or not.
  bool isText() const;
  bool isInstance() const;
  bool isEmptyList() const { return sort == Sort::Tuple ? items->empty() : form == Form::Short && nodes.empty(); }
  // Of the input that an absent value needs.
  std::string absentPath() const;
  bool isList() const { return form != Form::Single || sort == Sort::Tuple; }

  // A value of the same type with no nodes yet. Whatever a list shares with its elements is copied here alone.
  Value blank(Form newForm) const {
    return {.sort = sort,
            .form = newForm,
            .dimension = dimension,
            .anyDimension = anyDimension,
            .among = among,
            .listUnit = listUnit,
            .turning = turning};
  }
  // A single value of the same type.
  Value with(NodeId node) const {
    Value single = blank(Form::Single);
    single.nodes = {node};
    return single;
  }
};

// The first Error, or else the first absent value, if there is either.
inline std::optional<Value> firstUnusable(std::span<const Value> values) {
  for (Sort sort : {Sort::Error, Sort::Absent}) {
    for (const Value& value : values) {
      if (value.sort == sort) return value;
    }
  }
  return std::nullopt;
}

}  // namespace camc::state
