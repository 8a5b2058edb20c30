"""Files as people have them, read into typed Arrow tables. Every file goes through `reader.Reader`."""
