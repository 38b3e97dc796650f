"""Exports small networks with both of PyTorch's exporters, and records their results and gradients.

    python test-fixtures/onnx/record.py

It needs torch, onnx and onnxscript. The results are for another batch size than the export's.
"""

from pathlib import Path

import numpy as np
import onnx
import torch
from torch import nn
from torch.nn import functional as F

FOLDER = Path(__file__).parent


def conv_norm(inputs, outputs, size, stride=1, groups=1):
    convolution = nn.Conv2d(inputs, outputs, size, stride, size // 2, groups=groups, bias=False)
    return [convolution, nn.BatchNorm2d(outputs)]


class Residual(nn.Module):
    def __init__(self):
        super().__init__()
        self.stem = nn.Sequential(*conv_norm(3, 4, 3, 2), nn.ReLU(), nn.MaxPool2d(3, 2, 1))
        self.block = nn.Sequential(*conv_norm(4, 6, 3, 2), nn.ReLU(), *conv_norm(6, 6, 3))
        self.shortcut = nn.Sequential(*conv_norm(4, 6, 1, 2))
        self.fc = nn.Linear(6, 5)

    def forward(self, x):
        x = self.stem(x)
        x = F.relu(self.block(x) + self.shortcut(x))
        return self.fc(F.adaptive_avg_pool2d(x, 1).view(x.size(0), -1))


class Inverted(nn.Module):
    def __init__(self):
        super().__init__()
        layers = [*conv_norm(3, 8, 1), nn.ReLU6(), *conv_norm(8, 8, 3, groups=8), nn.Hardswish(), *conv_norm(8, 3, 1)]
        self.block = nn.Sequential(*layers)
        self.up = nn.ConvTranspose2d(3, 2, 3, 2, 1, output_padding=1)

    def forward(self, x):
        x = F.avg_pool2d(F.pad(x + self.block(x), (1, 0, 2, 1), mode="reflect"), 3, 4, 1, ceil_mode=True)
        return F.interpolate(self.up(x), scale_factor=1.5, mode="bilinear")


class Encoder(nn.Module):
    def __init__(self):
        super().__init__()
        self.embedding = nn.Embedding(11, 8)
        self.layer = nn.TransformerEncoderLayer(8, 2, 12, activation="gelu", batch_first=True)

    def forward(self, tokens):
        return self.layer(self.embedding(tokens))


class Recurrent(nn.Module):
    def __init__(self):
        super().__init__()
        self.lstm = nn.LSTM(3, 4, batch_first=True, bidirectional=True)
        self.gru = nn.GRU(8, 3, batch_first=True)

    def forward(self, x):
        return self.gru(self.lstm(x)[0])[0][:, -1]


NETWORKS = {
    "residual": (Residual, lambda batch: torch.randn(batch, 3, 12, 12)),
    "inverted": (Inverted, lambda batch: torch.randn(batch, 3, 8, 8)),
    "encoder": (Encoder, lambda batch: torch.randint(11, (batch, 6))),
    "recurrent": (Recurrent, lambda batch: torch.randn(batch, 4, 3)),
}


def export(model, example, path, dynamo):
    if dynamo:
        options = {"dynamic_shapes": ({0: "batch"},), "external_data": False}
    else:
        options = {"dynamic_axes": {"input": {0: "batch"}}}
    torch.onnx.export(model, (example,), path, input_names=["input"], dynamo=dynamo, **options)
    # The new exporter notes the source line of each node, with its path.
    saved = onnx.load(path)
    for part in [saved.graph, *saved.graph.node, *saved.graph.value_info, *saved.graph.initializer]:
        del part.metadata_props[:]
    onnx.save(saved, path)


for name, (network, draw) in NETWORKS.items():
    torch.manual_seed(0)
    model = network().eval()
    for module in model.modules():
        if isinstance(module, nn.BatchNorm2d):
            module.running_mean.normal_()
            module.running_var.uniform_(0.5, 2)
    with torch.no_grad():
        for parameter in model.parameters():
            parameter.add_(0.1 * torch.randn_like(parameter))
    for exporter in ["old", "new"]:
        export(model, draw(2), FOLDER / f"{name}.{exporter}.onnx", exporter == "new")

    x = draw(3)
    x.requires_grad_(x.is_floating_point())
    y = model(x)
    y.sin().sum().backward()
    gradient = x.grad if x.requires_grad else model.embedding.weight.grad
    np.savez(FOLDER / f"{name}.npz", input=x.detach().numpy(), output=y.detach().numpy(), gradient=gradient.numpy())
