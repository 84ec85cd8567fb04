"""The product's settings, with the empty view added."""

from config.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.urls"
