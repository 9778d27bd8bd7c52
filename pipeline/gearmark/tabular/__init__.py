"""Plain tables as people save them: CSV and TSV in any usual encoding, xlsx, xls and ods."""
