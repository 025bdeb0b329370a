from django.contrib.auth.hashers import Argon2PasswordHasher


class ClassroomArgon2Hasher(Argon2PasswordHasher):
    """Argon2id at OWASP's minimum. Django's default takes 100 MB a sign-in, too much when a class signs in at once."""

    time_cost = 2
    memory_cost = 19 * 1024
    parallelism = 1
