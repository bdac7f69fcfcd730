#include "compiler/cli/search_line.h"

#include <fmt/format.h>

#include "compiler/cli/console.h"

namespace camc::cli {

SearchLine::~SearchLine() { showStatus(""); }

void SearchLine::advanced(const solve::SearchProgress& progress) {
  using namespace std::chrono_literals;
  const Clock::time_point now = Clock::now();
  // Most designs are solved before anyone waits, and should leave the screen still.
  if (nextDrawn_ == Clock::time_point()) nextDrawn_ = now + 500ms;
  if (now < nextDrawn_) return;
  nextDrawn_ = now + 200ms;
  std::string line = fmt::format("searching for {}", progress.first);
  if (progress.unknowns > 1) line += fmt::format(" and {} more", progress.unknowns - 1);
  line += progress.shareSpent > 0 ? fmt::format(": {:.0f} % of the budget spent", 100 * progress.shareSpent)
                                  : fmt::format(": {:.0f} million operations", progress.operations / 1e6);
  showStatus(line);
}

}  // namespace camc::cli
