"""Records PyTorch's public names, from which docs/operations.md takes its second column.

    python -B pytorch_names.py > ../pytorch-names.json
"""

import json

import torch
from torch import nn


def callables(namespace, keep=lambda value: True):
    values = {name: getattr(namespace, name, None) for name in dir(namespace) if not name.startswith("_")}
    return " ".join(name for name, value in values.items() if callable(value) and keep(value))


def is_function(value):
    return not isinstance(value, type)


names = {
    "Tensor": callables(torch.Tensor),
    "torch": callables(torch, is_function),
    "torch.linalg": callables(torch.linalg, is_function),
    "torch.special": callables(torch.special, is_function),
    "nn": callables(nn, lambda value: isinstance(value, type) and issubclass(value, nn.Module)),
    "nn.functional": callables(nn.functional, is_function),
}
print(json.dumps({"version": torch.__version__.split("+")[0], "names": names}, indent=2))
