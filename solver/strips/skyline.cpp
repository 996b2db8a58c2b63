#include "solver/strips/skyline.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace stanchion::strips {
namespace {

double dot_between(const double* a, const double* b, std::size_t from, std::size_t to) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t i = from; i < to; ++i) sum += a[i] * b[i];
  return sum;
}

void add_between(double* y, double factor, const double* x, std::size_t from, std::size_t to) {
#pragma omp simd
  for (std::size_t i = from; i < to; ++i) y[i] += factor * x[i];
}

}  // namespace

double dot(const Vector& a, const Vector& b) {
  return dot_between(a.data(), b.data(), 0, a.size());
}

void add_scaled(Vector& y, double factor, const Vector& x) {
  add_between(y.data(), factor, x.data(), 0, y.size());
}

double orthogonalise(Vector& v, const std::vector<Vector>& basis) {
  // The second pass removes the round-off of the first.
  for (int pass = 0; pass < 2; ++pass) {
    for (const Vector& q : basis) add_scaled(v, -dot(q, v), q);
  }
  return std::sqrt(dot(v, v));
}

bool extend_basis(std::vector<Vector>& basis, Vector v, double least) {
  const double length = orthogonalise(v, basis);
  if (length <= least) return false;
  for (double& value : v) value /= length;
  basis.push_back(std::move(v));
  return true;
}

Skyline::Skyline(std::vector<std::size_t> first) : first_(std::move(first)) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    offset_.push_back(count - first_[i]);
    count += i + 1 - first_[i];
  }
  values_.resize(count);
}

Skyline Skyline::plus(double factor, const Skyline& other) const {
  Skyline sum = *this;
  add_scaled(sum.values_, factor, other.values_);
  return sum;
}

Vector Skyline::times(const Vector& x) const {
  Vector y = upper_times(x);
  for (std::size_t i = 0; i < size(); ++i) {
    y[i] += dot_between(&values_[offset_[i]], x.data(), first_[i], i);
  }
  return y;
}

bool Skyline::factorise() {
  for (std::size_t i = 0; i < size(); ++i) {
    double* row = &values_[offset_[i]];
    for (std::size_t j = first_[i]; j < i; ++j) {
      const double* above = &values_[offset_[j]];
      row[j] = (row[j] - dot_between(row, above, std::max(first_[i], first_[j]), j)) / above[j];
    }
    const double pivot = row[i] - dot_between(row, row, first_[i], i);
    if (!(pivot > 0)) return false;
    row[i] = std::sqrt(pivot);
  }
  return true;
}

Vector Skyline::solve_lower(Vector x) const {
  for (std::size_t i = 0; i < size(); ++i) {
    const double* row = &values_[offset_[i]];
    x[i] = (x[i] - dot_between(row, x.data(), first_[i], i)) / row[i];
  }
  return x;
}

Vector Skyline::solve_upper(Vector x) const {
  for (std::size_t i = size(); i-- > 0;) {
    const double* row = &values_[offset_[i]];
    x[i] /= row[i];
    add_between(x.data(), -x[i], row, first_[i], i);
  }
  return x;
}

Vector Skyline::upper_times(const Vector& x) const {
  Vector y(size());
  for (std::size_t i = 0; i < size(); ++i) {
    add_between(y.data(), x[i], &values_[offset_[i]], first_[i], i + 1);
  }
  return y;
}

Skyline factorised(Skyline matrix) {
  if (!matrix.factorise()) throw std::logic_error("a stiffness of the finite strips is singular");
  return matrix;
}

}  // namespace stanchion::strips
