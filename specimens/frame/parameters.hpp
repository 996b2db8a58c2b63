#pragma once

#include "core/inputs.hpp"

namespace stanchion::frame {

Parameters parameters();

/// The index of the record that `key` names, among the records `list` of `top`. If `key` is not
/// given and there is only one record, it is that one.
std::size_t find_named(Inputs& top, std::string_view list, Inputs& user, std::string_view key);

/// Throws InputError if two records of the list share a name.
void refuse_repeated_names(Inputs& top, std::string_view list);

}  // namespace stanchion::frame
