// The first search has no shift. It solves -G x = mu K x, where the wanted mu = 1 / factor are the
// extreme ones whatever the size of the load, and uses the factors of K that are at hand.
//
// The inertia of K + s G then counts the factors between 0 and s. Lanczos' method can miss one of
// two equal values, and stalls where reversed factors lie far nearer zero than the wanted ones. So
// while any is missing, bisection puts a shift just below it, and the search is repeated there.

#include "solver/linear/eigenproblem.hpp"

#include <Spectra/SymGEigsShiftSolver.h>
#include <Spectra/SymGEigsSolver.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cassert>
#include <functional>

#include "core/time_split.hpp"

namespace stanchion::inline solver_linear {
namespace {

/// No mode is sought beyond the factor that makes G's largest entry this many times K's. That ratio
/// is of the order of a strain, so only the round-off in a nil stress is left to buckle there.
constexpr double highest_stiffness_ratio = 1e4;
/// A load that is this far below its critical value is round-off as a whole, as is the axial force
/// of a beam in pure bending.
constexpr double highest_factor = 1e13;
/// Factors that differ by less than this fraction are one repeated value to the count by inertia.
constexpr double factor_resolution = 1e-6;
/// Of an accepted mode, relative and in the energy norm. The factor's error is about its square.
constexpr double largest_residual = 1e-3;
/// Spectra's tolerances. That with a shift is tighter, since factors far above it crowd together.
constexpr double unshifted_tolerance = 1e-5;
constexpr double shifted_tolerance = 1e-9;
/// More restarts than this cost more than the factorisations that find a better shift.
constexpr int most_restarts = 15;
/// Searches that may find nothing, each with a nearer shift and more vectors than the last.
constexpr int most_failures = 4;

Vector times(const SparseMatrix& matrix, const Vector& x) {
  Vector y(x.size());
  matrix.multiply(x.data(), y.data());
  return y;
}

double largest_entry(const SparseMatrix& matrix) {
  return Vector::Map(matrix.value.data(), std::ssize(matrix.value)).lpNorm<Eigen::Infinity>();
}

SparseMatrix symmetric_part(const SparseMatrix& matrix) {
  SparseMatrix part;
  for (int j = 0; j < matrix.size(); ++j) {
    for (int k = matrix.place_of(j, j); k < matrix.column_start[j + 1]; ++k) {
      part.row.push_back(matrix.row[k]);
      part.value.push_back((matrix.value[k] + matrix.value[matrix.place_of(j, matrix.row[k])]) / 2);
    }
    part.column_start.push_back(static_cast<int>(part.row.size()));
  }
  part.find_repeats();
  return part;
}

/// The energy norm of the displacement under a unit mode's residual force.
double energy_norm(Vector residual, const SparseMatrix& K, LinearSolver& solver) {
  solver.solve(residual.data());
  return std::sqrt(std::abs(residual.dot(times(K, residual))));
}

/// A linear map, with the members that Spectra calls.
struct SpectraOperator {
  using Scalar = double;

  Eigen::Index size = 0;
  std::function<Vector(const Vector&)> apply;

  [[nodiscard]] Eigen::Index rows() const { return size; }
  void perform_op(const double* x, double* y) const {
    Vector::Map(y, size) = apply(Vector::Map(x, size));
  }
  void set_shift(double /*shift*/) {}  // The shifted matrix is factorised beforehand.
};

struct SpectraCholesky {
  Eigen::Index size = 0;
  CholeskyFactor* factor = nullptr;

  [[nodiscard]] Eigen::Index rows() const { return size; }
  void lower_triangular_solve(const double* x, double* y) const {
    std::copy_n(x, size, y);
    factor->solve_lower(y);
  }
  void upper_triangular_solve(const double* x, double* y) const {
    std::copy_n(x, size, y);
    factor->solve_upper(y);
  }
};

/// The load as given, or reversed.
enum class Sense { forward, reversed };

class BucklingSearch {
 public:
  BucklingSearch(const SparseMatrix& K, const SparseMatrix& G, LinearSolver& solver)
      : K_(K),
        G_(G),
        solver_(solver),
        unit_factor_(largest_entry(K) / largest_entry(G)),
        ceiling_(std::min(highest_stiffness_ratio * unit_factor_, highest_factor)) {}

  CriticalFactors run(int count) {
    if (!std::isnormal(unit_factor_)) return {.confirmed = std::isinf(unit_factor_)};
    const bool none_reversed = search_unshifted(count);
    CriticalFactors result{.confirmed = complete(Sense::forward, count, ceiling_)};
    result.positive = lowest(Sense::forward, count);
    if (none_reversed) return result;
    const double bound = result.positive.empty()
                             ? ceiling_
                             : result.positive.back().factor * (1 + factor_resolution);
    complete(Sense::reversed, 1, bound);
    for (Eigenpair& pair : lowest(Sense::reversed, 1)) {
      if (-pair.factor < bound) result.negative = std::move(pair);
    }
    return result;
  }

