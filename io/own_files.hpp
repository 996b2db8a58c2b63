#pragma once

#include <initializer_list>
#include <string_view>

#include "io/text_file.hpp"

namespace stanchion {

/// Throws InputError if one of these files is in the folder, and Stanchion did not write it. Ours
/// are known by their content, so that a folder of results can be copied or moved.
void refuse_foreign_files(const Path& folder, std::initializer_list<std::string_view> names);

}  // namespace stanchion
