// A kind may declare a `?` of its own, and the equation that decides it. If that equation needs an absent input, it is
// dropped, and the unknown must be absent too. That shows only after the unknown has been used, so the design is
// elaborated again, knowing it from the start.
#pragma once

#include <map>
#include <string>

namespace camc::state {

class UndecidedUnknowns {
 public:
  struct AbsentInput {
    std::string instance;
    std::string input;
  };
  using ByPath = std::map<std::string, AbsentInput>;

  explicit UndecidedUnknowns(ByPath known) : known_(std::move(known)) {}

  // What an earlier elaboration found this unknown to lack. Null if nothing.
  const AbsentInput* find(const std::string& path) const {
    auto found = known_.find(path);
    return found == known_.end() ? nullptr : &found->second;
  }

  // Notes an unknown in a dropped equation. Another equation may still decide it.
  void suspect(const std::string& path, AbsentInput lacking) {
    if (!known_.contains(path)) suspects_[path] = std::move(lacking);
  }
  const ByPath& suspects() const { return suspects_; }

 private:
  ByPath known_;
  ByPath suspects_;
};

}  // namespace camc::state
