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

// "importance sampling, 120000 samples".
std::string showMethod(const sampling::Estimate& estimate);

// The variables that drive an estimate with their shares, the largest first.
std::vector<std::pair<std::string, double>> driversOf(const solve::Sampled& sampled);

}  // namespace camc::output
