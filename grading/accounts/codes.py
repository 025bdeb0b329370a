"""Codes that people copy from paper: twelve signs in three groups, about 59 bits."""

import re

from django.utils.crypto import constant_time_compare, salted_hmac

#: No letter that can be taken for a digit or for another letter.
_ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
_LENGTH = 12
_CYRILLIC_TWINS = str.maketrans("АВСЕНКМРТХУЗ", "ABCEHKMPTXY3")


def derive_code(purpose: str, seed: str = "") -> str:
    """Nobody can work it out without the site's secret key, and every worker arrives at the same one."""
    number = int(salted_hmac(purpose, seed, algorithm="sha256").hexdigest(), 16)
    signs = "".join(_ALPHABET[number // len(_ALPHABET) ** place % len(_ALPHABET)] for place in range(_LENGTH))
    return f"{signs[:4]}-{signs[4:8]}-{signs[8:]}"


def is_same_code(typed: str, code: str) -> bool:
    """In any case, with any spaces and dashes, and with Cyrillic letters that look like the Latin ones."""
    return constant_time_compare(re.sub(r"[\W_]", "", typed.upper().translate(_CYRILLIC_TWINS)), code.replace("-", ""))
