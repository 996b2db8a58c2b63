// The problem is solved as -G x = mu K x, with mu = 1 / factor. The wanted values are then the
// extreme ones, whatever the size of the load, and no shift is needed.

#include "solver/linear/eigenproblem.hpp"

#include <Spectra/SymGEigsSolver.h>

#include <Eigen/Eigenvalues>
#include <algorithm>

namespace stanchion {
namespace {

/// A mu below this share of the largest is round-off: that shape does not buckle.
constexpr double negligible = 1e-7;

struct Pair {
  double mu = 0;
  Vector x;  ///< x^T K x = 1.
  Vector Kx;
};

Vector times(const SparseMatrix& matrix, const Vector& x) {
  Vector y(x.size());
  matrix.multiply(x.data(), y.data());
  return y;
}

/// -G / scale, with the pairs that are already known moved to mu = 0.
struct LoadOperator {
  using Scalar = double;
  const SparseMatrix& G;
  double scale;
  const std::vector<Pair>& known;

  [[nodiscard]] Eigen::Index rows() const { return G.size(); }
  [[nodiscard]] Eigen::Index cols() const { return G.size(); }
  void perform_op(const double* in, double* out) const {
    G.multiply(in, out);
    auto y = Vector::Map(out, rows());
    for (const Pair& pair : known) y += pair.mu * pair.Kx.dot(Vector::Map(in, rows())) * pair.Kx;
    y /= -scale;
  }
};

struct StiffnessOperator {
  using Scalar = double;
  const SparseMatrix& K;
  LinearSolver& solver;

  [[nodiscard]] Eigen::Index rows() const { return K.size(); }
  [[nodiscard]] Eigen::Index cols() const { return K.size(); }
  void perform_op(const double* in, double* out) const { K.multiply(in, out); }
  void solve(const double* in, double* out) const {
    std::copy_n(in, K.size(), out);
    solver.solve(out);
  }
};

class Search {
 public:
  Search(const SparseMatrix& K, const SparseMatrix& G, LinearSolver& solver)
      : K_(K), G_(G), solver_(solver) {
    // A few power iterations give the size of the largest mu.
    Vector x = scattered_vector(K.size(), 0);
    for (int i = 0; i < 6; ++i) {
      x /= std::sqrt(x.dot(times(K, x)));
      x = times(G, x);
      solver.solve(x.data());
      scale_ = std::sqrt(x.dot(times(K, x)));
      if (scale_ == 0) break;
    }
  }

  CriticalFactors run(int count) {
    if (!(scale_ > 0)) return {.confirmed = scale_ == 0};
    CriticalFactors result;
    for (int round = 0; round < 6 && !result.confirmed; ++round) {
      if (round > 0) solver_.factorise(K_);
      if (K_.size() <= 6 * count + 60) {
        find_all();
      } else {
        find_more(count, Spectra::SortRule::LargestAlge, round);
      }
      std::ranges::sort(known_, std::greater{}, &Pair::mu);
      const auto positive =
          std::ranges::count_if(known_, [](const Pair& pair) { return pair.mu > 0; });
      // With fewer than were asked for, check that there is no other up to a far higher load.
      const double lowest_mu = positive >= count ? known_[count - 1].mu : 1e3 * negligible * scale_;
      result.confirmed = is_complete(lowest_mu * (1 + 1e-6));
      result.positive.clear();
      for (int i = 0; i < std::min<int>(count, static_cast<int>(positive)); ++i) {
        result.positive.push_back({1 / known_[i].mu, known_[i].x});
      }
    }
    add_reversed(result);
    return result;
  }

 private:
  void keep_if_sound(double mu, Vector x) {
    x /= std::sqrt(x.dot(times(K_, x)));
    Vector Kx = times(K_, x);
    Vector error = times(G_, x) + mu * Kx;
    const Vector force = error;
    solver_.solve(error.data());
    const bool sound = std::sqrt(std::abs(error.dot(force))) < 1e-3 * std::abs(mu);
    if (sound && std::abs(mu) > negligible * scale_)
      known_.push_back({mu, std::move(x), std::move(Kx)});
  }

  void find_all() {
    const auto dense = [](const SparseMatrix& matrix) {
      Eigen::MatrixXd full = Eigen::MatrixXd::Zero(matrix.size(), matrix.size());
      for (int j = 0; j < matrix.size(); ++j)
        matrix.multiply(Vector(Vector::Unit(matrix.size(), j)).data(), &full(0, j));
      return full;
    };
    const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> all(-dense(G_), dense(K_));
    known_.clear();
    for (int i = 0; i < K_.size(); ++i)
      keep_if_sound(all.eigenvalues()[i], all.eigenvectors().col(i));
  }

  /// Lanczos can drop one of two equal values, so each round starts afresh, without those it has.
  void find_more(int count, Spectra::SortRule rule, int round) {
    LoadOperator load{G_, scale_, known_};
    StiffnessOperator stiffness{K_, solver_};
    Spectra::SymGEigsSolver<LoadOperator, StiffnessOperator, Spectra::GEigsMode::RegularInverse>
        lanczos(load, stiffness, count, std::min(K_.size(), 2 * count + 20 * (round + 1)));
    lanczos.init(scattered_vector(K_.size(), round + 1).data());
    try {
      lanczos.compute(rule, 100, 1e-9);
    } catch (const std::runtime_error&) {
      return;  // The count of pivots will show what is missing.
    }
    const Vector values = lanczos.eigenvalues();
    const Eigen::MatrixXd vectors = lanczos.eigenvectors();
    for (Eigen::Index i = 0; i < values.size(); ++i)
      keep_if_sound(scale_ * values[i], vectors.col(i));
  }

  /// K + G / mu has one negative pivot for each value beyond mu.
  std::optional<int> count_beyond(double mu) {
    SparseMatrix shifted = K_;
    for (std::size_t i = 0; i < shifted.value.size(); ++i) shifted.value[i] += G_.value[i] / mu;
    return solver_.factorise(shifted);
  }

  bool is_complete(double mu) {
    const auto found =
        std::ranges::count_if(known_, [mu](const Pair& pair) { return pair.mu > mu; });
    return count_beyond(mu).value_or(K_.size()) <= found;
  }

  void add_reversed(CriticalFactors& result) {
    const double bound =
        result.positive.empty() ? 1e3 * negligible * scale_ : 1 / result.positive.back().factor;
    if (count_beyond(-bound * (1 - 1e-6)).value_or(0) == 0) return;
    solver_.factorise(K_);
    if (known_.empty() || known_.back().mu > 0) find_more(1, Spectra::SortRule::SmallestAlge, 0);
    const auto lowest = std::ranges::min_element(known_, {}, &Pair::mu);
    if (lowest != known_.end() && lowest->mu < 0) result.negative = {1 / lowest->mu, lowest->x};
  }

  const SparseMatrix& K_;
  const SparseMatrix& G_;
  LinearSolver& solver_;
  double scale_ = 0;
  std::vector<Pair> known_;
};

}  // namespace

CriticalFactors critical_factors(const SparseMatrix& K, const SparseMatrix& G, LinearSolver& solver,
                                 int count) {
  return Search(K, G, solver).run(count);
}

}  // namespace stanchion
