#pragma once
// Small symmetric matrices, stored from each row's first nonzero up to the diagonal.

#include <cstddef>
#include <vector>

namespace stanchion::strips {

using Vector = std::vector<double>;

double dot(const Vector& a, const Vector& b);

/// y += factor x
void add_scaled(Vector& y, double factor, const Vector& x);

/// Takes from `v` its parts along orthonormal vectors, and returns the length of what is left.
double orthogonalise(Vector& v, const std::vector<Vector>& basis);

/// Adds what is new in `v` to an orthonormal basis, if that is longer than `least`.
bool extend_basis(std::vector<Vector>& basis, Vector v, double least = 0);

class Skyline {
 public:
  Skyline() = default;
  /// Zeros. `first` is the first column of each row.
  explicit Skyline(std::vector<std::size_t> first);

  [[nodiscard]] std::size_t size() const { return first_.size(); }
  double& at(std::size_t row, std::size_t column) { return values_[offset_[row] + column]; }

  /// This matrix plus a multiple of one with the same profile.
  [[nodiscard]] Skyline plus(double factor, const Skyline& other) const;
  [[nodiscard]] Vector times(const Vector& x) const;

  /// Replaces the matrix by Cholesky's L. False if it is not positive definite.
  [[nodiscard]] bool factorise();

  // After factorise():
  [[nodiscard]] Vector solve_lower(Vector x) const;  ///< L^-1 x
  [[nodiscard]] Vector solve_upper(Vector x) const;  ///< L^-T x
  [[nodiscard]] Vector solve(const Vector& b) const { return solve_upper(solve_lower(b)); }
  [[nodiscard]] Vector upper_times(const Vector& x) const;  ///< L^T x

 private:
  std::vector<std::size_t> first_;
  std::vector<std::size_t> offset_;  ///< Where each row's column 0 would be.
  Vector values_;
};

/// The factor of a matrix that must be positive definite.
Skyline factorised(Skyline matrix);

}  // namespace stanchion::strips
