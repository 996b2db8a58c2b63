#pragma once

#include <stdexcept>
#include <string>

namespace stanchion {

/// Something that the user can mend. The message names the place, the value and the remedy.
/// Faults of the program itself are std::logic_error.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  /// `origin` is a place such as "column.toml:7"; it may be empty.
  InputError(const std::string& origin, const std::string& message)
      : std::runtime_error(origin.empty() ? message : origin + ": " + message) {}
};

}  // namespace stanchion
