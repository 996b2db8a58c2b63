#include <Eigen/Eigenvalues>

#include "core/error.hpp"
#include "elements/contact/contact.hpp"
#include "elements/solid/brick.hpp"
#include "materials/metal/steel_curves.hpp"
#include "support/element_checks.hpp"
#include "support/vector_widths.hpp"

using namespace stanchion;

namespace {

const std::array<int, 8> corners = {0, 1, 2, 3, 4, 5, 6, 7};
const std::vector<Xyz> distorted = {{0, 0, 0},  {11, 1, -1}, {9, 8, 1},  {-1, 7, 0},
                                    {2, -1, 5}, {12, 0, 6},  {10, 9, 7}, {1, 6, 5}};

SolidLawPtr steel() { return mises_solid(*elastic_plastic_curve(200e3, 300, 0.0015, 2000), 0.3); }

}  // namespace

TEST_CASE("A brick's tangent matches finite differences, elastic, plastic and rotated") {
  for (const double strain : {1e-4, 0.01, 0.08}) {
    INFO("strain " << strain);
    with_each_vector_width([&] {
      testing::check_element(*make_brick(corners, distorted, steel()), distorted, {10, strain});
    });
  }
}

TEST_CASE("A brick has six rigid modes and no other, even when it is all but incompressible") {
  for (const double nu : {0.0, 0.3, 0.4999}) {
    const auto brick = make_brick(corners, distorted, elastic_solid(1, nu));
    testing::Bench bench{*brick, distorted};
    bench.evaluate();
    const Eigen::VectorXd k =
        Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(bench.tangent).eigenvalues();
    CHECK(std::abs(k[5]) < 1e-9);
    CHECK(k[6] > 0.1);
    CHECK(k[22] < 30);  // Only the change of volume is stiff.
  }
}

TEST_CASE("A brick that is inside out is refused") {
  CHECK_THROWS_AS(make_brick(std::array{4, 5, 6, 7, 0, 1, 2, 3}, distorted, steel()), InputError);
}

TEST_CASE("The shape functions at a point of a brick give the point back") {
  const auto weights =
      shape_functions_at({3, 4, 2}, corners, distorted).value_or(std::array<double, 8>{});
  Vector3 sum = Vector3::Zero();
  for (std::size_t i = 0; i < 8; ++i) sum += weights[i] * vector_of(distorted[i]);
  CHECK((sum - Vector3(3, 4, 2)).norm() < 1e-9);
  CHECK_FALSE(shape_functions_at({-0.9, 0, 5}, corners, distorted));
}

TEST_CASE("A contact point's tangent matches finite differences as it sticks and as it slides") {
  const std::vector<Xyz> positions = {{0, 0, 0},     {4, 0, 0.1},   {4, 4, 0},    {0, 4, 0},
                                      {1, -1, -0.1}, {1, 3, -0.15}, {6, 3, -0.1}, {5, -1, -0.2}};
  const std::vector<NodeState> at_rest(positions.size());
  const MortarNode mortar = pair_surfaces({{0, 1, 2, 3}}, {{4, 5, 6, 7}}, positions).at(1);
  const auto point = make_contact_point(mortar, {{1e3, 0.05, 200}, 0.3, positions, at_rest});
  for (const double slip : {0.01, 10.0}) {
    testing::Bench bench{*point, positions};
    for (int node = 4; node < 8; ++node) bench.move({node, ux}, slip);
    const Eigen::MatrixXd differences = bench.tangent_by_differences(10);
    CHECK((differences - bench.tangent).norm() < 1e-6 * differences.norm());
    const auto* state = reinterpret_cast<const ContactState*>(bench.trial.data());
    CHECK((vector_of(state->shear).norm() == within(0.3 * state->pressure, 1e-9)) == (slip == 10));
    CHECK(bench.force.reshaped(3, 8).rowwise().sum().norm() < 1e-9 * bench.force.norm());
  }
}
