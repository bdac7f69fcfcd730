// What sweep.cpp compiles and sweep_rows.cpp runs: the design, for one combination of the options that shape it.
#pragma once

#include <algorithm>

#include "compiler/solve/sweep.h"
#include "compiler/solve/voucher.h"

namespace camc::solve {

enum class Sweep::Method : std::uint8_t {
  EachRow,   // is solved on its own
  Vouching,  // rows are followed where there is a voucher for them
  Trusting,  // rows are followed without one
};

struct Sweep::Variant {
  Calculation calculation;
  model::Sweep* sweep = nullptr;
  std::optional<Solver> solver;
  std::vector<Column> shown;
  std::vector<double> firstChoices;        // for each shown column, where this variant's names start among the sweep's
  std::vector<model::TableWatch> watches;  // their `off`s are the outputs after those shown
  Method method = Method::EachRow;
  std::optional<Voucher> voucher;  // for the whole sweep

  // The box of its parameters, given the values of each axis.
  intervals::Box parameters(const std::function<Interval(std::size_t)>& valuesOf) const {
    const plan::Plan& plan = solver->plan();
    intervals::Box box(plan.parameterNodes.size());
    std::ranges::transform(plan.parameterNodes, box.begin(), [&](NodeId node) {
      const std::uint32_t variable = plan.graph[node].index;
      for (std::size_t i = 0; i < sweep->axes.size(); ++i) {
        if (sweep->axes[i].choices.empty() && sweep->axes[i].variable == variable) return valuesOf(i);
      }
      return Interval::point(solver->store()[variable].number);
    });
    return box;
  }

  void setAxes(Solver& forked, const std::function<double(std::size_t)>& valueOf) const {
    for (std::size_t i = 0; i < sweep->axes.size(); ++i) {
      if (sweep->axes[i].choices.empty()) forked.set(sweep->axes[i].variable, valueOf(i));
    }
  }
};

}  // namespace camc::solve
