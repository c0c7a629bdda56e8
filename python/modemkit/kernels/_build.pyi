PYBIND11: tuple[int, ...]
