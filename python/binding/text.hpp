#pragma once

#include <nanobind/nanobind.h>

#include <string_view>

namespace tourloop::python {

/// For messages, which may quote a file that isn't UTF-8, or be cut inside a letter.
inline nanobind::str lenient_text(std::string_view text) {
  PyObject* const decoded = PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (decoded == nullptr) throw nanobind::python_error();
  return nanobind::steal<nanobind::str>(decoded);
}

}  // namespace tourloop::python
