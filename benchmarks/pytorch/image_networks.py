from formats import FORMATS
from torch import nn
from training import trainer


def step_of(network):
    """The twin that trains what `network` builds, in each memory format."""

    def twin(state, x, targets):
        def build(layout):
            step = trainer(network().to(memory_format=layout), state)
            images = x.contiguous(memory_format=layout)
            return lambda: step(images, targets)

        return {name: build(layout) for name, layout in FORMATS.items()}

    return twin


def normalized(channels, filters, kernel, stride=1, groups=1):
    return [nn.Conv2d(channels, filters, kernel, stride, kernel // 2, groups=groups, bias=False), nn.BatchNorm2d(filters)]


def lenet():
    return nn.Sequential(
        *[nn.Conv2d(3, 6, 5), nn.ReLU(inplace=True), nn.AvgPool2d(2)],
        *[nn.Conv2d(6, 16, 5), nn.ReLU(inplace=True), nn.AvgPool2d(2)],
        *[nn.Flatten(), nn.Linear(400, 120), nn.ReLU(), nn.Linear(120, 84), nn.ReLU(), nn.Linear(84, 10)],
    )


class Block(nn.Module):
    def __init__(self, channels, filters):
        super().__init__()
        stride = filters // channels
        first, second = normalized(channels, filters, 3, stride), normalized(filters, filters, 3)
        self.branch = nn.Sequential(*first, nn.ReLU(inplace=True), *second)
        self.shortcut = nn.Identity() if stride == 1 else nn.Sequential(*normalized(channels, filters, 1, stride))

    def forward(self, x):
        return self.branch(x).add_(self.shortcut(x)).relu_()


def resnet20():
    widths = [16, 16, 16, 16, 32, 32, 32, 64, 64, 64]
    return nn.Sequential(
        *[*normalized(3, 16, 3), nn.ReLU(inplace=True)],
        *map(Block, widths, widths[1:]),
        *[nn.AdaptiveAvgPool2d(1), nn.Flatten(), nn.Linear(64, 10)],
    )


def unit(*sizes):
    return nn.Sequential(*normalized(*sizes), nn.ReLU6(inplace=True))


class InvertedResidual(nn.Module):
    def __init__(self, channels, filters, expansion, stride):
        super().__init__()
        wide = channels * expansion
        expand = [unit(channels, wide, 1)] if expansion > 1 else []
        self.conv = nn.Sequential(*expand, unit(wide, wide, 3, stride, wide), *normalized(wide, filters, 1))
        self.is_residual = stride == 1 and channels == filters

    def forward(self, x):
        return self.conv(x) + x if self.is_residual else self.conv(x)


class MobileNetV2(nn.Module):
    def __init__(self):
        super().__init__()
        widths = [32, 16, 24, 24, 32, 32, 32, 64, 64, 64, 64, 96, 96, 96, 160, 160, 160, 320]
        blocks = [
            InvertedResidual(channels, filters, 6 if index else 1, 2 if index in (1, 3, 6, 13) else 1)
            for index, (channels, filters) in enumerate(zip(widths, widths[1:]))
        ]
        self.features = nn.Sequential(unit(3, 32, 3, 2), *blocks, unit(320, 1280, 1))
        self.classifier = nn.Sequential(nn.Identity(), nn.Linear(1280, 10))

    def forward(self, x):
        return self.classifier(self.features(x).mean((2, 3)))


mobilenet_v2_step = step_of(MobileNetV2)
lenet_step = step_of(lenet)
resnet20_step = step_of(resnet20)
