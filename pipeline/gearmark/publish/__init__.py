"""Writing tables, workbooks and pages."""
