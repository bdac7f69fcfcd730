// What a picked value can be. Text and instances never enter the graph, but a position among them does, so a design is
// compiled once whichever is picked. expressions/picks.h works with such values.
#pragma once

#include <deque>
#include <map>
#include <unordered_map>

#include "compiler/elaborate/state/value.h"

namespace camc::state {

struct Declaration;

// A table whose rows are instances of one kind. It is held as columns, so a row costs nothing until it is read.
struct Catalogue {
  struct Column {
    Value like;              // a cell's type and unit, without nodes
    NodeId cells = noNode;   // an array: numbers in SI, or positions among `like.among`
    NodeId filled = noNode;  // an array of which cells are not empty; noNode if none is
  };

  std::string file;
  Declaration* kind = nullptr;
  std::map<std::string, Column> columns;  // by the input that each sets
};

// The texts, or the instances, that a position picks from. None is there twice.
struct Alternatives {
  // One declared instance, or all the rows of a table.
  struct Group {
    Instance* instance = nullptr;
    const Catalogue* catalogue = nullptr;
    std::size_t first = 0;
    std::size_t count = 1;
  };

  std::shared_ptr<std::vector<std::string>> names = std::make_shared<std::vector<std::string>>();
  std::vector<Group> groups;                               // empty for text
  std::unordered_map<std::string, std::size_t> positions;  // of the texts
  bool fromTable = false;                                  // some of the texts are cells, which may never be picked

  bool isText() const { return groups.empty(); }
  std::size_t size() const { return names->size(); }
  std::size_t addText(const std::string& text) {
    auto [place, added] = positions.try_emplace(text, size());
    if (added) names->push_back(text);
    return place->second;
  }
};

// One instance stands for whichever row of a table a position picks: its inputs are lookups in the columns.
struct Row {
  const Catalogue* catalogue = nullptr;
  const Alternatives* among = nullptr;
  NodeId source = noNode;    // the position among those
  NodeId position = noNode;  // in the table; a fault if something else is picked
  Instance* instance = nullptr;
  DefinitionId name = none;  // a row that has one is a part of the design; any other is only read
};

struct Picks {
  std::deque<Catalogue> catalogues;
  std::deque<Alternatives> alternatives;
  std::deque<Row> rows;
  std::map<std::pair<const Catalogue*, NodeId>, Row*> rowAt;
  std::multimap<DefinitionId, Row*> incomplete;  // named rows whose checks are yet to be added
  std::size_t rowInstances = 0;                  // rows and all that lies in them

  std::map<std::shared_ptr<const std::vector<Value>>, Value> convertedTuples;
  std::map<std::pair<DefinitionId, std::string>, Value> namedFields;
  std::vector<Value> choices;  // whose declared instances are checked only if picked
  bool anyUnset = false;       // some value is set in only some of the alternatives
};

}  // namespace camc::state
