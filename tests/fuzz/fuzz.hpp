#pragma once
// For any bytes, a reader must give a result or an InputError. See scripts/fuzz.

#include <unistd.h>

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>

#include "core/error.hpp"

/// Each target defines this.
void read_input(std::string_view bytes);

/// For the readers that take a file. It is written anew for each input, and deleted at the end.
inline const std::filesystem::path& as_file(std::string_view bytes) {
  static const struct File {
    std::filesystem::path path =
        std::filesystem::temp_directory_path() / ("stanchion-fuzz-" + std::to_string(getpid()));
    ~File() { remove(path); }
  } file;
  remove(file.path);  // Cutting a file short makes some file systems wait for the disk.
  std::ofstream(file.path, std::ios::binary) << bytes;
  return file.path;
}

// NOLINTNEXTLINE(readability-identifier-naming, misc-definitions-in-headers): libFuzzer's entry.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    read_input({reinterpret_cast<const char*>(data), size});
  } catch (const stanchion::InputError&) {
    // A refusal is a right answer.
  }
  return 0;
}
