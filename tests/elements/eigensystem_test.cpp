#include "elements/solid/eigensystem.hpp"

#include "elements/rotations.hpp"
#include "support/catch.hpp"

using namespace stanchion;

TEST_CASE("Principal values and axes keep their digits where values are equal, or nearly so") {
  for (const double gap : {1.0, 1e-3, 1e-7, 1e-11, 0.0}) {
    for (const Vector3& values : {Vector3(1, -0.3, gap - 0.3), Vector3(-2, 1, 1 + gap),
                                  Vector3(5, 5 + gap, 5 - gap), Vector3(gap, 0, 0)}) {
      for (int turn = 0; turn < 20; ++turn) {
        const Matrix3 R = rotation_matrix(turn * Vector3(0.3, std::sin(turn), -0.7));
        const Matrix3 m = R * values.asDiagonal() * R.transpose();
        const auto found =
            eigensystem_of(tensor_of([&](int i, int j) { return simd::all<simd::Four>(m(i, j)); }));
        Matrix3 axes;
        for (int k = 0; k < 9; ++k) axes(k % 3, k / 3) = found.axes[k / 3][k % 3][0];
        const Vector3 principal(found.values[0][0], found.values[1][0], found.values[2][0]);
        INFO("values " << values.transpose() << ", turn " << turn);
        CHECK((axes.transpose() * axes - Matrix3::Identity()).norm() < 1e-14);
        CHECK((axes * principal.asDiagonal() * axes.transpose() - m).norm() <= 1e-12 * m.norm());
        if (turn == 0) CHECK(axes.cwiseAbs().sum() == within(3, 1e-12));
      }
    }
  }
}
