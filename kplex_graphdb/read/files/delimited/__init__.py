"""Reading delimited text such as CSV: detecting the separator and the header, and splitting lines into cells."""
