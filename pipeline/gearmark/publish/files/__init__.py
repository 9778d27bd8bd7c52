"""Writing files safely: the output folder, file names, CSV and workbooks."""
