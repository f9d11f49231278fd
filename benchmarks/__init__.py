"""Full-length measurements, which are too slow or too noisy for the tests."""
