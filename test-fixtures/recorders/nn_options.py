"""Records what PyTorch gives for random options of layers, functions, optimizers and schedulers.

    python -B nn_options.py 8 > ../cases/nn-options.jsonl

The argument is the number of cases of each kind.
"""

import random
from random import choice, randint

import torch
from cases import record_all, weights
from torch import nn, optim
from torch.optim import lr_scheduler

KINDS = []


def kind(record):
    KINDS.append(record)
    return record


def flag():
    return choice([False, True])


def some(**options):
    return {key: value for key, value in options.items() if flag()}


def sizes(count, low, high):
    return [randint(low, high) for _ in range(count)]


def resize(case, mode, rank, smallest=1, factors=(0.5, 0.7, 1.5, 2.0), **options):
    target = choice([{"size": sizes(rank, smallest, 6)}, {"scale_factor": random.choices(factors, k=rank)}])
    if "scale_factor" in target:
        target |= some(recompute_scale_factor=True)
    x = weights(1, 1, *sizes(rank, 2 * smallest, 7 - rank))
    case.differentiate(case.function("interpolate", x, mode=mode, **target, **options))


@kind
def nearest(case):
    resize(case, choice(["nearest", "nearest-exact", "area"]), randint(1, 3))


@kind
def blended(case):
    mode, rank = choice([("linear", 1), ("bilinear", 2), ("bicubic", 2), ("trilinear", 3)])
    # 1.1 leaves these sizes as they are. In the other modes, PyTorch's gradient then does not fit its output.
    resize(case, mode, rank, factors=(0.5, 0.7, 1.1, 1.5, 2.0), align_corners=flag())


@kind
def antialiased(case):
    # For an output one pixel wide, PyTorch repeats the first row.
    resize(case, choice(["bilinear", "bicubic"]), 2, smallest=2, antialias=True, align_corners=flag())


@kind
def padding(case):
    rank, mode = randint(1, 2), choice(["constant", "reflect", "replicate", "circular"])
    case.differentiate(case.function("pad", weights(1, *sizes(rank, 4, 5)), sizes(2 * rank, -1, 2), mode=mode))


@kind
def adaptive_pooling(case):
    rank = randint(1, 3)
    x, size = weights(2, *sizes(rank, 1, 7 - rank)), sizes(rank, 1, 4)
    case.differentiate(case.function(f"adaptive_avg_pool{rank}d", x, size))
    ties = x.detach().round()
    case.function(f"adaptive_max_pool{rank}d", ties, size, return_indices=True)


@kind
def pooling(case):
    x, window = weights(1, *sizes(2, 5, 6)), sizes(2, 2, 3)
    geometry = some(stride=sizes(2, 1, 3), padding=sizes(2, 0, 1), ceil_mode=True)
    case.function("max_pool2d", x, window, return_indices=True, **geometry, **some(dilation=sizes(2, 1, 2)))
    case.differentiate(
        case.function("avg_pool2d", x, window, **geometry, **some(count_include_pad=False, divisor_override=5))
    )


@kind
def transposed_convolution(case):
    rank = choice([1, 3])
    options = some(padding=1, dilation=2, groups=2, bias=False)
    layer = case.module(
        getattr(nn, f"ConvTranspose{rank}d"), 2, 2, sizes(rank, 2, 3 if rank == 1 else 2), stride=2, **options
    )
    x = weights(1, 2, *sizes(rank, 2, 2))
    size = [length + randint(0, 1) for length in layer(x).shape[2:]]
    case.differentiate(case.method(layer, "forward", x, output_size=size, check=True))


@kind
def embedding(case):
    layer = case.module(
        nn.Embedding, 4, 3, **some(padding_idx=-1, max_norm=0.7, norm_type=1.0, scale_grad_by_freq=True)
    )
    case.differentiate(case.method(layer, "forward", torch.randint(4, (2, 3)), check=True))
    case.method(layer, "state_dict", check=True)


@kind
def rms_norm(case):
    layer = case.module(nn.RMSNorm, choice([3, [2, 3]]), **some(eps=0.1, elementwise_affine=False))
    case.differentiate(case.method(layer, "forward", weights(2, 2, 3), check=True))


@kind
def batch_norm(case):
    options = some(momentum=choice([None, 0.4]), affine=False, bias=False, track_running_stats=False)
    layer = case.module(nn.BatchNorm3d, 2, **options)
    for training in [True, True, False]:
        case.method(layer, "train", training)
        output = case.method(layer, "forward", weights(2, 2, 1, 2, 1), check=True)
    case.differentiate(output)
    case.method(layer, "state_dict", check=True)


def mask(*shape, boolean):
    """It never hides the first key, so that every query sees one."""
    return (torch.rand(shape) < 0.4).index_fill(-1, torch.tensor(0), False) if boolean else weights(*shape).detach()


