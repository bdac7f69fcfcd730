#include "compiler/solve/progress.h"

#include <utility>

namespace camc::solve {
namespace {

thread_local SearchWatcher* threadsWatcher = nullptr;

}  // namespace

SearchWatcher::SearchWatcher() : outer_(std::exchange(threadsWatcher, this)) {}
SearchWatcher::~SearchWatcher() { threadsWatcher = outer_; }
SearchWatcher* SearchWatcher::current() { return threadsWatcher; }

}  // namespace camc::solve
