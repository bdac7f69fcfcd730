#pragma once

namespace camc::quadrature {

// What is promised of a proved extreme or integral, as a share of its size.
inline constexpr double provedAccuracy = 1e-6;

// The work allowed for one proof, in additions. A proof that cannot finish wastes about a tenth of a second.
inline constexpr double proofBudget = 1e8;

}  // namespace camc::quadrature
