#include <streambuf>

#include <nanobind/stl/string.h>

#include "archives.hpp"
#include "supervised.hpp"

namespace netrel::python {
namespace {

/// The readers put the file's name before an `input_error`, so that is what a damaged archive must give.
void with_gil(const std::function<void()>& work) {
  const nb::gil_scoped_acquire gil;
  try {
    work();
  } catch (const nb::python_error& problem) {
    if (problem.matches(PyExc_MemoryError)) throw std::bad_alloc();
    detail::reject("the compressed data cannot be read: ", nb::str(problem.value()).c_str());
  }
}

/// Reads a Python file in parts, so the reader's limits stop a small archive that would become a huge one.
class python_stream : private std::streambuf, public std::istream {
 public:
  explicit python_stream(const shared_object& open) : std::istream(this) {
    exceptions(badbit);  // lets the cause of a failure through
    with_gil([&] { file_ = share((*open)()); });
  }

 private:
  std::streambuf::int_type underflow() override {
    with_gil([this] {
      const nb::bytes part(file_->attr("read")(1 << 16));
      part_.assign(part.c_str(), part.size());
    });
    setg(part_.data(), part_.data(), part_.data() + part_.size());
    return part_.empty() ? std::char_traits<char>::eof() : std::char_traits<char>::to_int_type(part_[0]);
  }

  shared_object file_;
  std::string part_;
};

}  // namespace

void list_with_python(std::string bytes, const cli::file_visitor& visit) {
  with_gil([&] {
    const nb::object files_in = nb::module_::import_("netrel._archives").attr("files_in");
    for (const nb::handle file : files_in(nb::bytes(bytes.data(), bytes.size())))
      visit({nb::cast<std::string>(file[0]),
             [open = share(file[1])] { return std::make_unique<python_stream>(open); }});
  });
}

}  // namespace netrel::python
