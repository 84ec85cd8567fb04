"""Runs Watchdesk as real processes on free loopback ports, for browser tests, service tests and benchmarks.

Tests start from `fixtures`, and other callers from `sample.Sample` and `sites`.
"""
