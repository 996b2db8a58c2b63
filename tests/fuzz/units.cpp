#include "core/units.hpp"

#include <cmath>

#include "fuzz/fuzz.hpp"

/// The first byte picks the dimension.
void read_input(std::string_view bytes) {
  using namespace stanchion;
  if (bytes.empty()) return;
  constexpr int dimensions = static_cast<int>(Dimension::density) + 1;
  const auto dimension = static_cast<Dimension>(static_cast<unsigned char>(bytes[0]) % dimensions);
  const std::string_view text = bytes.substr(1);
  find_unit(split_heading(text).unit);
  const double value = parse_quantity(text, dimension);
  if (!std::isfinite(value)) throw std::logic_error("a quantity is not finite");
  format_quantity(value, dimension);
}
