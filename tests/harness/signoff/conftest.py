import shutil
import subprocess
from pathlib import Path

import pytest

SIGNER = ["--key", "key", "--identity", "qa@example.org", "--name", "Q. A.", "--role", "QA lead"]


def pytest_runtest_setup():
    if not shutil.which("ssh-keygen"):
        pytest.skip("needs ssh-keygen")


class Desk:
    """A working folder with a throwaway key that may sign."""

    signer = SIGNER

    def __init__(self, command):
        self.tribo = command
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", "key"], check=True)
        Path("allowed_signers").write_bytes(b"qa@example.org " + Path("key.pub").read_bytes())

    def sign(self, *arguments):
        """Accept all that is asked. Gives what was shown, and the sign-off's folder."""
        done = shown = self.tribo("signoff", *arguments, *SIGNER)
        if "not yet: " in shown.err:
            done = self.tribo("signoff", *arguments, *SIGNER, "--acknowledge", shown.err.split()[-1])
        assert done.status == 0, done.err
        return " ".join(shown.out.split()), Path(done.out.rpartition("Signed: ")[2].strip())

    def standing(self, *arguments):
        """The status of the only sign-off, and all that is said of it."""
        done = self.tribo("verify", *arguments)
        status = done.out.partition(":")[0]
        assert done.status == (status != "valid"), done.err
        return status, done.out


@pytest.fixture
def desk(work, tribo_command):
    return Desk(tribo_command)
