#include <omp.h>

#include <numbers>

#include "solver/linear/eigenproblem.hpp"
#include "support/catch.hpp"

using namespace stanchion;

namespace {

/// Unconnected chains of unit springs, held at both ends, less `shift` on the diagonal.
SparseMatrix chains(int count, int length, double shift, double skew = 0) {
  std::vector<std::vector<int>> links;
  for (int i = 0; i + 1 < count * length; ++i) {
    if ((i + 1) % length != 0) links.push_back({i, i + 1});
  }
  SparseMatrix a = SparseMatrix::with_pattern(count * length, links, skew == 0);
  for (int j = 0; j < a.size(); ++j) {
    for (int k = a.column_start[j]; k < a.column_start[j + 1]; ++k) {
      a.value[k] = a.row[k] == j ? 2 - shift : -1 + skew * (a.row[k] - j);
    }
  }
  return a;
}

double chain_eigenvalue(int mode, int length) {
  return 2 - 2 * std::cos(std::numbers::pi * mode / (length + 1));
}

double solution_error(LinearSolver& solver, const SparseMatrix& a) {
  const Vector x = scattered_vector(a.size(), 3);
  Vector b(a.size());
  a.multiply(x.data(), b.data());
  solver.solve(b.data());
  return (b - x).norm() / x.norm();
}

}  // namespace

TEST_CASE("Every size of system is solved, and its negative eigenvalues are counted") {
  for (const int n : {50, 300, 2500}) {
    const auto solver = make_linear_solver(chains(1, n, 0));
    for (const int negative : {0, 3, 1, 0, 0}) {
      const SparseMatrix a =
          chains(1, n, (chain_eigenvalue(negative, n) + chain_eigenvalue(negative + 1, n)) / 2);
      INFO("size " << n);
      CHECK(solver->factorise(a) == negative);
      CHECK(solution_error(*solver, a) < 1e-7);
    }
  }
}

TEST_CASE("A large matrix with fill is solved, and one that needs pivoting too") {
  const int side = 30;
  std::vector<std::vector<int>> cells;
  for (int i = 0; i + side + 1 < side * side; ++i)
    cells.push_back({i, i + 1, i + side, i + side + 1});
  SparseMatrix a = SparseMatrix::with_pattern(side * side, cells, true);
  const auto solver = make_linear_solver(a);
  for (const double diagonal : {9.0, 0.0}) {
    Vector::Map(a.value.data(), std::ssize(a.value)) = scattered_vector(std::ssize(a.value), 1);
    for (int i = 0; i < a.size(); ++i)
      a.value[a.place_of(i, i)] = i % 100 == 0 ? -diagonal : diagonal;
    const std::optional<int> negative = solver->factorise(a);
    CHECK(negative == make_mumps_solver()->factorise(a));
    CHECK(solution_error(*solver, a) < 1e-8);
  }
}

TEST_CASE("A solid's matrix gives the same solution on any number of threads") {
  const int side = 14;  // Its first cut is wider than a panel.
  std::vector<std::vector<int>> cells;
  for (int i = 0; i < side * side * (side - 1) - side - 1; ++i) {
    std::vector<int>& cell = cells.emplace_back();
    for (const int k : {i, i + 1, i + side, i + side + 1})
      cell.insert(cell.end(), {k, k + side * side});
  }
  SparseMatrix a = SparseMatrix::with_pattern(side * side * side, cells, GENERATE(true, false));
  Vector::Map(a.value.data(), std::ssize(a.value)) = scattered_vector(std::ssize(a.value), 1);
  for (int i = 0; i < a.size(); ++i) a.value[a.place_of(i, i)] = i % 1000 == 0 ? -30 : 30;
  const int threads_before = omp_get_max_threads();
  std::vector<Vector> solutions;
  for (const int threads : {1, 3}) {
    omp_set_num_threads(threads);
    const auto solver = make_supernodal_solver();
    if (!solver) break;
    CHECK(solver->factorise(a) == 3);
    CHECK(solution_error(*solver, a) < 1e-12);
    solver->solve(solutions.emplace_back(Vector::Ones(a.size())).data());
    CHECK(solutions.back() == solutions.front());
  }
  omp_set_num_threads(threads_before);
}

TEST_CASE("An unsymmetric system is solved, and gives the sign of its determinant") {
  for (const int n : {50, 600}) {
    const auto solver = make_linear_solver(chains(1, n, 0, 1e-3));
    for (const int negative : {0, 1}) {
      const SparseMatrix a = chains(
          1, n, (chain_eigenvalue(negative, n) + chain_eigenvalue(negative + 1, n)) / 2, 1e-3);
      CHECK(solver->factorise(a) == negative);
      CHECK(solution_error(*solver, a) < 1e-8);
    }
  }
}

TEST_CASE("Repeated eigenvalues are all found, for any size of reference load") {
  const SparseMatrix K = chains(4, 80, 0);
  const auto solver = make_linear_solver(K);
  for (const double load : {1e-9, 1.0, 1e9, -1.0}) {
    SparseMatrix G = K;
    std::ranges::fill(G.value, 0.0);
    for (int i = 0; i < G.size(); ++i) G.value[G.place_of(i, i)] = -load;
    solver->factorise(K);
    const CriticalFactors found = critical_factors(K, G, *solver, 6);
    REQUIRE(found.confirmed);
    REQUIRE(found.positive.size() == (load > 0 ? 6 : 0));
    for (std::size_t i = 0; i < found.positive.size(); ++i) {
      CHECK(found.positive[i].factor == within(chain_eigenvalue(i < 4 ? 1 : 2, 80) / load, 1e-8));
    }
    REQUIRE(found.negative.has_value() == (load < 0));
    if (found.negative) CHECK(found.negative->factor == within(-chain_eigenvalue(1, 80), 1e-8));
  }
}
