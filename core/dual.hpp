#pragma once
// Forward automatic differentiation (Griewank and Walther 2008, chapter 3). A formula that is
// written for any `Number` gives its own derivatives when it is called on duals. Eigen's
// AutoDiffScalar does the same, but only in the instructions of the oldest processor.

#include <cmath>

namespace stanchion::inline core {

/// A number and its derivatives. `Rates` is a simd::Vector, with a lane for each variable.
template <class Rates>
struct DualNumber {
  double value = 0;
  Rates rates{};

  friend DualNumber operator-(const DualNumber& a) { return {-a.value, -a.rates}; }

  friend DualNumber operator+(const DualNumber& a, const DualNumber& b) {
    return {a.value + b.value, a.rates + b.rates};
  }
  friend DualNumber operator+(const DualNumber& a, double b) { return {a.value + b, a.rates}; }
  friend DualNumber operator+(double a, const DualNumber& b) { return b + a; }

  friend DualNumber operator-(const DualNumber& a, const DualNumber& b) {
    return {a.value - b.value, a.rates - b.rates};
  }
  friend DualNumber operator-(const DualNumber& a, double b) { return {a.value - b, a.rates}; }
  friend DualNumber operator-(double a, const DualNumber& b) { return {a - b.value, -b.rates}; }

  friend DualNumber operator*(const DualNumber& a, const DualNumber& b) {
    return {a.value * b.value, a.value * b.rates + b.value * a.rates};
  }
  friend DualNumber operator*(const DualNumber& a, double b) { return {a.value * b, b * a.rates}; }
  friend DualNumber operator*(double a, const DualNumber& b) { return b * a; }

  friend DualNumber operator/(const DualNumber& a, const DualNumber& b) { return a * (1 / b); }
  friend DualNumber operator/(const DualNumber& a, double b) { return a * (1 / b); }
  friend DualNumber operator/(double a, const DualNumber& b) {
    const double inverse = 1 / b.value;
    return {a * inverse, -a * inverse * inverse * b.rates};
  }

  void operator+=(const DualNumber& more) { *this = *this + more; }
  void operator-=(const DualNumber& less) { *this = *this - less; }

  friend DualNumber abs(const DualNumber& a) { return a.value < 0 ? -a : a; }
  friend DualNumber sqrt(const DualNumber& a) {
    const double root = std::sqrt(a.value);
    return {root, 0.5 / root * a.rates};
  }
  friend DualNumber log1p(const DualNumber& a) {
    return {std::log1p(a.value), 1 / (1 + a.value) * a.rates};
  }
};

}  // namespace stanchion::inline core
