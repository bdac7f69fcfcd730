// A sweep's rows as CSV, or summed up.
#pragma once

#include <array>
#include <string>

#include "compiler/solve/sweep.h"

namespace camc::output {

// Quoted where CSV needs it, and kept from being taken for a spreadsheet's formula.
std::string csvText(std::string_view text);

std::string csvHeader(const std::vector<solve::Column>& columns);
std::string csvRows(const std::vector<solve::Column>& columns, const solve::Rows& rows);

class Summary {
 public:
  explicit Summary(const std::vector<solve::Column>& columns);

  void add(const solve::Rows& rows);
  void add(const Summary& other);
  std::string text() const;

 private:
  const std::vector<solve::Column>* columns_;
  std::vector<double> lows_;
  std::vector<double> highs_;
  std::array<std::uint64_t, 3> counts_{};  // by status
};

}  // namespace camc::output
