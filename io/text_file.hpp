#pragma once
// The one place where input files are read and decoded.

#include <filesystem>
#include <string>
#include <vector>

#include "core/result.hpp"

namespace stanchion {

using Path = std::filesystem::path;

/// What reading leaves behind, beside the content.
struct ReadLog {
  Messages warnings;
  std::vector<Path> files;  ///< So that no result overwrites one of them.
};

/// The file as UTF-8 with "\n" at each line's end. It may be in UTF-8, in UTF-16 or, with a
/// warning, in Windows-1252. Throws InputError if it cannot be read or is not text.
std::string read_text(const Path& file, ReadLog& log);

}  // namespace stanchion
