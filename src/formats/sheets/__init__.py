"""Problems and plans as tables: workbooks, folders of CSV files, and DataFrames."""
