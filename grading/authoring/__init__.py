"""Instructors write their own exercises: the editor, the check before publishing, versions and sharing."""
