"""The Parquet format. Only `writer` needs the extra `parquet`."""
