// The sweep that this model is made for, if any, and what each of its `vary`s has given.
#pragma once

#include <map>

#include "compiler/elaborate/state/value.h"

namespace camc::state {

class ActiveSweep {
 public:
  struct Varied {
    model::Axis axis;
    Value value;
  };

  void activate(const Statement& sweep) { sweep_ = &sweep; }
  const Statement* statement() const { return sweep_; }

  void add(const Statement& vary, Varied varied) { varied_[&vary] = std::move(varied); }
  // Null if it is not evaluated yet, or has an error.
  const Varied* find(const Statement& vary) const {
    auto found = varied_.find(&vary);
    return found == varied_.end() ? nullptr : &found->second;
  }

 private:
  const Statement* sweep_ = nullptr;
  std::map<const Statement*, Varied> varied_;
};

}  // namespace camc::state
