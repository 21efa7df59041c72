"""Excel workbooks and Parquet files."""

import io
import warnings
import zipfile

from yinyi_lexicon.glossary.records import Table
from yinyi_lexicon.glossary.structured import cell_text, table_of_records
from yinyi_pipeline.errors import InputError

MAX_UNPACKED_BYTES = 2 << 30


def read_workbook(data: bytes) -> list[Table]:
    """A table for each visible sheet."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise ValueError(f"it unpacks to more than {MAX_UNPACKED_BYTES >> 30} GiB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
            tables = []
            for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()  # Some programs declare A1:A1.
                    rows = enumerate(sheet.iter_rows(values_only=True), 1)
                    cells = ((number, [cell_text(value) for value in row]) for number, row in rows)
                    tables.append(Table([row for row in cells if any(row[1])], f"sheet {sheet.title!r}, row"))
            return tables
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise.
        raise InputError(f"it is not an xlsx workbook, or is damaged: {error}") from error


def read_parquet(data: bytes) -> Table:
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError:
        raise InputError("Parquet needs an extra: pip install pyarrow") from None
    try:
        records = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(data)).read(use_threads=False).to_pylist()
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
        raise InputError(f"the Parquet file is damaged: {error}") from error
    return table_of_records(enumerate(records, 1), "row")
