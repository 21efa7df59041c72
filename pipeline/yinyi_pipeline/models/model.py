"""A model: named sections of arrays and JSON in one zip file, never a pickle."""

import hashlib
import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from tokenize import TokenError
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from yinyi_pipeline.errors import InputError
from yinyi_pipeline.files import DATA, atomic_write

Language = Literal["zh", "ja", "ko"]
FORMAT_VERSION = 1
MAX_UNPACKED_BYTES = 1 << 30
# What zipfile, json and numpy's header parser raise on bytes that they did not write.
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, MemoryError,
    KeyError, TypeError, ValueError, OverflowError, SyntaxError, TokenError,
)  # fmt: skip


def _pack(members: Mapping[str, bytes], compression: int) -> bytes:
    """A zip with no dates in it, so that equal models are equal bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(members):
            archive.writestr(zipfile.ZipInfo(name), members[name], compression)
    return buffer.getvalue()


def _unpack(packed: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise ValueError(f"it unpacks to more than {MAX_UNPACKED_BYTES} bytes")
        return {name: archive.read(name) for name in archive.namelist()}


@dataclass(frozen=True)
class Section:
    """One component of a model, or one table of the package's data."""

    meta: dict[str, Any] = field(default_factory=dict)
    arrays: dict[str, NDArray[Any]] = field(default_factory=dict)

    def to_bytes(self) -> bytes:
        members = {"meta.json": json.dumps(self.meta, ensure_ascii=False, sort_keys=True).encode()}
        for name, array in self.arrays.items():
            buffer = io.BytesIO()
            np.save(buffer, array, allow_pickle=False)
            members[f"{name}.npy"] = buffer.getvalue()
        return _pack(members, zipfile.ZIP_DEFLATED)

    @classmethod
    def from_bytes(cls, packed: bytes) -> "Section":
        try:
            members = _unpack(packed)
            meta = dict(json.loads(members.pop("meta.json")))
            arrays = {
                name.removesuffix(".npy"): np.load(io.BytesIO(content), allow_pickle=False)
                for name, content in members.items()
            }
        except _DAMAGE as error:
            raise InputError(f"the model is damaged: {error}") from error
        return cls(meta, arrays)


@dataclass(frozen=True, eq=False)
class Model:
    """Packed sections by name. Each is unpacked only by the code that needs it."""

    language: Language
    packed: Mapping[str, bytes]

    @cached_property
    def signature(self) -> str:
        """Twelve hex digits that name this model's content."""
        digest = hashlib.sha256(self.language.encode())
        for name in sorted(self.packed):
            digest.update(name.encode())
            digest.update(self.packed[name])
        return digest.hexdigest()[:12]

    def section(self, name: str) -> Section:
        if name not in self.packed:
            raise InputError(f"this {self.language} model has no {name}; it has {', '.join(self.packed)}")
        return Section.from_bytes(self.packed[name])

    def with_sections(self, **sections: Section) -> "Model":
        return Model(self.language, {**self.packed, **{n: s.to_bytes() for n, s in sections.items()}})

    def to_bytes(self) -> bytes:
        manifest = {"format": "yinyi-model", "version": FORMAT_VERSION, "language": self.language}
        members = {f"{name}.npz": packed for name, packed in self.packed.items()}
        return _pack({"manifest.json": json.dumps(manifest).encode(), **members}, zipfile.ZIP_STORED)

    @classmethod
    def from_bytes(cls, content: bytes, origin: str = "the model") -> "Model":
        try:
            members = _unpack(content)
            manifest = json.loads(members.pop("manifest.json"))
            version, language = int(manifest["version"]), manifest["language"]
        except _DAMAGE as error:
            raise InputError(f"{origin} is not a yinyi model file, or is damaged: {error}") from error
        if version > FORMAT_VERSION:
            raise InputError(
                f"{origin} has model format {version}, and this yinyi reads up to {FORMAT_VERSION}: upgrade"
            )
        if language not in get_args(Language):
            raise InputError(f"{origin} is for the language {language!r}; expected zh, ja or ko")
        return cls(language, {name.removesuffix(".npz"): packed for name, packed in members.items()})

    def save(self, path: str | Path) -> None:
        with atomic_write(Path(path)) as file:
            file.write(self.to_bytes())


def default_section_path(language: Language, name: str) -> Path:
    return DATA / "models" / language / f"{name}.npz"


@cache
def default_model(language: Language = "zh") -> Model:
    """The model in the wheel. Each section is a file of its own, since each is rebuilt on its own."""
    paths = sorted((DATA / "models" / language).glob("*.npz"))
    return Model(language, {path.stem: path.read_bytes() for path in paths})


def load_model(path: str | Path | None, language: Language = "zh") -> Model:
    """The model in a file, or with no path the default one for `language`."""
    if path is None:
        return default_model(language)
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the model {path}: {error.strerror}") from error
    return Model.from_bytes(content, str(path))
