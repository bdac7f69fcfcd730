// Runs a sweep on all cores, in constant memory. Rows are cut into stretches that do not depend on the number of
// threads, and each stretch starts with a search of its own, so the threads change no digit.
//
// A row follows the root of the row before it where enclosures vouch for that (voucher.h), and is otherwise solved as
// `camc solve` would. Only a long sweep that cannot be proved follows without a voucher, and it says so.
#pragma once

#include <atomic>
#include <functional>
#include <mutex>

#include "compiler/solve/calculation.h"

namespace camc::solve {

struct Column {
  std::string name;
  model::DisplayUnit unit;
  bool boolean = false;
  bool varied = false;
  std::vector<std::string> choices;  // if it has them, a cell is a position among them
  model::Display display;            // a varied column keeps all its digits, which tell the rows apart
};

enum class RowStatus : std::uint8_t { Ok, CheckFails, NoSolution };

struct Rows {
  std::size_t count = 0;
  std::vector<std::vector<double>> cells;  // by column, in SI. In a row with no solution only the varied ones count
  std::vector<RowStatus> statuses;
};

// Called for each stretch, on any thread. What it returns is called in the order of the rows, one at a time.
using RowConsumer = std::function<std::function<void()>(const Rows&)>;

// One of `count` consecutive parts of a sweep, from 0. They are cut between stretches, so they change no digit either.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;
};

class Sweep {
 public:
  // `name` may be empty if the design has only one sweep. After an error in `design()` there is nothing to run.
  Sweep(const std::string& file, std::string_view bytes, elaborate::Options options, const std::string& name,
        graph::RunSettings settings);
  ~Sweep();
  Sweep(const Sweep&) = delete;
  Sweep& operator=(const Sweep&) = delete;

  const Calculation& design() const;
  // The varied values, then the shown ones; the unknowns are shown if nothing else is.
  const std::vector<Column>& columns() const { return columns_; }
  std::uint64_t rowCount() const { return rowCount_; }

  // Narrows an axis of numbers to these positions, for a picture of a sweep too long to run whole.
  void keepOnly(std::size_t axis, const std::vector<std::uint64_t>& positions);

  // False if `stop` came true first.
  bool run(const RowConsumer& consume, const std::atomic<bool>& stop, Shard shard = {});

  // After running: whether some row had more than one solution.
  bool metSeveralRoots() const { return severalRoots_; }
  // After running: whether some row took a short cut that was not proved, and so may differ from `camc solve`.
  bool followedUnproved() const { return followedUnproved_; }
  // After running: the warnings of the first row that reads a table off its end, or whose choice a gap decides.
  const Diagnostics& rowWarnings() const { return rowWarnings_; }
  // Whether some row's choices may have missed the right combination.
  bool leftChoiceUnfinished() const { return unfinishedChoice_; }

 private:
  enum class Method : std::uint8_t;
  struct Variant;
  class Worker;

  bool addVariants(const std::string& file, std::string_view bytes, const elaborate::Options& options);
  bool addVariant(Calculation calculation, const elaborate::Options& options);
  const std::vector<model::Axis>& axes() const;
  bool runsInLanes() const;
  void chooseMethod(Variant& variant) const;
  bool isAnyRowProved(const Variant& variant) const;
  std::size_t stretchLength() const;

  graph::RunSettings settings_;
  std::vector<std::unique_ptr<Variant>> variants_;
  // Each combination of the options and instances that are varied has a run of them, among which the design chooses.
  std::vector<std::size_t> runStarts_{0};
  std::vector<Column> columns_;
  std::uint64_t rowCount_ = 1;
  std::atomic<bool> severalRoots_ = false;
  std::atomic<bool> followedUnproved_ = false;
  std::atomic<std::uint64_t> warnedRow_ = UINT64_MAX;
  std::mutex warningMutex_;
  Diagnostics rowWarnings_;
  std::atomic<bool> unfinishedChoice_ = false;
};

}  // namespace camc::solve
