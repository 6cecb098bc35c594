"""Table reading common to text files, Parquet and data frames: choosing the columns, and numbering the node names."""
