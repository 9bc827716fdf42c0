#pragma once
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

namespace sparcap::tool {

/// The bytes of a file, a pipe or standard input ("-"). Failures throw InputError.
///
/// Readers look at the start of their input before they read it in earnest. A pipe cannot seek,
/// so its bytes are kept until rewind_for_good().
class InputFile {
public:
    explicit InputFile(std::string path);
    InputFile(InputFile&& other) noexcept;
    InputFile& operator=(InputFile&&) = delete;
    ~InputFile();

    const std::string& name() const { return name_; }
    /// Unknown for a pipe.
    std::optional<std::uint64_t> size() const { return size_; }
    std::uint64_t position() const { return position_; }

    /// Returns the bytes read, which are fewer than `count` only at the end.
    std::size_t read(char* to, std::size_t count);
    /// Moves on by `count` bytes, or to the end.
    void skip(std::uint64_t count);
    /// Only for a file whose size is known.
    void seek(std::uint64_t position) { position_ = position; }

    /// False once a pipe has been read as far as it is reasonable to keep.
    bool may_look_further() const;
    void rewind() { position_ = 0; }
    void rewind_for_good();

private:
    std::size_t read_descriptor(char* to, std::size_t count);

    std::string name_;
    int descriptor_ = -1;
    std::optional<std::uint64_t> size_;
    std::uint64_t origin_ = 0;  // Standard input may be a file that is already partly read.
    std::uint64_t position_ = 0;
    std::string kept_;
    bool keeping_ = true;
    bool pipe_ended_ = false;  // A terminal would wait for a second end of input.
};

}  // namespace sparcap::tool
