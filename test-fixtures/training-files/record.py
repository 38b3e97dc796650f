"""Writes checkpoints as training scripts have them. The tests spell out what each holds."""

import argparse
import collections
import datetime
import enum
import json
import os
import pathlib
import types

import numpy as np
import torch

os.chdir(os.path.dirname(os.path.abspath(__file__)))
weight = torch.tensor([[1.5, -2.0]])
grid = np.arange(6).reshape(2, 3)

plain = {
    "weight": weight,
    "scalars": [np.float64(0.1), np.float32(1.5), np.float16(-0.25), np.int8(-3), np.uint64(2**64 - 1), np.bool_(True)],
    "strings": [np.str_("né😀"), np.str_(""), np.bytes_(b"ab")],
    "arrays": [grid.astype("f4"), np.asfortranarray(grid.astype(">i2")), grid[:, ::2], np.zeros((0, 2)), np.array(7, "u4")],
    "names": np.asfortranarray([["cat", "bird"], ["", "dog"]]),
    "objects": np.array([None, {"a": 1}], dtype=object),
    "dtype": np.dtype("float32"),
    "args": argparse.Namespace(lr=0.5, inner=types.SimpleNamespace(depth=2), none=argparse.Namespace()),
    "paths": [pathlib.Path("/data/../run 1"), pathlib.PureWindowsPath("C:/runs/a"), pathlib.Path()],
    "history": collections.defaultdict(list, loss=[2, 1]),
    "recent": collections.deque([1, 2], 5),
    "version": torch.torch_version.TorchVersion("2.13.0"),
    "keys": {(0, "a"): 1, (1, (2.5, None)): 2, np.int64(3): 3, b"raw": 4},
}


class Config:
    def __init__(self):
        self.itself = self
        self.scale = torch.ones(2)


class Settings(dict):
    pass


class Steps(list):
    pass


class Color(enum.Enum):
    RED = 1


class Net(torch.nn.Module):
    def __init__(self):
        super().__init__()
        self.layer = torch.nn.Linear(1, 1)


strays = {
    "config": Config(),
    "settings": Settings(a=1),
    "steps": Steps([1, 2]),
    "class": torch.nn.ReLU,
    "date": datetime.date(2020, 1, 2),
    "complex": torch.ones(2, dtype=torch.complex64),
    "complexArray": np.ones(2, "c8"),
    "sparse": torch.eye(2).to_sparse(),
    "net": Net(),
    "keys": {Color.RED: 1, weight: 2, 1: 3, "1": 4},
    "weight": weight,
}

for name, value in {"plain": plain, "strays": strays, "model": Net()}.items():
    torch.save(value, f"{name}.pt")
    torch.save(value, f"{name}-legacy.pt", _use_new_zipfile_serialization=False)
torch.save(plain, "plain-protocol-5.pt", pickle_protocol=5)


def save_safetensors(tensors, path):
    header, data = {}, b""
    for name, value in tensors.items():
        raw = value.view(torch.uint8).numpy().tobytes()
        dtype = "F32" if value.dtype == torch.float32 else "F8_E4M3"
        header[name] = {"dtype": dtype, "shape": value.shape, "data_offsets": [len(data), len(data) + len(raw)]}
        data += raw
    text = json.dumps(header).encode()
    pathlib.Path(path).write_bytes(len(text).to_bytes(8, "little") + text + data)


np.savez("mixed.npz", x=grid, names=np.array(["a", "b"]), y=np.ones(2, "f4"))
save_safetensors({"scale": torch.zeros(3, dtype=torch.float8_e4m3fn), "weight": weight}, "mixed.safetensors")
save_safetensors({"a": weight, "c": weight * 3}, "model-1.safetensors")
save_safetensors({"b": weight * 2}, "model-2.safetensors")
shards = {"a": "model-1.safetensors", "b": "model-2.safetensors", "c": "model-1.safetensors"}
with open("model.safetensors.index.json", "w") as index:
    index.write(json.dumps({"metadata": {"total_size": 24}, "weight_map": shards}, indent=2) + "\n")
