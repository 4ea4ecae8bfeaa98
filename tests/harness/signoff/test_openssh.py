"""OpenSSH's own reason reaches the user, and its lists are read as Windows saves them."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tribo.errors import InputError, Refused, TriboError
from tribo.harness.signoff import openssh
from tribo.harness.signoff.openssh import BadSignature, Keys

WHO, TEXT = "qa@example.org", b"approved\n"


def keygen(*arguments):
    subprocess.run(["ssh-keygen", "-q", *arguments], check=True)


def allow(line, encoding="utf-8"):
    Path("allowed_signers").write_bytes(f"{line}\r\n".encode(encoding))
    return Keys.read("allowed_signers")


def public(name):
    return Path(f"{name}.pub").read_text("utf-8").strip()


@pytest.fixture
def signature(work):
    for name in ("key", "authority"):
        keygen("-t", "ed25519", "-N", "", "-f", name)
    return openssh.sign(TEXT, Path("key"), WHO)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_a_list_in_any_encoding_allows_its_signer_and_no_other(signature, encoding):
    keys = allow(f"{WHO} {public('key')}", encoding)
    assert keys.objection(TEXT, signature, WHO) == ""
    assert "does not allow qb@example.org" in keys.objection(TEXT, signature, "qb@example.org")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ('valid-before="20200101"', "allowed_signers:1: key has expired"),
        ('valid-after="20990101"', "not yet valid"),
        ('namespaces="git"', "not permitted for use in signature namespace"),
    ],
)
def test_the_reason_is_passed_on(signature, options, said):
    assert said in allow(f"{WHO} {options} {public('key')}").objection(TEXT, signature, WHO)


def test_other_content_has_no_signer(signature):
    with pytest.raises(BadSignature, match="incorrect signature"):
        openssh.signing_key(TEXT + b" ", signature)


@pytest.mark.skipif(os.name != "posix", reason="the stand-in is a script")
def test_an_old_ssh_keygen_is_not_taken_for_tampering(signature, work, monkeypatch):
    old = work / "old" / "ssh-keygen"
    old.parent.mkdir()
    old.write_text(f"#!{sys.executable} -S\nraise SystemExit('unknown option -- Y\\nusage: ssh-keygen')")
    old.chmod(0o755)
    monkeypatch.setenv("PATH", str(old.parent))
    with pytest.raises(TriboError, match=r"8\.2 or later. It says: unknown option -- Y$"):
        openssh.signing_key(TEXT, signature)


def test_a_certificate_is_used_where_it_is_needed(signature):
    keys = allow(f"*@example.org cert-authority {public('authority')}")
    with pytest.raises(Refused, match=r"there is no key-cert\.pub"):
        openssh.sign(TEXT, Path("key"), WHO, keys)
    keygen("-s", "authority", "-I", "qa", "-n", WHO, "-V", "20200101:20200102", "key.pub")
    with pytest.raises(Refused, match="expired"):
        openssh.sign(TEXT, Path("key"), WHO, keys)
    keygen("-s", "authority", "-I", "qa", "-n", WHO, "key.pub")
    assert keys.objection(TEXT, openssh.sign(TEXT, Path("key"), WHO, keys), WHO) == ""

    plain = allow(f"{WHO} {public('key')}")
    assert plain.objection(TEXT, openssh.sign(TEXT, Path("key"), WHO, plain), WHO) == ""


def test_a_revocation_list(signature):
    line = f"{WHO} {public('key')}"
    Path("revoked_keys").write_text(public("authority"), "utf-16")
    assert allow(line).objection(TEXT, signature, WHO) == ""
    Path("revoked_keys").write_text(public("key"), "utf-16")
    assert "is revoked in revoked_keys" in allow(line).objection(TEXT, signature, WHO)
    keygen("-k", "-f", "list.krl", "key.pub")
    assert "is revoked in list.krl" in Keys.read("allowed_signers", "list.krl").objection(
        TEXT, signature, WHO
    )

    Path("revoked_keys").write_text("the key of the old laptop")
    with pytest.raises(InputError, match="revoked_keys: is not a revocation list"):
        allow(line)
    with pytest.raises(InputError, match=r"lost\.krl: cannot be read"):
        Keys.read("allowed_signers", "lost.krl")
