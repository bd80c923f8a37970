"""Compile every module that has a .pxd beside it.

LPDECK_BUILD chooses the build: `fast` (the default), `checked` (every index is checked) or
`interpreted` (nothing is compiled). Without a working C compiler nothing is compiled either.
"""

import filecmp
import os
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

BUILD = os.environ.get("LPDECK_BUILD", "fast")
if BUILD not in ("fast", "checked", "interpreted"):
    sys.exit(f"LPDECK_BUILD is {BUILD!r}; it must be fast, checked or interpreted")
CHECKED = BUILD == "checked"

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "cpow": True,
    "auto_pickle": False,
    "binding": False,  # no compiled function is public, so none needs a signature to inspect
}
# Cython's code for memoryviews, which the checked build would otherwise compile into every module.
SHARED = "lpdeck.memory._cython" if CHECKED else None
# No contraction into fused multiply-adds, so that ties break alike on every machine.
GCC_FLAGS = [
    "-O0" if CHECKED else "-O3",
    "-g0",
    "-ffp-contract=off",
    "-fno-math-errno",
    "-fno-wrapv",
]


def extensions():
    if SHARED:
        yield Extension(SHARED, [])
    for types in sorted(Path("lpdeck").rglob("*.pxd")):
        twin = types.with_suffix(".pyx")
        source = twin if twin.exists() else types.with_suffix(".py")
        yield Extension(".".join(types.with_suffix("").parts), [source.as_posix()])


class Compile(build_ext):
    """All modules or none: compiled modules call each other through C."""

    def initialize_options(self):
        super().initialize_options()
        self.parallel = min(os.cpu_count() or 1, 8)

    def build_extensions(self):
        if not self.compiler_works():
            print("warning: no working C compiler; lpdeck will run interpreted", file=sys.stderr)
            self.extensions = []
            return
        from Cython.Build import cythonize

        translated = cythonize(
            list(extensions()),
            build_dir=f"build/{BUILD}",
            include_path=[".", f"lpdeck/memory/{BUILD}"],
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED,
            annotate=bool(os.environ.get("LPDECK_ANNOTATE")),
            nthreads=self.parallel if sys.platform == "linux" else 0,
        )
        sources = {module.name: module.sources for module in translated}
        for module in self.extensions:
            module.sources = sources[module.name]
            if self.compiler.compiler_type != "msvc":
                module.extra_compile_args = GCC_FLAGS
        super().build_extensions()

    def copy_extensions_to_source(self):
        """Leave in place this build's modules alone: any other would hide its .py."""
        for module in Path("lpdeck").rglob("*" + sysconfig.get_config_var("EXT_SUFFIX")):
            if not self.is_current(module):
                module.unlink()
        super().copy_extensions_to_source()

    def is_current(self, module):
        name = ".".join((*module.parent.parts, module.name.partition(".")[0]))
        wanted = any(extension.name == name for extension in self.extensions)
        return wanted and filecmp.cmp(module, Path(self.build_lib, module))

    def compiler_works(self):
        with tempfile.TemporaryDirectory() as folder:
            probe = Path(folder, "probe.c")
            probe.write_text("#include <Python.h>\n")
            try:
                self.compiler.compile([str(probe)], output_dir=folder)
            except (CCompilerError, ExecError, PlatformError, OSError):
                return False
        return True


if __name__ == "__main__":
    setup(
        ext_modules=[] if BUILD == "interpreted" else list(extensions()),
        cmdclass={"build_ext": Compile},
        options={"build": {"build_base": f"build/{BUILD}"}},
    )
