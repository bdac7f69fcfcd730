#include "runtime/tables/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "runtime/tables/column_finder.h"
#include "runtime/tables/scan.h"
#include "runtime/tables/text.h"

namespace camc::tables {

using Place = std::pair<const Layout*, std::size_t>;

// A file in one encoding, and the columns that have been read from it.
class Reading {
 public:
  Reading(Text text, Mark mark, const IsUnit& isUnit)
      : text_(std::move(text)), mark_(mark), finder_(text_.head(), mark, isUnit) {}

  std::variant<FoundColumn, TableFault> find(const ColumnKey& key) { return finder_.find(key); }

  std::variant<Column, TableFault> read(const FoundColumn& found, const std::vector<ColumnKey>& expected) {
    const Place place(found.layout, found.index);
    if (!scanned_.contains(place)) scan(found, expected);
    if (const auto* fault = std::get_if<TableFault>(&scanned_.at(place))) return *fault;
    return Column{found.name, found.unit, std::get<0>(scanned_.at(place))};
  }

 private:
  void scan(const FoundColumn& found, const std::vector<ColumnKey>& expected) {
    std::vector<std::size_t> indices{found.index};
    for (const ColumnKey& key : expected) {
      const auto outcome = find(key);
      const auto* other = std::get_if<FoundColumn>(&outcome);
      if (other == nullptr || other->layout != found.layout || scanned_.contains({other->layout, other->index}))
        continue;
      if (std::ranges::count(indices, other->index) == 0) indices.push_back(other->index);
    }
    std::vector<Scanned> results = scanColumns(text_, *found.layout, indices, mark_);
    for (std::size_t i = 0; i < indices.size(); ++i)
      scanned_.emplace(Place(found.layout, indices[i]), std::move(results[i]));
  }

  Text text_;
  Mark mark_;
  ColumnFinder finder_;
  std::map<Place, Scanned> scanned_;
};

struct Table::State {
  std::optional<TableFault> fault;
  std::optional<Reading> reading, inOtherCodePage;
  std::vector<ColumnKey> expected;
};

Table::Table(Bytes bytes, TableOptions options) : state_(std::make_unique<State>()) {
  if (!options.decimal.empty() && options.decimal != "." && options.decimal != ",") {
    state_->fault = {fmt::format("{} is not a decimal mark", quotation(options.decimal)),
                     R"(write `decimal = "."` or `decimal = ","`)"};
    return;
  }
  auto opened = Text::open(std::move(bytes), options.encoding);
  if (auto* fault = std::get_if<TableFault>(&opened)) {
    state_->fault = std::move(*fault);
    return;
  }
  const Text& text = std::get<Text>(opened);
  const Mark mark = options.decimal.empty() ? Mark::Unknown : static_cast<Mark>(options.decimal[0]);
  if (!options.isUnit) options.isUnit = [](std::string_view) { return false; };
  state_->reading.emplace(text, mark, options.isUnit);
  if (auto other = text.inOtherCodePage()) state_->inOtherCodePage.emplace(std::move(*other), mark, options.isUnit);
}

Table::~Table() = default;

void Table::expect(const ColumnKey& key) { state_->expected.push_back(key); }

std::variant<Column, TableFault> Table::column(const ColumnKey& key) {
  if (state_->fault) return *state_->fault;
  auto outcome = state_->reading->find(key);
  if (const auto* found = std::get_if<FoundColumn>(&outcome)) return state_->reading->read(*found, state_->expected);
  auto& fault = std::get<TableFault>(outcome);
  if (auto& other = state_->inOtherCodePage) {
    // A name that is there in the other code page corrects the guess.
    const auto second = other->find(key);
    if (const auto* found = std::get_if<FoundColumn>(&second)) return other->read(*found, state_->expected);
    if (!fault.columns.empty())
      fault.hint = R"(if the names look garbled, say how the file is encoded: `encoding = "cp866"`)";
  }
  return fault;
}

}  // namespace camc::tables
