// Between an event's parts and a PDU, many times faster than pmt.to_pmt and pmt.to_python.
//
// GNU Radio never frees a symbol, so only keys and the values of `mode` and `kind` are symbols.
// Every other string travels as a u8vector of UTF-8.
#pragma once

#include <pmt/pmt.h>
#include <pybind11/pybind11.h>

#include <stdexcept>
#include <string>
#include <vector>

namespace gr::modemkit
{

inline pmt::pmt_t metadata_to_pmt(pybind11::handle value, bool as_symbol = false)
{
    namespace py = pybind11;
    if (py::isinstance<py::str>(value)) {
        const auto text = value.cast<std::string>();
        const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
        return as_symbol ? pmt::intern(text) : pmt::init_u8vector(text.size(), bytes);
    }
    if (py::isinstance<py::bool_>(value))
        return pmt::from_bool(value.cast<bool>());
    if (py::isinstance<py::int_>(value))
        return pmt::from_long(value.cast<long>());
    if (py::isinstance<py::float_>(value))
        return pmt::from_double(value.cast<double>());
    if (py::isinstance<py::list>(value)) {
        const auto items = value.cast<py::list>();
        const auto vector = pmt::make_vector(items.size(), pmt::PMT_NIL);
        for (std::size_t i = 0; i < items.size(); ++i)
            pmt::vector_set(vector, i, metadata_to_pmt(items[i]));
        return vector;
    }
    if (!py::isinstance<py::dict>(value))
        return py::module_::import("pmt").attr("to_pmt")(value).cast<pmt::pmt_t>();

    std::vector<pmt::pmt_t> pairs;
    for (const auto [key, item] : value.cast<py::dict>()) {
        const std::string name = py::str(key);
        pairs.push_back(
            pmt::cons(pmt::intern(name), metadata_to_pmt(item, name == "mode" || name == "kind")));
    }
    auto dictionary = pmt::make_dict();
    for (auto pair = pairs.rbegin(); pair != pairs.rend(); ++pair)
        dictionary = pmt::dcons(*pair, dictionary);
    return dictionary;
}

inline pybind11::object by_gnu_radio(const pmt::pmt_t& value)
{
    try {
        return pybind11::module_::import("pmt").attr("to_python")(value);
    } catch (const pybind11::error_already_set& error) {
        if (!error.matches(PyExc_ValueError))
            throw;
        throw std::invalid_argument("its metadata holds something that Python has no type for");
    }
}

inline pybind11::object metadata_from_pmt(const pmt::pmt_t& value)
{
    namespace py = pybind11;
    if (pmt::is_u8vector(value)) {
        const auto bytes = pmt::u8vector_elements(value);
        const auto* text = reinterpret_cast<const char*>(bytes.data());
        return py::reinterpret_steal<py::str>(PyUnicode_DecodeUTF8(text, bytes.size(), "replace"));
    }
    if (pmt::is_symbol(value))
        return py::str(pmt::symbol_to_string(value));
    if (pmt::is_bool(value))
        return py::bool_(pmt::to_bool(value));
    if (pmt::is_integer(value))
        return py::int_(pmt::to_long(value));
    if (pmt::is_real(value))
        return py::float_(pmt::to_double(value));
    if (pmt::is_vector(value)) {
        py::list items;
        for (std::size_t i = 0; i < pmt::length(value); ++i)
            items.append(metadata_from_pmt(pmt::vector_ref(value, i)));
        return items;
    }
    if (pmt::is_null(value) || !pmt::is_dict(value))
        return by_gnu_radio(value);

    py::dict items;
    for (auto rest = value; pmt::is_pair(rest); rest = pmt::cdr(rest)) {
        const auto key = metadata_from_pmt(pmt::caar(rest));
        if (PyObject_Hash(key.ptr()) == -1) {
            PyErr_Clear();
            throw std::invalid_argument("its metadata has a list for a key");
        }
        items[key] = metadata_from_pmt(pmt::cdar(rest));
    }
    return items;
}

inline pmt::pmt_t make_pdu(pybind11::handle metadata, const std::string& payload)
{
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(payload.data());
    return pmt::cons(metadata_to_pmt(metadata), pmt::init_u8vector(payload.size(), bytes));
}

inline pybind11::tuple split_pdu(const pmt::pmt_t& pdu)
{
    if (!pdu || !pmt::is_pair(pdu) || !pmt::is_u8vector(pmt::cdr(pdu)))
        throw std::invalid_argument("it is not a PDU of bytes");
    const auto bytes = pmt::u8vector_elements(pmt::cdr(pdu));
    return pybind11::make_tuple(metadata_from_pmt(pmt::car(pdu)),
                                pybind11::bytes(std::string(bytes.begin(), bytes.end())));
}

} // namespace gr::modemkit
