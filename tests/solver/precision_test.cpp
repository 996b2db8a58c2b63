// The supernodal factors in both precisions, and the choice between them.

#include <numbers>

#include "solver/linear/checked_solver.hpp"
#include "support/vector_widths.hpp"

using namespace stanchion;

namespace {

/// A cube of cells with random entries, which the diagonal outweighs. Nodes have one to six
/// equations, so that panels have every width.
SparseMatrix random_lattice(bool symmetric) {
  constexpr int side = 7;
  std::vector<int> first{0};
  for (int node = 0; node < side * side * side; ++node)
    first.push_back(first.back() + 1 + node % 6);
  std::vector<std::vector<int>> cells;
  for (int node = 0; node < side * side * (side - 1) - side - 1; ++node) {
    std::vector<int>& cell = cells.emplace_back();
    for (const int corner : {node, node + side, node + side * side, node + side * side + side}) {
      for (int i = first[corner]; i < first[corner + 2]; ++i) cell.push_back(i);
    }
  }
  SparseMatrix a = SparseMatrix::with_pattern(first.back(), cells, symmetric);
  Vector::Map(a.value.data(), std::ssize(a.value)) = pseudorandom_vector(std::ssize(a.value), 1);
  for (int i = 0; i < a.size(); ++i) a.value[a.place_of(i, i)] = i == 5 ? -40 : 40;
  return a;
}

Eigen::MatrixXd as_dense(const SparseMatrix& a) {
  Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(a.size(), a.size());
  for (int j = 0; j < a.size(); ++j) {
    for (int k = a.column_start[j]; k < a.column_start[j + 1]; ++k) {
      dense(a.row[k], j) = a.value[k];
      if (a.symmetric) dense(j, a.row[k]) = a.value[k];
    }
  }
  return dense;
}

/// A simply supported strut in finite differences, under this fraction of its critical load. Its
/// condition number is about size^4 / 6.
SparseMatrix strut(int size, double load) {
  std::vector<std::vector<int>> stencils;
  for (int i = 0; i + 2 < size; ++i) stencils.push_back({i, i + 1, i + 2});
  SparseMatrix a = SparseMatrix::with_pattern(size, stencils, true);
  const double P = load * (2 - 2 * std::cos(std::numbers::pi / (size + 1)));
  for (int j = 0; j < size; ++j) {
    const std::array column{(j == 0 || j == size - 1 ? 5 : 6) - 2 * P, P - 4, 1.0};
    for (int k = a.column_start[j]; k < a.column_start[j + 1]; ++k)
      a.value[k] = column.at(a.row[k] - j);
  }
  return a;
}

}  // namespace

TEST_CASE("Factors and products agree with dense ones, in each precision and width of vector") {
  const SparseMatrix a = random_lattice(GENERATE(true, false));
  const Vector x = pseudorandom_vector(a.size(), 3);
  const Vector b = as_dense(a) * x;
  Vector product(a.size());
  a.multiply(x.data(), product.data());
  CHECK((product - b).norm() < 1e-14 * b.norm());
  with_each_vector_width([&] {
    for (const Precision precision : {Precision::single, Precision::full}) {
      const auto solver = make_supernodal_solver({}, precision);
      if (!solver) return;  // Without CHOLMOD.
      CHECK(solver->factorise(a) == 1);
      Vector found = b;
      solver->solve(found.data());
      CHECK((found - x).norm() < (precision == Precision::single ? 1e-5 : 1e-13) * x.norm());
    }
  });
}

TEST_CASE("Refinement gives factors in single precision the backward error of the audit") {
  const SparseMatrix a = random_lattice(GENERATE(true, false));
  const Vector x = pseudorandom_vector(a.size(), 3);
  CheckedSolver solver(a, Vector::Ones(a.size()));
  solver.allow(Precision::single);
  REQUIRE(solver.factorise());
  CHECK((solver.solve(as_dense(a) * x) - x).norm() < 1e-9 * x.norm());
  CHECK(solver.record().backward_error < 1e-9);
}

TEST_CASE("A slender strut's stability is not judged in single precision") {
  for (const double load : {0.5, 0.99, 1.01, 2.0}) {
    const SparseMatrix a = strut(600, load);
    CheckedSolver solver(a, Vector::Ones(a.size()));
    solver.allow(Precision::single);
    CHECK(solver.factorise() == (load > 1 ? 1 : 0));
  }
}

TEST_CASE("Old factors solve a tangent that has changed at a few nodes, but not an unlike one") {
  SparseMatrix a = random_lattice(false);
  CheckedSolver solver(a, Vector::Ones(a.size()));
  solver.allow(Precision::single);
  REQUIRE(solver.factorise());
  if (solver.factors().intensity() == 0) return;  // Without CHOLMOD.
  const Vector b = pseudorandom_vector(a.size(), 4);
  for (const int i : {100, 700}) a.value[a.place_of(i, i)] *= 1000;
  solver.values_changed();
  const std::optional<Vector> x = solver.iterate(b);
  REQUIRE(x);
  CHECK((as_dense(a) * *x - b).norm() < 0.1 * b.norm());

  for (int i = 0; i < a.size(); ++i) a.value[a.place_of(i, i)] = i % 7 - 3;
  CHECK_FALSE(solver.iterate(b));
}
