"""Writes this folder's files with PyTorch, NumPy and safetensors. The tests spell out what each holds."""

import collections
import os
import zipfile

import numpy as np
import safetensors.numpy
import safetensors.torch
import torch

os.chdir(os.path.dirname(os.path.abspath(__file__)))

base = torch.arange(6.0).reshape(2, 3)
annotated = torch.tensor([7.0])
annotated.note = "dropped"
everything = {
    "base": base,
    "column": base[:, 1],
    "expanded": torch.tensor([1, 2]).expand(2, 2),
    "negated": torch._neg_view(base)[0, 1:],
    "empty": torch.zeros(0, 3),
    "parameter": torch.nn.Parameter(torch.tensor([1.5])),
    "annotated": annotated,
    "plain": {
        "integers": (255, 256, -1, 2**31, -(2**53) + 1, 2**70, -(2**70)),
        "floats": [0.1, float("inf")],
        "size": torch.Size([2, 3]),
        "dtype": torch.float16,
        "device": torch.device("cuda", 1),
        "bytes": [b"\x00\xff", b"", bytearray(b"a")],
        "set": {3},
        "milestones": collections.Counter([10, 20, 20]),
        "__proto__": {"polluted": True},
    },
}
torch.save(everything, "protocol-2.pt")
torch.save(everything, "protocol-5.pt", pickle_protocol=5)
torch.save(everything, "legacy.pt", _use_new_zipfile_serialization=False)

with zipfile.ZipFile("protocol-2.pt") as source, zipfile.ZipFile("deflated.pt", "w", zipfile.ZIP_DEFLATED) as target:
    for name in source.namelist():
        target.writestr(name, source.read(name))

unsigned = {f"uint{bits}": np.array([0, 2 ** min(bits, 53) - 1], f"uint{bits}") for bits in (16, 32, 64)}
np.savez("unsigned.npz", **unsigned)
safetensors.numpy.save_file(unsigned, "unsigned.safetensors")
torch.save({name: torch.from_numpy(array) for name, array in unsigned.items()}, "unsigned.pt")

with open("version-3.npy", "wb") as file:
    np.lib.format.write_array(file, np.array([[1, 2], [3, 65535]], ">u2", order="F"), version=(3, 0))

np.save("too-large.npy", np.array([2**63], "uint64"))
np.save("objects.npy", np.array([{}], object))
np.save("strings.npy", np.array(["a"]))
np.save("complex.npy", np.array([1j]))
np.save("structured.npy", np.zeros(1, [("a", "f4")]))
safetensors.torch.save_file({"w": torch.zeros(1, dtype=torch.float8_e4m3fn)}, "float8.safetensors", {"k": "v"})
torch.save(torch.eye(2).to_sparse(), "sparse.pt")
torch.save(torch.tensor([1j]), "complex.pt")

torch.serialization.set_crc32_options(False)
torch.save(everything, "no-checksums.pt")
