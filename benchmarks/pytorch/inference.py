import copy
import warnings

import torch
from formats import FORMATS
from torch import nn


def served(network):
    """The twin that runs what `network` builds: eagerly, and frozen, which folds batch norms and packs weights."""

    def twin(state, x):
        model = network().eval()
        # Both sides list their tensors in the order in which they run, so the names need not agree.
        model.load_state_dict(dict(zip(model.state_dict(), state.values(), strict=True)))

        def call(module, inputs):
            def run():
                with torch.inference_mode():
                    return module(inputs)

            return run

        layouts = FORMATS if x.dim() == 4 else {"eager": torch.contiguous_format}
        variants = {}
        for name, layout in layouts.items():
            module = copy.deepcopy(model).to(memory_format=layout) if x.dim() == 4 else model
            inputs = x.contiguous(memory_format=layout)
            variants[name] = call(module, inputs)
        with torch.no_grad(), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            traced = torch.jit.trace(module, inputs, check_trace=False)
            variants["frozen"] = call(torch.jit.optimize_for_inference(traced), inputs)
        return variants

    return twin


def unit(channels, filters, kernel, stride=1, groups=1):
    return [nn.Conv2d(channels, filters, kernel, stride, kernel // 2, groups=groups, bias=False), nn.BatchNorm2d(filters)]


class Sum(nn.Module):
    def __init__(self, branch, shortcut=()):
        super().__init__()
        self.branch = nn.Sequential(*branch)
        self.shortcut = nn.Sequential(*shortcut)

    def forward(self, x):
        return self.branch(x).add_(self.shortcut(x))


def classifier(features, width):
    return nn.Sequential(*features, nn.AdaptiveAvgPool2d(1), nn.Flatten(), nn.Linear(width, 1000))


def resnet18_network():
    layers = [*unit(3, 64, 7, 2), nn.ReLU(True), nn.MaxPool2d(3, 2, 1)]
    widths = [64, 64, 64, 128, 128, 256, 256, 512, 512]
    for channels, filters in zip(widths, widths[1:]):
        stride = filters // channels
        branch = [*unit(channels, filters, 3, stride), nn.ReLU(True), *unit(filters, filters, 3)]
        layers += [Sum(branch, unit(channels, filters, 1, stride) if stride > 1 else ()), nn.ReLU(True)]
    return classifier(layers, 512)


def mobilenet_network():
    layers = [*unit(3, 32, 3, 2), nn.ReLU6(True), *unit(32, 32, 3, groups=32), nn.ReLU6(True), *unit(32, 16, 1)]
    channels = 16
    for filters, count, stride in [(24, 2, 2), (32, 3, 2), (64, 4, 2), (96, 3, 1), (160, 3, 2), (320, 1, 1)]:
        for index in range(count):
            wide = 6 * channels
            depthwise = unit(wide, wide, 3, stride if index == 0 else 1, wide)
            branch = [*unit(channels, wide, 1), nn.ReLU6(True), *depthwise, nn.ReLU6(True), *unit(wide, filters, 1)]
            layers += branch if index == 0 else [Sum(branch)]
            channels = filters
    return classifier([*layers, *unit(320, 1280, 1), nn.ReLU6(True)], 1280)


def encoder_network():
    layer = nn.TransformerEncoderLayer(384, 12, 1536, activation="gelu", batch_first=True)
    return nn.TransformerEncoder(layer, 6)


def mlp_network():
    return nn.Sequential(nn.Linear(64, 128), nn.ReLU(True), nn.Linear(128, 128), nn.ReLU(True), nn.Linear(128, 10))


resnet18 = served(resnet18_network)
mobilenet = served(mobilenet_network)
encoder = served(encoder_network)
mlp = served(mlp_network)
