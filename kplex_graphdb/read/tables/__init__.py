"""What files, Parquet and data frames share: choosing a table's columns, and numbering its names."""
