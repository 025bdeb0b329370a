"""Platforms for the tests, each a server on loopback: a fake Moodle, and one built on ``lti1p3platform``."""
