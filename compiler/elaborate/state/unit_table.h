// What is known so far of the names and display units of dimensions. typing/ fills it in as they are asked for.
#pragma once

#include <utility>

#include "compiler/elaborate/state/symbols.h"

namespace camc::state {

class UnitTable {
 public:
  // Lives while the formula of a `unit` is evaluated. No usual unit may be looked up then, since it may be that unit.
  class Defining {
   public:
    explicit Defining(UnitTable& table) : table_(table) { ++table_.defining_; }
    ~Defining() { --table_.defining_; }
    Defining(const Defining&) = delete;
    Defining& operator=(const Defining&) = delete;

   private:
    UnitTable& table_;
  };

  explicit UnitTable(Model& model) : units_(model.units) {}

  // Its place in Model::units.
  UnitId intern(const std::string& text, double scale) {
    auto [entry, added] = interned_.try_emplace({text, scale}, static_cast<UnitId>(units_.size()));
    if (added) units_.push_back({text, scale});
    return entry->second;
  }

  bool isDefining() const { return defining_ > 0; }
  // True the first time only.
  bool startLoadingNames() { return !std::exchange(namesLoaded_, true); }

  // The first name and the first base unit of a dimension stay. `addBaseUnit` says whether this was the first.
  void addName(DimensionId dimension, const Declaration& declaration) { names_.try_emplace(dimension, &declaration); }
  bool addBaseUnit(DimensionId dimension, const std::string& name) {
    return baseUnits_.try_emplace(dimension, name).second;
  }
  void setUsual(DimensionId dimension, UnitId unit) { usual_[dimension] = unit; }

  const Declaration* declarationOf(DimensionId dimension) const { return find(names_, dimension).value_or(nullptr); }
  std::optional<std::string> baseUnit(DimensionId dimension) const { return find(baseUnits_, dimension); }
  std::optional<UnitId> usual(DimensionId dimension) const { return find(usual_, dimension); }

 private:
  template <typename Item>
  static std::optional<Item> find(const std::map<DimensionId, Item>& items, DimensionId dimension) {
    auto found = items.find(dimension);
    return found == items.end() ? std::nullopt : std::optional(found->second);
  }

  std::vector<model::DisplayUnit>& units_;
  std::map<std::pair<std::string, double>, UnitId> interned_;
  std::map<DimensionId, const Declaration*> names_;
  std::map<DimensionId, std::string> baseUnits_;
  std::map<DimensionId, UnitId> usual_;
  bool namesLoaded_ = false;
  int defining_ = 0;
};

}  // namespace camc::state
