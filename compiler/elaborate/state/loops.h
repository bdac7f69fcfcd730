// What long lists share: the position that their formulas are written in, and the loops that are being built.
#pragma once

#include <map>
#include <set>

#include "compiler/elaborate/state/vocabulary.h"
#include "compiler/model/graph/builder.h"

namespace camc::state {

class Loops {
 public:
  // Lives while the body of a `for` is evaluated as a loop.
  class Open {
   public:
    Open(Loops& loops, graph::Binder binder) : loops_(loops), entry_(loops.open_.emplace(binder, false).first) {}
    ~Open() { loops_.open_.erase(entry_); }
    Open(const Open&) = delete;
    Open& operator=(const Open&) = delete;

    // Whether the body turned out to need the loop's variable as a constant.
    bool mustUnroll() const { return entry_->second; }

   private:
    Loops& loops_;
    std::map<graph::Binder, bool>::iterator entry_;
  };

  explicit Loops(graph::Builder& builder)
      : graph_(builder.graph()), binder_(builder.newBinder()), position_(builder.bound(binder_)) {}

  // No loop ever runs over this binder, so one node can stand for the position, from 0, in every long list.
  graph::Binder binder() const { return binder_; }
  NodeId position() const { return position_; }

  // Asks the open loops that `node` depends on to be written out instead, which may make it a constant. False if there
  // are none.
  bool askToUnroll(NodeId node) {
    bool asked = false;
    for (auto& [binder, mustUnroll] : open_) {
      if (graph_.dependsOn(node, binder)) asked = mustUnroll = true;
    }
    return asked;
  }

  // Lengths that are known only at run time are compared then. Remembering which were spares comparing them again.
  bool wasComparedWith(NodeId merged, NodeId length) const {
    auto found = compared_.find(merged);
    return merged == length || (found != compared_.end() && found->second.contains(length));
  }
  void recordComparison(NodeId merged, NodeId a, NodeId b) {
    std::set<NodeId>& lengths = compared_[merged];
    for (NodeId length : {a, b}) {
      lengths.insert(length);
      lengths.insert(compared_[length].begin(), compared_[length].end());
    }
  }

 private:
  const graph::Graph& graph_;
  graph::Binder binder_;
  NodeId position_;
  std::map<graph::Binder, bool> open_;
  std::map<NodeId, std::set<NodeId>> compared_;
};

}  // namespace camc::state