 private:
  struct Mode {
    double factor = 0;
    Vector x;  ///< x^T K x = 1.
    Vector Kx;
  };

  static double sign_of(Sense sense) { return sense == Sense::forward ? 1 : -1; }

  /// True if it shows that the `count` factors nearest zero are all positive.
  bool search_unshifted(int count) {
    if (K_.size() <= 6 * count + 60) {  // Lanczos' basis would hold much of the whole space.
      search_dense(count);
      return false;
    }
    CholeskyFactor* factor = solver_.cholesky_factor();
    if (factor == nullptr) return false;
    search_cholesky(*factor, count, Spectra::SortRule::LargestMagn);
    if (known_between(0, ceiling_) == count) return true;
    if (known_between(-ceiling_, 0) > 0)
      search_cholesky(*factor, count, Spectra::SortRule::LargestAlge);
    return false;
  }

  void search_dense(int count) {
    const int n = K_.size();
    const auto dense = [n](const SparseMatrix& matrix) {
      Eigen::MatrixXd full(n, n);
      for (int j = 0; j < n; ++j) full.col(j) = times(matrix, Vector::Unit(n, j));
      return full;
    };
    const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> all(-dense(G_), dense(K_));
    for (int i = 0; i < n; ++i) {
      if (i == 0 || i >= n - count) accept(1 / all.eigenvalues()[i], all.eigenvectors().col(i));
    }
  }

  /// With K = C C^T, the standard problem of -C^-1 G C^-T. It takes no product with K.
  void search_cholesky(CholeskyFactor& factor, int count, Spectra::SortRule rule) {
    // Spectra's tests for a breakdown are absolute, so the operator must not be small.
    SpectraOperator load{K_.size(),
                         [&](const Vector& x) -> Vector { return -unit_factor_ * times(G_, x); }};
    SpectraCholesky stiffness{K_.size(), &factor};
    Spectra::SymGEigsSolver<SpectraOperator, SpectraCholesky, Spectra::GEigsMode::Cholesky> lanczos(
        load, stiffness, count, basis_size(count));
    lanczos.init(pseudorandom_vector(K_.size(), ++searches_).data());
    lanczos.compute(rule, most_restarts, unshifted_tolerance);
    accept_all(unit_factor_ * lanczos.eigenvalues().cwiseInverse(), lanczos.eigenvectors());
  }

  /// The next factors beyond `shift`, at which the solver is factorised. The eigenvalues of
  /// (K + shift G)^-1 K are factor / (factor - shift): the wanted ones exceed 1, and all of the
  /// other sign lie between 0 and 1. Known modes are deflated to 0.
  void search_shifted(double shift, int wanted, int basis) {
    const auto deflated_solve = [&](Vector x) {
      for (const Mode& mode : known_) x -= mode.x.dot(x) * mode.Kx;
      solver_.solve(x.data());
      for (const Mode& mode : known_) x -= mode.Kx.dot(x) * mode.x;
      return x;
    };
    SpectraOperator inverse{K_.size(), deflated_solve};
    SpectraOperator stiffness{K_.size(), [&](const Vector& x) { return times(K_, x); }};
    Spectra::SymGEigsShiftSolver<SpectraOperator, SpectraOperator, Spectra::GEigsMode::Buckling>
        lanczos(inverse, stiffness, std::min(wanted, K_.size() - 1), basis, shift);
    lanczos.init(pseudorandom_vector(K_.size(), ++searches_).data());
    lanczos.compute(Spectra::SortRule::LargestAlge, most_restarts, shifted_tolerance);
    accept_all(lanczos.eigenvalues(), lanczos.eigenvectors());
  }

  [[nodiscard]] int basis_size(int wanted) const { return std::min(2 * wanted + 16, K_.size()); }

  void accept_all(const Vector& factors, const Eigen::MatrixXd& shapes) {
    for (Eigen::Index i = 0; i < factors.size(); ++i) accept(factors[i], shapes.col(i));
  }

  /// Keeps a mode that is new, below the ceiling, and has a small residual.
  void accept(double factor, Vector x) {
    if (!(std::abs(factor) < ceiling_)) return;
    Vector Kx = times(K_, x);
    const double norm = std::sqrt(x.dot(Kx));
    x /= norm;
    Kx /= norm;
    double overlap = 0;
    for (const Mode& mode : known_) overlap += std::pow(mode.Kx.dot(x), 2);
    if (!(overlap < 1 - largest_residual)) return;
    if (!(energy_norm(Kx + factor * times(G_, x), K_, solver_) < largest_residual)) return;
    // A second search can return any mixture of the modes of a repeated factor.
    if (overlap > largest_residual * largest_residual) {
      for (const Mode& mode : known_) x -= mode.Kx.dot(x) * mode.x;
      x /= std::sqrt(1 - overlap);
      Kx = times(K_, x);
    }
    const auto size_of = [](const Mode& mode) { return std::abs(mode.factor); };
    known_.insert(std::ranges::upper_bound(known_, std::abs(factor), {}, size_of),
                  {factor, std::move(x), std::move(Kx)});
  }

