// What running code, compiled or interpreted, holds its values in. Compiled code relies on the layout of List and Slot.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/intervals/proof.h"
#include "runtime/sampling/estimate.h"

namespace camc::graph {

struct Procedure;

struct List {
  const double* data = nullptr;
  double length = 0;  // NaN if the list could not be made

  std::span<const double> view() const { return {data, length > 0 ? static_cast<std::size_t>(length) : 0}; }
};

// How a Call went, beyond its results.
struct Outcome {
  std::string fault;
  std::string caveat;                // of a kernel
  std::vector<double> faultyInputs;  // where the body left its domain
  std::optional<sampling::Estimate> estimate;
};

union Slot {
  double number;
  const List* list;
  const Slot* record;  // a Call: its outcome, then its results
  const Outcome* outcome;
};

struct RunSettings {
  std::uint64_t seed = 0;
  unsigned threads = 1;
};

// What a search lets a costly operation leave out at the points that it only passes through. An operation that takes a
// shortcut says so, and the search asks again, strictly, wherever the answer matters.
struct Shortcuts {
  // The sign of a residual is mostly plain from a rough simulation, at a third of the cost. Set to what a typical
  // point costs, in the units of Workspace::work, this allows one.
  std::optional<double> roughWork;
  bool steers = false;       // see sampling::Sampling
  bool skipsProofs = false;  // of `highest` and `integral`
  bool wasRough = false;
  bool hasSteered = false;
  bool wasCorrected = false;  // a proof found what the samples had missed
};

// One thread's memory for lists and records, freed in the reverse order of its use.
class Workspace {
 public:
  struct Block {
    List list;  // first, so that compiled code can treat a block as its list
    std::vector<double> numbers;
    std::vector<Slot> slots;
    Outcome outcome;

    void publish() { list = {numbers.data(), static_cast<double>(numbers.size())}; }
  };

  explicit Workspace(RunSettings runSettings = {}) : settings(runSettings) {}

  Block& allocate();
  Block& allocateList(double length);
  std::size_t mark() const { return used_; }
  void release(std::size_t mark);

  RunSettings settings;
  Shortcuts shortcuts;
  std::map<const Procedure*, intervals::Proof> unproved;  // the searches whose proof was tried and failed
  double work = 0;  // a rough count of operations done, by which searches budget their effort

 private:
  std::vector<std::unique_ptr<Block>> blocks_;
  std::size_t used_ = 0;
};

inline constexpr double maxListLength = 1e8;

// Joins `more` to a list in the making.
void append(Workspace::Block& block, const List& more);
double elementAt(const List& list, double position);
double locate(const List& list, double x);

}  // namespace camc::graph
