"""The registry finds every exercise file here, and every module or package that defines ``EXERCISE``."""