  [[nodiscard]] int known_between(double a, double b) const {
    return static_cast<int>(std::ranges::count_if(known_, [&](const Mode& mode) {
      return std::min(a, b) < mode.factor && mode.factor < std::max(a, b);
    }));
  }

  [[nodiscard]] std::vector<Eigenpair> lowest(Sense sense, int count) const {
    std::vector<Eigenpair> pairs;
    for (const Mode& mode : known_) {
      if (sign_of(sense) * mode.factor > 0 && std::ssize(pairs) < count)
        pairs.push_back({mode.factor, mode.x});
    }
    return pairs;
  }

  /// Factorises K + shift G, which has a negative pivot for each factor between 0 and the shift.
  /// Returns how many of those are not known. A singular matrix counts as one.
  int missing_up_to(double shift) {
    SparseMatrix shifted = K_;
    for (std::size_t i = 0; i < shifted.value.size(); ++i) shifted.value[i] += shift * G_.value[i];
    const std::optional<int> negative_pivots = solver_.factorise(shifted);
    return negative_pivots ? *negative_pivots - known_between(0, shift) : 1;
  }

  /// A shift up to which no factor is missing, though one is within `ratio` times it, given that
  /// one is missing up to `high`. It steps towards zero by a growing `stride`, and then bisects.
  /// The solver is left factorised at the shift.
  std::optional<double> shift_below_missing(double high, double stride, double ratio) {
    double low = high / stride;
    while (missing_up_to(low) > 0) {
      stride *= stride;
      high = std::exchange(low, low / stride);
      if (!std::isnormal(low)) return std::nullopt;  // K itself is not positive definite.
    }
    double last = low;
    while (high / low > ratio) {
      last = low * std::sqrt(high / low);
      (missing_up_to(last) > 0 ? high : low) = last;
    }
    if (last != low) missing_up_to(low);
    return low;
  }

  /// Searches until the `count` lowest factors of one sense are known, or all whose size is below
  /// `limit`. False if it fails.
  bool complete(Sense sense, int count, double limit) {
    for (int failures = 0;;) {
      const std::vector<Eigenpair> found = lowest(sense, count);
      const bool enough = std::ssize(found) == count && std::abs(found.back().factor) < limit;
      // In an ill-conditioned matrix, the count may only disagree on where a known factor lies.
      const double margin = factor_resolution * std::pow(4, failures);
      const double bound = enough ? found.back().factor * (1 - margin) : sign_of(sense) * limit;
      const int missing = missing_up_to(bound);
      if (missing <= 0) return true;
      if (failures == most_failures || K_.size() == 1) return false;
      // What is missing among enough modes is most often the twin of one, and lies near.
      const std::optional<double> shift = shift_below_missing(
          bound, enough ? 1.1 : highest_stiffness_ratio, 1 + std::pow(0.1, failures) / 2);
      if (!shift) return false;
      const int wanted = std::clamp(count - known_between(0, *shift), 1, missing);
      const int before = known_between(0, bound);
      search_shifted(*shift, wanted, basis_size(wanted + 8 * failures));
      if (known_between(0, bound) == before) ++failures;
    }
  }

  const SparseMatrix& K_;
  const SparseMatrix& G_;
  LinearSolver& solver_;
  double unit_factor_;        ///< Makes G as large as K.
  double ceiling_;            ///< On the size of a factor.
  std::size_t searches_ = 0;  ///< Seeds each one's start.
  std::vector<Mode> known_;   ///< Nearest zero first, and orthonormal in K.
};

}  // namespace

CriticalFactors critical_factors(const SparseMatrix& K, const SparseMatrix& G, LinearSolver& solver,
                                 int count) {
  assert(count > 0);
  assert(K.symmetric == G.symmetric && K.column_start == G.column_start && K.row == G.row);
  if (K.size() == 0) return {.confirmed = true};
  if (!K.symmetric) {
    const SparseMatrix stiffness = symmetric_part(K);
    const auto symmetric_solver = make_linear_solver(stiffness, solver.ordering());
    if (symmetric_solver->factorise(stiffness) != 0) return {};
    CriticalFactors found =
        critical_factors(stiffness, symmetric_part(G), *symmetric_solver, count);
    if (found.positive.empty() && !found.negative) return found;
    const auto& [factor, x] = found.positive.empty() ? *found.negative : found.positive.front();
    found.skew_residual = energy_norm(times(K, x) + factor * times(G, x), K, solver);
    return found;
  }
  const Timed timed(Activity::linear_solver);
  return BucklingSearch(K, G, solver).run(count);
}

}  // namespace stanchion::inline solver_linear
