#include "python/binding/bindings.hpp"
#include "python/binding/text.hpp"
#include "tourloop/error.hpp"

namespace tourloop::python {
namespace {

void raise_as(const char* type, const Error& error) {
  PyErr_SetObject(nb::module_::import_("tourloop.errors").attr(type).ptr(), lenient_text(error.what()).ptr());
}

void translate_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise_as("InputError", error);
  } catch (const LimitError& error) {
    raise_as("LimitError", error);
  } catch (const PolicyError& error) {
    raise_as("PolicyError", error);
  } catch (const Error& error) {
    raise_as("Error", error);
  }
}

}  // namespace

void bind_errors() { nb::register_exception_translator(translate_error); }

}  // namespace tourloop::python
