// What is known so far of the names and display units of dimensions. typing/ fills it in as they are asked for.
#pragma once

#include <tuple>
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
  UnitId intern(const std::string& text, double scale, std::optional<double> icePoint = std::nullopt) {
    auto [entry, added] = interned_.try_emplace({text, scale, icePoint}, static_cast<UnitId>(units_.size()));
    if (added) units_.push_back({text, scale, icePoint});
    return entry->second;
  }

  bool isDefining() const { return defining_ > 0; }
  // True the first time only.
  bool startLoadingLibraryNames() { return !std::exchange(libraryNamesLoaded_, true); }
  bool startLoadingOwnNames() { return !std::exchange(ownNamesLoaded_, true); }

  // The dimension `TemperaturePoint`, once something has needed it.
  void setPoints(DimensionId dimension) { points_ = dimension; }
  bool isPoint(DimensionId dimension) const { return dimension == points_; }

  // Whether some usual unit is not the library's own, by `use us_units` or by a `dimension` of the design.
  void markUsualChanged() { usualChanged_ = true; }
  bool isUsualChanged() const { return usualChanged_; }

  // The first name and the first base unit of a dimension stay. `addBaseUnit` says whether this was the first.
  void addName(DimensionId dimension, const Declaration& declaration) { names_.try_emplace(dimension, &declaration); }
  bool addBaseUnit(DimensionId dimension, const std::string& name) {
    return baseUnits_.try_emplace(dimension, name).second;
  }
  // These say which unit is usual: the design's own declaration, or else the US one, or else the name's.
  const Declaration& addChosen(DimensionId dimension, const Declaration& declaration) {
    return *chosen_.try_emplace(dimension, &declaration).first->second;
  }
  void addUs(DimensionId dimension, const Declaration& declaration) { us_.try_emplace(dimension, &declaration); }
  void setUsual(DimensionId dimension, UnitId unit) { usual_[dimension] = unit; }

  const Declaration* declarationOf(DimensionId dimension) const {
    return find(chosen_, dimension).value_or(firstNameOf(dimension));
  }
  const Declaration* firstNameOf(DimensionId dimension) const { return find(names_, dimension).value_or(nullptr); }
  const Declaration* chosenFor(DimensionId dimension) const { return find(chosen_, dimension).value_or(nullptr); }
  const Declaration* usFor(DimensionId dimension) const { return find(us_, dimension).value_or(nullptr); }
  std::optional<std::string> baseUnit(DimensionId dimension) const { return find(baseUnits_, dimension); }
  std::optional<UnitId> usual(DimensionId dimension) const { return find(usual_, dimension); }

 private:
  template <typename Item>
  static std::optional<Item> find(const std::map<DimensionId, Item>& items, DimensionId dimension) {
    auto found = items.find(dimension);
    return found == items.end() ? std::nullopt : std::optional(found->second);
  }

  std::vector<model::DisplayUnit>& units_;
  std::map<std::tuple<std::string, double, std::optional<double>>, UnitId> interned_;
  std::map<DimensionId, const Declaration*> names_;
  std::map<DimensionId, const Declaration*> chosen_;
  std::map<DimensionId, const Declaration*> us_;
  std::map<DimensionId, std::string> baseUnits_;
  std::map<DimensionId, UnitId> usual_;
  DimensionId points_ = none;
  bool libraryNamesLoaded_ = false;
  bool ownNamesLoaded_ = false;
  bool usualChanged_ = false;
  int defining_ = 0;
};

}  // namespace camc::state
