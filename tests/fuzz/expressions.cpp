#include <cmath>

#include "core/expression.hpp"
#include "fuzz/fuzz.hpp"

void read_input(std::string_view bytes) {
  using stanchion::Expression;
  const std::vector<Expression::Scalar> cells = {200.0, "weak", "", 0.0, "1e308"};
  const Expression::Scalar value =
      Expression(bytes).evaluate([&](std::size_t name) { return cells[name % cells.size()]; });
  const double* number = std::get_if<double>(&value);
  if (number != nullptr && !std::isfinite(*number))
    throw std::logic_error("a formula's value is not finite");
}
