"""Signing a solver off, revoking a sign-off, verifying that one still holds, and asking what it covers."""

from tribo.api.signoff.covering import Approvals
from tribo.api.signoff.signing import revoke, sign_off, signer
from tribo.api.signoff.verifying import all_hold, verify

__all__ = ["Approvals", "all_hold", "revoke", "sign_off", "signer", "verify"]
