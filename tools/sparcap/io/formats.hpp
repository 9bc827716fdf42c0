#pragma once
#include <memory>
#include <optional>
#include <string>

#include "io/input_file.hpp"
#include "io/load_file.hpp"

// The readers that open_load_file() chooses among.

namespace sparcap::tool {

/// Whether the first two bytes are the id of an OpenFAST binary file, which no text starts with.
bool starts_like_outb(InputFile& file);
std::unique_ptr<LoadFile> open_outb(InputFile file, const ReadOptions& options);

/// `file` is the .sel, which describes the .dat beside it.
std::unique_ptr<LoadFile> open_hawc2(InputFile file, const ReadOptions& options);

/// Delimited text, of which OpenFAST's .out is one dialect.
std::unique_ptr<LoadFile> open_text_loads(InputFile file, const ReadOptions& options);

/// The file with the same stem and another extension, given in lower case but found in any.
std::optional<std::string> sibling_of(const std::string& path, const std::string& extension);

}  // namespace sparcap::tool
