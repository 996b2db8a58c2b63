#include "solver/linear/krylov.hpp"

#include <utility>

namespace stanchion::inline solver_linear {

std::optional<KrylovSolution> conjugate_residuals(const SparseMatrix& K, const Vector& b,
                                                  LinearSolver& factors, const Vector& scales,
                                                  double reduction, int most_iterations) {
  Vector residual = b.cwiseQuotient(scales);
  const double start = residual.norm();
  KrylovSolution solution{Vector::Zero(b.size())};
  std::vector<std::pair<Vector, Vector>> basis;  // Directions, and their orthonormal images.
  while (solution.iterations++ < most_iterations) {
    Vector direction = residual.cwiseProduct(scales);
    factors.solve(direction.data());
    Vector image(direction.size());
    K.multiply(direction.data(), image.data());
    image.array() /= scales.array();
    for (const auto& [earlier, its_image] : basis) {
      const double overlap = its_image.dot(image);
      image -= overlap * its_image;
      direction -= overlap * earlier;
    }
    const double size = image.norm();
    const auto& [unit, unit_image] = basis.emplace_back(direction / size, image / size);
    const double step = unit_image.dot(residual);
    solution.x += step * unit;
    residual -= step * unit_image;
    const double left = residual.norm() / start;
    if (left < reduction) return solution;
    // It gives up early if it is not even half as fast as it needs to be.
    if (!(left < std::pow(reduction, 0.5 * (solution.iterations - 2) / most_iterations))) break;
  }
  return std::nullopt;
}

}  // namespace stanchion::inline solver_linear
