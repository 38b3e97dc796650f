"""Records what PyTorch gives on borders, ties, empty bags and single samples, and for modules that wrap a function.

    python -B nn_edges.py 3 > ../cases/nn-edges.jsonl

The argument is the number of cases of each kind.
"""

from math import inf
from random import choice, randint

import torch
from cases import record_all, weights
from op_edges import drawn
from torch import nn
from torch.nn import functional

KINDS = []


def kind(record):
    KINDS.append(record)


def flag():
    return choice([True, False])


def through(case, module, *inputs, **options):
    """Checks one call of a module, and the gradients of the tensors that it sees for the first time."""
    case.differentiate(case.method(module, "forward", *inputs, check=True, **options))
    case.leaves.clear()


def whole(*shape, below):
    return torch.randint(below, shape)


@kind
def grid_borders(case):
    for mode in ["bilinear", "nearest", "bicubic"]:
        grid = drawn([-3, -1.5, -1, -0.75, -0.5, 0, 0.25, 1, 1.25, 3, 7.3], 1, 2, 3, 2).requires_grad_()
        image = weights(1, 2, choice([1, 2, 4]), choice([1, 3, 4]))
        options = {"mode": mode, "padding_mode": choice(["zeros", "border", "reflection"]), "align_corners": flag()}
        case.differentiate(case.function("grid_sample", image, grid, **options))
        case.leaves.clear()
    case.function("affine_grid", weights(1, 3, 4), [1, 1, 1, 2, 3], align_corners=flag())


@kind
def cropping_pads(case):
    for mode in ["replicate", "reflect"]:
        case.function("pad", weights(1, 1, 4), choice([[-5, 3], [3, -5], [-4, 1], [-1, 2]]), mode=mode)


@kind
def bags(case):
    for mode in ["sum", "mean", "max"]:
        options = {"mode": mode, "padding_idx": randint(-4, 3), "include_last_offset": flag()}
        layer = case.new("nn", nn.EmbeddingBag, 4, 2, dtype=torch.float64, **options)
        case.method(layer, "load_state_dict", {"weight": drawn([-1, -1, 2], 4, 2)})
        case.leaves.append(case.method(layer, "get_parameter", "weight"))
        factors = {"per_sample_weights": weights(7)} if mode == "sum" else {}
        through(case, layer, whole(7, below=4), offsets=torch.tensor([0, 0, 1, 5, 7]), **factors)


@kind
def sequences(case):
    scores, blank = weights(6, 3, 4), choice([0, 3])
    lengths = [[randint(1, 6) for _ in range(3)], [randint(0, 3) for _ in range(3)]]
    loss = case.new("nn", nn.CTCLoss, blank=blank, zero_infinity=flag(), reduction=choice(["none", "mean"]))
    through(case, loss, case.method(scores, "log_softmax", 2), whole(3, 3, below=2) + 1, *lengths)
    single = weights(5, 4).detach().log_softmax(1)
    case.function("ctc_loss", single, torch.tensor([1, 1]), torch.tensor(5), torch.tensor(2), reduction="none")


@kind
def windows(case):
    sparse = drawn([0, 0, 0, 1, 2], 2, 3, 3, 4).requires_grad_()
    through(case, case.new("nn", nn.LPPool3d, choice([1, 2, 3]), 2, ceil_mode=flag()), sparse)
    through(case, case.new("nn", nn.LPPool1d, choice([inf, -inf]), 2, stride=1), weights(2, 4))
    values, indices = functional.max_pool2d(weights(2, 5, 4).detach(), 2, return_indices=True)
    through(case, case.new("nn", nn.MaxUnpool2d, 2), values.requires_grad_(), indices, output_size=[5, 4])
    through(case, case.new("nn", nn.Fold, [3, 4], 2, stride=[1, 2], padding=1), weights(4, 12))


@kind
def running_statistics(case):
    layer = case.module(nn.InstanceNorm1d, 2, affine=True, track_running_stats=True, momentum=choice([0.3, None]))
    for shape in [(3, 2, 4), (2, 4)]:
        case.method(layer, "forward", weights(*shape), check=True)
    case.method(layer, "state_dict", check=True)
    case.method(layer, "eval")
    case.method(layer, "forward", weights(1, 2, 3), check=True)


@kind
def wrapped_functions(case):
    for layer in [nn.PixelShuffle, nn.PixelUnshuffle, nn.ChannelShuffle]:
        case.method(case.new("nn", layer, 2), "forward", weights(1, 4, 2, 2).detach(), check=True)
    through(case, case.new("nn", nn.Softmax2d), weights(3, 2, 2))
    short = (weights(2, 3).detach() * torch.tensor([[0.01], [1]], dtype=torch.float64)).requires_grad_()
    through(case, case.new("nn", nn.CosineSimilarity, dim=-1, eps=0.1), short, weights(3))
    through(case, case.new("nn", nn.PairwiseDistance, p=choice([1, 3]), keepdim=flag()), weights(2, 3), weights(3))
    for loss in [nn.TripletMarginLoss, nn.TripletMarginWithDistanceLoss]:
        through(case, case.new("nn", loss, margin=2, swap=flag()), weights(3, 2), weights(3, 2), weights(3, 2))
    through(case, case.new("nn", nn.MultiLabelMarginLoss), weights(3, 4), whole(3, 4, below=5) - 1)
    variance = drawn([0, 0.05, 2], 2, 3).requires_grad_()
    through(case, case.new("nn", nn.GaussianNLLLoss, eps=0.1), weights(2, 3), weights(2, 3), variance)
    through(case, case.new("nn", nn.Softshrink, lambd=1), drawn([-2, -1, 0, 1, 2], 6).requires_grad_())


if __name__ == "__main__":
    record_all("nn-edges", KINDS)
