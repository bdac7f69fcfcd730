// Enclosures of the formulas along the path. One costs as much as several steps, so each is made for a box that reaches
// far ahead of its step, and vouches for every step that stays inside. The reach adapts: it grows when the path leaves
// a box, and shrinks when a box is too wide to show what is asked.
#pragma once

#include <vector>

#include "runtime/ode/path.h"

namespace camc::ode {

class PathBounds {
 public:
  PathBounds(const Dynamics& dynamics, const SwitchedSystem& system, double until);

  // Makes sure that the standing box holds this step.
  void cover(const Path& step);
  // Makes the standing box narrower. False if it is already the step's own.
  bool narrow(const Path& step);
  // Counts the standing boxes so far.
  [[nodiscard]] std::size_t edition() const { return edition_; }
  // After a switching, the formulas are other ones.
  void forget() { standing_ = false; }

  const intervals::Enclosure& operator[](std::size_t output) const { return enclosures_[output]; }
  // Over just this piece. It lasts until the next call, and leaves the standing box alone.
  const intervals::Enclosure& over(const Path& piece, std::size_t output);

 private:
  void renew(const Path& step, double reach, bool keepsOldBox);
  void enclose(intervals::Box& box, std::vector<intervals::Enclosure>& outputs) const;

  const Dynamics& dynamics_;
  const SwitchedSystem& system_;
  double until_;
  intervals::Box box_;
  std::vector<intervals::Enclosure> enclosures_;
  intervals::Box pieceBox_;
  std::vector<intervals::Enclosure> pieceEnclosures_;
  double reach_ = intervals::infinity;  // in steps
  std::size_t edition_ = 0;
  bool standing_ = false;
  int narrowings_ = 0;    // in this step
  bool isTight_ = false;  // the standing box is this step's own
};

}  // namespace camc::ode
