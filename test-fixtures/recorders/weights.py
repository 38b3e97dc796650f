"""Writes ../weights.json: short trainings in PyTorch with weight norms, averaging and sparse gradients."""

import json
from pathlib import Path

import torch
from torch import nn
from torch.nn.utils.parametrizations import spectral_norm, weight_norm
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

torch.manual_seed(0)
torch.set_default_dtype(torch.float64)


def state(module):
    return {key: value.tolist() for key, value in module.state_dict().items()}


def train(model, batches, optimizer, average=None):
    before = state(model)
    for batch in batches:
        optimizer.zero_grad()
        model(batch).sin().sum().backward()
        optimizer.step()
        if average:
            average.update_parameters(model)
    return {"batches": batches.tolist(), "before": before, "after": state(average or model)}


def with_sgd(model, shape, average=None):
    return train(model, torch.randn(3, *shape), torch.optim.SGD(model.parameters(), lr=0.1), average)


def averaged(**options):
    model = nn.Sequential(nn.Linear(2, 3), nn.BatchNorm1d(3))
    return with_sgd(model, (4, 2), AveragedModel(model, **options))


def sparse(optimizer):
    table = nn.Embedding(6, 2, padding_idx=1, sparse=True)
    return train(table, torch.tensor([[0, 3, 3, 1], [4, 0, 1, 0], [3, 5, 5, 5]]), optimizer(table.parameters()))


runs = {
    "weightNorm": with_sgd(weight_norm(nn.Conv1d(2, 3, 2)), (2, 2, 4)),
    "weightNorm of the whole": with_sgd(weight_norm(nn.Linear(2, 3), dim=None), (4, 2)),
    "weightNorm of the last dimension": with_sgd(weight_norm(nn.Conv1d(2, 3, 2), dim=2), (2, 2, 4)),
    "spectralNorm": with_sgd(spectral_norm(nn.Linear(4, 3), n_power_iterations=2), (2, 4)),
    "spectralNorm of a transposed convolution": with_sgd(spectral_norm(nn.ConvTranspose1d(2, 3, 2)), (2, 2, 4)),
    "spectralNorm of a vector": with_sgd(spectral_norm(nn.Linear(2, 3), name="bias"), (2, 2)),
    "equal average": averaged(),
    "moving average": averaged(multi_avg_fn=get_ema_multi_avg_fn(0.9)),
    "SparseAdam": sparse(lambda parameters: torch.optim.SparseAdam(parameters, lr=0.1, eps=0.01)),
    "sparse SGD": sparse(lambda parameters: torch.optim.SGD(parameters, lr=0.1)),
    "sparse SGD with momentum": sparse(lambda parameters: torch.optim.SGD(parameters, lr=0.1, momentum=0.9)),
}
(Path(__file__).parent.parent / "weights.json").write_text(json.dumps(runs) + "\n")
