"""DuckDB's C library as an independent reader, writer, Arrow producer and Arrow consumer."""
import ctypes
from ctypes import POINTER, byref, c_char_p, c_int, c_int64, c_uint64, c_void_p

NAME = b"arrow_array_stream"
new_capsule = ctypes.PYFUNCTYPE(ctypes.py_object, c_void_p, c_char_p, c_void_p)(
    ("PyCapsule_New", ctypes.pythonapi))
capsule_pointer = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi))
Call = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)
Release = ctypes.CFUNCTYPE(None, c_void_p)


class Stream(ctypes.Structure):
    _fields_ = [("get_schema", Call), ("get_next", Call), ("get_last_error", c_void_p),
                ("release", Release), ("private_data", c_void_p)]


class Query:
    """The rows of a query as an Arrow stream."""

    def __init__(self, duck, sql):
        self.duck, self.sql = duck, sql

    def __arrow_c_stream__(self, requested_schema=None):
        library, result = self.duck.library, c_void_p()
        assert library.duckdb_query_arrow(self.duck.connection, self.sql.encode(),
                                          byref(result)) == 0

        def schema(_, out):
            return library.duckdb_query_arrow_schema(result, byref(c_void_p(out)))

        def batch(_, out):
            return library.duckdb_query_arrow_array(result, byref(c_void_p(out)))

        def release(_):
            library.duckdb_destroy_arrow(byref(result))
            self.stream.release = Release()

        self.calls = Call(schema), Call(batch), None, Release(release)
        self.stream = Stream(*self.calls)
        return new_capsule(ctypes.addressof(self.stream), NAME, None)


class Duck:
    def __init__(self, path):
        self.library = library = ctypes.CDLL(path)
        database, self.connection = c_void_p(), c_void_p()
        library.duckdb_result_error.restype = c_char_p
        library.duckdb_value_varchar.restype = POINTER(ctypes.c_char)
        library.duckdb_row_count.restype = library.duckdb_column_count.restype = c_int64
        assert library.duckdb_open(None, byref(database)) == 0
        assert library.duckdb_connect(database, byref(self.connection)) == 0
        self.rows("SET autoinstall_known_extensions = false")

    def rows(self, sql):
        """Each value as a text, or None."""
        library, result = self.library, (c_void_p * 6)()
        if library.duckdb_query(self.connection, sql.encode(), result):
            raise ValueError(library.duckdb_result_error(result).decode(errors="replace"))

        def value(column, row):
            text = library.duckdb_value_varchar(result, c_uint64(column), c_uint64(row))
            return ctypes.string_at(text).decode() if text else None

        rows = [tuple(value(column, row) for column in range(library.duckdb_column_count(result)))
                for row in range(library.duckdb_row_count(result))]
        library.duckdb_destroy_result(result)
        return rows

    def query(self, sql):
        return Query(self, sql)

    def scan(self, producer):
        capsule = producer.__arrow_c_stream__()
        assert self.library.duckdb_arrow_scan(self.connection, b"scanned",
                                              c_void_p(capsule_pointer(capsule, NAME))) == 0
        return self.rows("SELECT * FROM scanned")
