// Lets a command show that a long search is under way.
#pragma once

#include <cstddef>
#include <string_view>

namespace camc::solve {

struct SearchProgress {
  std::string_view first;  // the name of its first unknown or choice
  std::size_t unknowns = 0;
  double operations = 0;  // of the design's formulas, so far
  double shareSpent = 0;  // of the budget of a search for several unknowns or an optimum; otherwise zero
};

// While it lives, it is told of the searches on the thread that made it, many times a second.
class SearchWatcher {
 public:
  SearchWatcher();
  virtual ~SearchWatcher();
  SearchWatcher(const SearchWatcher&) = delete;
  SearchWatcher& operator=(const SearchWatcher&) = delete;

  // Null if this thread has none.
  static SearchWatcher* current();

  virtual void advanced(const SearchProgress& progress) = 0;

 private:
  SearchWatcher* outer_;
};

}  // namespace camc::solve
