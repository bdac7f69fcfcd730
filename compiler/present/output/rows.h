// A sweep's rows as CSV, or summed up.
#pragma once

#include <array>
#include <cmath>
#include <set>
#include <string>

#include "compiler/solve/sweep.h"

namespace camc::output {

// Quoted where CSV needs it, and kept from being taken for a spreadsheet's formula.
std::string csvText(std::string_view text);

std::string csvHeader(const std::vector<solve::Column>& columns);
std::string csvRows(const std::vector<solve::Column>& columns, const solve::Rows& rows);

// How many rows have each status, and the range of each column: over all rows, and over those that are `ok`.
class Summary {
 public:
  explicit Summary(const std::vector<solve::Column>& columns);

  void add(const solve::Rows& rows);
  void add(const Summary& other);
  std::string text() const;

 private:
  struct Range {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    std::set<std::size_t> choices;  // those that were met, in a varied column of choices

    void include(double cell);
    void include(const Range& other);
  };

  std::string table(const std::vector<Range>& ranges) const;

  const std::vector<solve::Column>* columns_;
  std::vector<Range> all_;  // by column
  std::vector<Range> ok_;
  std::array<std::uint64_t, 3> counts_{};  // by status
};

}  // namespace camc::output
