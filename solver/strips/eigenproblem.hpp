#pragma once
// K x = factor G x, with K positive definite and G of any sign.

#include <functional>
#include <optional>

#include "solver/strips/skyline.hpp"

namespace stanchion::strips {

struct Mode {
  double factor = 0;
  Vector vector;
};

/// Numbers of no pattern, and the same on every run: a start that misses no mode.
Vector scattered(std::size_t size);

/// The mode of the lowest positive factor, by shifted inverse iteration from a guess. K - s G is
/// positive definite just when s lies below that factor, so the result is bracketed, to 1e-8,
/// between such a shift and a Rayleigh quotient. Nothing if no factor is positive.
std::optional<Mode> lowest_mode(const Skyline& K, const Skyline& G, Vector guess);

/// A symmetric operator whose eigenvalues are 1 / factor.
using Operator = std::function<Vector(const Vector&)>;

/// Lanczos's method. Splits `start` into modes, each weighed by the square of its part. Of those
/// with a positive factor, returns the lowest that weighs at least `least_weight` times the
/// heaviest. Its vector has unit length. Nothing if no factor is positive.
std::optional<Mode> lowest_mode_within(const Operator& A, Vector start, double least_weight);

}  // namespace stanchion::strips
