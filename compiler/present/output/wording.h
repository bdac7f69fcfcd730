// Values and verdicts in words, the same in every kind of output.
#pragma once

#include <string>

#include "compiler/solve/calculation.h"

namespace camc::output {

// "34.44 deg", "[12, 16] N", "0.01272 ± 0.00001", "true".
std::string showValue(const model::Model& model, const model::Quantity& quantity, const solve::Numbers& numbers);

// "faster: damage is at most 1".
std::string nameOfCheck(const model::Model& model, const model::Check& check);

// "9.168 mm <= 10 mm".
std::string showComparison(const model::Model& model, const solve::Margin& margin);

// "margin 8.3 %", "at its limit", "over by 12 %".
std::string showMargin(const model::Model& model, const solve::Verdict& verdict);

// "1 of 3 checks fails."; empty if there are none.
std::string summariseChecks(const solve::Solution& solution);

// One line for all the values of which the same is proved, or is not. What is not proved comes first.
struct ProofLine {
  bool proved = false;
  std::string names;  // "a, b and 3 more"
  std::string text;   // "the only root in its range"
};
std::vector<ProofLine> proofLines(const Sources& sources, const solve::Solution& solution);

struct RunnerUpLine {
  std::string settings;   // "wire = 2 mm, coils = 7"
  std::string objective;  // empty if it has none
  std::string reason;     // "holds, but is worse by 2.1 %", or what rules it out
};
RunnerUpLine describe(const model::Model& model, const solve::Solution& solution, const solve::RunnerUp& other);

// "importance sampling, 120000 samples".
std::string showMethod(const sampling::Estimate& estimate);

// The correlations that an estimate was drawn with, as in "load and size 0.3".
std::vector<std::string> correlationsOf(const solve::Sampled& sampled);

// The variables that drive an estimate with their shares, the largest first.
std::vector<std::pair<std::string, double>> driversOf(const solve::Sampled& sampled);

}  // namespace camc::output