@kind
def multihead_attention(case):
    options = some(bias=False, add_bias_kv=True, add_zero_attn=True, kdim=3, vdim=2, batch_first=True)
    layer, batch, boolean = case.module(nn.MultiheadAttention, 4, 2, **options), choice([[], [2], [2]]), flag()
    inputs = [
        weights(*(batch + [length] if layer.batch_first else [length] + batch), features)
        for length, features in [(2, 4), (3, layer.kdim), (3, layer.vdim)]
    ]
    call = some(
        attn_mask=mask(*choice([[], [4 if batch else 2]]), 2, 3, boolean=boolean),
        key_padding_mask=mask(*batch, 3, boolean=boolean),
        average_attn_weights=False,
    )
    case.differentiate(case.get(case.method(layer, "forward", *inputs, check=True, **call), 0, check=False))


@kind
def grouped_query_attention(case):
    inputs = weights(1, 4, 2, 2), weights(1, 2, 3, 2), weights(1, 2, 3, 1)
    case.differentiate(
        case.function("scaled_dot_product_attention", *inputs, enable_gqa=True, **some(is_causal=True, scale=0.3))
    )


@kind
def weighted_regression(case):
    options = {"weight": weights(2, 3).detach().abs(), "reduction": choice(["mean", "mean", "sum", "none"])}
    case.differentiate(
        case.function(choice(["mse_loss", "l1_loss", "huber_loss"]), weights(2, 3), weights(2, 3), **options)
    )


@kind
def cross_entropy(case):
    space = sizes(randint(0, 2), 1, 2)
    options = some(
        weight=weights(3).detach().abs(), ignore_index=1, label_smoothing=0.2, reduction=choice(["sum", "none"])
    )
    case.differentiate(case.function("cross_entropy", weights(3, 3, *space), torch.randint(3, (3, *space)), **options))


@kind
def optimizer(case):
    chosen, options = choice(
        [
            (optim.SGD, some(momentum=0.8, dampening=0.3)),
            (optim.Adam, some(amsgrad=True, decoupled_weight_decay=True)),
            (optim.AdamW, some(amsgrad=True)),
            (optim.RMSprop, some(momentum=0.5, centered=True)),
        ]
    )
    x = weights(3)
    stepper = case.new("nn/optim", chosen, [x], lr=0.1, **options, **some(maximize=True, weight_decay=0.2))
    for _ in range(3):
        case.method(stepper, "zero_grad")
        case.method(case.method(x, "square"), "backward", weights(3).detach())
        case.method(stepper, "step")
    case.method(x, "detach", check=True)


def scheduled(case):
    """A parameter with a gradient, and its optimizer."""
    x = weights(1)
    chosen, options = choice([(optim.SGD, {"momentum": 0.5}), (optim.Adam, {})])
    stepper = case.new("nn/optim", chosen, [x], lr=0.1, **options)
    case.method(case.method(x, "square"), "backward")
    return x, stepper


@kind
def one_cycle(case):
    x, stepper = scheduled(case)
    options = some(
        pct_start=0.4, anneal_strategy="linear", three_phase=True, cycle_momentum=False, div_factor=5, base_momentum=0.6
    )
    scheduler = case.new(
        "nn/optim",
        lr_scheduler.OneCycleLR,
        stepper,
        0.5,
        **choice([{"total_steps": 8}, {"epochs": 2, "steps_per_epoch": 4}]),
        **options,
    )
    for _ in range(7):
        case.method(stepper, "step")
        case.method(scheduler, "step")
        case.method(scheduler, "get_last_lr", check=True)
    case.method(x, "detach", check=True)


@kind
def plateau(case):
    options = some(mode="max", threshold=0.3, threshold_mode="abs", cooldown=1, min_lr=0.02, eps=0.02)
    scheduler = case.new(
        "nn/optim", lr_scheduler.ReduceLROnPlateau, scheduled(case)[1], factor=0.5, patience=randint(0, 2), **options
    )
    for _ in range(10):
        case.method(scheduler, "step", randint(-4, 4) / 4)
        case.method(scheduler, "get_last_lr", check=True)


@kind
def chained_schedules(case):
    stepper = scheduled(case)[1]
    choices = [
        (lr_scheduler.MultiStepLR, [[2, 2, 5]], {"gamma": 0.5}),
        (lr_scheduler.ExponentialLR, [0.9], {}),
        (lr_scheduler.LinearLR, [], some(start_factor=0.1, end_factor=0.5, total_iters=3)),
        (lr_scheduler.CosineAnnealingLR, [3], some(eta_min=0.001)),
    ]
    schedulers = [
        case.new("nn/optim", chosen, stepper, *args, **options) for chosen, args, options in random.sample(choices, 2)
    ]
    for _ in range(7):
        for scheduler in schedulers:
            case.method(scheduler, "step")
        case.method(scheduler, "get_last_lr", check=True)


if __name__ == "__main__":
    record_all("nn-options", KINDS)
