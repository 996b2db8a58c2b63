#pragma once
// A section's name, freed of the ways in which people type it.

#include <string>
#include <string_view>
#include <vector>

namespace stanchion::inline specimens_catalogue {

/// "HE 200 B", "heb200" and "IPB 200" all have the family "heb" and the one number 200.
struct Designation {
  std::string family;           ///< The letters in lower case, wherever they stand.
  std::vector<double> numbers;  ///< In their order. "3-1/2" is one.
};

Designation parse_designation(std::string_view name);

}  // namespace stanchion::inline specimens_catalogue
