"""Build the last commit's Dockerfile with buildah, and run the image, with no Docker engine.

Run it as root on Debian, with the packages buildah and debootstrap. The base image is a stand-in:
the Debian release that python:3.13-slim is made from, with Debian's own Python 3.13.
"""

import argparse
import json
import os
import re
import runpy
import shutil
import ssl
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from checklist import check, check_pages, wait_until
from harness import ROOT, free_port

_BASE, _DEBIAN = "python:3.13-slim", "trixie"
# `docker stop` kills what is still running after this long.
_SECONDS_TO_STOP = 10


@dataclass(frozen=True)
class Buildah:
    """buildah with a store of its own in `folder`, in the modes that need no container runtime."""

    folder: Path

    def __call__(self, *arguments: object) -> str:
        store = ["--root", self.folder / "images", "--runroot", self.folder / "state"]
        command = ["buildah", "--storage-driver=vfs", *store, *arguments]
        settings = os.environ | {"BUILDAH_ISOLATION": "chroot", "BUILDAH_FORMAT": "docker"}
        return subprocess.check_output(list(map(str, command)), env=settings, text=True).strip()

    @contextmanager
    def container(self, image: str) -> Iterator[str]:
        name = self("from", "--pull-never", image)
        try:
            yield name
        finally:
            self("rm", name)


def make_base(buildah: Buildah) -> None:
    """Make the stand-in, unless an earlier run has. Its pip trusts what this machine's does."""
    if _BASE in buildah("images", "--format={{.Name}}:{{.Tag}}"):
        return
    with buildah.container("scratch") as container:
        root = Path(buildah("mount", container))
        packages = "--include=python3,python3-venv,ca-certificates"
        subprocess.run(["debootstrap", "--variant=minbase", packages, _DEBIAN, root], check=True)
        # That puts python and pip in /usr/local/bin, where the real image has them.
        buildah("run", container, "python3", "-m", "venv", "/usr/local")
        settings = ["PATH=/usr/local/bin:/usr/local/sbin:/usr/sbin:/usr/bin:/sbin:/bin"]
        if certificates := os.environ.get("PIP_CERT") or ssl.get_default_verify_paths().cafile:
            shutil.copy(certificates, root / "etc" / "pip-certificates.crt")
            settings.append("PIP_CERT=/etc/pip-certificates.crt")
        buildah("config", *(f"--env={each}" for each in settings), container)
        buildah("commit", "--quiet", container, _BASE)


def build_image(buildah: Buildah) -> str:
    """Build from a clone, as a user would, and give the version that the image should have."""
    with TemporaryDirectory() as folder:
        subprocess.run(["git", "clone", "--quiet", "--depth=1", ROOT.as_uri(), folder], check=True)
        buildah("build", "--pull-never", "--tag=fishdash", folder)
        return runpy.run_path(str(Path(folder, "fishdash", "version.py")))["VERSION"]


def check_serving(buildah: Buildah, container: str) -> None:
    """Run the image's command as process 1, as Docker does and `buildah run` cannot here.

    The health check reads that process's command line, and signals treat it specially.
    """
    image = json.loads(buildah("inspect", "--type=image", "fishdash"))["Docker"]["config"]
    root, port, user = Path(buildah("mount", container)), free_port(), image["User"]
    (root / "dev" / "shm").mkdir(exist_ok=True)
    (root / "dev" / "shm").chmod(0o1777)
    settings = dict(each.split("=", 1) for each in image["Env"])
    settings |= {"PORT": str(port), "HOME": image["WorkingDir"]}
    as_user = [f"--setuid={user}", f"--setgid={user}"]
    inside = [f"--root={root}", f"--wd={image['WorkingDir']}", *as_user]
    alone = ["unshare", "--pid", "--fork", "--kill-child", "--mount-proc", *inside]
    started = subprocess.Popen([*alone, *image["Cmd"]], env=settings)
    try:
        wait_until(lambda: bool(psutil.Process(started.pid).children()))
        (server,) = psutil.Process(started.pid).children()

        def is_healthy(**changed: str) -> bool:
            beside = ["nsenter", f"--target={server.pid}", "--pid", "--mount", "--root", "--wd"]
            command = [*beside, *as_user, *image["Healthcheck"]["Test"][1:]]
            return subprocess.call(command, env=settings | changed) == 0

        wait_until(lambda: started.poll() is not None or is_healthy())
        check("The image's health check passes", is_healthy())
        check("It fails for a port with no server", not is_healthy(PORT=str(free_port())))
        check_pages(f"http://127.0.0.1:{port}/", _version_in(buildah, container))
        everything = [server, *server.children(recursive=True)]
        users = {each.uids().effective for each in everything}
        check(f"Its {len(everything)} processes run as user {user}", users == {int(user)} != {0})
        server.terminate()
        with suppress(subprocess.TimeoutExpired):
            started.wait(_SECONDS_TO_STOP)
        check(f"SIGTERM stops it within {_SECONDS_TO_STOP} s, with status 0", started.poll() == 0)
    finally:
        started.kill()
        started.wait()


def _version_in(buildah: Buildah, container: str) -> str:
    return buildah("run", container, "fishdash", "--version").removeprefix("fishdash ")


def main(folder: Path) -> None:
    if missing := [name for name in ("buildah", "debootstrap") if not shutil.which(name)]:
        sys.exit(f"Install {' and '.join(missing)} first.")
    if psutil.Process().uids().effective:
        sys.exit("Run this as root, which debootstrap needs.")
    bases = set(re.findall(r"(?m)^FROM (\S+)", (ROOT / "Dockerfile").read_text()))
    if bases != {_BASE}:
        sys.exit(f"The stand-in is for {_BASE}, but the Dockerfile starts from {bases}.")
    buildah = Buildah(folder)
    make_base(buildah)
    print("Building the image.", flush=True)
    version = build_image(buildah)
    try:
        with buildah.container("fishdash") as container:
            check(f"Its version is {version}", _version_in(buildah, container) == version)
            check("Its user is not root", buildah("run", container, "id", "-u") != "0")
            check_serving(buildah, container)
    finally:
        buildah("rmi", "fishdash")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--work",
        type=Path,
        default=ROOT / "build" / "docker",
        help="a folder that keeps the base image between runs (build/docker)",
    )
    main(parser.parse_args().work.resolve())
