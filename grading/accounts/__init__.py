"""Sign-ins: activation codes, slips, passwords and colleagues' invitations."""
